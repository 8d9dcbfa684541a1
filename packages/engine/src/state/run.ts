/**
 * Runs. Each stands in two rings: its wait's, so that an event which a step refuses is refused once for all,
 * and its start's.
 */
import type { Transition } from "../program/automaton.ts";
import { NONE } from "./arena.ts";
import { RUN_LIMIT } from "./deadlines.ts";
import {
  ENDED,
  type Lane,
  RUN_COUNT,
  RUN_IN_START,
  RUN_LINK,
  RUN_START,
  RUN_TAKEN,
  RUN_TIMER,
  RUN_TRANSITION,
  RUN_WORDS,
  type Run,
  START_RUNS,
  type Start,
  TAKEN_RUNS,
  type Taken,
  waitRing,
} from "./records.ts";
import type { RuleState } from "./rule-state.ts";
import { isLoopEnd, pruneStart } from "./start.ts";
import { hold, release } from "./taken.ts";

/** How many rounds each enclosing repeated group has begun, outermost first. */
export type Rounds = readonly number[];
export const NO_ROUNDS: Rounds = [];

/** What runs in repeated groups and around greedy loops keep besides. */
export interface RunNotes {
  /** As they will be once the run takes an event. */
  readonly rounds: Rounds;
  /** The live runs that were made at the same moment, by their transition's position. */
  readonly siblings: Run[] | null;
}

const NO_NOTES: RunNotes = { rounds: NO_ROUNDS, siblings: null };

/** If the transition has a time limit, the run gets a timer for the caller to set. */
export function addRun(
  { store }: RuleState,
  lane: Lane,
  transition: Transition,
  start: Start,
  taken: Taken,
  count: number,
): Run {
  const run = store.allocate<Run>(RUN_WORDS);
  store.insertBefore(waitRing(lane, transition.wait), run);
  store.insertBefore(start + START_RUNS, run + RUN_IN_START);
  store.set(run, RUN_START, start);
  store.set(run, RUN_TAKEN, hold(store, taken));
  store.set(run, RUN_TRANSITION, transition.index);
  store.set(run, RUN_COUNT, count);
  store.set(run, RUN_TIMER, transition.hasLimit ? store.deadlines.addTimer(RUN_LIMIT, run, null) : NONE);
  store.set(run, RUN_LINK, NONE);
  store.add(taken, TAKEN_RUNS, 1);
  store.partialMatches++;
  return run;
}

export function moveRun({ store }: RuleState, lane: Lane, run: Run, transition: Transition): void {
  store.unlink(run);
  store.set(run, RUN_TRANSITION, transition.index);
  store.insertBefore(waitRing(lane, transition.wait), run);
}

export function noteRun(rule: RuleState, run: Run, rounds: Rounds, siblings: Run[] | null): void {
  if (siblings !== null) siblings[rule.transitionOf(run).position] = run;
  if (siblings !== null || rounds.length > 0) rule.store.setValue(run, { rounds, siblings });
}

export function runNotes({ store, automaton }: RuleState, run: Run): RunNotes {
  return automaton.hasGreedy || automaton.hasRounds
    ? (store.getValue<RunNotes | null>(run) ?? NO_NOTES)
    : NO_NOTES;
}

/** Its start goes with it if that holds nothing else. */
export function removeRun(rule: RuleState, run: Run): void {
  const { store } = rule;
  const start = store.get(run, RUN_START);
  const taken = store.get(run, RUN_TAKEN);
  const timer = store.get(run, RUN_TIMER);
  const notes = runNotes(rule, run);
  if (notes !== NO_NOTES) {
    if (notes.siblings !== null) notes.siblings[rule.transitionOf(run).position] = NONE;
    store.setValue(run, null);
  }
  if (timer !== NONE) store.deadlines.removeTimer(timer);
  if (store.get(run, RUN_LINK) !== NONE) store.valueTable.remove(run);
  store.unlink(run);
  store.unlink(run + RUN_IN_START);
  store.set(run, RUN_TRANSITION, ENDED);
  store.free(run, RUN_WORDS);
  store.partialMatches--;
  store.add(taken, TAKEN_RUNS, -1);
  release(store, taken);
  if (isLoopEnd(store, start)) store.getValue<{ runLeft(): void }>(start).runLeft();
  else pruneStart(store, start);
}
