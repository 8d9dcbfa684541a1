/** The two ways out of a cohort, for partial matches that must go their own ways. */

import { NONE } from "../state/arena.ts";
import type { CohortMember, LoopEnd } from "../state/cohort.ts";
import { type Run, START_RUNS } from "../state/records.ts";
import { removeRun } from "../state/run.ts";
import { separate } from "../state/separation.ts";
import { runsOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Context } from "./context.ts";
import type { Joins } from "./joins.ts";
import type { Rule } from "./rule.ts";

export class Scattering {
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly joins: Joins;

  constructor({ store, budget }: Context, joins: Joins) {
    this.store = store;
    this.budget = budget;
    this.joins = joins;
  }

  /** Replaces the runs of one end by runs of each member, and adds those to `made`. */
  scatter(rule: Rule, end: LoopEnd, now: number, made: Run[]): void {
    const { cohort } = end;
    if (this.budget.isPassed) return;
    for (const member of cohort.membersOf(end, cohort.stayOf(end) !== NONE))
      this.separate(rule, end, member, now, made);
    for (const run of runsOf(this.store, end.record)) removeRun(rule, run);
  }

  /** Replaces one member by runs of its own for each end, and adds those to `made`. */
  dismiss(rule: Rule, member: CohortMember, now: number, made: Run[]): void {
    const { cohort } = member;
    for (let end = cohort?.lastEnd ?? null; end !== null && !this.budget.isPassed; end = end.before) {
      if (!this.store.isEmpty(end.record + START_RUNS) && end.cohort.covers(end, member))
        this.separate(rule, end, member, now, made);
      if (end.position <= member.since) break;
    }
    member.remove(this.store);
  }

  private separate(rule: Rule, end: LoopEnd, member: CohortMember, now: number, made: Run[]): void {
    const before = made.length;
    separate(end, member, now, made);
    for (let at = before; at < made.length; at++) this.joins.enter(rule, end.cohort.lane, made[at] as Run);
    this.budget.work += STEPS.separate * (made.length - before);
  }
}
