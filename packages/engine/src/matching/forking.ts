/** What happens when a step takes an event: the partial match forks into every place where it could wait next. */
import type { Place, Station, Stretch, Taker } from "../automaton/automaton.ts";
import type { Group } from "../automaton/pattern.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { Convoy, convoysOf, nextCount } from "../state/convoy.ts";
import type { Cursor } from "../state/cursor.ts";
import {
  addForkAt,
  addForkTimer,
  type Fork,
  type Lane,
  type Origin,
  type Rounds,
  tie,
} from "../state/lane.ts";
import { addTaken, hold, release, TAKEN_NUMBER, type Taken } from "../state/taken.ts";
import { outranked, type Settlement } from "./settlement.ts";
import type { Tracing } from "./tracing.ts";

interface Branching {
  readonly step: Taker;
  readonly taken: Taken;
  readonly counters: Set<string>;
}

export class Forking {
  private readonly arena: Arena;
  private readonly cursor: Cursor;
  private readonly settlement: Settlement;
  private readonly tracing: Tracing | null;
  /**
   * What each node has grown into with the current event. Only in a repeated group can two forks of one
   * node wait for the same step, as in `(a+)+`.
   */
  private grown: Map<Taken, Branching[]> | null = null;

  constructor(arena: Arena, cursor: Cursor, settlement: Settlement, tracing: Tracing | null) {
    this.arena = arena;
    this.cursor = cursor;
    this.settlement = settlement;
    this.tracing = tracing;
  }

  take(
    rule: Rule,
    lane: Lane,
    origin: Origin,
    parent: Taken,
    step: Taker,
    count: number,
    rounds: Rounds,
  ): void {
    const { arena, cursor } = this;
    const taken =
      rule.hasRounds && parent !== NONE
        ? this.growOnce(parent, step, `${count},${rounds}`)
        : addTaken(arena, parent, step.index, cursor, 1);
    if (taken === NONE) return;
    const carried = step.carried && cursor.read(step.carried);
    if (typeof carried === "number") arena.setFloat(taken, TAKEN_NUMBER, carried);
    rule.countEvent(cursor.serial);
    this.tracing?.took(rule, arena.getValue(lane), taken);
    const { onlyNext } = step;
    if (onlyNext === null) this.fork(rule, lane, origin, taken, step.station, count, rounds);
    else if (onlyNext.complete) this.settlement.finish(rule, lane, origin, taken, cursor.time);
    else this.waitAt(onlyNext, lane, origin, taken, 1);
    release(arena, taken);
  }

  /** To be called when a lane has seen the whole event. */
  forget(): void {
    if (this.grown === null) return;
    for (const branchings of this.grown.values())
      for (const { taken } of branchings) release(this.arena, taken);
    this.grown = null;
  }

  /** `taken` ends with the current event, which a convoy that is already there has taken too. */
  fork(
    rule: Rule,
    lane: Lane,
    origin: Origin,
    taken: Taken,
    station: Station,
    count: number,
    rounds: Rounds,
  ): void {
    const { next, stretches } = station;
    for (let at = 0; at < stretches.length; at++) {
      const stretch = stretches[at] as Stretch;
      if (stretch.entry !== count) continue;
      this.convoyOn(stretch, rule, lane).join(origin, taken, 0);
      return;
    }
    const rivals = station.hasRivals ? next.map(() => NONE) : null;
    for (let at = 0; at < next.length; at++) {
      const place = next[at] as Place;
      if (place.stays ? count >= station.max : count < station.min) continue;
      const nextRounds = rounds.length === 0 ? place.firstRounds : roundsAt(place, station, rounds);
      if (nextRounds === null) continue;
      if (place.complete && !outranked(place, rivals)) {
        this.settlement.finish(rule, lane, origin, taken, this.cursor.time);
        continue;
      }
      const fork = this.waitAt(place, lane, origin, taken, place.stays ? nextCount(count, station) : 1);
      tie(this.arena, fork, place, nextRounds, rivals);
    }
  }

  private waitAt(place: Place, lane: Lane, origin: Origin, taken: Taken, count: number): Fork {
    const fork = addForkAt(this.arena, lane, place, origin, taken, count);
    if (place.queue !== null) place.queue.set(addForkTimer(this.arena, fork), this.cursor.time);
    return fork;
  }

  private convoyOn(stretch: Stretch, rule: Rule, lane: Lane): Convoy {
    for (const convoy of convoysOf(rule, lane)) if (convoy.stretch === stretch) return convoy;
    const convoy = new Convoy(this.arena, rule, lane, stretch);
    convoy.setTimers(this.cursor.time);
    return convoy;
  }

  /** None if another fork has just reached the same events with the same counters. */
  private growOnce(parent: Taken, step: Taker, counters: string): Taken {
    this.grown ??= new Map();
    const branchings = this.grown.get(parent) ?? [];
    let branching = branchings.find((known) => known.step === step);
    if (!branching) {
      branching = {
        step,
        taken: addTaken(this.arena, parent, step.index, this.cursor, 1),
        counters: new Set(),
      };
      branchings.push(branching);
      this.grown.set(parent, branchings);
    }
    if (branching.counters.has(counters)) return NONE;
    branching.counters.add(counters);
    return hold(this.arena, branching.taken);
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
