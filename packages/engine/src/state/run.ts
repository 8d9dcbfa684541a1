/**
 * Runs. Each stands in two rings: its wait's, so that an event which a step refuses is refused once for all,
 * and its start's.
 */
import type { Transition } from "../program/automaton.ts";
import { NONE } from "./arena.ts";
import { LOOP_END, RUN_LIMIT, TIMER_KIND } from "./deadlines.ts";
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
  TAKEN_HOLDERS,
  TAKEN_RUNS,
  type Taken,
  waitRing,
} from "./records.ts";
import type { RuleState } from "./rule-state.ts";
import { pruneStart } from "./start.ts";
import { release } from "./taken.ts";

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
  const timer = transition.hasLimit ? store.deadlines.addTimer(RUN_LIMIT, run, null) : NONE;
  const { ints } = store;
  store.insertBefore(waitRing(lane, transition.wait), run);
  store.insertBefore(start + START_RUNS, run + RUN_IN_START);
  ints[run + RUN_START] = start;
  ints[run + RUN_TAKEN] = taken;
  ints[run + RUN_TRANSITION] = transition.index;
  ints[run + RUN_COUNT] = count;
  ints[run + RUN_TIMER] = timer;
  ints[run + RUN_LINK] = NONE;
  (ints[taken + TAKEN_HOLDERS] as number)++;
  (ints[taken + TAKEN_RUNS] as number)++;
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
  return automaton.notesRuns ? (store.getValue<RunNotes | null>(run) ?? NO_NOTES) : NO_NOTES;
}

/** Its start goes with it if that holds nothing else. */
export function removeRun(rule: RuleState, run: Run): void {
  const { store } = rule;
  const { ints } = store;
  const start = ints[run + RUN_START] as Start;
  const taken = ints[run + RUN_TAKEN] as Taken;
  if (rule.automaton.notesRuns || ints[run + RUN_TIMER] !== NONE || ints[run + RUN_LINK] !== NONE)
    detach(rule, run);
  store.unlink(run);
  store.unlink(run + RUN_IN_START);
  ints[run + RUN_TRANSITION] = ENDED;
  store.free(run, RUN_WORDS);
  store.partialMatches--;
  (ints[taken + TAKEN_RUNS] as number)--;
  release(store, taken);
  if (ints[start + TIMER_KIND] === LOOP_END) store.getValue<{ runLeft(): void }>(start).runLeft();
  else if (store.isEmpty(start + START_RUNS)) pruneStart(store, start);
}

/** Takes a run away from its siblings, its timer and the table of values. */
function detach(rule: RuleState, run: Run): void {
  const { store } = rule;
  const notes = runNotes(rule, run);
  const timer = store.get(run, RUN_TIMER);
  if (notes.siblings !== null) notes.siblings[rule.transitionOf(run).position] = NONE;
  if (notes !== NO_NOTES) store.setValue(run, null);
  if (timer !== NONE) store.deadlines.removeTimer(timer);
  store.valueTable.remove(run);
}
