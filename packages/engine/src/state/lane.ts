/**
 * The partial matches of one rule and key. Each fork stands in two rings: its wait's, so that an event
 * which a step refuses is refused once for all, and its origin's, so that a window or a skip finds all
 * that started at one event.
 */
import { MAX_WAITS, type Place, type Wait } from "../automaton/automaton.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "./arena.ts";
import type { Convoy } from "./convoy.ts";
import {
  addTimer,
  FORK_LIMIT,
  removeTimer,
  TIMER_KIND,
  TIMER_OWNER,
  type Timer,
  WINDOW,
} from "./deadlines.ts";
import { hold, release, TAKEN_FORKS, type Taken } from "./taken.ts";

/** A lane's record. Its value is the key's text. */
export type Lane = number;
/** Those of its waits that have forks, and perhaps of some that had. Most events need look no further. */
export const LANE_TRIGGER_BITS = 0;
/** The next lane of the same key, or `IN_CROWD`. */
export const LANE_SIBLING = 1;
export const IN_CROWD = -1;
export const LANE_RULE = 2;
/** Partial and held matches now, and as last added to the rule's total. */
export const LANE_SIZE = 3;
export const LANE_COUNTED = 4;
export const LANE_KEY_HASH = 5;
export const LANE_IN_RULE = 6;
/** Oldest first. */
export const LANE_ORIGINS = 8;
/** From here on, a ring of forks for each of the automaton's waits. */
const LANE_WAITS = 10;
export const LARGEST_LANE = LANE_WAITS + 2 * MAX_WAITS;

/**
 * The record of all that started at one event, which opens with the timer of its window. Its value is
 * null, or the finished matches that wait for earlier origins, in the order that they come out.
 */
export type Origin = number;
export const ORIGIN_LANE = TIMER_OWNER;
export const ORIGIN_IN_LANE = 6;
export const ORIGIN_FORKS = 8;
/** Of its first event. */
export const ORIGIN_SERIAL = 10;
const ORIGIN_WORDS = 12;

/** It holds its `taken`. */
export interface Match {
  /** The serial of its first event. */
  readonly start: number;
  readonly taken: Taken;
  readonly end: number;
}

/** The record of one partial match: the events taken, and the one place where it waits. It opens with its link there. */
export type Fork = number;
export const FORK_IN_ORIGIN = 2;
export const FORK_ORIGIN = 4;
export const FORK_TAKEN = 5;
/** The index of its place, `ENDED` or `IN_CONVOY`. */
export const FORK_PLACE = 6;
/** The loop's count as it will be once the fork takes an event. In a convoy, where it joined. */
export const FORK_COUNT = 7;
export const FORK_TIMER = 8;
/** Whether it has a value: its `Ties`, or its convoy. */
const FORK_HAS_VALUE = 9;
const FORK_WORDS = 10;

/** Stays readable until the next fork is added. */
export const ENDED = -1;
export const IN_CONVOY = -2;

/** How many rounds each enclosing repeated group has begun, outermost first. */
export type Rounds = readonly number[];
export const NO_ROUNDS: Rounds = [];

export interface Ties {
  /** As they will be once the fork takes an event. */
  readonly rounds: Rounds;
  /** Around a greedy loop, the live forks made at the same moment, by their place's position. */
  readonly rivals: Fork[] | null;
}

const NO_TIES: Ties = { rounds: NO_ROUNDS, rivals: null };

export function addLane(arena: Arena, rule: Rule, key: string, keyHash: number): Lane {
  const words = rule.laneWords;
  const lane = arena.allocate(words);
  arena.set(lane, LANE_TRIGGER_BITS, 0);
  arena.set(lane, LANE_SIBLING, NONE);
  arena.set(lane, LANE_RULE, rule.number);
  arena.set(lane, LANE_SIZE, 0);
  arena.set(lane, LANE_COUNTED, 0);
  arena.set(lane, LANE_KEY_HASH, keyHash);
  for (let field = LANE_ORIGINS; field < words; field += 2) arena.emptyRing(lane + field);
  arena.setValue(lane, key);
  return lane;
}

/** For a lane that is empty and has left its key space. */
export function removeLane(arena: Arena, rule: Rule, lane: Lane): void {
  arena.setValue(lane, null);
  arena.free(lane, rule.laneWords);
}

export const laneWords = (waits: number): number => LANE_WAITS + 2 * waits;

export const waitRing = (lane: Lane, wait: number): number => lane + LANE_WAITS + 2 * wait;

export function refreshTriggerBits(arena: Arena, { waits, convoys }: Rule, lane: Lane): void {
  let bits = convoys?.has(lane) ? -1 : 0;
  for (let at = 0; at < waits.length; at++)
    if (!arena.isEmpty(waitRing(lane, at))) bits |= (waits[at] as Wait).triggerBits;
  arena.set(lane, LANE_TRIGGER_BITS, bits);
}

