/** How partial matches end, and what follows in their lane: holding, skipping and counting. */
import type { Place } from "../automaton/automaton.ts";
import type { Skip } from "../rules/definition.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import {
  FORK_ORIGIN,
  FORK_TAKEN,
  type Fork,
  firstFork,
  heldBy,
  LANE_COUNTED,
  LANE_SIZE,
  type Lane,
  type Match,
  ORIGIN_SERIAL,
  type Origin,
  oldestOrigin,
  pruneOrigin,
  removeFork,
  removeLane,
  tiesOf,
} from "../state/lane.ts";
import {
  compareTaken,
  firstOf,
  hold,
  release,
  TAKEN_MATCHED,
  TAKEN_TIME,
  type Taken,
} from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import type { Reporter } from "./reporter.ts";
import { resumeAfter } from "./skipping.ts";
import type { Cause, Tracing } from "./tracing.ts";

/** Whether a greedy loop that this place has left can still take an event. */
export function outranked(place: Place, rivals: readonly Fork[] | null): boolean {
  return rivals !== null && place.route.yieldsTo.some((position) => rivals[position] !== NONE);
}

/** Forks mostly finish in the order that they started, which is cheaper to confirm than to establish. */
export function sortMatches(arena: Arena, matches: Match[]): void {
  for (let at = 1; at < matches.length; at++) {
    if ((matches[at - 1] as Match).start < (matches[at] as Match).start) continue;
    matches.sort((a, b) => a.start - b.start || compareTaken(arena, a.taken, b.taken));
    return;
  }
}

/** Its origin is still there only under a skip strategy. */
type Finished = Match & { readonly origin: Origin };

export class Settlement {
  /** Partial and held matches of all rules. */
  total = 0;
  /** The ids with a version that has just finished draining. */
  drained: Set<Ledger> | null = null;
  /** The lanes that have grown past `maxPerKey` in this moment. */
  overfull: Lane[] | null = null;
  /** The matches that the lane at hand has finished in this moment. */
  private finished: Finished[] | null = null;
  private readonly arena: Arena;
  private readonly reporter: Reporter;
  private readonly tracing: Tracing | null;
  private readonly maxPerKey: number;

  constructor(arena: Arena, reporter: Reporter, tracing: Tracing | null, maxPerKey: number) {
    this.arena = arena;
    this.reporter = reporter;
    this.tracing = tracing;
    this.maxPerKey = maxPerKey;
  }

  finish(rule: Rule, lane: Lane, origin: Origin, taken: Taken, end: number): void {
    const { arena } = this;
    if (arena.get(taken, TAKEN_MATCHED) === 1) return;
    arena.set(taken, TAKEN_MATCHED, 1);
    if (rule.output.having !== null && !this.reporter.passesHaving(rule, arena.getValue(lane), taken)) return;
    // An empty list keeps the origin in its lane until `settle` fills it.
    if (rule.skip !== null && heldBy(arena, origin) === null) arena.setValue(origin, []);
    const match = { start: arena.getFloat(origin, ORIGIN_SERIAL), taken: hold(arena, taken), end, origin };
    if (this.finished === null) this.finished = [match];
    else this.finished.push(match);
  }

  /** Without a deadline, the match ends with its last event. */
  finishFork(rule: Rule, lane: Lane, fork: Fork, deadline?: number): void {
    const { arena } = this;
    const taken = arena.get(fork, FORK_TAKEN);
    this.finish(
      rule,
      lane,
      arena.get(fork, FORK_ORIGIN),
      taken,
      deadline ?? arena.getFloat(taken, TAKEN_TIME),
    );
    removeFork(arena, lane, fork);
  }

  end(rule: Rule, lane: Lane, fork: Fork, reason: EndReason, cause?: Cause): void {
    this.tracing?.forkEnded(rule, lane, this.reporter.now, fork, reason, cause);
    removeFork(this.arena, lane, fork);
  }

  /** Finishes a fork at the pattern's end, if it waited only for a greedy loop that can take no more. */
  finishIfComplete(rule: Rule, lane: Lane, fork: Fork | undefined, deadline?: number): boolean {
    if (!fork) return false;
    const place = rule.placeOf(fork);
    if (!place.complete || outranked(place, tiesOf(this.arena, fork).rivals)) return false;
    this.finishFork(rule, lane, fork, deadline);
    return true;
  }

