/** The aggregates that pick one item: `min`, `max`, `minBy`, `maxBy`, `first` and `last`. */
import type { TimedEvent } from "../scope.ts";
import { beats, type Direction, extremeValue } from "../values/extreme.ts";
import type { Accumulators, Fold, Read, Sliding } from "./contract.ts";
import { Queue } from "./queue.ts";

/** Holds the items that no later one beats, so that its front is the best. Of equal items, the first wins. */
class SlidingExtreme<Kept> extends Queue<Kept> implements Sliding {
  private readonly kind: Kind<Kept>;

  constructor(kind: Kind<Kept>) {
    super();
    this.kind = kind;
  }

  add(next: TimedEvent): void {
    const { read, direction, keep, valueIn } = this.kind;
    const value = read(next.event);
    if (!beats(value, null, direction)) return;
    for (let back = this.back; back !== undefined && beats(value, valueIn(back), direction); back = this.back)
      this.dropBack();
    this.push(keep(value, next));
  }

  /** The oldest item is still here only as the front, and the front beats it otherwise. */
  evict({ event }: TimedEvent): void {
    const { read, direction, valueIn } = this.kind;
    const value = read(event);
    const { front } = this;
    if (front !== undefined && beats(value, null, direction) && !beats(valueIn(front), value, direction))
      this.dropFront();
  }

  result(): unknown {
    return this.kind.result(this.front ?? null);
  }
}

interface Kind<Kept> {
  read: Read;
  direction: Direction;
  keep(value: unknown, from: TimedEvent): Kept;
  valueIn(kept: Kept): unknown;
  result(kept: Kept | null): unknown;
}

function accumulatorsOf<Kept>(kind: Kind<Kept>): Accumulators {
  const { read, direction, keep, valueIn, result } = kind;
  const fold: Fold<Kept | null> = {
    empty: null,
    add(best, next) {
      const value = read(next.event);
      return beats(value, best === null ? null : valueIn(best), direction) ? keep(value, next) : best;
    },
    result,
  };
  return { fold, sliding: () => new SlidingExtreme(kind) };
}

const itself = <Value>(value: Value): Value => value;

export function extreme(read: Read, direction: Direction): Accumulators {
  return accumulatorsOf<unknown>({ read, direction, keep: itself, valueIn: itself, result: extremeValue });
}

/** The caller may reuse what it passes, so a copy is kept. */
export function extremeEvent(read: Read, direction: Direction): Accumulators {
  return accumulatorsOf<TimedEvent & { value: unknown }>({
    read,
    direction,
    keep: (value, { event, time }) => ({ event, time, value }),
    valueIn: ({ value }) => value,
    result: itself,
  });
}

/** The first or last value that is not null. */
export function end(read: Read, which: "front" | "back"): Accumulators {
  const fold: Fold = {
    empty: null,
    add: (kept, { event }) => (which === "front" ? (kept ?? read(event) ?? null) : (read(event) ?? kept)),
    result: itself,
  };
  const sliding = (): Sliding => {
    const values = new Queue();
    return {
      add({ event }) {
        const value = read(event);
        if (value != null) values.push(value);
      },
      evict({ event }) {
        if (read(event) != null) values.dropFront();
      },
      result: () => values[which] ?? null,
    };
  };
  return { fold, sliding };
}
