/**
 * Partial matches in a loop whose conditions read only the current event all take the same events. They
 * travel as a convoy: one shared list, and for each member the point where it joined. An event then costs
 * one append however many they are. A member to which anything else happens first becomes ordinary forks,
 * so convoys have no semantics of their own.
 */
import type { Place, Station, Stretch } from "../automaton/automaton.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "./arena.ts";
import { addTimer, CONVOY_LIMIT, cancelTimer, removeTimer, setTimerBeside, type Timer } from "./deadlines.ts";
import {
  addFork,
  addForkAt,
  addForkTimer,
  FORK_COUNT,
  FORK_ORIGIN,
  FORK_PLACE,
  FORK_TAKEN,
  type Fork,
  IN_CONVOY,
  LANE_SIZE,
  LANE_TRIGGER_BITS,
  type Lane,
  type Origin,
  removeFork,
  setForkValue,
  tie,
} from "./lane.ts";
import { type Arrival, addTaken, annotate, hold, release, TAKEN_STEP, type Taken } from "./taken.ts";

export class Convoy {
  readonly stretch: Stretch;
  /** The ring of its members, oldest first; none once the last has left. */
  members: number;
  list: Arrival[] = [];
  /** For all members, by the position of their place. */
  readonly timers: readonly Timer[];
  /** How many events have been cut off the front of `list`. It wraps around, as the members' counts do. */
  private passed = 0;
  private readonly arena: Arena;
  private readonly rule: Rule;
  private readonly lane: Lane;

  constructor(arena: Arena, rule: Rule, lane: Lane, stretch: Stretch) {
    this.arena = arena;
    this.rule = rule;
    this.lane = lane;
    this.stretch = stretch;
    this.members = arena.allocateRing();
    this.timers = stretch.places.map(({ queue }) =>
      queue ? addTimer(arena, CONVOY_LIMIT, lane, this) : NONE,
    );
    // The lane's list is replaced and never changed, so that a loop over it can disband convoys.
    rule.convoys ??= new Map();
    rule.convoys.set(lane, [...convoysOf(rule, lane), this]);
    arena.set(lane, LANE_TRIGGER_BITS, -1);
  }

  get oldest(): Fork {
    return this.members === NONE ? NONE : this.arena.next(this.members);
  }

  /** `gain` is how many events of the list are the member's. */
  join(origin: Origin, taken: Taken, gain: number): void {
    const { arena } = this;
    const member = addFork(arena, origin, taken, this.passed + this.list.length - gain);
    arena.set(member, FORK_PLACE, IN_CONVOY);
    setForkValue(arena, member, this);
    arena.insertBefore(this.members, member);
    arena.add(this.lane, LANE_SIZE, this.stretch.places.length);
  }

  /** How many events a member has taken since it joined. */
  gainOf(member: Fork): number {
    return (this.passed + this.list.length - this.arena.get(member, FORK_COUNT)) | 0;
  }

  /** All that a member holds by now. The caller must release it. */
  takenOf(member: Fork): Taken {
    const { list, arena } = this;
    const gain = this.gainOf(member);
    const joined = arena.get(member, FORK_TAKEN);
    if (gain === 0) return hold(arena, joined);
    const taken = addTaken(
      arena,
      joined,
      arena.get(joined, TAKEN_STEP),
      list[list.length - 1] as Arrival,
      gain,
    );
    if (gain > 1) annotate(arena, taken).span = { list, from: list.length - gain };
    return taken;
  }

  take(arrival: Arrival): void {
    const needed = this.gainOf(this.oldest);
    if (this.list.length > 2 * needed + 16) {
      // A new array, because former members still point into the old one.
      this.passed = (this.passed + this.list.length - needed) | 0;
      this.list = this.list.slice(this.list.length - needed);
    }
    this.list.push(arrival);
    this.setTimers(arrival.time);
  }

  setTimers(now: number): void {
    for (let at = 0; at < this.timers.length; at++) {
      const timer = this.timers[at] as Timer;
      if (timer === NONE) continue;
      cancelTimer(this.arena, timer);
      (this.stretch.places[at] as Place).queue?.set(timer, now);
    }
  }

  /** Replaces a member by the forks that it stands for. */
  dismiss(member: Fork): void {
    const { arena, lane } = this;
    const { entry, places } = this.stretch;
    const origin = arena.get(member, FORK_ORIGIN);
    const taken = this.takenOf(member);
    const rivals = places.length > 1 ? places.map(() => NONE) : null;
    places.forEach((place, at) => {
      const count = place.stays ? nextCount(entry + this.gainOf(member), place.station as Station) : 1;
      const fork = addForkAt(arena, lane, place, origin, taken, count);
      tie(arena, fork, place, place.firstRounds, rivals);
      const timer = this.timers[at] as Timer;
      if (timer !== NONE) setTimerBeside(arena, addForkTimer(arena, fork), timer);
    });
    release(arena, taken);
    removeFork(arena, lane, member);
  }

  disband(): void {
    while (this.members !== NONE) this.dismiss(this.oldest);
  }

  /** Returns how many partial matches a member stands for. */
  memberLeft(): number {
    const { arena, rule, lane } = this;
    if (arena.isEmpty(this.members)) {
      arena.freeRing(this.members);
      this.members = NONE;
      for (const timer of this.timers) if (timer !== NONE) removeTimer(arena, timer);
      const others = convoysOf(rule, lane).filter((convoy) => convoy !== this);
      if (others.length > 0) rule.convoys?.set(lane, others);
      else rule.convoys?.delete(lane);
    }
    return this.stretch.places.length;
  }
}

const NO_CONVOYS: readonly Convoy[] = [];

export function convoysOf(rule: Rule, lane: Lane): readonly Convoy[] {
  return rule.convoys?.get(lane) ?? NO_CONVOYS;
}

/** An open-ended loop stops counting at its minimum, so that forks which differ in nothing else are one. */
export function nextCount(count: number, { min, max }: Pick<Station, "min" | "max">): number {
  return max === Infinity && count >= min ? min : count + 1;
}
