/** What happens when a step takes an event: the partial match forks into a run for each transition out of its state. */
import type { PatternNode } from "@weir/rule-schema";
import { type NfaState, nextCount, type Step, type Transition } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import { type Lane, type Run, type Start, TAKEN_NUMBER, type Taken } from "../state/records.ts";
import { addRun, noteRun, type Rounds } from "../state/run.ts";
import type { Store } from "../state/store.ts";
import { addTaken, hold, release } from "../state/taken.ts";
import { markCompleted, markEntered } from "./alternatives.ts";
import { type Completion, yields } from "./completion.ts";
import type { Cursor } from "./cursor.ts";
import type { Joins } from "./joins.ts";
import type { Rule } from "./rule.ts";
import type { Tracing } from "./tracing.ts";

interface Branching {
  readonly step: Step;
  readonly taken: Taken;
  readonly counters: Set<string>;
}

export class Forking {
  private readonly store: Store;
  private readonly cursor: Cursor;
  private readonly completion: Completion;
  private readonly joins: Joins;
  private readonly tracing: Tracing | null;
  /**
   * What each node has grown into with the current event. Only in a repeated group can two runs of one
   * node wait for the same step, as in `(a+)+`.
   */
  private grown: Map<Taken, Branching[]> | null = null;

  constructor(store: Store, cursor: Cursor, completion: Completion, joins: Joins, tracing: Tracing | null) {
    this.store = store;
    this.cursor = cursor;
    this.completion = completion;
    this.joins = joins;
    this.tracing = tracing;
  }

  /** Adds the current event to `parent`. The caller must release the node. None if another run has just made it. */
  grow(
    rule: Rule,
    lane: Lane,
    parent: Taken,
    step: Step,
    via: Transition,
    count: number,
    rounds: Rounds,
  ): Taken {
    const { store, cursor } = this;
    const taken =
      parent !== NONE && rule.automaton.hasRounds
        ? this.growOnce(parent, step, `${count},${rounds}`, via.enterBits)
        : addTaken(store, parent, step.index, cursor);
    if (taken === NONE) return NONE;
    if (via.enterBits !== 0) markEntered(store, taken, via.enterBits);
    if (rule.carried !== null) this.carry(rule, step, taken);
    rule.countEvent(cursor.serial);
    this.tracing?.took(rule, store.getValue(lane), taken);
    return taken;
  }

  /** To be called when a lane has seen the whole event. */
  forget(): void {
    if (this.grown === null) return;
    for (const branchings of this.grown.values())
      for (const { taken } of branchings) release(this.store, taken);
    this.grown = null;
  }

  /** `taken` ends with an event of `step`, the loop's `count`th. */
  fork(rule: Rule, lane: Lane, start: Start, taken: Taken, step: Step, count: number, rounds: Rounds): void {
    const { onlyNext } = step;
    if (onlyNext === null) this.forkAll(rule, lane, start, taken, step.state, count, rounds);
    else if (onlyNext.complete) this.completion.finish(rule, lane, start, taken, this.cursor.time);
    else this.wait(rule, lane, onlyNext, start, taken, 1);
  }

  private forkAll(
    rule: Rule,
    lane: Lane,
    start: Start,
    taken: Taken,
    state: NfaState,
    count: number,
    rounds: Rounds,
  ): void {
    const { next } = state;
    const siblings: Run[] | null = state.hasGreedy ? next.map(() => NONE) : null;
    for (let at = 0; at < next.length; at++) {
      const transition = next[at] as Transition;
      if (transition.stays ? count >= state.max : count < state.min) continue;
      const nextRounds = rounds.length === 0 ? transition.firstRounds : roundsAt(transition, state, rounds);
      if (nextRounds === null) continue;
      if (transition.leaves.length > 0) markCompleted(this.store, start, taken, transition);
      if (transition.complete && !yields(transition, siblings)) {
        this.completion.finish(rule, lane, start, taken, this.cursor.time);
        continue;
      }
      const run = this.wait(
        rule,
        lane,
        transition,
        start,
        taken,
        transition.stays ? nextCount(count, state) : 1,
      );
      if (rule.automaton.notesRuns) noteRun(rule, run, nextRounds, siblings);
    }
  }

  private wait(
    rule: Rule,
    lane: Lane,
    transition: Transition,
    start: Start,
    taken: Taken,
    count: number,
  ): Run {
    const run = addRun(rule, lane, transition, start, taken, count);
    if (transition.hasLimit) rule.setLimit(run, this.cursor.time);
    if (transition.joinKeys.length > 0) this.joins.enter(rule, lane, run);
    return run;
  }

  private carry(rule: Rule, step: Step, taken: Taken): void {
    const carried = rule.carried?.[step.index];
    const value = carried && this.cursor.read(carried.read);
    if (typeof value === "number") this.store.setFloat(taken, TAKEN_NUMBER, value);
  }

  private growOnce(parent: Taken, step: Step, counters: string, enterBits: number): Taken {
    this.grown ??= new Map();
    const branchings = this.grown.get(parent) ?? [];
    let branching = branchings.find((known) => known.step === step);
    if (!branching) {
      branching = { step, taken: addTaken(this.store, parent, step.index, this.cursor), counters: new Set() };
      branchings.push(branching);
      this.grown.set(parent, branchings);
    }
    markEntered(this.store, branching.taken, enterBits);
    if (branching.counters.has(counters)) return NONE;
    branching.counters.add(counters);
    return hold(this.store, branching.taken);
  }
}

/** The rounds once an event is taken on a transition, or null if a group's `times` bars the way there. */
function roundsAt({ route }: Transition, from: NfaState, rounds: Rounds): Rounds | null {
  const { keptGroups, repeats, groups } = route;
  for (let at = keptGroups; at < rounds.length; at++) {
    if ((rounds[at] as number) < (from.groups[at] as PatternNode).min) return null;
  }
  const next = groups.map((_, at) => (at < keptGroups ? (rounds[at] as number) : 1));
  if (repeats?.kind !== "group") return next;
  const done = rounds[keptGroups - 1] as number;
  if (done >= repeats.max) return null;
  next[keptGroups - 1] = nextCount(done, repeats);
  return next;
}
