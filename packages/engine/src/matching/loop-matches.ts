/**
 * A shared run that reaches the pattern's end stands for a match of every member that it covers. Only the
 * matches that can come out are built: under a skip strategy or `suppress`, that is often one of millions.
 */
import { readsBeforeLatest } from "../program/conditions.ts";
import { NONE } from "../state/arena.ts";
import { type Cohort, type CohortMember, type LoopEnd, membersAt } from "../state/cohort.ts";
import type { Lane, Taken } from "../state/records.ts";
import { ownEvents } from "../state/separation.ts";
import { oldestStart, serialOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { hold, lengthOf, release } from "../state/taken.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Finished } from "./finished.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";
import { endsItsStart, resumeAfter, sortMatches } from "./skipping.ts";

interface SharedMatch {
  readonly end: LoopEnd;
  readonly taken: Taken;
  readonly time: number;
  /** For any one member, the match with the greater `reach` has more events. */
  readonly reach: number;
}

/** The shared matches of one cohort, which hold for all its members or only for some. */
interface Batch {
  readonly cohort: Cohort;
  readonly only: readonly CohortMember[] | null;
  readonly matches: SharedMatch[];
  /** Positions in the log, between which no range of events can pass `having`. */
  ruledOut: readonly [from: number, to: number] | null;
}

const isRuledOut = ({ ruledOut }: Batch, { from }: CohortMember, { position }: LoopEnd): boolean =>
  ruledOut !== null && from >= ruledOut[0] && position <= ruledOut[1];

/** Suppressed matches change only a counter, which is not worth a test of `having` for each of millions. */
const MOST_COUNTED = 100;

export class LoopMatches {
  /** By `only`, or else by cohort. */
  batches: Map<unknown, Batch> | null = null;
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly finished: Finished;
  private readonly reporter: Reporter;

  constructor(store: Store, budget: Budget, finished: Finished, reporter: Reporter) {
    this.store = store;
    this.budget = budget;
    this.finished = finished;
    this.reporter = reporter;
  }

  /** `only` names some of the cohort's members, in its order. */
  add(end: LoopEnd, taken: Taken, time: number, only: readonly CohortMember[] | null): void {
    const { cohort } = end;
    this.batches ??= new Map();
    const batch = this.batches.get(only ?? cohort) ?? { cohort, only, matches: [], ruledOut: null };
    this.batches.set(only ?? cohort, batch);
    batch.matches.push({
      end,
      taken: hold(this.store, taken),
      time,
      reach: end.position + lengthOf(this.store, taken),
    });
  }

  /** Adds the members' matches to those that are finished. All others of the moment must be there already. */
  build(rule: Rule, lane: Lane): void {
    const batches = [...(this.batches?.values() ?? [])];
    const key = this.store.getValue<string>(lane);
    this.batches = null;
    for (const { matches } of batches) matches.sort((a, b) => b.reach - a.reach);
    if (rule.skip === null) for (const batch of batches) this.buildUnskipped(rule, key, batch);
    else {
      const resume = this.buildOldest(rule, lane, key, batches);
      for (const batch of batches) this.buildFor(rule, key, batch, null, resume, false);
    }
    for (const { matches } of batches) for (const { taken } of matches) release(this.store, taken);
  }

  /** In a silence, and after the match that begins one, matches are only counted. */
  private buildUnskipped(rule: Rule, key: string, batch: Batch): void {
    const { account, suppresses } = rule;
    if (account.muted) return;
    const built =
      suppresses && account.silences?.has(key) ? 0 : this.buildFor(rule, key, batch, null, 0, suppresses);
    if (suppresses) account.suppressed += Math.max(this.count(rule, key, batch) - built, 0);
  }

  /** How many matches a batch stands for. Where each must be tried, it tries only the first `MOST_COUNTED`. */
  private count(rule: Rule, key: string, { cohort, only, matches }: Batch): number {
    if (rule.having === null && only === null)
      return matches.reduce((sum, { end }) => sum + cohort.countCovered(end), 0);
    const members = only ?? cohort.members.items;
    let left = MOST_COUNTED;
    let count = 0;
    for (const { end, taken: shared } of matches) {
      const [from, to] = cohort.coveredRange(members, only ? 0 : cohort.members.head, end.position);
      for (let at = from; at < to && left > 0; at++) {
        const member = members[at] as CohortMember;
        if (!member.live) continue;
        const taken = ownEvents(end, member, shared);
        count += Number(this.reporter.passesHaving(rule, key, taken));
        release(this.store, taken);
        left--;
      }
    }
    return count;
  }

  /** The oldest start's first match comes out at once. Returns the serial below which starts need no more. */
  private buildOldest(rule: Rule, lane: Lane, key: string, batches: readonly Batch[]): number {
    const { store } = this;
    const start = oldestStart(store, lane);
    if (start === NONE || rule.skip === null) return 0;
    const members = membersAt(store, start);
    for (const batch of batches) {
      const own = members.filter(
        (it) => it.cohort === batch.cohort && it.since !== Infinity && (batch.only?.includes(it) ?? true),
      );
      for (const member of own) this.buildFor(rule, key, batch, [member], 0, false);
    }
    const candidates = this.finished.matches?.filter((match) => match.start === start) ?? [];
    sortMatches(store, candidates);
    const resume = candidates[0] && resumeAfter(store, candidates[0], rule.skip);
    return Math.max(resume ?? 0, serialOf(store, start) + 1);
  }

  /**
   * Goes end by end, longest first, so that an aggregate slides over the members. Returns how many it built.
   * With `longestOnly`, or under a skip strategy, a member is done once it has a match that hides its shorter ones.
   */
  private buildFor(
    rule: Rule,
    key: string,
    batch: Batch,
    some: CohortMember[] | null,
    resume: number,
    longestOnly: boolean,
  ): number {
    const { store, budget, finished } = this;
    const { cohort } = batch;
    const reached = new Map<CohortMember, number>();
    let members = some ?? batch.only ?? cohort.members.items;
    let head = members === cohort.members.items ? cohort.members.head : 0;
    let passedOver = 0;
    let built = 0;
    for (const { end, taken: shared, time, reach } of batch.matches) {
      const isDone = (member: CohortMember): boolean =>
        !member.live ||
        serialOf(store, member.start) < resume ||
        (reached.size > 0 && (reached.get(member) ?? 0) > reach) ||
        finished.isDecided(rule, member.start);
      if (passedOver > members.length - head) {
        members = members.slice(head).filter((member) => !isDone(member));
        head = passedOver = 0;
      }
      const [from, to] = cohort.coveredRange(members, head, end.position);
      if (from >= to || isRuledOut(batch, members[from] as CohortMember, end)) continue;
      if (to - from > 1 && this.failsForAll(rule, cohort, shared)) continue;
      if (batch.matches.length > 1 && rule.having !== null && rule.steps.rereads)
        budget.work += STEPS.look * (end.position - (members[from] as CohortMember).from);
      for (let at = from; at < to && !budget.isPassed; at++) {
        const member = members[at] as CohortMember;
        if (isDone(member)) {
          passedOver++;
          continue;
        }
        if (isRuledOut(batch, member, end)) break;
        const taken = ownEvents(end, member, shared);
        budget.work += STEPS.having * lengthOf(store, shared);
        const match = finished.add(rule, key, member.start, taken, time);
        release(store, taken);
        if (match === null && this.ruleOut(rule, batch, member, end)) break;
        if (match === null) continue;
        built++;
        if (longestOnly || (rule.skip !== null && endsItsStart(store, match, rule.skip)))
          reached.set(member, reach);
      }
    }
    return built;
  }

  private failsForAll({ havingParts }: Rule, { step }: Cohort, shared: Taken): boolean {
    return havingParts.some(
      ({ reach, test }) => !readsBeforeLatest(reach, step.index) && !this.reporter.passes(test, shared),
    );
  }

  /** For a member that has failed `having` at an end. Returns whether all later members must fail there too. */
  private ruleOut({ bounds }: Rule, batch: Batch, { from }: CohortMember, { position }: LoopEnd): boolean {
    const { isNested, log, step } = batch.cohort;
    // Among a few, trying each costs less than finding out.
    if ((batch.only?.length ?? Infinity) * batch.matches.length < 8) return false;
    try {
      if (
        !isNested ||
        !bounds.some((bound) => bound.step === step.index && bound.rulesOut(log, from, position))
      )
        return false;
    } catch {
      // A field that throws has just been reported by `having` itself.
      return false;
    }
    if (batch.ruledOut === null || from < batch.ruledOut[0]) batch.ruledOut = [from, position];
    return true;
  }
}
