/** Rebuilds lanes from the lists of numbers that `format.ts` describes. */
import type { NfaState, Transition } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import { addMember, Cohort, memberAt } from "../state/cohort.ts";
import { type DeadlineQueue, TIMER_DEADLINE, type Timer } from "../state/deadlines.ts";
import { type Arrival, EventLog } from "../state/event-log.ts";
import {
  type Lane,
  RUN_TAKEN,
  RUN_TIMER,
  type Run,
  START_SERIAL,
  type Start,
  TAKEN_FLAGS,
  TAKEN_STEP,
  TAKEN_TIME,
  type Taken,
} from "../state/records.ts";
import type { RuleState } from "../state/rule-state.ts";
import { addRun, noteRun } from "../state/run.ts";
import { addStart, firstRun, heldBy, startNotes } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { addSpan, addTaken, annotate, firstArrival, hold, release } from "../state/taken.ts";
import { COMPLETED, ENTERED_SHIFT, NOTED, PAST_NOT_NEXT, SPANS } from "./format.ts";

export function need<Value>(value: Value | null | undefined): Value {
  if (value === undefined || value === null) throw new Error("a part that it refers to is missing");
  return value;
}

/** Timers that are read in any order, and set once all are there, since a queue is quick only in order. */
export class PendingTimers {
  private readonly store: Store;
  private readonly byQueue = new Map<DeadlineQueue, Timer[]>();

  constructor(store: Store) {
    this.store = store;
  }

  add(queue: DeadlineQueue, timer: Timer, deadline: number): void {
    if (!(deadline > -Infinity)) throw new Error("a time in it is not a number");
    this.store.setFloat(timer, TIMER_DEADLINE, deadline);
    if (deadline === Infinity) return;
    const timers = this.byQueue.get(queue);
    if (timers) timers.push(timer);
    else this.byQueue.set(queue, [timer]);
  }

  setAll(): void {
    const deadlineOf = (timer: Timer): number => this.store.getFloat(timer, TIMER_DEADLINE);
    for (const [queue, timers] of this.byQueue) {
      for (const timer of timers.sort((a, b) => deadlineOf(a) - deadlineOf(b)))
        queue.set(timer, deadlineOf(timer));
    }
    this.byQueue.clear();
  }
}

export class NumberReader {
  private readonly numbers: readonly number[];
  private at = 0;

  constructor(numbers: readonly number[]) {
    this.numbers = numbers;
  }

  next(): number {
    const number = this.numbers[this.at++];
    if (typeof number !== "number") throw new Error("its partial matches are cut short");
    return number;
  }

  skip(count: number): void {
    this.at += count;
  }

  each<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.next(); count > 0; count--) items.push(read());
    return items;
  }

  list(): number[] {
    return this.each(() => this.next());
  }
}

export class LaneReader extends NumberReader {
  protected readonly store: Store;
  /** Of the lane at hand. */
  protected nodes: Taken[] = [];
  private readonly arrivals: readonly Arrival[];
  private readonly timers: PendingTimers;
  private logs: EventLog[] = [];
  private families: Map<number, Run[]> | null = null;
  private readonly versions: readonly (RuleState | undefined)[];

  /** `versions` holds the rules by the numbers under which they were saved. */
  constructor(
    numbers: readonly number[],
    store: Store,
    arrivals: readonly Arrival[],
    timers: PendingTimers,
    versions: readonly (RuleState | undefined)[],
  ) {
    super(numbers);
    this.store = store;
    this.arrivals = arrivals;
    this.timers = timers;
    this.versions = versions;
  }

  /** Passes over the lane of a rule that is no longer there. */
  readNext(key: string): void {
    const rule = this.versions[this.next()];
    const length = this.next();
    if (rule) this.read(rule, key);
    else this.skip(length);
  }

  read(rule: RuleState, key: string): void {
    const { store } = this;
    const lane = rule.addLane(key, rule.space.hashOf(key));
    rule.open(lane);
    this.nodes = [];
    this.logs = [];
    this.families = null;
    for (let count = this.next(); count > 0; count--) this.nodes.push(this.addNode(rule));
    const starts = this.each(() => this.start(rule, lane));
    this.readRest(rule, lane, starts);
    for (const start of starts) this.date(rule, start);
    for (const node of this.nodes) release(store, node);
    rule.close(lane);
  }

  protected readRest(rule: RuleState, lane: Lane, starts: readonly Start[]): void {
    for (let count = this.next(); count > 0; count--) this.cohort(rule, lane, starts);
    if (rule.automaton.hasAlternatives) {
      for (const start of starts) {
        const completed = this.list();
        if (completed.length > 0) startNotes(this.store, start).completed = completed;
      }
    }
    if (rule.caughtUp === null) return;
    const cursors = new Map<RuleState, number>();
    this.each(() => {
      const [follower, serial] = [this.versions[this.next()], this.next()];
      if (follower) cursors.set(follower, serial);
    });
    if (cursors.size > 0) rule.caughtUp.set(this.store.getValue(lane), cursors);
  }

