/** What deadlines and the end of input do to partial matches. */
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { type Convoy, convoysOf } from "../state/convoy.ts";
import {
  CONVOY_LIMIT,
  cancelTimer,
  FORK_LIMIT,
  TIMER_DEADLINE,
  TIMER_KIND,
  TIMER_OWNER,
  type Timer,
  WINDOW,
} from "../state/deadlines.ts";
import {
  ENDED,
  FORK_IN_ORIGIN,
  FORK_ORIGIN,
  FORK_PLACE,
  FORK_TAKEN,
  FORK_TIMER,
  type Fork,
  IN_CONVOY,
  type Lane,
  type Match,
  ORIGIN_FORKS,
  ORIGIN_LANE,
  ORIGIN_SERIAL,
  type Origin,
  removeFork,
  tiesOf,
  waitRing,
} from "../state/lane.ts";
import { endSilence } from "../state/silences.ts";
import type { Store } from "../state/store.ts";
import { hold, release, TAKEN_FORKS, type Taken } from "../state/taken.ts";
import type { Reporter } from "./reporter.ts";
import { type Settlement, sortMatches } from "./settlement.ts";

export class Expiry {
  private readonly store: Store;
  private readonly arena: Arena;
  private readonly reporter: Reporter;
  private readonly settlement: Settlement;
  /** The first `dueCount` are the forks whose time is up at the deadline at hand, some perhaps twice. */
  private due: Fork[] = [];
  private dueCount = 0;

  constructor(store: Store, reporter: Reporter, settlement: Settlement) {
    this.store = store;
    this.arena = store.arena;
    this.reporter = reporter;
    this.settlement = settlement;
  }

  /** Fires `first` and every other timer with its deadline, as one moment. */
  fire(first: Timer): void {
    const { arena } = this;
    const deadline = arena.getFloat(first, TIMER_DEADLINE);
    this.reporter.now = deadline;
    this.dueCount = 0;
    let timers = 0;
    for (let timer = first; timer !== NONE; timer = this.store.deadlines.due(deadline), timers++) {
      const kind = arena.get(timer, TIMER_KIND);
      if (kind === WINDOW) this.closeWindow(timer);
      else if (kind === FORK_LIMIT) this.limitReached(timer);
      else if (kind === CONVOY_LIMIT) arena.getValue<Convoy>(timer).disband();
      else endSilence(arena, timer);
    }
    if (this.dueCount === 0) return;
    if (timers === 1) this.expire(this.due, this.dueCount);
    else for (const forks of this.dueByLane()) this.expire(forks, forks.length);
  }

  /** After the last deadline: greedy loops can take no more, and nothing else will finish. */
  endInput(rule: Rule): void {
    const { arena, settlement } = this;
    for (const lane of rule.listLanes()) {
      for (const convoy of convoysOf(rule, lane)) convoy.disband();
      for (const fork of rule.waits.flatMap((_, at) => arena.list(waitRing(lane, at), 0))) {
        if (rule.placeOf(fork).complete) settlement.finishFork(rule, lane, fork);
        else settlement.end(rule, lane, fork, "endOfInput");
      }
      settlement.settle(rule, lane);
    }
  }

  private limitReached(timer: Timer): void {
    cancelTimer(this.arena, timer);
    this.due[this.dueCount++] = this.arena.get(timer, TIMER_OWNER);
  }

  private closeWindow(origin: Origin): void {
    const { arena } = this;
    const lane = arena.get(origin, ORIGIN_LANE);
    const rule = this.store.ruleOf(lane);
    const ring = origin + ORIGIN_FORKS;
    if (rule.expiresQuietly) {
      // The origin goes with its last fork, and leaves its empty ring to be read.
      while (!arena.isEmpty(ring)) removeFork(arena, lane, arena.next(ring) - FORK_IN_ORIGIN);
      this.settlement.settle(rule, lane);
      return;
    }
    cancelTimer(arena, origin);
    if (rule.convoys !== null) {
      for (const fork of arena.list(ring, FORK_IN_ORIGIN)) {
        if (arena.get(fork, FORK_PLACE) === IN_CONVOY) arena.getValue<Convoy>(fork).dismiss(fork);
      }
    }
    for (let link = arena.next(ring); link !== ring; link = arena.next(link)) {
      if (rule.placeOf(link - FORK_IN_ORIGIN).endsWithWindow)
        this.due[this.dueCount++] = link - FORK_IN_ORIGIN;
    }
  }

  /** In the order that they started, which a restored engine finds again, unlike the order of the queues. */
  private dueByLane(): Iterable<Fork[]> {
    const { arena } = this;
    const start = (fork: Fork): number => arena.getFloat(arena.get(fork, FORK_ORIGIN), ORIGIN_SERIAL);
    const lanes = new Map<Lane, Fork[]>();
    for (const fork of this.due.slice(0, this.dueCount).sort((a, b) => start(a) - start(b))) {
      const lane = arena.get(arena.get(fork, FORK_ORIGIN), ORIGIN_LANE);
      const forks = lanes.get(lane);
      if (forks) forks.push(fork);
      else lanes.set(lane, [fork]);
    }
    this.due = [];
    return lanes.values();
  }

  /** The first `count` of `forks`, which are of one lane. */
  private expire(forks: readonly Fork[], count: number): void {
    const { arena, settlement } = this;
    const { now } = this.reporter;
    const lane = arena.get(arena.get(forks[0] as Fork, FORK_ORIGIN), ORIGIN_LANE);
    const rule = this.store.ruleOf(lane);
    const timedOut: Match[] | null = rule.output.timeouts ? [] : null;
    const matchedNow = timedOut && new Set<Taken>();
    for (let at = 0; at < count; at++) {
      const fork = forks[at] as Fork;
      if (arena.get(fork, FORK_PLACE) === ENDED) continue;
      const place = rule.placeOf(fork);
      const taken = arena.get(fork, FORK_TAKEN);
      if (place.absence) {
        matchedNow?.add(taken);
        settlement.finishFork(rule, lane, fork, now);
        continue;
      }
      const { rivals } = tiesOf(arena, fork);
      const timer = arena.get(fork, FORK_TIMER);
      const byOwnLimit = timer !== NONE && arena.getFloat(timer, TIMER_DEADLINE) === now;
      timedOut?.push({
        start: arena.getFloat(arena.get(fork, FORK_ORIGIN), ORIGIN_SERIAL),
        taken: hold(arena, taken),
        end: now,
      });
      settlement.end(rule, lane, fork, byOwnLimit ? place.route.limitedBy : "window");
      if (rivals !== null && settlement.finishIfComplete(rule, lane, rivals.at(-1), now))
        matchedNow?.add(taken);
    }
    if (timedOut !== null && matchedNow !== null) this.reportTimeouts(rule, lane, timedOut, matchedNow);
    settlement.settle(rule, lane);
  }

  private reportTimeouts(rule: Rule, lane: Lane, timedOut: Match[], settled: Set<Taken>): void {
    const { arena } = this;
    sortMatches(arena, timedOut);
    for (const { taken } of timedOut) {
      if (arena.get(taken, TAKEN_FORKS) === 0 && !settled.has(taken))
        this.reporter.timeout(rule, arena.getValue(lane), taken);
      settled.add(taken);
      release(arena, taken);
    }
  }
}