export function addOrigin(arena: Arena, lane: Lane, serial: number): Origin {
  const origin = arena.allocate(ORIGIN_WORDS);
  arena.emptyRing(origin);
  arena.set(origin, TIMER_KIND, WINDOW);
  arena.set(origin, ORIGIN_LANE, lane);
  arena.insertBefore(lane + LANE_ORIGINS, origin + ORIGIN_IN_LANE);
  arena.emptyRing(origin + ORIGIN_FORKS);
  arena.setFloat(origin, ORIGIN_SERIAL, serial);
  return origin;
}

/** Forgets an origin if it holds nothing. */
export function pruneOrigin(arena: Arena, origin: Origin): void {
  if (!arena.isEmpty(origin + ORIGIN_FORKS) || heldBy(arena, origin) !== null) return;
  arena.unlink(origin);
  arena.unlink(origin + ORIGIN_IN_LANE);
  arena.free(origin, ORIGIN_WORDS);
}

export const heldBy = (arena: Arena, origin: Origin): Match[] | null => arena.getValue(origin);

export function oldestOrigin(arena: Arena, lane: Lane): Origin {
  return arena.isEmpty(lane + LANE_ORIGINS) ? NONE : arena.next(lane + LANE_ORIGINS) - ORIGIN_IN_LANE;
}

export function firstFork(arena: Arena, origin: Origin): Fork {
  return arena.isEmpty(origin + ORIGIN_FORKS) ? NONE : arena.next(origin + ORIGIN_FORKS) - FORK_IN_ORIGIN;
}

/** The caller puts it in a wait or a convoy. */
export function addFork(arena: Arena, origin: Origin, taken: Taken, count: number): Fork {
  const fork = arena.allocate(FORK_WORDS);
  arena.insertBefore(origin + ORIGIN_FORKS, fork + FORK_IN_ORIGIN);
  arena.set(fork, FORK_ORIGIN, origin);
  arena.set(fork, FORK_TAKEN, hold(arena, taken));
  arena.set(fork, FORK_COUNT, count);
  arena.set(fork, FORK_TIMER, NONE);
  arena.set(fork, FORK_HAS_VALUE, 0);
  arena.add(taken, TAKEN_FORKS, 1);
  return fork;
}

export function addForkAt(
  arena: Arena,
  lane: Lane,
  place: Place,
  origin: Origin,
  taken: Taken,
  count: number,
): Fork {
  const fork = addFork(arena, origin, taken, count);
  putFork(arena, lane, fork, place);
  arena.add(lane, LANE_SIZE, 1);
  return fork;
}

export function putFork(arena: Arena, lane: Lane, fork: Fork, place: Place): void {
  arena.set(fork, FORK_PLACE, place.index);
  arena.insertBefore(waitRing(lane, place.wait), fork);
  arena.set(lane, LANE_TRIGGER_BITS, arena.get(lane, LANE_TRIGGER_BITS) | place.triggerBits);
}

export function setForkValue(arena: Arena, fork: Fork, value: Ties | Convoy): void {
  arena.set(fork, FORK_HAS_VALUE, 1);
  arena.setValue(fork, value);
}

export function tie(arena: Arena, fork: Fork, place: Place, rounds: Rounds, rivals: Fork[] | null): void {
  if (rivals !== null) rivals[place.position] = fork;
  if (rivals !== null || rounds.length > 0) setForkValue(arena, fork, { rounds, rivals });
}

export function tiesOf(arena: Arena, fork: Fork): Ties {
  return arena.get(fork, FORK_HAS_VALUE) === 0 ? NO_TIES : arena.getValue(fork);
}

/** For the caller to set. */
export function addForkTimer(arena: Arena, fork: Fork): Timer {
  const timer = addTimer(arena, FORK_LIMIT, fork, null);
  arena.set(fork, FORK_TIMER, timer);
  return timer;
}

/** Its origin goes with it if that holds nothing else. */
export function removeFork(arena: Arena, lane: Lane, fork: Fork): void {
  const origin = arena.get(fork, FORK_ORIGIN);
  const taken = arena.get(fork, FORK_TAKEN);
  const timer = arena.get(fork, FORK_TIMER);
  arena.unlink(fork);
  arena.unlink(fork + FORK_IN_ORIGIN);
  arena.add(lane, LANE_SIZE, arena.get(fork, FORK_HAS_VALUE) === 0 ? -1 : -untie(arena, fork));
  if (timer !== NONE) removeTimer(arena, timer);
  arena.set(fork, FORK_PLACE, ENDED);
  arena.free(fork, FORK_WORDS);
  arena.add(taken, TAKEN_FORKS, -1);
  release(arena, taken);
  pruneOrigin(arena, origin);
}

/** Returns how many partial matches the fork stood for. */
function untie(arena: Arena, fork: Fork): number {
  const value = arena.getValue<Ties | Convoy>(fork);
  arena.setValue(fork, null);
  if (arena.get(fork, FORK_PLACE) === IN_CONVOY) return (value as Convoy).memberLeft();
  const { rivals } = value as Ties;
  if (rivals !== null) rivals[rivals.indexOf(fork)] = NONE;
  return 1;
}
