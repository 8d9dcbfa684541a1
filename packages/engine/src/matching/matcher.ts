/**
 * Moves one lane's partial matches with the current event. The lane is first judged whole and only then
 * changed, so that no run sees the event that made it.
 */
import type { Step, Transition, Wait } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import type { LoopEnd } from "../state/cohort.ts";
import { TIMER_DEADLINE } from "../state/deadlines.ts";
import {
  ENDED,
  type Lane,
  RUN_COUNT,
  RUN_START,
  RUN_TAKEN,
  RUN_TRANSITION,
  type Run,
  START_RUNS,
  type Start,
  type Taken,
  waitRing,
} from "../state/records.ts";
import { moveRun, NO_ROUNDS, type Rounds, removeRun, runNotes } from "../state/run.ts";
import { addStart, isLoopEnd, oldestStart, pruneStart } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { addTaken, release } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Completion } from "./completion.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import { Dividing } from "./dividing.ts";
import { Forking } from "./forking.ts";
import { Gathering } from "./gathering.ts";
import { dividedEnd, Joins } from "./joins.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";
import { Scattering } from "./scattering.ts";
import { SharedStarts } from "./shared-starts.ts";
import type { Tracing } from "./tracing.ts";
import { Verdict } from "./verdict.ts";

/** A verdict that waits to be carried out. */
class Move {
  /** None if a greedy loop has ended it meanwhile. */
  run: Run = NONE;
  /** The index of the step that takes the event, or -1. */
  step = -1;
  end: EndReason | null = null;
  forbiddenBy: string | null = null;
}

/** Moves are used again, and this many are kept after a burst. */
const KEPT_MOVES = 1024;

export class Matcher {
  readonly sharedStarts: SharedStarts;
  readonly scattering: Scattering;
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly cursor: Cursor;
  private readonly reporter: Reporter;
  private readonly completion: Completion;
  private readonly tracing: Tracing | null;
  private readonly joins: Joins;
  private readonly forking: Forking;
  private readonly gathering: Gathering;
  private readonly dividing: Dividing;
  private readonly verdict: Verdict;
  /** Never empty: the collector discards a shape that no object has, and the optimised code with it. */
  private readonly moves = [new Move()];
  private moveCount = 0;

  constructor(
    context: Context,
    cursor: Cursor,
    reporter: Reporter,
    completion: Completion,
    tracing: Tracing | null,
  ) {
    this.store = context.store;
    this.budget = context.budget;
    this.cursor = cursor;
    this.reporter = reporter;
    this.completion = completion;
    this.tracing = tracing;
    this.joins = new Joins(context, cursor);
    this.forking = new Forking(context.store, cursor, completion, this.joins, tracing);
    this.gathering = new Gathering(context, cursor, this.forking);
    this.scattering = new Scattering(context, this.joins);
    this.dividing = new Dividing(context, cursor, reporter, this.scattering);
    this.sharedStarts = new SharedStarts(context, cursor, this.forking, completion);
    this.verdict = new Verdict(cursor);
  }

  /** The lane may be new, if the rule shares its first step. */
  visit(rule: Rule, lane: Lane): void {
    const { cursor, store, dividing } = this;
    rule.visitedAt = cursor.serial;
    this.completion.open(rule, lane);
    let changed = rule.following !== null;
    if (rule.expiresQuietly && store.quietDeadlines.soonest <= cursor.time)
      changed = this.dropExpired(rule, lane) || changed;
    if (rule.following !== null) this.sharedStarts.catchUp(rule, lane);
    const byValue = rule.automaton.hasJoins && this.joins.prepare(rule, lane);
    this.judge(rule, lane, byValue);
    if (dividing.divided !== null) {
      dividing.takeApart(rule, lane, dividing.divided);
      this.judge(rule, lane, byValue);
      dividing.finish();
    }
    if (this.moveCount > 0) this.carryOut(rule, lane);
    else if (!changed && !rule.starting && !this.budget.isPassed) {
      rule.work += this.budget.work;
      return;
    }
    if (rule.starting) this.start(rule, lane);
    this.close(rule, lane);
  }

