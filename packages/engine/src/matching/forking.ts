/** What happens when a step takes an event: the partial match forks into every place where it could wait next. */
import type { Place, Station, Stretch, Taker } from "../automaton/automaton.ts";
import type { Group } from "../automaton/pattern.ts";
import { joinConvoy, nextCount } from "../state/convoy.ts";
import { Fork, ForkTimer, NO_ROUNDS, type Origin, type Rounds } from "../state/lane.ts";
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
  /** For ambiguous rules, what each node has grown into with the current event. */
  private readonly grown = new Map<Taken | null, Branching[]>();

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
    const taken = origin.lane.rule.automaton.ambiguous
      ? this.growOnce(parent, step, arrival, `${count},${rounds}`)
      : new Taken(arrival, step, parent, 1, null);
    if (taken === null) return;
    this.tracing?.took(origin.lane.rule, origin.lane.key, taken);
    this.fork(origin, taken, count, rounds);
  }

  /** To be called when an ambiguous rule's lane has seen the whole event. */
  forget(): void {
    if (this.grown.size > 0) this.grown.clear();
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
    const { lane } = origin;
    const rivals = station.hasRivals ? next.map((): Fork | null => null) : null;
    for (let at = 0; at < next.length; at++) {
      const place = next[at] as Place;
      const { route } = place;
      const stays = route.repeats !== null && route.repeats.kind === "stage";
      if (stays ? count >= station.max : count < station.min) continue;
      const nextRounds =
        rounds.length + route.groups.length === 0 ? NO_ROUNDS : roundsAt(place, station, rounds);
      if (nextRounds === null) continue;
      if (place.complete && !outranked(place, rivals)) {
        this.settlement.finish(origin, taken, taken.arrival.time);
        continue;
      }
      const fork = new Fork(origin, taken, stays ? nextCount(count, station) : 1, nextRounds);
      lane.add(fork, lane.waitAt(place));
      if (place.queue !== null) place.queue.set(new ForkTimer(fork), taken.arrival.time);
      if (rivals === null) continue;
      rivals[at] = fork;
      fork.rivals = rivals;
    }
  }

  /** Null if another fork has just reached the same events with the same counters. */
  private growOnce(parent: Taken | null, step: Taker, arrival: Arrival, counters: string): Taken | null {
    const branchings = this.grown.get(parent) ?? [];
    let branching = branchings.find(({ taken }) => taken.step === step);
    if (!branching) {
      branching = { taken: new Taken(arrival, step, parent, 1, null), counters: new Set() };
      branchings.push(branching);
      this.grown.set(parent, branchings);
    }
    if (branching.counters.has(counters)) return null;
    branching.counters.add(counters);
    return branching.taken;
  }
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
