/** `count`, `sum` and `avg`. */
import type { TimedEvent } from "../scope.ts";
import type { Accumulators, Fold, Read, Running, Sliding } from "./contract.ts";
import { Total } from "./total.ts";

type Test = (item: unknown) => boolean;

class SlidingCount implements Sliding {
  private count = 0;
  private readonly counts: Test;

  constructor(counts: Test) {
    this.counts = counts;
  }

  add({ event }: TimedEvent): void {
    if (this.counts(event)) this.count++;
  }

  evict({ event }: TimedEvent): void {
    if (this.counts(event)) this.count--;
  }

  result(): number {
    return this.count;
  }
}

export function count(counts: Test): Accumulators {
  const add = (size: number, { event }: TimedEvent): number => (counts(event) ? size + 1 : size);
  const fold: Fold<number> = { empty: 0, add, result: (size) => size };
  const running: Running<number> = { empty: 0, plus: add, between: (earlier, later) => later - earlier };
  return { fold, running, sliding: () => new SlidingCount(counts) };
}

/** It is its own total, so that a key holds one object. */
class SlidingTotal extends Total implements Sliding {
  private readonly read: Read;
  private readonly averages: boolean;

  constructor(read: Read, averages: boolean) {
    super();
    this.read = read;
    this.averages = averages;
  }

  add({ event }: TimedEvent): void {
    this.include(this.read(event), 1);
  }

  evict({ event }: TimedEvent): void {
    this.include(this.read(event), -1);
  }

  result(): unknown {
    return this.over(this.averages ? this.count : 1);
  }
}

/** A sum of whole numbers needs no count and no places, so it stays a plain number and allocates nothing. */
type State = Total | number;

function load(into: Total, state: State): Total {
  if (typeof state !== "number") return into.copy(state);
  into.copy(NOTHING).units = state;
  return into;
}

const NOTHING = new Total();
const range = new Total();
const beforeRange = new Total();

export function total(read: Read, averages: boolean): Accumulators {
  const empty: State = averages ? NOTHING : 0;
  const resultOf = (sum: Total): unknown => sum.over(averages ? sum.count : 1);
  const add = (state: State, { event }: TimedEvent): State => {
    const value = read(event);
    if (value == null) return state;
    if (typeof state === "number" && Number.isSafeInteger(value)) {
      const sum = state + (value as number);
      if (Number.isSafeInteger(sum)) return sum;
    }
    const next = load(new Total(), state);
    next.include(value, 1);
    return next;
  };
  const fold: Fold<State> = {
    empty,
    add,
    result: (state) => (typeof state === "number" ? state : resultOf(state)),
  };
  const running: Running<State> = {
    empty,
    plus: add,
    between: (earlier, later) =>
      typeof earlier === "number" && typeof later === "number"
        ? later - earlier
        : resultOf(load(range, later).subtract(load(beforeRange, earlier))),
  };
  return { fold, running, sliding: () => new SlidingTotal(read, averages) };
}
