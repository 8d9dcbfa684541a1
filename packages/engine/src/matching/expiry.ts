/** What deadlines and the end of input do to partial matches. */
import { Silence } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { ConvoyTimer, disband, leaveConvoy } from "../state/convoy.ts";
import type { Deadlines, Timer } from "../state/deadlines.ts";
import { type Fork, ForkTimer, type Lane, type Match, Origin, type Wait } from "../state/lane.ts";
import type { Taken } from "../state/taken.ts";
import type { Reporter } from "./reporter.ts";
import { compareMatches, type Settlement } from "./settlement.ts";

export class Expiry {
  private readonly deadlines: Deadlines;
  private readonly reporter: Reporter;
  private readonly settlement: Settlement;

  constructor(deadlines: Deadlines, reporter: Reporter, settlement: Settlement) {
    this.deadlines = deadlines;
    this.reporter = reporter;
    this.settlement = settlement;
  }

  /** Fires `first` and every other timer with its deadline, as one moment. */
  fire(first: Timer): void {
    const { deadline } = first;
    this.reporter.now = deadline;
    let due: Fork[] | null = null;
    for (let timer: Timer | null = first; timer !== null; timer = this.deadlines.due(deadline)) {
      if (timer instanceof Origin) due = withForksInWindow(due, timer);
      else if (timer instanceof ForkTimer) due = withFork(due, timer.fork);
      else if (timer instanceof ConvoyTimer) disband(timer.wait);
      else if (timer instanceof Silence) timer.end();
      timer.cancel();
    }
    if (due === null) return;
    if (inOneLane(due)) this.expire(due);
    else for (const forks of byLane(due)) this.expire(forks);
  }

  /** After the last deadline: greedy loops can take no more, and nothing else will finish. */
  endInput(rule: Rule): void {
    const { settlement } = this;
    for (const lane of rule.listLanes()) {
      for (let wait = lane.waits; wait !== null; wait = wait.next) if (wait.convoy !== null) disband(wait);
      while (lane.waits !== null) {
        const fork = lane.waits.first as Fork;
        if (!lane.waits.place.complete) {
          settlement.end(fork, "endOfInput");
          continue;
        }
        settlement.finish(fork.origin, fork.taken, fork.taken.time);
        lane.removeFork(fork);
      }
      settlement.settle(lane);
    }
  }

  private expire(forks: readonly Fork[]): void {
    const { settlement, reporter } = this;
    const { lane } = (forks[0] as Fork).origin;
    const { rule } = lane;
    const timedOut: Match[] | null = rule.output.timeouts ? [] : null;
    const matchedNow = rule.output.timeouts ? new Set<Taken>() : null;
    for (let at = 0; at < forks.length; at++) {
      const fork = forks[at] as Fork;
      if (fork.wait === null) continue;
      const { origin, taken, rivals, timer } = fork;
      const { place } = fork.wait;
      if (place.absence) {
        settlement.finish(origin, taken, reporter.now);
        matchedNow?.add(taken);
        lane.removeFork(fork);
        continue;
      }
      timedOut?.push({ start: origin.serial, taken: taken.hold(), end: reporter.now });
      settlement.end(fork, timer?.deadline === reporter.now ? place.route.limitedBy : "window");
      if (rivals !== null && settlement.finishUnblocked(rivals, reporter.now)) matchedNow?.add(taken);
    }
    if (timedOut !== null && matchedNow !== null) this.reportTimeouts(lane, timedOut, matchedNow);
    settlement.settle(lane);
  }

  private reportTimeouts(lane: Lane, timedOut: Match[], settled: Set<Taken>): void {
    for (const { taken } of timedOut.sort(compareMatches)) {
      if (taken.forks === 0 && !settled.has(taken)) this.reporter.timeout(lane.rule, lane.key, taken);
      settled.add(taken);
      taken.release();
    }
  }
}

function withFork(forks: Fork[] | null, fork: Fork): Fork[] {
  if (forks === null) return [fork];
  forks.push(fork);
  return forks;
}

function withForksInWindow(forks: Fork[] | null, origin: Origin): Fork[] | null {
  for (let fork = origin.forks; origin.lane.rule.hasConvoys && fork !== null; ) {
    const next: Fork | null = fork.afterInOrigin;
    if ((fork.wait as Wait).convoy !== null) leaveConvoy(fork);
    fork = next;
  }
  let due = forks;
  for (let fork = origin.forks; fork !== null; fork = fork.afterInOrigin) {
    const { complete, station, queue } = (fork.wait as Wait).place;
    // A complete fork ends with its greedy loop, and a final NOT's own `within` outlasts the window.
    if (!complete && (station !== null || queue === null)) due = withFork(due, fork);
  }
  return due;
}

function inOneLane(forks: readonly Fork[]): boolean {
  const { lane } = (forks[0] as Fork).origin;
  for (let at = 1; at < forks.length; at++) if ((forks[at] as Fork).origin.lane !== lane) return false;
  return true;
}

/** In the order that they started, which a restored engine finds again, unlike the order of the queues. */
function byLane(forks: Fork[]): Iterable<Fork[]> {
  const lanes = new Map<Lane, Fork[]>();
  for (const fork of forks.sort((a, b) => a.origin.serial - b.origin.serial)) {
    lanes.set(fork.origin.lane, withFork(lanes.get(fork.origin.lane) ?? null, fork));
  }
  return lanes.values();
}
