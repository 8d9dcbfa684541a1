/** What happens when a step takes an event: the partial match forks into every place where it could wait next. */
import type { Place, Station, Stretch, Taker } from "../automaton/automaton.ts";
import type { Group } from "../automaton/pattern.ts";
import { joinConvoy, nextCount } from "../state/convoy.ts";
import { type Fork, ForkTimer, type Origin, type Rounds } from "../state/lane.ts";
import { type Arrival, Taken } from "../state/taken.ts";
import { outranked, type Settlement } from "./settlement.ts";
import type { Tracing } from "./tracing.ts";

interface Branching {
  readonly taken: Taken;
  readonly counters: Set<string>;
}

export class Forking {
  private readonly settlement: Settlement;
  private readonly tracing: Tracing | null;
  /**
   * What each node has grown into with the current event. Only in a repeated group can two forks of one
   * node wait for the same step, as in `(a+)+`.
   */
  private grown: Map<Taken, Branching[]> | null = null;

  constructor(settlement: Settlement, tracing: Tracing | null) {
    this.tracing = tracing;
    this.settlement = settlement;
  }

  take(
    origin: Origin,
    parent: Taken | null,
    step: Taker,
    arrival: Arrival,
    count: number,
    rounds: Rounds,
  ): void {
    const taken = parent?.step.repeatsInRounds
      ? this.growOnce(parent, step, arrival, `${count},${rounds}`)
      : Taken.after(parent, step, arrival, 1);
    if (taken === null) return;
    this.tracing?.took(origin.lane.rule, origin.lane.key, taken);
    const { onlyNext } = step;
    if (onlyNext === null) this.fork(origin, taken, count, rounds);
    else if (onlyNext.complete) this.settlement.finish(origin, taken, taken.time);
    else waitAt(onlyNext, origin, taken, 1, onlyNext.firstRounds);
    taken.release();
  }

  /** To be called when a lane has seen the whole event. */
  forget(): void {
    if (this.grown === null) return;
    for (const branchings of this.grown.values()) for (const { taken } of branchings) taken.release();
    this.grown = null;
  }

  fork(origin: Origin, taken: Taken, count: number, rounds: Rounds): void {
    const { station } = taken.step;
    const { next, stretches } = station;
    for (let at = 0; at < stretches.length; at++) {
      const stretch = stretches[at] as Stretch;
      if (stretch.entry !== count) continue;
      joinConvoy(stretch, origin, taken);
      return;
    }
    const rivals = station.hasRivals ? next.map((): Fork | null => null) : null;
    for (let at = 0; at < next.length; at++) {
      const place = next[at] as Place;
      if (place.stays ? count >= station.max : count < station.min) continue;
      const nextRounds = rounds.length === 0 ? place.firstRounds : roundsAt(place, station, rounds);
      if (nextRounds === null) continue;
      if (place.complete && !outranked(place, rivals)) {
        this.settlement.finish(origin, taken, taken.time);
        continue;
      }
      const fork = waitAt(place, origin, taken, place.stays ? nextCount(count, station) : 1, nextRounds);
      if (rivals === null) continue;
      rivals[at] = fork;
      fork.rivals = rivals;
    }
  }

  /** Null if another fork has just reached the same events with the same counters. */
  private growOnce(parent: Taken, step: Taker, arrival: Arrival, counters: string): Taken | null {
    this.grown ??= new Map();
    const branchings = this.grown.get(parent) ?? [];
    let branching = branchings.find(({ taken }) => taken.step === step);
    if (!branching) {
      branching = { taken: Taken.after(parent, step, arrival, 1), counters: new Set() };
      branchings.push(branching);
      this.grown.set(parent, branchings);
    }
    if (branching.counters.has(counters)) return null;
    branching.counters.add(counters);
    return branching.taken.hold();
  }
}

function waitAt(place: Place, origin: Origin, taken: Taken, count: number, rounds: Rounds): Fork {
  const { lane } = origin;
  const fork = lane.addFork(lane.waitAt(place), origin, taken, count, rounds);
  if (place.queue !== null) place.queue.set(new ForkTimer(fork), taken.time);
  return fork;
}

/** The rounds once an event is taken at `place`, or null if a group's `times` bars the way there. */
function roundsAt({ route }: Place, from: Station, rounds: Rounds): Rounds | null {
  const { keptGroups, repeats, groups } = route;
  for (let at = keptGroups; at < rounds.length; at++) {
    if ((rounds[at] as number) < (from.groups[at] as Group).min) return null;
  }
  const next = groups.map((_, at) => (at < keptGroups ? (rounds[at] as number) : 1));
  if (repeats?.kind !== "group") return next;
  const done = rounds[keptGroups - 1] as number;
  if (done >= repeats.max) return null;
  next[keptGroups - 1] = nextCount(done, repeats);
  return next;
}
