/** How partial matches end, and what follows in their lane: holding, skipping, reporting and counting. */
import type { Transition } from "../program/automaton.ts";
import type { Skip } from "../program/program.ts";
import { NONE } from "../state/arena.ts";
import { type LoopEnd, memberAt, removeRunOrMember } from "../state/cohort.ts";
import {
  LANE_HELD,
  LANE_SIZE,
  type Lane,
  MATCHED,
  RUN_START,
  RUN_TAKEN,
  type Run,
  START_RUNS,
  type Start,
  TAKEN_FLAGS,
  TAKEN_TIME,
  type Taken,
} from "../state/records.ts";
import { removeRun, runNotes } from "../state/run.ts";
import {
  firstRun,
  heldBy,
  isLoopEnd,
  type Match,
  oldestStart,
  pruneStart,
  serialOf,
  startNotes,
} from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { lengthOf, release } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import type { Budget } from "./budget.ts";
import type { Context } from "./context.ts";
import { Finished, type FinishedMatch } from "./finished.ts";
import { LoopMatches } from "./loop-matches.ts";
import type { Losses } from "./losses.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";
import { resumeAfter, sortMatches } from "./skipping.ts";
import type { Cause, Tracing } from "./tracing.ts";

/** Whether a greedy loop that this transition has left can still take an event. */
export function yields(transition: Transition, siblings: readonly Run[] | null): boolean {
  return siblings !== null && transition.route.yieldsTo.some((position) => siblings[position] !== NONE);
}

export class Completion {
  /** The rules that start no matches, and have just ended their last. */
  drained: Set<Rule> | null = null;
  /** The lanes that have grown past a limit for one key in this moment. */
  overfull: Lane[] | null = null;
  readonly loopMatches: LoopMatches;
  private readonly finished: Finished;
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly reporter: Reporter;
  private readonly losses: Losses;
  private readonly tracing: Tracing | null;
  private readonly mostSize: number;
  private readonly mostHeld: number;

  constructor(
    { store, budget, limits }: Context,
    reporter: Reporter,
    losses: Losses,
    tracing: Tracing | null,
  ) {
    this.store = store;
    this.budget = budget;
    this.reporter = reporter;
    this.losses = losses;
    this.tracing = tracing;
    this.mostSize = limits.partialMatchesPerKey;
    this.mostHeld = limits.heldEventsPerKey;
    this.finished = new Finished(store, budget, reporter);
    this.loopMatches = new LoopMatches(store, budget, this.finished, reporter);
  }

  /** Begins a moment for one lane. */
  open(rule: Rule, lane: Lane): void {
    rule.open(lane);
    this.budget.work = this.budget.output = 0;
  }

  finish(rule: Rule, lane: Lane, start: Start, taken: Taken, end: number): void {
    const { store, finished } = this;
    const flags = store.get(taken, TAKEN_FLAGS);
    if (flags & MATCHED) return;
    store.set(taken, TAKEN_FLAGS, flags | MATCHED);
    if (isLoopEnd(store, start)) this.loopMatches.add(store.getValue<LoopEnd>(start), taken, end, null);
    // A trace shows the matches that a skip strategy drops.
    else if (this.tracing !== null || !finished.isDecided(rule, start))
      finished.add(rule, store.getValue(lane), start, taken, end);
  }

  /** Without a deadline, the match ends with its last event. */
  finishRun(rule: Rule, lane: Lane, run: Run, deadline?: number): void {
    const { store } = this;
    const taken = store.get(run, RUN_TAKEN);
    this.finish(rule, lane, store.get(run, RUN_START), taken, deadline ?? store.getFloat(taken, TAKEN_TIME));
    removeRun(rule, run);
  }

  end(rule: Rule, lane: Lane, run: Run, reason: EndReason, cause?: Cause): void {
    this.tracing?.runEnded(rule, lane, this.reporter.now, run, reason, cause);
    removeRun(rule, run);
  }

  /** Finishes a run at the pattern's end, if it waited only for a greedy loop that can take no more. */
  finishIfComplete(rule: Rule, lane: Lane, run: Run | undefined, deadline?: number): boolean {
    if (!run) return false;
    const transition = rule.transitionOf(run);
    if (!transition.complete || yields(transition, runNotes(rule, run).siblings)) return false;
    this.finishRun(rule, lane, run, deadline);
    return true;
  }

  /** Closes a moment for one lane, which is gone afterwards if it is empty. Returns its size. */
  settle(rule: Rule, lane: Lane): number {
    const { store, budget } = this;
    if (
      rule.skip !== null ||
      this.finished.matches !== null ||
      this.loopMatches.batches !== null ||
      budget.isPassed
    )
      this.conclude(rule, lane);
    else if (store.untidy.length > 0) store.tidy();
    rule.work += budget.work;
    if (store.openSize > this.mostSize || store.openHeld > this.mostHeld) this.noteOverfull(lane);
    const size = rule.close(lane);
    if (!rule.starts) this.noteDrained(rule);
    return size;
  }