  /** For a rule that the event may start, and whose lane it has not visited. */
  startOnly(rule: Rule): void {
    const { space } = rule;
    const lane = space.find(rule) || rule.addLane(space.key, space.keyHash);
    this.completion.open(rule, lane);
    if (rule.automaton.hasJoins) this.joins.prepare(rule, lane);
    this.start(rule, lane);
    this.close(rule, lane);
  }

  matchAtOnce(rule: Rule): void {
    const { cursor, reporter, store } = this;
    const { sureStart, steps } = rule.automaton;
    rule.starting = false;
    if (sureStart === null && !rule.passes((steps[0] as Step).check, cursor, NONE)) return;
    rule.countEvent(cursor.serial);
    rule.work += STEPS.finish;
    const { key } = rule.space;
    const taken = addTaken(store, NONE, 0, cursor);
    this.tracing?.took(rule, key, taken);
    if (reporter.passesHaving(rule, key, taken)) reporter.match(rule, key, taken, cursor.time);
    release(store, taken);
  }

  /** A quiet deadline may not have been met yet. */
  private dropExpired(rule: Rule, lane: Lane): boolean {
    const { store } = this;
    let dropped = false;
    for (
      let start = oldestStart(store, lane);
      start !== NONE && rule.window !== null;
      start = oldestStart(store, lane)
    ) {
      if (store.getFloat(start, TIMER_DEADLINE) > this.cursor.time) break;
      this.completion.drop(rule, lane, start, null);
      dropped = true;
    }
    return dropped;
  }

  private start(rule: Rule, lane: Lane): void {
    const { store, cursor } = this;
    const { sureStart, start: transitions } = rule.automaton;
    const start = addStart(store, lane, cursor.serial);
    rule.starting = false;
    if (sureStart === null) this.judgeStarts(rule, lane, start);
    else this.take(rule, lane, start, NONE, sureStart, transitions[0] as Transition, 1, NO_ROUNDS);
    if (store.isEmpty(start + START_RUNS)) pruneStart(store, start);
    else if (rule.window !== null) rule.window.set(start, cursor.time + rule.window.duration);
  }

  private judgeStarts(rule: Rule, lane: Lane, start: Start): void {
    const transitions = rule.automaton.start;
    const stepAt = (position: number): Step | null => {
      this.verdict.judge(rule, transitions[position] as Transition, NONE);
      return this.verdict.step;
    };
    transitions.forEach((transition, position) => {
      const step = stepAt(position);
      // A start that skips an optional greedy loop ends if that loop takes the same event.
      if (step === null || transition.route.yieldsTo.some(stepAt)) return;
      this.take(rule, lane, start, NONE, step, transition, 1, transition.firstRounds);
    });
  }

  /** Fills `moves`. */
  private judge(rule: Rule, lane: Lane, byValue: boolean): void {
    const { store, verdict } = this;
    const { waits } = rule.automaton;
    this.moveCount = 0;
    for (let at = 0; at < waits.length; at++) {
      const ring = waitRing(lane, at);
      if (store.isEmpty(ring)) continue;
      const { only, transitions } = waits[at] as Wait;
      if (only !== null && !only.readsSteps) {
        if (!verdict.judge(rule, only, NONE)) continue;
        for (let run = store.next(ring); run !== ring; run = store.next(run)) this.addMove(run as Run);
      } else if (verdict.mayAffect(rule, transitions)) {
        const found = byValue && only?.joinKeys.length ? this.joins.candidates(rule, lane, only) : null;
        if (found !== null)
          for (let each = 0; each < found.length; each++) this.judgeRun(rule, found[each] as Run);
        else
          for (let run = store.next(ring); run !== ring; run = store.next(run))
            this.judgeRun(rule, run as Run);
      }
    }
  }

  private judgeRun(rule: Rule, run: Run): void {
    const end = rule.hasHadCohort ? dividedEnd(rule, run) : null;
    this.budget.work += STEPS.look;
    if (end !== null) this.dividing.judge(rule, run, end);
    else if (this.verdict.judge(rule, rule.transitionOf(run), this.store.get(run, RUN_TAKEN)))
      this.addMove(run);
  }

