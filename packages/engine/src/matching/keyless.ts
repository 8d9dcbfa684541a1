import type { EventIndex, Probe, Test } from "../indexing/event-index.ts";

export interface Tally {
  users: number;
  count: number;
}

/** Counts the events that lack a key once for all rules with the same filter, not once a rule. */
export class KeylessEvents {
  private readonly unfiltered: Tally = { users: 0, count: 0 };
  private readonly filtered = new Map<Test<unknown>, Tally>();

  acquire(filter: Test<unknown> | null): Tally {
    if (filter === null) return this.unfiltered;
    const tally = this.filtered.get(filter) ?? { users: 0, count: 0 };
    this.filtered.set(filter, tally);
    tally.users++;
    return tally;
  }

  release(tally: Tally, filter: Test<unknown> | null): void {
    if (filter !== null && --tally.users === 0) this.filtered.delete(filter);
  }

  count<Audience>(index: EventIndex<Audience>, probe: Probe): void {
    this.unfiltered.count++;
    if (this.filtered.size === 0) return;
    for (let at = 0; at < index.hits.count; at++) {
      const test = index.hitAt(at);
      const tally = this.filtered.get(test);
      if (tally !== undefined && test.passes(probe)) tally.count++;
    }
  }
}
