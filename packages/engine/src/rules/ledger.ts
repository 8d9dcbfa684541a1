import type { RuleCounters } from "../contract.ts";
import { ResultIds } from "../matching/result-ids.ts";
import type { Timer } from "../state/deadlines.ts";
import type { Definition } from "./definition.ts";
import type { Rule } from "./rule.ts";

/** What belongs to a rule's id and outlives its versions. */
export class Ledger {
  readonly id: string;
  /** Results of one moment come out in the order that their rules were first set. */
  readonly order: number;
  /** Null once the rule is removed and only drains. */
  definition: Definition | null = null;
  /** Null for a disabled rule that has no partial matches. */
  current: Rule | null = null;
  draining: readonly Rule[] = [];
  readonly counts: Omit<RuleCounters, "partialMatches"> = {
    events: 0,
    matches: 0,
    timeouts: 0,
    suppressed: 0,
    missingKey: 0,
    dropped: 0,
  };
  readonly ids: ResultIds;
  /** By key. */
  silences: Map<string, Timer> | null = null;
  lastMatchAt = -Infinity;

  constructor(id: string, order: number) {
    this.id = id;
    this.order = order;
    this.ids = new ResultIds(id);
  }

  /** Oldest first. */
  get versions(): readonly Rule[] {
    return this.current ? [...this.draining, this.current] : this.draining;
  }

  counters(): RuleCounters {
    return {
      ...this.counts,
      events: this.versions.reduce((sum, rule) => sum + rule.events, this.counts.events),
      missingKey: this.counts.missingKey + (this.current?.keylessSinceStart ?? 0),
      partialMatches: this.versions.reduce((sum, rule) => sum + rule.size, 0),
    };
  }
}
