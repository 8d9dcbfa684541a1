/**
 * A loop in linear memory. Partial matches in a loop that took the same latest event, and read nothing older,
 * go on alike. A cohort keeps their events once, in a log, and each of them as a member: a position in it.
 *
 * Each event in the log is a possible end of the loop. The runs that stay in the loop or leave it there are
 * made once, for the end, and stand for every member that the end covers. So n events give n members and n
 * ends, for n²/2 partial matches. Those shared runs are judged, moved and timed as any others are. A member's
 * own events are put together only when a match is made of them, or when it must go its own way.
 */
import type { NfaState, Step } from "../program/automaton.ts";
import { NONE } from "./arena.ts";
import { LOOP_END, TIMER_KIND } from "./deadlines.ts";
import type { Arrival, EventLog } from "./event-log.ts";
import { firstWhere, Member, MemberQueue } from "./members.ts";
import {
  type Lane,
  MEMBER,
  RUN_TAKEN,
  RUN_TRANSITION,
  type Run,
  START_LANE,
  START_RUNS,
  START_WORDS,
  type Start,
  TAKEN_STEP,
  type Taken,
} from "./records.ts";
import type { RuleState } from "./rule-state.ts";
import { removeRun } from "./run.ts";
import { firstRun, runsOf } from "./start.ts";
import type { Store } from "./store.ts";
import { addSpan, firstArrival, hold, holdLog, release, releaseLog } from "./taken.ts";

export type CohortMember = Member<Cohort>;

/** The loop as it was after the event before `position`. */
export class LoopEnd {
  /** What its runs have in place of a start. None once it is gone. */
  record: Start;
  readonly cohort: Cohort;
  readonly position: number;
  /** The node of that event alone, from which its runs' events grow. It holds that. */
  readonly root: Taken;
  before: LoopEnd | null = null;
  after: LoopEnd | null = null;

  constructor(cohort: Cohort, position: number, root: Taken) {
    const { store } = cohort.rule;
    this.cohort = cohort;
    this.position = position;
    this.root = root;
    this.record = store.allocate<Start>(START_WORDS);
    store.set(this.record, TIMER_KIND, LOOP_END);
    store.set(this.record, START_LANE, cohort.lane);
    store.emptyRing(this.record + START_RUNS);
    store.setValue(this.record, this);
  }

  runLeft(): void {
    this.cohort.runLeft(this);
  }
}

export class Cohort {
  readonly rule: RuleState;
  readonly lane: Lane;
  readonly step: Step;
  readonly state: NfaState;
  log: EventLog;
  /** The members below the loop's minimum, which only the run that stays stands for, and the others. */
  readonly counting = new MemberQueue<CohortMember>();
  readonly members = new MemberQueue<CohortMember>();
  /** Whether the log has all events that members took in the loop, and each member has a part of those before it. */
  isNested = true;
  firstEnd: LoopEnd | null = null;
  lastEnd: LoopEnd | null = null;
  private readonly store: Store;
  private emptied: LoopEnd[] = [];
  private isUntidy = false;

  constructor(rule: RuleState, lane: Lane, step: Step, log: EventLog) {
    this.rule = rule;
    this.store = rule.store;
    this.lane = lane;
    this.step = step;
    this.state = step.state;
    this.log = holdLog(rule.store, log);
    rule.hasHadCohort = true;
  }

  get size(): number {
    return this.counting.size + this.members.size;
  }

  append(arrival: Arrival): void {
    this.log.append(arrival);
    this.store.heldEvents++;
  }

  /** The member's positions must have been set. */
  add(member: CohortMember): void {
    member.cohort = this;
    if (member.prefix !== NONE && this.store.get(member.prefix, TAKEN_STEP) === this.step.index)
      this.isNested = false;
    if (member.since !== Infinity && member.from < (this.members.last()?.from ?? 0)) this.isNested = false;
    (member.since === Infinity ? this.counting : this.members).push(member);
  }

  addEnd(position: number, root: Taken): LoopEnd {
    const end = new LoopEnd(this, position, root);
    end.before = this.lastEnd;
    if (this.lastEnd === null) this.firstEnd = end;
    else this.lastEnd.after = end;
    this.lastEnd = end;
    return end;
  }

  /** The last end that covers a member. At its next event it has the loop's maximum, and goes on alone. */
  lastPositionOf(member: CohortMember): number {
    return member.base + this.state.max - 1;
  }

  /** Of members in the cohort's order, the indexes from the first that an end covers to after the last. */
  coveredRange(members: readonly CohortMember[], head: number, position: number): [number, number] {
    const from =
      this.state.max === Infinity
        ? head
        : firstWhere(members, head, (it) => this.lastPositionOf(it) >= position);
    return [from, firstWhere(members, from, ({ since }) => since > position)];
  }

  /** The live members that one of an end's runs stands for. */
  membersOf(end: LoopEnd, staying: boolean): CohortMember[] {
    const { items, head } = this.members;
    const covered = items.slice(...this.coveredRange(items, head, end.position)).filter(({ live }) => live);
    return staying ? covered.concat(this.counting.list()) : covered;
  }

