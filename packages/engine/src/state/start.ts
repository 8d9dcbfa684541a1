/** Starts: all partial matches that began at one event, so that a window or a skip finds them together. */
import { type Arena, NONE } from "./arena.ts";
import { LOOP_END, TIMER_KIND, WINDOW } from "./deadlines.ts";
import {
  LANE_STARTS,
  type Lane,
  RUN_IN_START,
  type Run,
  START_IN_LANE,
  START_LANE,
  START_RUNS,
  START_SERIAL,
  START_WORDS,
  type Start,
  type Taken,
} from "./records.ts";
import type { Store } from "./store.ts";

/** It holds its `taken`. */
export interface Match {
  /** The serial of its first event. */
  readonly serial: number;
  readonly taken: Taken;
  readonly end: number;
}

/** What few starts have. */
export class StartNotes {
  /** The finished matches that wait for earlier starts, in the order that they come out. Even empty, it keeps the start. */
  held: Match[] | null = null;
  /** The members of an `anyOf` at the pattern's beginning that have completed. */
  completed: readonly number[] | null = null;
}

export function addStart(arena: Arena, lane: Lane, serial: number): Start {
  const start = arena.allocate<Start>(START_WORDS);
  const { ints } = arena;
  arena.emptyRing(start);
  ints[start + TIMER_KIND] = WINDOW;
  ints[start + START_LANE] = lane;
  arena.insertBefore(lane + LANE_STARTS, start + START_IN_LANE);
  arena.emptyRing(start + START_RUNS);
  arena.floats[(start + START_SERIAL) >> 1] = serial;
  return start;
}

/** Forgets a start if it holds nothing. */
export function pruneStart(store: Store, start: Start): void {
  if (!store.isEmpty(start + START_RUNS)) return;
  const notes = store.getValue<StartNotes | null>(start);
  if (notes !== null) {
    if (notes.held !== null) return;
    store.setValue(start, null);
  }
  store.deadlines.cancel(start);
  store.unlink(start + START_IN_LANE);
  store.free(start, START_WORDS);
}

export function startNotes(arena: Arena, start: Start): StartNotes {
  if (arena.getValue(start) === null) arena.setValue(start, new StartNotes());
  return arena.getValue(start);
}

export const heldBy = (arena: Arena, start: Start): Match[] | null =>
  arena.getValue<StartNotes | null>(start)?.held ?? null;

/** Whether the record stands for the end of a shared loop, in place of one start. */
export const isLoopEnd = (arena: Arena, start: Start): boolean => arena.get(start, TIMER_KIND) === LOOP_END;

export const serialOf = (arena: Arena, start: Start): number => arena.getFloat(start, START_SERIAL);

export const oldestStart = (arena: Arena, lane: Lane): Start =>
  arena.first(lane + LANE_STARTS, START_IN_LANE);
export const newestStart = (arena: Arena, lane: Lane): Start => arena.last(lane + LANE_STARTS, START_IN_LANE);
export const startsOf = (arena: Arena, lane: Lane): Start[] => arena.list(lane + LANE_STARTS, START_IN_LANE);

export function startBefore(arena: Arena, lane: Lane, start: Start): Start {
  const link = arena.before(start + START_IN_LANE);
  return link === lane + LANE_STARTS ? NONE : ((link - START_IN_LANE) as Start);
}

/** These two give the records of members too. */
export const firstRun = (arena: Arena, start: Start): Run => arena.first(start + START_RUNS, RUN_IN_START);
export const runsOf = (arena: Arena, start: Start): Run[] => arena.list(start + START_RUNS, RUN_IN_START);
