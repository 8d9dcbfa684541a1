import type { RuleCounters } from "../contract.ts";
import { Account } from "../matching/account.ts";
import type { Channel } from "../matching/channel.ts";
import type { Rule, Views } from "../matching/rule.ts";
import type { Program } from "../program/program.ts";

/** A rule's id, with the versions and the windows that it has now. */
export class Ledger extends Account {
  /** Null once the rule is removed and only drains. */
  program: Program | null = null;
  /** Null for a disabled rule that has no partial matches. */
  current: Rule | null = null;
  draining: readonly Rule[] = [];
  /** Held here, and not only by a version, because a disabled rule's windows go on filling. */
  windows: { readonly channel: Channel<Rule>; readonly views: Views } | null = null;

  /** Oldest first. */
  get versions(): readonly Rule[] {
    return this.current ? [...this.draining, this.current] : this.draining;
  }

  sum(measure: (version: Rule) => number): number {
    return this.versions.reduce((sum, version) => sum + measure(version), 0);
  }

  counts(): Omit<RuleCounters, "partialMatches"> {
    const { matches, timeouts, suppressed, dropped } = this;
    const events = this.events + this.sum((version) => version.events + version.sharedEvents());
    const missingKey = this.missingKey + (this.current?.keylessSinceStart ?? 0);
    return { events, matches, timeouts, suppressed, missingKey, dropped };
  }
}