  /** Closes a moment for one lane, which is gone afterwards if it is empty. Returns its size. */
  settle(rule: Rule, lane: Lane): number {
    if (this.finished !== null) this.takeFinished(rule, lane, this.finished);
    if (rule.skip !== null) this.release(rule, lane, rule.skip);
    const size = this.arena.get(lane, LANE_SIZE);
    const counted = this.arena.get(lane, LANE_COUNTED);
    if (size !== counted) this.account(rule, lane, size, counted);
    if (size === 0) removeLane(this.arena, rule, lane);
    return size;
  }

  /** Drops all that started at one event. Returns how many partial and held matches that was. */
  drop(rule: Rule, lane: Lane, origin: Origin, reason: EndReason | null): number {
    const { arena } = this;
    const size = arena.get(lane, LANE_SIZE);
    // Whatever it holds back keeps the origin there until its forks are gone.
    const held = heldBy(arena, origin);
    if (held === null) arena.setValue(origin, NOTHING_HELD);
    for (let fork = firstFork(arena, origin); fork !== NONE; fork = firstFork(arena, origin)) {
      if (reason) this.end(rule, lane, fork, reason);
      else removeFork(arena, lane, fork);
    }
    for (const { taken } of held ?? NOTHING_HELD) {
      if (reason) this.tracing?.ended(rule, arena.getValue(lane), this.reporter.now, taken, reason);
      release(arena, taken);
      arena.add(lane, LANE_SIZE, -1);
    }
    arena.setValue(origin, null);
    pruneOrigin(arena, origin);
    return size - arena.get(lane, LANE_SIZE);
  }

  dropAll(rule: Rule): void {
    const { arena } = this;
    for (const lane of rule.listLanes()) {
      while (arena.get(lane, LANE_SIZE) > 0) this.drop(rule, lane, oldestOrigin(arena, lane), null);
      this.settle(rule, lane);
    }
  }

  /** Enters a lane's size in the totals, and the lane in its key space while it has partial matches. */
  private account(rule: Rule, lane: Lane, size: number, counted: number): void {
    this.arena.set(lane, LANE_COUNTED, size);
    rule.size += size - counted;
    this.total += size - counted;
    if (counted === 0) rule.addLane(lane);
    else if (size === 0) rule.removeLane(lane);
    if (size > this.maxPerKey && size > counted) {
      this.overfull ??= [];
      this.overfull.push(lane);
    }
    if (rule.size === 0 && !rule.starts) this.drained = (this.drained ?? new Set<Ledger>()).add(rule.ledger);
  }

  private takeFinished(rule: Rule, lane: Lane, finished: Finished[]): void {
    const { arena } = this;
    this.finished = null;
    sortMatches(arena, finished);
    for (let at = 0; at < finished.length; at++) {
      const match = finished[at] as Finished;
      if (rule.skip === null) {
        this.reporter.match(rule, arena.getValue(lane), match.taken, match.end);
        release(arena, match.taken);
      } else {
        heldBy(arena, match.origin)?.push(match);
        arena.add(lane, LANE_SIZE, 1);
      }
    }
  }

  private release(rule: Rule, lane: Lane, skip: Skip): void {
    const { arena } = this;
    for (let origin = oldestOrigin(arena, lane); origin !== NONE; origin = oldestOrigin(arena, lane)) {
      const held = heldBy(arena, origin);
      if (held === null) return;
      const match = held.shift() as Match;
      if (held.length === 0) arena.setValue(origin, null);
      arena.add(lane, LANE_SIZE, -1);
      pruneOrigin(arena, origin);
      this.reporter.match(rule, arena.getValue(lane), match.taken, match.end);
      const resume = resumeAfter(arena, match, skip);
      if (resume !== null) this.skipTo(rule, lane, resume);
      else if (skip.missIsError) this.reportMiss(rule, skip, match);
      release(arena, match.taken);
    }
  }

  private skipTo(rule: Rule, lane: Lane, serial: number): void {
    const { arena } = this;
    let origin = oldestOrigin(arena, lane);
    for (
      ;
      origin !== NONE && arena.getFloat(origin, ORIGIN_SERIAL) < serial;
      origin = oldestOrigin(arena, lane)
    ) {
      this.drop(rule, lane, origin, "skip");
    }
  }

  private reportMiss(rule: Rule, { strategy, step }: Skip, { taken }: Match): void {
    const name = JSON.stringify(rule.definition.pattern.steps[step]?.name);
    const problem = `${strategy} names the step ${name}, which took no event in this match.`;
    this.reporter.error(rule, this.arena.getValue(firstOf(this.arena, taken)), "skip-step-missing", problem);
  }
}

const NOTHING_HELD: readonly Match[] = [];
