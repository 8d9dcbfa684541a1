import type { Failure } from "@weir/conditions";
import { brief } from "../report/wording.ts";
import type { EventRef, RefusalTally, RefusedEvents } from "./explanation.ts";
import type { KindTest } from "./kind-tests.ts";
import { missedThreshold } from "./thresholds.ts";

const EXAMPLES = 3;

export interface Refusal {
  /** Absent for the rule's filter. */
  step?: string;
  event: EventRef;
  key: string | null;
  failures: readonly Failure[];
}

/** The events that one part of a condition refused. */
class Count {
  readonly refused: RefusedEvents = { events: 0, examples: [] };
  readonly #shown = new Set<string>();
  #lastEvent: EventRef | undefined;
  #leastDistance = Number.POSITIVE_INFINITY;

  add({ values }: Failure, event: EventRef): void {
    // Many partial matches may ask about one event.
    if (this.#lastEvent === event) return;
    this.#lastEvent = event;
    this.refused.events++;
    const { examples } = this.refused;
    if (examples.length < EXAMPLES && this.#shown.size < this.#shown.add(brief(values)).size)
      examples.push(values);
  }

  keepIfClosest(failure: Failure, { event, key }: Refusal): void {
    const distance = missedThreshold(failure)?.distance ?? Number.POSITIVE_INFINITY;
    if (distance >= this.#leastDistance) return;
    this.#leastDistance = distance;
    this.refused.closest = { event, key, values: failure.values };
  }
}

interface Part {
  all: Count;
  relevant: Count;
  picksKind: boolean;
}

/** Counts the events that each part of a condition turned away. Its size depends on the rule alone. */
export class Refusals {
  readonly #kindTests: ReadonlyMap<string | undefined, KindTest>;
  readonly #bySite: Map<string | undefined, Map<string, Part>>;
  /** Refusals to start on the current event. They matter only if no other step goes on to take it. */
  #undecided: Refusal[] = [];

  /** `kindTests` has an entry for each step, and one without a name for the filter. */
  constructor(kindTests: ReadonlyMap<string | undefined, KindTest>) {
    this.#kindTests = kindTests;
    this.#bySite = new Map([...kindTests.keys()].map((step) => [step, new Map()]));
  }

  /** Returns whether the event was merely of another kind than the step looks for. */
  add(refusal: Refusal, isStart = false): boolean {
    const { step, event, failures } = refusal;
    if (this.#undecided[0]?.event !== event) this.#settle();
    const ofKind = this.#kindTests.get(step)?.among(failures) ?? [];
    for (const failure of failures) {
      const part = this.#partOf(step, failure);
      part.all.add(failure, event);
      part.picksKind ||= ofKind.includes(failure);
    }
    if (ofKind.length > 0) return true;
    this.passed(step);
    if (isStart) this.#undecided.push(refusal);
    else this.#countAsRelevant(refusal);
    return false;
  }

  /** Notes that an event was of the kind that the step, or the filter, looks for. */
  passed(step: string | undefined): void {
    const test = this.#kindTests.get(step);
    if (test) test.wasMet = true;
  }

  took(step: string, event: EventRef): void {
    this.passed(step);
    if (this.#undecided[0]?.event === event) this.#undecided = [];
  }

  list(): RefusalTally[] {
    this.#settle();
    return [...this.#bySite].flatMap(([step, parts]) =>
      [...parts]
        .map(([condition, { all, relevant, picksKind }]): RefusalTally => {
          const neverMet = picksKind && !this.#kindTests.get(step)?.wasMet;
          const { refused } = neverMet ? all : relevant;
          return { step, condition, ...all.refused, ...(refused.events > 0 && { relevant: refused }) };
        })
        .sort((a, b) => b.events - a.events),
    );
  }

  #settle(): void {
    for (const refusal of this.#undecided.splice(0)) this.#countAsRelevant(refusal);
  }

  #countAsRelevant(refusal: Refusal): void {
    for (const failure of refusal.failures) {
      const { relevant } = this.#partOf(refusal.step, failure);
      relevant.add(failure, refusal.event);
      relevant.keepIfClosest(failure, refusal);
    }
  }

  #partOf(step: string | undefined, { condition }: Failure): Part {
    const parts = this.#bySite.get(step);
    const part = parts?.get(condition) ?? { all: new Count(), relevant: new Count(), picksKind: false };
    parts?.set(condition, part);
    return part;
  }
}
