import type { Failure } from "@weir/conditions";
import { brief } from "../report/wording.ts";
import type { EventRef, RefusalTally } from "./explanation.ts";

const EXAMPLES = 3;

interface Tally extends RefusalTally {
  lastEvent?: EventRef;
  shown: Set<string>;
}

/** Counts the events that each part of a condition turned away. Its size depends on the rule alone. */
export class Refusals {
  readonly #bySite: Map<string | undefined, Map<string, Tally>>;

  constructor(steps: readonly string[]) {
    this.#bySite = new Map([undefined, ...steps].map((step) => [step, new Map()]));
  }

  add(step: string | undefined, event: EventRef, failures: readonly Failure[]): void {
    const tallies = this.#bySite.get(step);
    for (const { condition, values } of failures) {
      const tally: Tally = tallies?.get(condition) ?? {
        step,
        condition,
        events: 0,
        examples: [],
        shown: new Set(),
      };
      tallies?.set(condition, tally);
      // Many partial matches may ask about one event.
      if (tally.lastEvent === event) continue;
      tally.lastEvent = event;
      tally.events++;
      if (tally.examples.length < EXAMPLES && tally.shown.size < tally.shown.add(brief(values)).size) {
        tally.examples.push(values);
      }
    }
  }

  list(): RefusalTally[] {
    return [...this.#bySite.values()].flatMap((tallies) =>
      [...tallies.values()]
        .sort((a, b) => b.events - a.events)
        .map(({ step, condition, events, examples }) => ({ step, condition, events, examples })),
    );
  }
}
