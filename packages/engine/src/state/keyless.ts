import type { Check } from "../dispatch/check.ts";
import { type EventIndex, removeFrom } from "../dispatch/event-index.ts";
import type { Trigger } from "../dispatch/trigger.ts";
import type { Cursor } from "./cursor.ts";

export interface Tally {
  /** The filters of the rules that share it, which all test the same. */
  readonly filters: Check[];
  count: number;
}

/** Counts the events that lack a key once for all rules with the same filter, not once a rule. */
export class KeylessEvents {
  private readonly unfiltered: Tally = { filters: [], count: 0 };
  private readonly filtered = new Map<Trigger, Tally[]>();

  acquire(filter: Check | null): Tally {
    if (filter === null) return this.unfiltered;
    const tallies = this.filtered.get(filter.trigger) ?? [];
    let tally = tallies.find(({ filters: [other] }) => other !== undefined && sameTests(other, filter));
    if (!tally) {
      tally = { filters: [], count: 0 };
      tallies.push(tally);
      this.filtered.set(filter.trigger, tallies);
    }
    tally.filters.push(filter);
    return tally;
  }

  release(tally: Tally, filter: Check | null): void {
    if (filter === null) return;
    removeFrom(tally.filters, filter);
    if (tally.filters.length > 0) return;
    const tallies = this.filtered.get(filter.trigger) as Tally[];
    removeFrom(tallies, tally);
    if (tallies.length === 0) this.filtered.delete(filter.trigger);
  }

  count(index: EventIndex, cursor: Cursor): void {
    this.unfiltered.count++;
    if (this.filtered.size === 0) return;
    for (let at = 0; at < index.hitCount; at++) {
      for (const tally of this.filtered.get(index.hits[at] as Trigger) ?? []) {
        if (tally.filters[0]?.mayPass(cursor)) tally.count++;
      }
    }
  }
}

const sameTests = (a: Check, b: Check): boolean =>
  a.tests.length === b.tests.length && a.tests.every((test, at) => test === b.tests[at]);
