/** Gathers the partial matches that take one event in one loop into a cohort, and moves that cohort on. */
import type { Step } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import { addMember, Cohort, type CohortMember } from "../state/cohort.ts";
import { type Arrival, EventLog } from "../state/event-log.ts";
import { firstWhere } from "../state/members.ts";
import {
  LANE_SIZE,
  type Lane,
  type Start,
  TAKEN_PARENT,
  TAKEN_SERIAL,
  TAKEN_STEP,
  type Taken,
} from "../state/records.ts";
import { NO_ROUNDS } from "../state/run.ts";
import { isLoopEnd, serialOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { addTaken, hold, latestArrival, notesOf, ownCount, release } from "../state/taken.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import type { Forking } from "./forking.ts";
import type { Rule } from "./rule.ts";

/** A partial match that has taken the current event. Its member, which is in no cohort yet, keeps its start alive. */
interface Joiner {
  readonly member: CohortMember;
  readonly count: number;
}

interface Takers {
  readonly step: Step;
  readonly cohorts: Cohort[];
  readonly joiners: Joiner[];
}

export class Gathering {
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly cursor: Cursor;
  private readonly forking: Forking;
  private readonly cohortFrom: number;
  /** Who has taken the current event in the lane at hand, by loop. */
  private takers: Takers[] | null = null;

  constructor({ store, budget, tuning }: Context, cursor: Cursor, forking: Forking) {
    this.store = store;
    this.budget = budget;
    this.cursor = cursor;
    this.forking = forking;
    this.cohortFrom = tuning.cohortFrom;
  }

  /** For a step whose state shares its loop. Short loops and quiet lanes are quicker as plain runs. */
  wants(rule: Rule, lane: Lane, start: Start, { state }: Step, count: number): boolean {
    const { store, cohortFrom } = this;
    if (store.get(lane, LANE_SIZE) + 1 < cohortFrom || state.max < cohortFrom || count >= state.max)
      return false;
    // Which member of an `anyOf` has completed is noted for each partial match.
    return !isLoopEnd(store, start) && !(rule.timeouts && state.next[0]?.inside.length);
  }

  /** Takes over the caller's hold on `taken`. */
  enlist(start: Start, taken: Taken, step: Step, count: number): void {
    this.takersOf(step).joiners.push({ member: addMember(this.store, start, taken), count });
  }

  /** For a cohort whose staying run takes the event. */
  enlistCohort(cohort: Cohort): void {
    this.takersOf(cohort.step).cohorts.push(cohort);
  }

  /** To be called when a lane has seen the whole event. */
  finish(rule: Rule, lane: Lane): void {
    const { takers } = this;
    if (takers === null) return;
    this.takers = null;
    for (const { step, cohorts, joiners } of takers) {
      if (cohorts.length > 0 || joiners.length >= this.cohortFrom)
        this.gather(rule, lane, step, cohorts, joiners);
      else for (const joiner of joiners) this.goAlone(rule, lane, step, joiner);
    }
  }

  private takersOf(step: Step): Takers {
    if (this.takers !== null) for (const known of this.takers) if (known.step === step) return known;
    const takers: Takers = { step, cohorts: [], joiners: [] };
    this.takers = this.takers === null ? [takers] : [...this.takers, takers];
    return takers;
  }

  private gather(rule: Rule, lane: Lane, step: Step, cohorts: Cohort[], joiners: Joiner[]): void {
    const { store, cursor } = this;
    const arrival = { event: cursor.event, time: cursor.time, serial: cursor.serial };
    for (const cohort of cohorts) cohort.append(arrival);
    if (cohorts.length > 1) this.merge(cohorts, joiners);
    if (joiners.length > 1) this.sort(joiners);
    const cohort =
      cohorts[0] ?? new Cohort(rule, lane, step, this.logFor(step, (joiners[0] as Joiner).member.prefix));
    const position = cohort.log.end;
    rule.steps.keepTotals(step.index, cohort.log);
    this.moveMembersOn(rule, lane, cohort);
    for (const joiner of joiners) if (!this.join(cohort, joiner)) this.goAlone(rule, lane, step, joiner);

    const last = cohort.members.last();
    const mayLeave = last !== undefined && cohort.lastPositionOf(last) >= position;
    if (!mayLeave && cohort.counting.size === 0) return;
    const { record, root } = cohort.addEnd(position, addTaken(store, NONE, step.index, arrival));
    this.forking.fork(rule, lane, record, root, step, step.state.min - (mayLeave ? 0 : 1), NO_ROUNDS);
    cohort.trimLog(0.5);
  }

  /** Cohorts that have taken the same event go on alike from here, so the largest comes first and takes the others in. */
  private merge(cohorts: Cohort[], joiners: Joiner[]): void {
    cohorts.sort((a, b) => b.size - a.size || b.log.length - a.log.length);
    for (const cohort of cohorts.slice(1)) this.dissolve(cohort, joiners);
  }

  private sort(joiners: Joiner[]): void {
    const { store } = this;
    joiners.sort(
      (a, b) => b.count - a.count || serialOf(store, a.member.start) - serialOf(store, b.member.start),
    );
  }

  /** Its members stay in it only for the runs that have left the loop. */
  private dissolve(cohort: Cohort, joiners: Joiner[]): void {
    const position = cohort.log.end;
    for (const member of cohort.lastEnd === null ? [] : cohort.membersOf(cohort.lastEnd, true)) {
      const joiner = addMember(this.store, member.start, cohort.takenOf(member, position));
      joiners.push({ member: joiner, count: position - member.base });
      this.budget.work += STEPS.take;
    }
  }

  /** Members that have reached the loop's minimum may leave it from now on, and those at its maximum must. */
  private moveMembersOn(rule: Rule, lane: Lane, cohort: Cohort): void {
    const { counting, members, step } = cohort;
    const { min, max } = step.state;
    const position = cohort.log.end;
    if (max !== Infinity && members.size > 0) {
      const { items, head } = members;
      const first = firstWhere(items, head, ({ base }) => position - base <= max);
      for (let at = first; at < items.length && position - (items[at] as CohortMember).base === max; at++)
        if (items[at]?.live) this.leave(rule, lane, cohort, items[at] as CohortMember);
    }
    for (let member = counting.first(); member && position - member.base === min; member = counting.first()) {
      if (min === max) {
        this.leave(rule, lane, cohort, member);
        member.remove(this.store);
      } else {
        counting.shift();
        member.since = position;
        cohort.add(member);
      }
    }
  }

  private leave(rule: Rule, lane: Lane, cohort: Cohort, member: CohortMember): void {
    const taken = cohort.takenOf(member, cohort.log.end);
    this.forking.fork(rule, lane, member.start, taken, cohort.step, cohort.state.max, NO_ROUNDS);
    release(this.store, taken);
    this.budget.work += STEPS.take;
  }

  /** False if the joiner has more events than a member before it, where the order of members depends on that. */
  private join(cohort: Cohort, { member, count }: Joiner): boolean {
    const { store } = this;
    const { min, max } = cohort.state;
    const position = cohort.log.end;
    const before =
      count < min ? cohort.counting.last() : max === Infinity ? undefined : cohort.members.last();
    if (count >= max || (before !== undefined && position - count < before.base)) return false;
    const whole = member.prefix;
    member.base = position - count;
    member.since = count < min ? Infinity : position;
    member.from = position;
    this.pointIntoLog(cohort, member);
    if (member.prefix !== NONE) hold(store, member.prefix);
    release(store, whole);
    cohort.add(member);
    return true;
  }

  /** Replaces the member's latest events by their position, as far back as the log has the same. */
  private pointIntoLog({ log, step }: Cohort, member: CohortMember): void {
    const { store } = this;
    for (
      let node = member.prefix;
      node !== NONE && store.get(node, TAKEN_STEP) === step.index;
      node = member.prefix
    ) {
      const from = member.from - ownCount(store, node);
      const span = notesOf(store, node);
      const isInLog = span?.log
        ? span.log === log && span.from === from
        : from >= log.start && log.at(from).serial === store.getFloat(node, TAKEN_SERIAL);
      if (!isInLog) return;
      member.from = from;
      member.prefix = store.get(node, TAKEN_PARENT);
    }
  }

  /** A log that ends with a partial match's events in the loop. It goes on with the log of a span, if that ends there. */
  private logFor(step: Step, last: Taken): EventLog {
    const { store } = this;
    const arrivals: Arrival[] = [];
    for (
      let node = last;
      node !== NONE && store.get(node, TAKEN_STEP) === step.index;
      node = store.get(node, TAKEN_PARENT)
    ) {
      const span = notesOf(store, node);
      if (!span?.log) arrivals.push(latestArrival(store, node));
      else if (span.from + ownCount(store, node) !== span.log.end) break;
      else {
        for (const arrival of arrivals.reverse()) span.log.append(arrival);
        store.heldEvents += arrivals.length;
        return span.log;
      }
    }
    return new EventLog(0, arrivals.reverse());
  }

  private goAlone(rule: Rule, lane: Lane, step: Step, { member, count }: Joiner): void {
    const { min, max } = step.state;
    this.forking.fork(
      rule,
      lane,
      member.start,
      member.prefix,
      step,
      max === Infinity ? Math.min(count, min) : count,
      NO_ROUNDS,
    );
    member.remove(this.store);
  }
}
