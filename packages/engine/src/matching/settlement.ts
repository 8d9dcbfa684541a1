/** How partial matches end, and what follows in their lane: holding, skipping, and the limits. */
import type { Place } from "../automaton/automaton.ts";
import type { Limits } from "../contract.ts";
import type { Skip } from "../rules/definition.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { Heap } from "../state/heap.ts";
import type { Fork, Lane, Match, Origin, Wait } from "../state/lane.ts";
import { compareTaken, firstOf, type Taken } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import type { Reporter } from "./reporter.ts";
import { resumeAfter } from "./skipping.ts";
import type { Cause, Tracing } from "./tracing.ts";

/** Whether a greedy loop that this place has left can still take an event. */
export function outranked(place: Place, rivals: readonly (Fork | null)[] | null): boolean {
  return rivals !== null && place.route.yieldsTo.some((position) => rivals[position]?.wait);
}

export const compareMatches = (a: Match, b: Match): number =>
  a.start - b.start || compareTaken(a.taken, b.taken);

/** Its origin is still there only under a skip strategy. */
type Finished = Match & { readonly origin: Origin };

/** What a limit took from one lane, with an event that shows its key. */
interface Loss {
  readonly keyed: object;
  count: number;
}

export class Settlement {
  /** Partial and held matches of all rules. */
  total = 0;
  /** The ids with a version that has just finished draining. */
  drained: Set<Ledger> | null = null;
  /** The matches that the lane at hand has finished in this moment. */
  private finished: Finished[] | null = null;
  private readonly reporter: Reporter;
  private readonly tracing: Tracing | null;
  private readonly maxPerKey: number;
  private readonly maxTotal: number;

  constructor(reporter: Reporter, tracing: Tracing | null, limits: Limits) {
    this.reporter = reporter;
    this.tracing = tracing;
    this.maxPerKey = limits.partialMatchesPerKey;
    this.maxTotal = limits.partialMatches;
  }

  get overLimit(): boolean {
    return this.total > this.maxTotal;
  }

  finish(origin: Origin, taken: Taken, end: number): void {
    if (taken.matched) return;
    taken.matched = true;
    const { rule, key } = origin.lane;
    if (!this.reporter.passesHaving(rule, key, taken)) return;
    // An empty list keeps the origin in its lane until `settle` fills it.
    if (rule.skip !== null) origin.held ??= [];
    const match = { start: origin.serial, taken: taken.hold(), end, origin };
    if (this.finished === null) this.finished = [match];
    else this.finished.push(match);
  }

  end(fork: Fork, reason: EndReason, cause?: Cause): void {
    const { lane } = fork.origin;
    this.tracing?.ended(
      lane.rule,
      lane.key,
      this.reporter.now,
      fork.taken,
      (fork.wait as Wait).place,
      reason,
      cause,
    );
    lane.removeFork(fork);
  }

  /** Finishes the rival at the pattern's end, if it waited only for a greedy loop that can take no more. */
  finishUnblocked(rivals: readonly (Fork | null)[], deadline?: number): boolean {
    const last = rivals[rivals.length - 1];
    return last?.wait ? this.finishIfComplete(last, deadline) : false;
  }

  finishIfComplete(fork: Fork, deadline?: number): boolean {
    const { place } = fork.wait as Wait;
    if (!place.complete || outranked(place, fork.rivals)) return false;
    this.finish(fork.origin, fork.taken, deadline ?? fork.taken.time);
    fork.origin.lane.removeFork(fork);
    return true;
  }

  /** Closes a moment for one lane, which is gone afterwards if it is empty. */
  settle(lane: Lane): void {
    const { skip } = lane.rule;
    if (this.finished !== null) this.takeFinished(lane, this.finished);
    if (skip !== null) this.release(lane, skip);
    if (lane.size > this.maxPerKey) this.trim(lane);
    if (lane.size !== lane.counted) this.account(lane);
    if (lane.size === 0) lane.recycle();
  }

  /** Drops the oldest partial matches of all rules, a little more than needed so that the search is rare. */
  trimAll(rules: readonly Rule[]): void {
    const age = (lane: Lane): number => (lane.oldest as Origin).serial;
    const lanes = new Heap<Lane>((a, b) => (age(a) - age(b) || a.rule.generation - b.rule.generation) < 0);
    for (const rule of rules)
      for (let lane = rule.lanes; lane !== null; lane = lane.afterInRule) lanes.push(lane);
    const losses = new Map<Lane, Loss>();
    while (this.total > this.maxTotal - Math.floor(this.maxTotal / 32)) {
      const lane = lanes.pop();
      losses.set(lane, this.dropOldest(lane, losses.get(lane)));
      this.account(lane);
      if (lane.size > 0) lanes.push(lane);
    }
    for (const [{ rule }, loss] of losses) this.reportLoss(rule, loss, "partialMatches", this.maxTotal);
  }

