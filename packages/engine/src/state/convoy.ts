/**
 * Partial matches in a loop whose conditions read only the current event all take the same events. They
 * travel as a convoy: one shared list, and for each member the point where it joined. An event then costs
 * one append however many they are. A member to which anything else happens first becomes ordinary forks,
 * so convoys have no semantics of their own.
 */
import type { Place, Station, Stretch } from "../automaton/automaton.ts";
import { Timer } from "./deadlines.ts";
import { type Fork, ForkTimer, type Lane, NO_ROUNDS, type Origin, type Wait } from "./lane.ts";
import { type Arrival, Taken } from "./taken.ts";

/** A time limit of one of the convoy's places, on behalf of all members. */
export class ConvoyTimer extends Timer {
  readonly wait: Wait;

  constructor(wait: Wait) {
    super();
    this.wait = wait;
  }
}

export class Convoy {
  readonly stretch: Stretch;
  list: Arrival[] = [];
  /** How many events have been cut off the front of `list`. */
  passed = 0;
  /** By the position of their place. */
  timers: (ConvoyTimer | null)[] = [];

  constructor(stretch: Stretch) {
    this.stretch = stretch;
  }

  /** How many events a member has taken since it joined. */
  gainOf(member: Fork): number {
    return this.passed + this.list.length - member.count;
  }

  /** All that a member holds by now. The caller must release it. */
  takenOf(member: Fork): Taken {
    const { list } = this;
    const gain = this.gainOf(member);
    if (gain === 0) return member.taken.hold();
    const taken = Taken.after(member.taken, member.taken.step, list[list.length - 1] as Arrival, gain);
    taken.span = { list, from: list.length - gain };
    return taken;
  }

  take(arrival: Arrival, oldest: Fork): void {
    const needed = this.gainOf(oldest);
    if (this.list.length > 2 * needed + 16) {
      // A new array, because former members still point into the old one.
      this.passed += this.list.length - needed;
      this.list = this.list.slice(this.list.length - needed);
    }
    this.list.push(arrival);
    this.cancelTimers();
    this.setTimers(arrival.time);
  }

  setTimers(now: number): void {
    for (let at = 0; at < this.timers.length; at++) {
      const timer = this.timers[at];
      if (timer) this.stretch.places[at]?.queue?.set(timer, now);
    }
  }

  cancelTimers(): void {
    for (const timer of this.timers) timer?.cancel();
  }
}

export function addConvoy(lane: Lane, stretch: Stretch): Wait {
  const convoy = new Convoy(stretch);
  const wait = lane.addWait(stretch.places[0] as Place);
  wait.convoy = convoy;
  lane.refreshTriggerBits();
  if (stretch.places.some((place) => place.queue !== null)) {
    convoy.timers = stretch.places.map((place) => place.queue && new ConvoyTimer(wait));
  }
  return wait;
}

/** `taken` ends with the current event, which a convoy that is already there has taken too. */
export function joinConvoy(stretch: Stretch, origin: Origin, taken: Taken): void {
  const { lane } = origin;
  let wait = lane.waits;
  while (wait !== null && wait.convoy?.stretch !== stretch) wait = wait.next;
  if (wait === null) {
    wait = addConvoy(lane, stretch);
    wait.convoy?.setTimers(taken.time);
  }
  const { passed, list } = wait.convoy as Convoy;
  lane.addFork(wait, origin, taken, passed + list.length, NO_ROUNDS);
}

/** Replaces a member by the forks that it stands for. */
export function leaveConvoy(member: Fork): void {
  const { origin } = member;
  const convoy = (member.wait as Wait).convoy as Convoy;
  const { entry, places } = convoy.stretch;
  const taken = convoy.takenOf(member);
  const forks = places.map((place, at) => {
    const count = at === 0 ? nextCount(entry + convoy.gainOf(member), taken.step.station) : 1;
    const fork = origin.lane.addFork(origin.lane.waitAt(place), origin, taken, count, place.firstRounds);
    const timer = convoy.timers[at];
    if (timer) new ForkTimer(fork).setBeside(timer);
    return fork;
  });
  if (forks.length > 1) for (const fork of forks) fork.rivals = forks;
  taken.release();
  origin.lane.removeFork(member);
}

export function disband(wait: Wait): void {
  while (wait.first !== null) leaveConvoy(wait.first);
}

/** An open-ended loop stops counting at its minimum, so that forks which differ in nothing else are one. */
export function nextCount(count: number, { min, max }: Pick<Station, "min" | "max">): number {
  return max === Infinity && count >= min ? min : count + 1;
}