  private addMove(run: Run): void {
    const { verdict } = this;
    if (this.moveCount === this.moves.length) this.moves.push(new Move());
    const move = this.moves[this.moveCount++] as Move;
    move.run = run;
    move.step = verdict.step === null ? -1 : verdict.step.index;
    move.end = verdict.end;
    move.forbiddenBy = verdict.forbiddenBy;
  }

  private carryOut(rule: Rule, lane: Lane): void {
    const { completion, moveCount, budget } = this;
    if (rule.automaton.hasGreedy) this.endYielding(rule, lane);
    for (let at = 0; at < moveCount && !budget.isPassed; at++) {
      const move = this.moves[at] as Move;
      const { run, end } = move;
      if (run === NONE) continue;
      const transition = rule.transitionOf(run);
      if (move.step >= 0)
        this.takeFrom(
          rule,
          lane,
          run,
          transition,
          transition.onlyStep ?? (rule.automaton.steps[move.step] as Step),
        );
      if (move.step >= 0 && !transition.takesAny) {
        removeRun(rule, run);
      } else if (end !== null) {
        const { siblings } = runNotes(rule, run);
        completion.end(rule, lane, run, end, this.tracing?.cause(this.cursor, move.forbiddenBy));
        if (siblings !== null) completion.finishIfComplete(rule, lane, siblings.at(-1));
      } else if (transition.afterNext !== null) {
        moveRun(rule, lane, run, transition.afterNext);
        this.joins.enter(rule, lane, run);
        completion.finishIfComplete(rule, lane, run);
      }
    }
    budget.work += STEPS.look * moveCount;
    if (moveCount > KEPT_MOVES) this.moves.length = KEPT_MOVES;
  }

  private takeFrom(rule: Rule, lane: Lane, run: Run, transition: Transition, step: Step): void {
    const { store } = this;
    const start = store.get(run, RUN_START);
    const parent = store.get(run, RUN_TAKEN);
    if (transition.stays && isLoopEnd(store, start) && store.getValue<LoopEnd>(start).root === parent) {
      rule.countEvent(this.cursor.serial);
      this.gathering.enlistCohort(store.getValue<LoopEnd>(start).cohort);
    } else {
      this.take(
        rule,
        lane,
        start,
        parent,
        step,
        transition,
        store.get(run, RUN_COUNT),
        runNotes(rule, run).rounds,
      );
    }
  }

  private take(
    rule: Rule,
    lane: Lane,
    start: Start,
    parent: Taken,
    step: Step,
    via: Transition,
    count: number,
    rounds: Rounds,
  ): void {
    const { forking, gathering } = this;
    this.budget.work += via.takesAny ? STEPS.branch : STEPS.take;
    const taken = forking.grow(rule, lane, parent, step, via, count, rounds);
    if (taken === NONE) return;
    if (step.state.sharesLoop && gathering.wants(rule, lane, start, step, count)) {
      gathering.enlist(start, taken, step, count);
      return;
    }
    forking.fork(rule, lane, start, taken, step, count, rounds);
    release(this.store, taken);
  }

  /** Where a greedy loop takes the event, the runs that left it end. */
  private endYielding(rule: Rule, lane: Lane): void {
    const { moves, moveCount, store } = this;
    for (let at = 0; at < moveCount; at++) {
      const { run, step } = moves[at] as Move;
      if (step < 0 || store.get(run, RUN_TRANSITION) === ENDED) continue;
      const { position } = rule.transitionOf(run);
      for (const sibling of runNotes(rule, run).siblings ?? []) {
        if (sibling === NONE || !rule.transitionOf(sibling).route.yieldsTo.includes(position)) continue;
        this.completion.end(rule, lane, sibling, "greedy", this.tracing?.cause(this.cursor, null));
      }
    }
    for (let at = 0; at < moveCount; at++) {
      const move = moves[at] as Move;
      if (store.get(move.run, RUN_TRANSITION) === ENDED) move.run = NONE;
    }
  }

  private close(rule: Rule, lane: Lane): void {
    this.gathering.finish(rule, lane);
    this.forking.forget();
    this.completion.settle(rule, lane);
  }
}