  dropAll(rule: Rule): void {
    for (let lane = rule.lanes; lane !== null; lane = rule.lanes) {
      while (lane.oldest !== null) this.drop(lane.oldest, null);
      this.account(lane);
    }
  }

  /** Enters a lane's size in the totals, and the lane in its key space while it has partial matches. */
  account(lane: Lane): void {
    const { rule, size, counted } = lane;
    lane.counted = size;
    rule.size += size - counted;
    this.total += size - counted;
    if (counted === 0) rule.addLane(lane);
    else if (size === 0) rule.removeLane(lane);
    if (rule.size === 0 && !rule.starts) this.drained = (this.drained ?? new Set<Ledger>()).add(rule.ledger);
  }

  private takeFinished(lane: Lane, finished: Finished[]): void {
    const { rule } = lane;
    this.finished = null;
    if (finished.length > 1) sortMatches(finished);
    for (let at = 0; at < finished.length; at++) {
      const match = finished[at] as Finished;
      if (rule.skip === null) {
        this.reporter.match(rule, lane.key, match.taken, match.end);
        match.taken.release();
      } else {
        match.origin.held?.push(match);
        lane.size++;
      }
    }
  }

  private release(lane: Lane, skip: Skip): void {
    const { rule } = lane;
    for (let origin = lane.oldest; origin !== null && origin.held !== null; origin = lane.oldest) {
      const match = origin.held.shift() as Match;
      if (origin.held.length === 0) origin.held = null;
      lane.size--;
      lane.pruneOrigin(origin);
      this.reporter.match(rule, lane.key, match.taken, match.end);
      const resume = resumeAfter(match, skip);
      if (resume === null && skip.missIsError) {
        const name = JSON.stringify(rule.definition.pattern.steps[skip.step]?.name);
        const problem = `${skip.strategy} names the step ${name}, which took no event in this match.`;
        this.reporter.error(rule, firstOf(match.taken).event, "skip-step-missing", problem);
      }
      match.taken.release();
      while (lane.oldest !== null && lane.oldest.serial < (resume ?? 0)) this.drop(lane.oldest, "skip");
    }
  }

  private drop(origin: Origin, reason: EndReason | null): void {
    const { lane, held } = origin;
    if (held !== null) {
      for (const { taken } of held) {
        if (reason) this.tracing?.ended(lane.rule, lane.key, this.reporter.now, taken, null, reason);
        taken.release();
      }
      lane.size -= held.length;
      origin.held = null;
      lane.pruneOrigin(origin);
    }
    while (origin.forks !== null) {
      if (reason) this.end(origin.forks, reason);
      else lane.removeFork(origin.forks);
    }
  }

  private trim(lane: Lane): void {
    let loss = this.dropOldest(lane, undefined);
    while (lane.size > this.maxPerKey) loss = this.dropOldest(lane, loss);
    this.reportLoss(lane.rule, loss, "partialMatchesPerKey", this.maxPerKey);
  }

  private dropOldest(lane: Lane, soFar: Loss | undefined): Loss {
    const oldest = lane.oldest as Origin;
    // The oldest origin holds no match back, so it has a fork.
    const loss = soFar ?? { keyed: firstOf((oldest.forks as Fork).taken).event, count: 0 };
    const before = lane.size;
    this.drop(oldest, "limit");
    loss.count += before - lane.size;
    if (lane.rule.skip !== null) this.release(lane, lane.rule.skip);
    return loss;
  }

  private reportLoss(rule: Rule, { keyed, count }: Loss, limit: keyof Limits, value: number): void {
    rule.ledger.counts.dropped += count;
    const problem =
      `dropped the ${count === 1 ? "oldest partial match" : `${count} oldest partial matches`}, past the limit ` +
      `${limit} of ${value}. Shorten "within", narrow the pattern, or raise the limit.`;
    this.reporter.error(rule, keyed, "partial-match-limit", problem, count);
  }
}

/** Forks mostly finish in the order that they started, which is cheaper to confirm than to establish. */
function sortMatches(matches: Match[]): void {
  for (let at = 1; at < matches.length; at++) {
    if (compareMatches(matches[at - 1] as Match, matches[at] as Match) <= 0) continue;
    matches.sort(compareMatches);
    return;
  }
}
