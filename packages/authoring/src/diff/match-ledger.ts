import { canonicalJson } from "@weir/conditions";
import type { MatchResult } from "@weir/engine";
import type { EventPlace, EventRefs } from "../event-refs.ts";

export type Side = "before" | "after";

/** A match, with the numbers of its events in the input, from 1. Events made by `from` have none. */
export type NumberedMatch = MatchResult & {
  eventNumbers: Record<string, number[]>;
  /** The same events, each with its file and line where the reader gave them. */
  eventPlaces: Record<string, EventPlace[]>;
};

export interface Counted<Example> {
  count: number;
  examples: Example[];
}

export interface MatchDifferences {
  matches: Record<Side, number>;
  gained: Counted<NumberedMatch>;
  lost: Counted<NumberedMatch>;
  /** The same events, under other steps or with another output. */
  changed: Counted<Record<Side, NumberedMatch>>;
}

/** Whole matches kept beyond the examples, for those that the other version has yet to report. */
const SPARE_MATCHES = 1000;

interface Unpaired {
  side: Side;
  detail: string;
  match?: MatchResult;
}

/** Pairs one rule's matches from two versions by the events that they hold, whenever each version reports them. */
export class MatchLedger {
  readonly #refs: EventRefs;
  readonly #examples: number;
  readonly #unpaired = new Map<string, Unpaired[]>();
  readonly #totals = { before: 0, after: 0 };
  readonly #kept = { before: 0, after: 0 };

  constructor(refs: EventRefs, examples: number) {
    this.#refs = refs;
    this.#examples = examples;
  }

  add(side: Side, match: MatchResult): void {
    this.#totals[side]++;
    const steps = Object.entries(match.events).map(
      ([step, events = []]) =>
        [step, events.map((event) => this.#refs.find(event)?.number ?? canonicalJson(event))] as const,
    );
    const held = steps.flatMap(([, events]) => events).sort();
    // An event that `from` made is known by its content and its time.
    const identity = JSON.stringify(typeof held[0] === "string" ? [match.start, held] : held);
    const detail = canonicalJson([Object.fromEntries(steps), match.output]);

    const waiting = this.#unpaired.get(identity) ?? [];
    const at = waiting.findIndex((other) => other.side !== side && other.detail === detail);
    const [partner] = at < 0 ? [] : waiting.splice(at, 1);
    if (partner?.match) this.#kept[partner.side]--;
    if (!partner) {
      const keeps = this.#kept[side] < this.#examples + SPARE_MATCHES;
      if (keeps) this.#kept[side]++;
      waiting.push({ side, detail, match: keeps ? match : undefined });
    }
    if (waiting.length === 0) this.#unpaired.delete(identity);
    else this.#unpaired.set(identity, waiting);
  }

  differences(): MatchDifferences {
    const gained: MatchDifferences["gained"] = { count: 0, examples: [] };
    const lost: MatchDifferences["lost"] = { count: 0, examples: [] };
    const changed: MatchDifferences["changed"] = { count: 0, examples: [] };
    const note = <Example>(list: Counted<Example>, example: Example | undefined) => {
      list.count++;
      if (example && list.examples.length < this.#examples) list.examples.push(example);
    };

    for (const waiting of this.#unpaired.values()) {
      const olds = waiting.filter(({ side }) => side === "before");
      const news = waiting.filter(({ side }) => side === "after");
      for (let at = 0; at < Math.max(olds.length, news.length); at++) {
        const [before, after] = [olds[at]?.match, news[at]?.match].map(
          (match) => match && this.#numbered(match),
        );
        if (!olds[at]) note(gained, after);
        else if (!news[at]) note(lost, before);
        else note(changed, before && after && { before, after });
      }
    }
    return { matches: this.#totals, gained, lost, changed };
  }

  #numbered(match: MatchResult): NumberedMatch {
    const byStep = <Value>(read: (place: EventPlace) => Value) =>
      Object.fromEntries(
        Object.entries(match.events).map(([step, events = []]) => [
          step,
          events.flatMap((event) => this.#refs.find(event) ?? []).map(read),
        ]),
      );
    return {
      ...match,
      eventNumbers: byStep(({ number }) => number),
      eventPlaces: byStep(({ number, file, line }) => ({ number, file, line })),
    };
  }
}