  countCovered(end: LoopEnd): number {
    if (this.members.hasGaps()) return this.membersOf(end, false).length;
    const [from, to] = this.coveredRange(this.members.items, this.members.head, end.position);
    return to - from;
  }

  covers(end: LoopEnd, member: CohortMember): boolean {
    if (member.since === Infinity) return this.stayOf(end) !== NONE;
    return member.since <= end.position && end.position <= this.lastPositionOf(member);
  }

  /** The run that waits for the loop's next event, if it lives. Only the last end can have one. */
  stayOf(end: LoopEnd | null): Run {
    const run = end === null ? NONE : firstRun(this.store, end.record);
    const stays =
      run !== NONE && this.store.get(run, RUN_TAKEN) === end?.root && this.rule.transitionOf(run).stays;
    return stays ? run : NONE;
  }

  /** All that a member has taken before a position. The caller must release it. */
  takenOf({ prefix, from }: CohortMember, position: number): Taken {
    const { store } = this;
    return position === from
      ? hold(store, prefix)
      : addSpan(store, prefix, this.step.index, this.log, from, position);
  }

  firstArrivalOf({ prefix, from }: CohortMember): Arrival {
    return prefix === NONE ? this.log.at(from) : firstArrival(this.store, prefix);
  }

  runLeft(end: LoopEnd): void {
    if (this.store.isEmpty(end.record + START_RUNS)) this.emptied.push(end);
    this.needsTidying();
  }

  memberLeft(member: CohortMember): void {
    (member.since === Infinity ? this.counting : this.members).size--;
    this.needsTidying();
  }

  /** Removes the members that no run stands for, and the runs that stand for no member. */
  tidy(): void {
    const { store, counting, members } = this;
    while (this.emptied.length > 0) this.removeEnd(this.emptied.pop() as LoopEnd);
    const counts = counting.size > 0 && this.stayOf(this.lastEnd) !== NONE;
    if (!counts && counting.size > 0) for (const member of counting.list()) member.remove(store);
    const since = members.first()?.since ?? Infinity;
    for (let end = this.firstEnd; end !== null && end.position < since; end = this.firstEnd) {
      if (counts && end === this.lastEnd) break;
      for (const run of runsOf(store, end.record)) removeRun(this.rule, run);
      this.removeEnd(end);
    }
    if (this.emptied.length > 0) this.emptied = [];
    counting.sweep();
    members.sweep();
    if (this.lastEnd === null) releaseLog(store, this.log);
    else this.isUntidy = false;
  }

  /** Lets go of the events that no member needs, once those are `share` of the log. Spans keep the old log. */
  trimLog(share: number): void {
    const { log, store } = this;
    const oldest = Math.min(this.members.first()?.from ?? log.end, this.counting.first()?.from ?? log.end);
    if (oldest - log.start <= share * log.length + 16) return;
    // A member that came with a longer past may point further back than one that joined before it.
    const from = [...this.members.list(), ...this.counting.list()].reduce(
      (at, it) => Math.min(at, it.from),
      oldest,
    );
    if (from === log.start) return;
    this.log = holdLog(store, log.tail(from));
    releaseLog(store, log);
  }

  private needsTidying(): void {
    if (!this.isUntidy) this.store.untidy.push(this);
    this.isUntidy = true;
  }

  /** The members that only this end covered go with it. */
  private removeEnd(end: LoopEnd): void {
    const { store, members } = this;
    const { before, after } = end;
    if (before === null) this.firstEnd = after;
    else before.after = after;
    if (after === null) this.lastEnd = before;
    else after.before = before;
    release(store, end.root);
    store.setValue(end.record, null);
    store.free(end.record, START_WORDS);
    end.record = NONE;
    if (members.size === 0 || (after !== null && this.state.max === Infinity)) return;
    members.first();
    const { items, head } = members;
    const earlier = before?.position ?? -Infinity;
    for (let at = firstWhere(items, head, ({ since }) => since > earlier); at < items.length; at++) {
      const member = items[at] as CohortMember;
      if (after !== null && this.lastPositionOf(member) >= after.position) break;
      if (member.live) member.remove(store);
    }
    members.last();
  }
}

export function memberAt(store: Store, run: Run): CohortMember | null {
  return store.get(run, RUN_TRANSITION) === MEMBER ? store.getValue<CohortMember>(run) : null;
}

export function membersAt(store: Store, start: Start): CohortMember[] {
  const members: CohortMember[] = [];
  for (const run of runsOf(store, start)) {
    const member = memberAt(store, run);
    if (member !== null) members.push(member);
  }
  return members;
}

export function addMember(store: Store, start: Start, prefix: Taken): CohortMember {
  return new Member<Cohort>(store, start, prefix);
}

/** For either kind of record in a start's ring. */
export function removeRunOrMember(rule: RuleState, run: Run): void {
  const member = memberAt(rule.store, run);
  if (member === null) removeRun(rule, run);
  else member.remove(rule.store);
}
