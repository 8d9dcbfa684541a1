/**
 * The partial matches of one rule and key. Each fork stands in two lists: its wait's, so that an event
 * which a step refuses is refused once for all, and its origin's, so that a window or a skip finds all
 * that started at one event. The lists run through the objects themselves, so leaving one is free.
 */
import type { Place } from "../automaton/automaton.ts";
import type { Rule } from "../rules/rule.ts";
import type { Convoy } from "./convoy.ts";
import { Timer } from "./deadlines.ts";
import { Pool, UNUSED } from "./pool.ts";
import type { Taken } from "./taken.ts";

/** All that started at one event. Its timer is the rule's window. */
export class Origin extends Timer {
  lane: Lane = UNUSED;
  /** Of its first event. */
  serial = 0;
  forks: Fork | null = null;
  /** Finished matches that wait for earlier origins, in the order that they come out. */
  held: Match[] | null = null;
  older: Origin | null = null;
  newer: Origin | null = null;
}

/** It holds its `taken`. */
export interface Match {
  /** The serial of its first event. */
  readonly start: number;
  readonly taken: Taken;
  readonly end: number;
}

/** How many rounds each enclosing repeated group has begun, outermost first. */
export type Rounds = readonly number[];
export const NO_ROUNDS: Rounds = [];

/** One partial match: the events taken, and the one place where it waits. */
export class Fork {
  origin: Origin = UNUSED;
  taken: Taken = UNUSED;
  /** The loop's count and the groups' rounds as they will be once it takes an event. In a convoy, where it joined. */
  count = 0;
  rounds: Rounds = NO_ROUNDS;
  /** Null once it has ended. */
  wait: Wait | null = null;
  /** Around a greedy loop, the forks made at the same moment, by their place's position. */
  rivals: (Fork | null)[] | null = null;
  timer: ForkTimer | null = null;
  before: Fork | null = null;
  after: Fork | null = null;
  beforeInOrigin: Fork | null = null;
  afterInOrigin: Fork | null = null;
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
  place: Place = UNUSED;
  convoy: Convoy | null = null;
  first: Fork | null = null;
  last: Fork | null = null;
  next: Wait | null = null;
}

const spareLanes = new Pool<Lane>();
const spareOrigins = new Pool<Origin>();
const spareWaits = new Pool<Wait>();
const spareForks = new Pool<Fork>();

export class Lane {
  /** Those of all its waits, and perhaps of some that are gone. Most events need look no further into a lane. */
  triggerBits = 0;
  /** The next lane of the same key. */
  sibling: Lane | null = null;
  rule: Rule = UNUSED;
  waits: Wait | null = null;
  key = "";
  oldest: Origin | null = null;
  newest: Origin | null = null;
  /** Partial and held matches now, and as last added to the rule's total. */
  size = 0;
  counted = 0;
  beforeInRule: Lane | null = null;
  afterInRule: Lane | null = null;

  static of(rule: Rule, key: string): Lane {
    const lane = spareLanes.take() ?? new Lane();
    lane.rule = rule;
    lane.key = key;
    return lane;
  }

  /** For a lane that is empty and has left its key space. */
  recycle(): void {
    this.rule = UNUSED;
    this.key = "";
    this.triggerBits = 0;
    spareLanes.give(this);
  }

  addOrigin(serial: number): Origin {
    const origin = spareOrigins.take() ?? new Origin();
    origin.lane = this;
    origin.serial = serial;
    origin.older = this.newest;
    if (this.newest === null) this.oldest = origin;
    else this.newest.newer = origin;
    this.newest = origin;
    return origin;
  }

  /** Forgets an origin if it holds nothing. */
  pruneOrigin(origin: Origin): void {
    const { older, newer } = origin;
    if (origin.forks !== null || origin.held !== null) return;
    if (older === null) this.oldest = newer;
    else older.newer = newer;
    if (newer === null) this.newest = older;
    else newer.older = older;
    origin.older = origin.newer = null;
    origin.lane = UNUSED;
    origin.cancel();
    spareOrigins.give(origin);
  }

  waitAt(place: Place): Wait {
    let wait = this.waits;
    while (wait !== null && (wait.place !== place || wait.convoy !== null)) wait = wait.next;
    return wait ?? this.addWait(place);
  }

  addWait(place: Place): Wait {
    const wait = spareWaits.take() ?? new Wait();
    wait.place = place;
    wait.next = this.waits;
    this.waits = wait;
    this.triggerBits |= place.triggerBits;
    return wait;
  }

  refreshTriggerBits(): void {
    let bits = 0;
    for (let wait = this.waits; wait !== null; wait = wait.next)
      bits |= wait.convoy === null ? wait.place.triggerBits : -1;
    this.triggerBits = bits;
  }

  addFork(wait: Wait, origin: Origin, taken: Taken, count: number, rounds: Rounds): Fork {
    const fork = spareForks.take() ?? new Fork();
    fork.origin = origin;
    fork.taken = taken.hold();
    fork.count = count;
    fork.rounds = rounds;
    fork.afterInOrigin = origin.forks;
    if (origin.forks !== null) origin.forks.beforeInOrigin = fork;
    origin.forks = fork;
    taken.forks++;
    this.join(fork, wait);
    return fork;
  }

  /** Its origin goes with it if that holds nothing else. */
  removeFork(fork: Fork): void {
    const { origin, taken, beforeInOrigin: before, afterInOrigin: after } = fork;
    if (before === null) origin.forks = after;
    else before.afterInOrigin = after;
    if (after !== null) after.beforeInOrigin = before;
    if (fork.timer !== null) fork.timer.cancel();
    this.leave(fork);
    fork.beforeInOrigin = fork.afterInOrigin = fork.timer = null;
    fork.origin = fork.taken = UNUSED;
    // Its rivals still look at it, to see that it has ended.
    if (fork.rivals === null) spareForks.give(fork);
    taken.forks--;
    taken.release();
    this.pruneOrigin(origin);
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
    if (this.waits === wait) this.waits = wait.next;
    else {
      let before = this.waits as Wait;
      while (before.next !== wait) before = before.next as Wait;
      before.next = wait.next;
    }
    if (wait.convoy !== null) {
      // Not recycled, so that a loop over the lane's waits can disband it and go on.
      wait.convoy.cancelTimers();
      return;
    }
    wait.place = UNUSED;
    wait.next = null;
    spareWaits.give(wait);
  }
}
