/**
 * A shared run whose condition reads more than its loop's latest event can answer differently for each member.
 * It stays shared for as long as events leave all its members alone, and is taken apart when one does not.
 */
import { NONE } from "../state/arena.ts";
import { type CohortMember, type LoopEnd, membersAt } from "../state/cohort.ts";
import { type Lane, RUN_TAKEN, type Run } from "../state/records.ts";
import { ownEvents } from "../state/separation.ts";
import { oldestStart, runsOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { addTaken, release } from "../state/taken.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";
import type { Scattering } from "./scattering.ts";
import { Verdict } from "./verdict.ts";

export class Dividing {
  /** The ends of which the current event changes some member. */
  divided: Set<LoopEnd> | null = null;
  /** True between `takeApart` and `finish`, when what is still shared is left alone. */
  private isApart = false;
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly cursor: Cursor;
  private readonly reporter: Reporter;
  private readonly scattering: Scattering;
  private readonly verdict: Verdict;

  constructor({ store, budget }: Context, cursor: Cursor, reporter: Reporter, scattering: Scattering) {
    this.store = store;
    this.budget = budget;
    this.cursor = cursor;
    this.reporter = reporter;
    this.scattering = scattering;
    this.verdict = new Verdict(cursor);
  }

  judge(rule: Rule, run: Run, end: LoopEnd): void {
    const { store, budget } = this;
    if (this.isApart || this.divided?.has(end) || budget.isPassed) return;
    const { items, head } = end.cohort.members;
    const [from, to] = end.cohort.coveredRange(items, head, end.position);
    for (let at = from; at < to; at++) {
      const member = items[at] as CohortMember;
      if (!member.live) continue;
      const taken = ownEvents(end, member, store.get(run, RUN_TAKEN));
      const changes = this.verdict.judge(rule, rule.transitionOf(run), taken);
      release(store, taken);
      budget.work += STEPS.having;
      if (!changes) continue;
      this.divided = (this.divided ?? new Set<LoopEnd>()).add(end);
      return;
    }
  }

  /** If the oldest start is about to match and to skip all others, only its own partial matches are taken apart. */
  takeApart(rule: Rule, lane: Lane, ends: ReadonlySet<LoopEnd>): void {
    const { store, scattering, cursor } = this;
    const oldest = membersAt(store, oldestStart(store, lane));
    const skipsOthers =
      rule.skip?.strategy === "skipPastLastEvent" &&
      oldest.some((member) => this.isAboutToMatch(rule, member, ends));
    if (skipsOthers) for (const member of oldest) scattering.dismiss(rule, member, cursor.time, []);
    else for (const end of ends) scattering.scatter(rule, end, cursor.time, []);
    store.tidy();
    this.isApart = true;
  }

  finish(): void {
    this.divided = null;
    this.isApart = false;
  }

  private isAboutToMatch(rule: Rule, member: CohortMember, ends: ReadonlySet<LoopEnd>): boolean {
    if (member.since === Infinity) return false;
    const covering = [...ends].filter(
      (end) => end.cohort === member.cohort && end.cohort.covers(end, member),
    );
    return covering
      .reverse()
      .some((end) => runsOf(this.store, end.record).some((run) => this.finishes(rule, member, end, run)));
  }

  private finishes(rule: Rule, member: CohortMember, end: LoopEnd, run: Run): boolean {
    const { store, verdict } = this;
    const transition = rule.transitionOf(run);
    if (transition.route.yieldsTo.length > 0 || !transition.target?.steps[0]?.onlyNext?.complete)
      return false;
    const own = ownEvents(end, member, store.get(run, RUN_TAKEN));
    verdict.judge(rule, transition, own);
    const taken = verdict.step === null ? NONE : addTaken(store, own, verdict.step.index, this.cursor);
    const passes = taken !== NONE && this.reporter.passesHaving(rule, store.getValue(end.cohort.lane), taken);
    release(store, taken);
    release(store, own);
    this.budget.work += STEPS.having;
    return passes;
  }
}
