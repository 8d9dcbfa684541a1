/**
 * The partial matches of one rule and key. Each fork stands in two lists: its wait's, so that an event
 * which a step refuses is refused once for all, and its origin's, so that a window or a skip finds all
 * that started at one event. The lists run through the objects themselves, so leaving one is free.
 */
import type { Place } from "../automaton/automaton.ts";
import type { Rule } from "../rules/rule.ts";
import type { Convoy } from "./convoy.ts";
import { Timer } from "./deadlines.ts";
import type { Arrival, Taken } from "./taken.ts";

/** All that started at one event. Its timer is the rule's window. */
export class Origin extends Timer {
  readonly lane: Lane;
  readonly arrival: Arrival;
  forks: Fork | null = null;
  /** Finished matches that wait for earlier origins, in the order that they come out. */
  held: Match[] | null = null;
  older: Origin | null = null;
  newer: Origin | null = null;

  constructor(lane: Lane, arrival: Arrival) {
    super();
    this.lane = lane;
    this.arrival = arrival;
  }
}

export interface Match {
  readonly origin: Origin;
  readonly taken: Taken;
  readonly end: number;
}

/** How many rounds each enclosing repeated group has begun, outermost first. */
export type Rounds = readonly number[];
export const NO_ROUNDS: Rounds = [];

/** One partial match: the events taken, and the one place where it waits. */
export class Fork {
  readonly origin: Origin;
  readonly taken: Taken;
  /** The loop's count and the groups' rounds as they will be once it takes an event. In a convoy, where it joined. */
  readonly count: number;
  readonly rounds: Rounds;
  /** Null once it has ended. */
  wait: Wait | null = null;
  /** Around a greedy loop, the forks made at the same moment, by their place's position. */
  rivals: (Fork | null)[] | null = null;
  timer: ForkTimer | null = null;
  before: Fork | null = null;
  after: Fork | null = null;
  beforeInOrigin: Fork | null = null;
  afterInOrigin: Fork | null = null;

  constructor(origin: Origin, taken: Taken, count: number, rounds: Rounds) {
    this.origin = origin;
    this.taken = taken;
    this.count = count;
    this.rounds = rounds;
  }
}

/** A step's `within` or `gap`. */
export class ForkTimer extends Timer {
  readonly fork: Fork;

  constructor(fork: Fork) {
    super();
    this.fork = fork;
    fork.timer = this;
  }
}

/** The forks of a lane that wait at one place, oldest first. */
export class Wait {
  readonly place: Place;
  readonly convoy: Convoy | null;
  first: Fork | null = null;
  last: Fork | null = null;
  next: Wait | null;

  constructor(place: Place, convoy: Convoy | null, next: Wait | null) {
    this.place = place;
    this.convoy = convoy;
    this.next = next;
  }
}

export class Lane {
  readonly rule: Rule;
  readonly key: string;
  waits: Wait | null = null;
  oldest: Origin | null = null;
  newest: Origin | null = null;
  /** Partial and held matches now, and as last added to the rule's total. */
  size = 0;
  counted = 0;
  /** The next lane of the same key. */
  sibling: Lane | null = null;
  beforeInRule: Lane | null = null;
  afterInRule: Lane | null = null;

  constructor(rule: Rule, key: string) {
    this.rule = rule;
    this.key = key;
  }

  addOrigin(arrival: Arrival): Origin {
    const origin = new Origin(this, arrival);
    origin.older = this.newest;
    if (this.newest === null) this.oldest = origin;
    else this.newest.newer = origin;
    this.newest = origin;
    return origin;
  }

  /** Forgets an origin that holds nothing. Harmless if it is gone already. */
  pruneOrigin(origin: Origin): void {
    const { older, newer } = origin;
    if (origin.forks !== null || origin.held !== null || (older === null && this.oldest !== origin)) return;
    if (older === null) this.oldest = newer;
    else older.newer = newer;
    if (newer === null) this.newest = older;
    else newer.older = older;
    origin.older = origin.newer = null;
    origin.cancel();
  }

  waitAt(place: Place): Wait {
    let wait = this.waits;
    while (wait !== null && (wait.place !== place || wait.convoy !== null)) wait = wait.next;
    return wait ?? this.addWait(place, null);
  }

  addWait(place: Place, convoy: Convoy | null): Wait {
    this.waits = new Wait(place, convoy, this.waits);
    return this.waits;
  }

  add(fork: Fork, wait: Wait): void {
    const { origin } = fork;
    fork.afterInOrigin = origin.forks;
    if (origin.forks !== null) origin.forks.beforeInOrigin = fork;
    origin.forks = fork;
    fork.taken.forks++;
    this.join(fork, wait);
  }

  /** Leaves the fork's origin in place, since the caller may yet give it a match to hold. */
  remove(fork: Fork): void {
    const { beforeInOrigin: before, afterInOrigin: after } = fork;
    if (before === null) fork.origin.forks = after;
    else before.afterInOrigin = after;
    if (after !== null) after.beforeInOrigin = before;
    fork.beforeInOrigin = fork.afterInOrigin = null;
    fork.taken.forks--;
    if (fork.timer !== null) fork.timer.cancel();
    this.leave(fork);
  }

  move(fork: Fork, place: Place): void {
    this.leave(fork);
    this.join(fork, this.waitAt(place));
  }

  private join(fork: Fork, wait: Wait): void {
    fork.wait = wait;
    fork.before = wait.last;
    if (wait.last === null) wait.first = fork;
    else wait.last.after = fork;
    wait.last = fork;
    this.size += wait.convoy === null ? 1 : wait.convoy.stretch.places.length;
  }

  private leave(fork: Fork): void {
    const { before, after } = fork;
    const wait = fork.wait as Wait;
    if (before === null) wait.first = after;
    else before.after = after;
    if (after === null) wait.last = before;
    else after.before = before;
    fork.wait = fork.before = fork.after = null;
    this.size -= wait.convoy === null ? 1 : wait.convoy.stretch.places.length;
    if (wait.first === null) this.removeWait(wait);
  }

  private removeWait(wait: Wait): void {
    if (wait.convoy !== null) wait.convoy.cancelTimers();
    if (this.waits === wait) {
      this.waits = wait.next;
      return;
    }
    let before = this.waits as Wait;
    while (before.next !== wait) before = before.next as Wait;
    before.next = wait.next;
  }
}
