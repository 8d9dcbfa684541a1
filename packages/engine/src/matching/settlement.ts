/** How partial matches end, and what follows in their lane: holding, skipping, and the limits. */
import type { Place } from "../automaton/automaton.ts";
import type { Limits } from "../contract.ts";
import type { Skip } from "../rules/definition.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { Heap } from "../state/heap.ts";
import type { Fork, Lane, Match, Origin, Wait } from "../state/lane.ts";
import { compareTaken, latestOf, ownArrival, type Taken } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import type { Reporter } from "./reporter.ts";
import type { Cause, Tracing } from "./tracing.ts";

/** Whether a greedy loop that this place has left can still take an event. */
export function outranked(place: Place, rivals: readonly (Fork | null)[] | null): boolean {
  return rivals !== null && place.route.yieldsTo.some((position) => rivals[position]?.wait);
}

export const compareMatches = (
  a: Pick<Match, "origin" | "taken">,
  b: Pick<Match, "origin" | "taken">,
): number => a.origin.arrival.serial - b.origin.arrival.serial || compareTaken(a.taken, b.taken);

export class Settlement {
  /** Partial and held matches of all rules. */
  total = 0;
  /** The ids with a version that has just finished draining. */
  drained: Set<Ledger> | null = null;
  /** The matches that the lane at hand has finished in this moment. */
  private finished: Match[] | null = null;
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
    if (this.finished === null) this.finished = [{ origin, taken, end }];
    else this.finished.push({ origin, taken, end });
  }

  remove(fork: Fork): void {
    const { origin } = fork;
    origin.lane.remove(fork);
    if (origin.forks === null) origin.lane.pruneOrigin(origin);
  }

  end(fork: Fork, reason: EndReason, cause?: Cause): void {
    const { rule, key } = fork.origin.lane;
    this.tracing?.ended(rule, key, this.reporter.now, fork.taken, (fork.wait as Wait).place, reason, cause);
    this.remove(fork);
  }

  /** Finishes the rival at the pattern's end, if it waited only for a greedy loop that can take no more. */
  finishUnblocked(rivals: readonly (Fork | null)[], end: number): boolean {
    const last = rivals[rivals.length - 1];
    return last?.wait ? this.finishIfComplete(last, end) : false;
  }

  finishIfComplete(fork: Fork, end: number): boolean {
    const { place } = fork.wait as Wait;
    if (!place.complete || outranked(place, fork.rivals)) return false;
    this.finish(fork.origin, fork.taken, end);
    this.remove(fork);
    return true;
  }

  /** Closes a moment for one lane. */
  settle(lane: Lane): void {
    const { finished } = this;
    const { rule } = lane;
    if (finished !== null) {
      this.finished = null;
      if (finished.length > 1) sortMatches(finished);
      for (let at = 0; at < finished.length; at++) {
        const match = finished[at] as Match;
        if (rule.skip === null)
          this.reporter.match(rule, lane.key, match.origin.arrival, match.taken, match.end);
        else match.origin.held?.push(match);
      }
      if (rule.skip !== null) lane.size += finished.length;
    }
    if (rule.skip !== null) this.release(lane, rule.skip);
    if (lane.size > this.maxPerKey) this.trim(lane);
    if (lane.size !== lane.counted) this.account(lane);
  }

  /** Drops the oldest partial matches of all rules, a little more than needed so that the search is rare. */
  trimAll(rules: readonly Rule[]): void {
    const age = (lane: Lane): number => lane.oldest?.arrival.serial ?? Infinity;
    const lanes = new Heap<Lane>((a, b) => (age(a) - age(b) || a.rule.generation - b.rule.generation) < 0);
    for (const rule of rules)
      for (let lane = rule.lanes; lane !== null; lane = lane.afterInRule) lanes.push(lane);
    const losses = new Map<Lane, { oldest: Origin; count: number }>();
    while (this.total > this.maxTotal - Math.floor(this.maxTotal / 32)) {
      const lane = lanes.pop();
      const loss = losses.get(lane) ?? { oldest: lane.oldest as Origin, count: 0 };
      loss.count += this.dropOldest(lane);
      losses.set(lane, loss);
      this.account(lane);
      if (lane.size > 0) lanes.push(lane);
    }
    for (const { oldest, count } of losses.values())
      this.reportLoss(oldest, count, "partialMatches", this.maxTotal);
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

  private release(lane: Lane, skip: Skip): void {
    for (let origin = lane.oldest; origin !== null && origin.held !== null; origin = lane.oldest) {
      const { taken, end } = origin.held.shift() as Match;
      if (origin.held.length === 0) origin.held = null;
      lane.size--;
      lane.pruneOrigin(origin);
      this.reporter.match(lane.rule, lane.key, origin.arrival, taken, end);
      const resume = resumeAt(skip, origin, taken);
      if (resume === null && skip.missIsError) {
        const problem = `${skip.strategy} names the step ${JSON.stringify(skip.step)}, which took no event in this match.`;
        this.reporter.error(lane.rule, origin.arrival, "skip-step-missing", problem);
      }
      while (lane.oldest !== null && lane.oldest.arrival.serial < (resume ?? 0))
        this.drop(lane.oldest, "skip");
    }
  }

  private drop(origin: Origin, reason: EndReason | null): void {
    const { lane, held } = origin;
    if (held !== null) {
      lane.size -= held.length;
      origin.held = null;
      if (reason)
        for (const { taken } of held)
          this.tracing?.ended(lane.rule, lane.key, this.reporter.now, taken, null, reason);
    }
    while (origin.forks !== null) {
      if (reason) this.end(origin.forks, reason);
      else this.remove(origin.forks);
    }
    lane.pruneOrigin(origin);
  }

  private trim(lane: Lane): void {
    const oldest = lane.oldest as Origin;
    let count = 0;
    while (lane.size > this.maxPerKey) count += this.dropOldest(lane);
    this.reportLoss(oldest, count, "partialMatchesPerKey", this.maxPerKey);
  }

  private dropOldest(lane: Lane): number {
    const before = lane.size;
    this.drop(lane.oldest as Origin, "limit");
    const count = before - lane.size;
    if (lane.rule.skip !== null) this.release(lane, lane.rule.skip);
    return count;
  }

  private reportLoss(
    { lane: { rule }, arrival }: Origin,
    count: number,
    limit: keyof Limits,
    value: number,
  ): void {
    rule.ledger.counts.dropped += count;
    const problem =
      `dropped the ${count === 1 ? "oldest partial match" : `${count} oldest partial matches`}, past the limit ` +
      `${limit} of ${value}. Shorten "within", narrow the pattern, or raise the limit.`;
    this.reporter.error(rule, arrival, "partial-match-limit", problem, count);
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

/** The serial of the first event at which a match may still have started; null if the named step took nothing. */
function resumeAt({ strategy, step }: Skip, origin: Origin, taken: Taken): number | null {
  if (strategy === "skipToNext") return origin.arrival.serial + 1;
  if (strategy === "skipPastLastEvent") return taken.arrival.serial + 1;
  const index = origin.lane.rule.automaton.takers.findIndex((taker) => taker?.name === step);
  let node = latestOf(taken, index);
  if (node === null) return null;
  if (strategy === "skipToLast") return node.arrival.serial;
  for (let earlier: Taken | null = node; earlier !== null; earlier = latestOf(earlier.parent, index))
    node = earlier;
  return ownArrival(node, 0).serial;
}
