/** What deadlines and the end of input do to partial matches. */
import { NONE } from "../state/arena.ts";
import {
  type Cohort,
  type CohortMember,
  type LoopEnd,
  memberAt,
  membersAt,
  removeRunOrMember,
} from "../state/cohort.ts";
import { ALARM, TIMER_DEADLINE, TIMER_KIND, TIMER_OWNER, type Timer, WINDOW } from "../state/deadlines.ts";
import {
  ENDED,
  LANE_RULE,
  type Lane,
  MATCHED,
  RUN_IN_WAIT,
  RUN_START,
  RUN_TAKEN,
  RUN_TIMER,
  RUN_TRANSITION,
  type Run,
  START_LANE,
  type Start,
  TAKEN_FLAGS,
  TAKEN_RUNS,
  type Taken,
  waitRing,
} from "../state/records.ts";
import { runNotes } from "../state/run.ts";
import { firstRun, isLoopEnd, type Match, runsOf, serialOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { hold, lengthOf, release } from "../state/taken.ts";
import type { Alarm } from "./account.ts";
import { lostToOtherMember } from "./alternatives.ts";
import type { Completion } from "./completion.ts";
import type { Context } from "./context.ts";
import type { Losses } from "./losses.ts";
import type { Reporter } from "./reporter.ts";
import { type Rule, ruleAt } from "./rule.ts";
import type { Scattering } from "./scattering.ts";
import { sortMatches } from "./skipping.ts";

/** What is up in one lane at one deadline: the windows of some starts, and the time limits of some runs. */
interface Due {
  readonly lane: Lane;
  readonly starts: Start[];
  readonly runs: Run[];
}

export class Expiry {
  private readonly context: Context;
  private readonly store: Store;
  private readonly reporter: Reporter;
  private readonly completion: Completion;
  private readonly scattering: Scattering;
  private readonly losses: Losses;

  constructor(
    context: Context,
    reporter: Reporter,
    completion: Completion,
    scattering: Scattering,
    losses: Losses,
  ) {
    this.context = context;
    this.store = context.store;
    this.reporter = reporter;
    this.completion = completion;
    this.scattering = scattering;
    this.losses = losses;
  }

  /** Fires `first` and every other timer with its deadline, as one moment. */
  fire(first: Timer): void {
    const { store } = this;
    const deadline = store.getFloat(first, TIMER_DEADLINE);
    let only: Due | null = null;
    let byLane: Map<Lane, Due> | null = null;
    this.reporter.now = deadline;
    for (let timer = first; timer !== NONE; timer = store.deadlines.due(deadline)) {
      const kind = store.get(timer, TIMER_KIND);
      if (kind === ALARM) {
        this.ring(timer, store.getValue<Alarm>(timer));
        continue;
      }
      store.deadlines.cancel(timer);
      const run = store.get(timer, TIMER_OWNER) as Run;
      const lane = store.get(kind === WINDOW ? (timer as Start) : store.get(run, RUN_START), START_LANE);
      only ??= { lane, starts: [], runs: [] };
      let due: Due = only;
      if (lane !== only.lane) {
        byLane ??= new Map([[only.lane, only]]);
        due = byLane.get(lane) ?? { lane, starts: [], runs: [] };
        byLane.set(lane, due);
      }
      if (kind === WINDOW) due.starts.push(timer as Start);
      else due.runs.push(run);
    }
    if (byLane !== null) for (const due of this.inOrder([...byLane.values()])) this.expire(due);
    else if (only !== null) this.expire(only);
  }

  /** Frees up to `most` of the starts whose windows have ended quietly by `time`. */
  sweep(time: number, most: number): void {
    const { store, completion } = this;
    for (let done = 0; done < most; done++) {
      const start = store.quietDeadlines.due(time) as Start;
      if (start === NONE) return;
      const lane = store.get(start, START_LANE);
      const rule = this.ruleOf(lane);
      completion.open(rule, lane);
      // The start goes with its last run, and leaves its empty ring to be read.
      for (let run = firstRun(store, start); run !== NONE; run = firstRun(store, start))
        removeRunOrMember(rule, run);
      completion.settle(rule, lane);
    }
  }

  /** After the last deadline: greedy loops can take no more, and nothing else will finish. */
  endInput(rule: Rule): void {
    const { completion } = this;
    for (const lane of rule.lanesByAge()) {
      completion.open(rule, lane);
      for (const run of rule.runsIn(lane)) {
        if (rule.transitionOf(run).complete) completion.finishRun(rule, lane, run);
        else completion.end(rule, lane, run, "endOfInput");
      }
      completion.settle(rule, lane);
    }
  }

  private ruleOf(lane: Lane): Rule {
    return ruleAt(this.context, this.store.get(lane, LANE_RULE));
  }

  private ring(timer: Timer, alarm: Alarm): void {
    if (alarm.kind === "loss") this.losses.ring(timer, alarm);
    else alarm.account.removeAlarm(this.store.deadlines, timer);
  }

  /** By the oldest partial match whose time is up, which a restored engine finds again, unlike the order of the queues. */
  private inOrder(lanes: readonly Due[]): Due[] {
    const { store } = this;
    const ageOf = ({ lane, starts, runs }: Due): number => {
      const rule = this.ruleOf(lane);
      const ended = starts.filter((start) =>
        runsOf(store, start).some((run) => this.endsWithWindow(rule, run)),
      );
      const limited = runs.flatMap((run) => this.startsOf(run));
      return [...ended, ...limited].reduce(
        (least, start) => Math.min(least, serialOf(store, start)),
        Number.MAX_VALUE,
      );
    };
    return lanes
      .map((due) => ({ due, age: ageOf(due) }))
      .sort((a, b) => a.age - b.age)
      .map(({ due }) => due);
  }

  private startsOf(run: Run): Start[] {
    const start = this.store.get(run, RUN_START);
    if (!isLoopEnd(this.store, start)) return [start];
    const end = this.store.getValue<LoopEnd>(start);
    return end.cohort.membersOf(end, end.cohort.stayOf(end) === run).map((member) => member.start);
  }

  /** Of a member, whether any run that stands for it does. */
  private endsWithWindow(rule: Rule, run: Run): boolean {
    const member = memberAt(this.store, run);
    if (member === null) return rule.transitionOf(run).endsWithWindow;
    if (!rule.automaton.outlivesWindow) return true;
    for (let end = member.cohort?.lastEnd ?? null; end !== null; end = end.before) {
      const ends = (shared: Run): boolean => rule.transitionOf(shared).endsWithWindow;
      if (end.cohort.covers(end, member) && runsOf(this.store, end.record).some(ends)) return true;
    }
    return false;
  }

  private expire(due: Due): void {
    const { store, completion } = this;
    const { lane, starts } = due;
    const rule = this.ruleOf(lane);
    completion.open(rule, lane);
    const leaving: CohortMember[] = [];
    const runs = rule.hasHadCohort ? this.leaveCohorts(rule, due, leaving) : due.runs;
    for (let at = 0; at < starts.length; at++) {
      for (const run of runsOf(store, starts[at] as Start))
        if (memberAt(store, run) === null && rule.transitionOf(run).endsWithWindow) runs.push(run);
    }
    this.expireRuns(rule, lane, runs);
    if (leaving.length > 0) this.expireMembers(rule, lane, leaving);
    completion.settle(rule, lane);
  }

  /**
   * A timeout, or a wait that outlasts the window, is one member's own, so those members get runs of their own.
   * The other members whose window ends go into `leaving`. Returns the runs whose time limit is up.
   */
  private leaveCohorts(rule: Rule, { starts, runs }: Due, leaving: CohortMember[]): Run[] {
    const { store, scattering } = this;
    const { now } = this.reporter;
    if (!rule.timeouts && !rule.automaton.outlivesWindow) {
      for (const start of starts) leaving.push(...membersAt(store, start));
      return runs;
    }
    const isShared = (run: Run): boolean => rule.timeouts && isLoopEnd(store, store.get(run, RUN_START));
    const ends = new Set(
      runs.filter(isShared).map((run) => store.getValue<LoopEnd>(store.get(run, RUN_START))),
    );
    const own = runs.filter((run) => !isShared(run));
    const made: Run[] = [];
    for (const member of starts.flatMap((start) => membersAt(store, start)))
      scattering.dismiss(rule, member, now, made);
    for (const end of ends) scattering.scatter(rule, end, now, made);
    return own.concat(made.filter((run) => this.isLimitUp(run)));
  }

  private isLimitUp(run: Run): boolean {
    const timer = this.store.get(run, RUN_TIMER);
    return timer !== NONE && this.store.getFloat(timer, TIMER_DEADLINE) <= this.reporter.now;
  }

  /** Some of `runs` may be there twice. */
  private expireRuns(rule: Rule, lane: Lane, runs: readonly Run[]): void {
    const { store, completion } = this;
    const { now } = this.reporter;
    const timedOut: Match[] | null = rule.timeouts ? [] : null;
    const matchedNow = timedOut && new Set<Taken>();
    for (let at = 0; at < runs.length; at++) {
      const run = runs[at] as Run;
      if (store.get(run, RUN_TRANSITION) === ENDED) continue;
      const transition = rule.transitionOf(run);
      const taken = store.get(run, RUN_TAKEN);
      const start = store.get(run, RUN_START);
      if (transition.absence) {
        matchedNow?.add(taken);
        completion.finishRun(rule, lane, run, now);
        continue;
      }
      const { siblings } = runNotes(rule, run);
      if (timedOut !== null && !lostToOtherMember(store, start, taken, transition))
        timedOut.push({ serial: serialOf(store, start), taken: hold(store, taken), end: now });
      completion.end(rule, lane, run, this.isLimitUp(run) ? transition.route.limitedBy : "window");
      if (siblings !== null && completion.finishIfComplete(rule, lane, siblings.at(-1), now))
        matchedNow?.add(taken);
    }
    if (timedOut !== null && matchedNow !== null) this.reportTimeouts(rule, lane, timedOut, matchedNow);
  }

  /** The shared runs at the pattern's end give these members their matches, and go on for the others. */
  private expireMembers(rule: Rule, lane: Lane, leaving: readonly CohortMember[]): void {
    const { store } = this;
    const { loopMatches } = this.completion;
    if (rule.automaton.waitsAtEnd) {
      const byCohort = new Map<Cohort | null, CohortMember[]>(leaving.map(({ cohort }) => [cohort, []]));
      const ready = leaving.filter(({ since }) => since !== Infinity);
      for (const member of ready.sort((a, b) => a.since - b.since || a.base - b.base))
        byCohort.get(member.cohort)?.push(member);
      const seen = new Set<Taken>();
      for (const run of this.runsAtEnd(rule, lane)) {
        const [start, taken] = [store.get(run, RUN_START), store.get(run, RUN_TAKEN)];
        if (!isLoopEnd(store, start) || seen.has(taken) || store.get(taken, TAKEN_FLAGS) & MATCHED) continue;
        const end = store.getValue<LoopEnd>(start);
        const members = byCohort.get(end.cohort);
        seen.add(taken);
        if (members?.length) loopMatches.add(end, taken, this.reporter.now, members);
      }
    }
    if (loopMatches.batches !== null) loopMatches.build(rule, lane);
    for (const member of leaving) member.remove(store);
  }

  private runsAtEnd(rule: Rule, lane: Lane): Run[] {
    const isAtEnd = ({ absence, complete }: { absence: boolean; complete: boolean }): boolean =>
      absence || complete;
    const runs: Run[] = [];
    for (const [at, { transitions }] of rule.automaton.waits.entries()) {
      if (!transitions.some(isAtEnd)) continue;
      for (const run of this.store.list<Run>(waitRing(lane, at), RUN_IN_WAIT))
        if (isAtEnd(rule.transitionOf(run))) runs.push(run);
    }
    return runs;
  }

  private reportTimeouts(rule: Rule, lane: Lane, timedOut: Match[], settled: Set<Taken>): void {
    const { store } = this;
    const { budget } = this.context;
    sortMatches(store, timedOut);
    const reported = timedOut.filter(
      ({ taken }) => store.get(taken, TAKEN_RUNS) === 0 && !settled.has(taken) && settled.add(taken),
    );
    for (const { taken } of reported) budget.output += lengthOf(store, taken);
    if (!budget.isPassed)
      for (const { taken } of reported) this.reporter.timeout(rule, store.getValue(lane), taken);
    for (const { taken } of timedOut) release(store, taken);
  }
}