  protected log(): EventLog {
    const index = this.next();
    if (index === this.logs.length) this.logs.push(new EventLog(this.next(), this.arrivalsAt(this.list())));
    return need(this.logs[index]);
  }

  protected arrivalsAt(indexes: readonly number[]): Arrival[] {
    return indexes.map((index) => need(this.arrivals[index]));
  }

  protected node(): Taken {
    return need(this.nodes[this.next()]);
  }

  protected stateOf(rule: RuleState, taken: Taken): NfaState {
    return need(rule.automaton.steps[this.store.get(taken, TAKEN_STEP)]).state;
  }

  protected addRun(
    rule: RuleState,
    lane: Lane,
    transition: Transition,
    start: Start,
    taken: Taken,
    count: number,
  ): Run {
    const { store } = this;
    if (transition.index < 0) throw new Error("a partial match in it waits for nothing");
    const run = addRun(rule, lane, transition, start, taken, count);
    if (transition.hasLimit) {
      const deadline = store.getFloat(taken, TAKEN_TIME) + transition.route.limit;
      this.timers.add(rule.limitQueueOf(run), store.get(run, RUN_TIMER), deadline);
    }
    return run;
  }

  private nodeOrNone(): Taken {
    const index = this.next();
    return index < 0 ? NONE : need(this.nodes[index]);
  }

  private addNode(rule: RuleState): Taken {
    const { store } = this;
    const arrival = need(this.arrivals[this.next()]);
    const { index } = need(rule.automaton.steps[this.next()]);
    const parent = this.nodeOrNone();
    const flags = this.next();
    const node = flags & SPANS ? this.addSpan(parent, index) : addTaken(store, parent, index, arrival);
    store.set(node, TAKEN_FLAGS, (flags & 1) | ((flags >> ENTERED_SHIFT) << 1));
    if (flags & COMPLETED) annotate(store, node).completed = this.list();
    return node;
  }

  private addSpan(parent: Taken, step: number): Taken {
    const log = this.log();
    const from = this.next();
    need(log.at(from));
    return addSpan(this.store, parent, step, log, from, from + this.next());
  }

  private start(rule: RuleState, lane: Lane): Start {
    const { store } = this;
    const start = addStart(store, lane, 0);
    for (let count = this.next(); count > 0; count--) this.run(rule, lane, start);
    for (let count = this.next(); count > 0; count--) {
      const taken = hold(store, this.node());
      const notes = startNotes(store, start);
      notes.held ??= [];
      notes.held.push({ serial: firstArrival(store, taken).serial, taken, end: this.next() });
      store.partialMatches++;
    }
    return start;
  }

  /** Gives a start the serial and the deadline of its first event, once it has all its runs. */
  private date({ window }: RuleState, start: Start): void {
    const { store } = this;
    const run = firstRun(store, start);
    const member = run === NONE ? null : memberAt(store, run);
    const { serial, time } =
      member?.cohort?.firstArrivalOf(member) ??
      firstArrival(store, run === NONE ? need(heldBy(store, start)?.[0]).taken : store.get(run, RUN_TAKEN));
    store.setFloat(start, START_SERIAL, serial);
    if (window) this.timers.add(window, start, time + window.duration);
  }

  private run(rule: RuleState, lane: Lane, start: Start): void {
    const taken = this.node();
    const { next } = this.stateOf(rule, taken);
    const written = need(next[this.next()]);
    const count = this.next();
    const flags = this.next();
    const run = this.addRun(
      rule,
      lane,
      flags & PAST_NOT_NEXT ? need(written.afterNext) : written,
      start,
      taken,
      count,
    );
    if (!(flags & NOTED)) return;
    const family = this.next();
    const siblings = family < 0 ? null : (this.families?.get(family) ?? next.map((): Run => NONE));
    if (siblings !== null) this.families = (this.families ?? new Map()).set(family, siblings);
    noteRun(rule, run, this.list(), siblings);
  }

  private cohort(rule: RuleState, lane: Lane, starts: readonly Start[]): void {
    const { store } = this;
    const cohort = new Cohort(rule, lane, need(rule.automaton.steps[this.next()]), this.log());
    this.each(() => {
      const start = need(starts[this.next()]);
      const prefix = this.nodeOrNone();
      const member = addMember(store, start, prefix === NONE ? NONE : hold(store, prefix));
      member.from = this.next();
      member.base = this.next();
      const since = this.next();
      if (since >= 0) member.since = since;
      cohort.add(member);
    });
    this.each(() => {
      const { record } = cohort.addEnd(this.next(), hold(store, this.node()));
      this.each(() => this.run(rule, lane, record));
    });
  }
}