  /** Drops all that started at one event. */
  drop(rule: Rule, lane: Lane, start: Start, reason: EndReason | null): void {
    const { store } = this;
    const held = heldBy(store, start);
    // Without held matches the start goes with its last run, and leaves its empty ring to be read.
    while (!store.isEmpty(start + START_RUNS)) {
      const run = firstRun(store, start);
      if (reason !== null && memberAt(store, run) === null) this.end(rule, lane, run, reason);
      else removeRunOrMember(rule, run);
    }
    if (held !== null) {
      for (const { taken } of held) {
        if (reason) this.tracing?.ended(rule, store.getValue(lane), this.reporter.now, taken, reason);
        release(store, taken);
      }
      store.partialMatches -= held.length;
      startNotes(store, start).held = null;
      pruneStart(store, start);
    }
    store.tidy();
  }

  dropAll(rule: Rule): void {
    for (const lane of rule.listLanes()) {
      this.open(rule, lane);
      this.dropBefore(rule, lane, Infinity, null);
      this.settle(rule, lane);
    }
  }

  /** Turns what the moment has finished into results. */
  private conclude(rule: Rule, lane: Lane): void {
    const { finished } = this;
    if (this.loopMatches.batches !== null) this.loopMatches.build(rule, lane);
    if (this.budget.isPassed) this.giveUp(rule, lane);
    this.store.tidy();
    if (finished.matches !== null) this.takeFinished(rule, lane, finished.matches);
    if (rule.skip !== null) this.release(rule, lane, rule.skip);
  }

  private noteDrained(rule: Rule): void {
    if (rule.size === 0) this.drained = (this.drained ?? new Set<Rule>()).add(rule);
  }

  private dropBefore(rule: Rule, lane: Lane, serial: number, reason: EndReason | null): void {
    const { store } = this;
    for (let start = oldestStart(store, lane); start !== NONE; start = oldestStart(store, lane)) {
      if (serialOf(store, start) >= serial) return;
      this.drop(rule, lane, start, reason);
    }
  }

  /** A lane that is over a limit without having grown, as after a restore, waits until it grows. */
  private noteOverfull(lane: Lane): void {
    const { store } = this;
    if (store.openSize <= store.get(lane, LANE_SIZE) && store.openHeld <= store.get(lane, LANE_HELD)) return;
    this.overfull ??= [];
    this.overfull.push(lane);
  }

  /** Past a budget, the lane loses all that it has. */
  private giveUp(rule: Rule, lane: Lane): void {
    const { store, finished, budget } = this;
    const matches = finished.matches ?? [];
    const key = this.losses.keyOf(rule, lane, matches[0]?.taken ?? NONE);
    finished.matches = null;
    for (const { taken } of matches) release(store, taken);
    this.dropBefore(rule, lane, Infinity, "budget");
    rule.account.overBudget++;
    this.losses.add(rule.account, budget.passedLimit, key, Math.max(store.get(lane, LANE_SIZE), 1));
  }

  private takeFinished(rule: Rule, lane: Lane, matches: FinishedMatch[]): void {
    const { store, finished } = this;
    finished.matches = null;
    sortMatches(store, matches);
    for (let at = 0; at < matches.length; at++) {
      const match = matches[at] as FinishedMatch;
      if (rule.skip === null) {
        this.reporter.match(rule, store.getValue(lane), match.taken, match.end);
        release(store, match.taken);
      } else if (this.tracing === null && finished.isDecided(rule, match.start)) {
        release(store, match.taken);
      } else {
        heldBy(store, match.start)?.push(match);
        store.partialMatches++;
      }
    }
  }

  private release(rule: Rule, lane: Lane, skip: Skip): void {
    const { store, budget, reporter } = this;
    for (let start = oldestStart(store, lane); start !== NONE; start = oldestStart(store, lane)) {
      const held = heldBy(store, start);
      if (held === null) return;
      const key = store.getValue<string>(lane);
      if (!reporter.isSilent(rule, key)) budget.output += lengthOf(store, (held[0] as Match).taken);
      if (budget.isPassed) {
        this.giveUp(rule, lane);
        return;
      }
      const match = held.shift() as Match;
      if (held.length === 0) startNotes(store, start).held = null;
      store.partialMatches--;
      pruneStart(store, start);
      reporter.match(rule, key, match.taken, match.end);
      const resume = resumeAfter(store, match, skip);
      if (resume !== null) this.dropBefore(rule, lane, resume, "skip");
      else if (skip.missIsError) reporter.missedStep(rule, key, skip, match.taken);
      release(store, match.taken);
    }
  }
}
