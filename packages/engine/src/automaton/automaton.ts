/** Routes bound to compiled conditions and deadline queues: all that matching reads, and never changes. */
import { type Evaluator, type Expression, intern } from "@weir/conditions";
import type { Check } from "../dispatch/check.ts";
import type { DeadlineQueue } from "../state/deadlines.ts";
import type { Taken } from "../state/taken.ts";
import type { Group, Pattern, Stage, Step } from "./pattern.ts";
import { findRoutes, type Route } from "./routes.ts";

export interface Binder {
  check(condition: Expression | undefined): Check;
  queue(duration: number): DeadlineQueue;
}

/** A step ready to take events. */
export interface Taker {
  readonly name: string;
  readonly index: number;
  readonly check: Check;
  readonly station: Station;
  /** Whether it stands in a repeated group. */
  readonly repeatsInRounds: boolean;
  /** The one place that follows it, where no loop or group has a say. */
  onlyNext: Place | null;
  /** Reads the field that later steps compare with. */
  carried: Evaluator<Taken> | null;
}

/** A stage, with the places where a partial match waits after it. */
export interface Station {
  readonly min: number;
  readonly max: number;
  readonly groups: readonly Group[];
  readonly takers: Taker[];
  readonly next: Place[];
  /** Whether the forks made here must know of each other, because one of them is greedy. */
  hasRivals: boolean;
  /** The stretches of this loop that partial matches travel together. */
  readonly stretches: Stretch[];
}

/** From `entry` events up to `exit`, all partial matches in a loop wait at `places`, the loop's own first. */
export interface Stretch {
  /** Whether it lies past the loop's minimum, or before. */
  readonly ripe: boolean;
  readonly entry: number;
  readonly exit: number;
  readonly places: readonly Place[];
  readonly stay: Place;
  readonly exits: readonly Place[];
}

export interface Guard {
  readonly name: string;
  readonly check: Check;
}

export class Place {
  /** Among the automaton's places and waits; -1 for a place where nothing ever waits. */
  index = -1;
  wait = -1;
  /** An event that holds for no trigger with one of these bits changes nothing here. */
  readonly triggerBits: number;
  readonly route: Route;
  /** Among the places after the same station. */
  readonly position: number;
  /** Null at the pattern's end. */
  readonly station: Station | null;
  readonly notNext: readonly Guard[];
  readonly forbidden: readonly Guard[];
  readonly untils: readonly { check: Check; entered: boolean }[];
  readonly queue: DeadlineQueue | null;
  /** The same wait once the event that `notNext` tests has passed. */
  readonly afterNext: Place | null;
  readonly checks: readonly Check[];
  /** The one step waited for, where nothing but its condition and the join decide. */
  readonly onlyTaker: Taker | null;
  readonly takesAny: boolean;
  readonly needsNext: boolean;
  /** Any event of the key changes something here. */
  readonly strict: boolean;
  /** One event can have different outcomes for the partial matches here. */
  readonly readsTaken: boolean;
  /** The end, with no NOT step left to wait for. */
  readonly complete: boolean;
  /** The end, reached when time runs out. */
  readonly absence: boolean;
  /** Not so a complete fork, which ends with its greedy loop, nor a final NOT with a `within` of its own. */
  readonly endsWithWindow: boolean;
  /** The next repeat of the step just taken. */
  readonly stays: boolean;
  /** The rounds of a fork that enters all of the place's groups anew. */
  readonly firstRounds: readonly number[];

  constructor(route: Route, position: number, station: Station | null, binder: Binder) {
    const guard = (step: Step): Guard => ({ name: step.name, check: binder.check(step.where) });
    const takers = station?.takers ?? NOTHING;
    this.route = route;
    this.position = position;
    this.station = station;
    this.notNext = mapped(route.notNext, guard);
    this.forbidden = mapped(route.forbidden, guard);
    this.untils = mapped(route.untils, ({ loop, entered }) => ({ check: binder.check(loop.until), entered }));
    this.queue = route.limit === Infinity ? null : binder.queue(route.limit);
    this.afterNext =
      route.notNext.length > 0 ? new Place({ ...route, notNext: [] }, position, station, binder) : null;
    this.checks = [...takers, ...this.notNext, ...this.forbidden, ...this.untils].map(({ check }) => check);
    this.onlyTaker = this.checks.length === 1 ? (takers[0] ?? null) : null;
    this.takesAny = route.join === "followedByAny";
    this.needsNext = route.join === "next";
    this.strict = this.needsNext || this.afterNext !== null;
    this.readsTaken = takers.length > 1 || this.checks.some((check) => check.withTaken !== null);
    this.complete = this.checks.length === 0;
    this.absence = station === null && this.afterNext === null && !this.complete;
    this.triggerBits = this.strict ? -1 : this.checks.reduce((bits, { trigger }) => bits | trigger.bit, 0);
    this.endsWithWindow = !this.complete && (station !== null || this.queue === null);
    this.stays = route.repeats?.kind === "stage";
    this.firstRounds = mapped(route.groups, () => 1);
  }
}

/** The places whose forks share a ring in each lane: one, unless the pattern has very many. */
export interface Wait {
  readonly triggerBits: number;
  /** Its only place, if an event means the same for all forks there. */
  readonly alike: Place | null;
  readonly places: readonly Place[];
}

/** Each lane has room for all waits, and optional steps multiply the places. */
export const MAX_WAITS = 24;

export interface Automaton {
  /** Where forks can wait. */
  readonly places: readonly Place[];
  readonly waits: readonly Wait[];
  readonly start: readonly Place[];
  readonly stations: readonly Station[];
  /** By step index; a NOT step has none. */
  readonly takers: readonly (Taker | undefined)[];
}

/** Below this many repeats, keeping partial matches apart costs less than a convoy's upkeep. */
const CONVOY_MIN_REPEATS = 4;

const NOTHING: readonly never[] = [];
const mapped = <From, To>(list: readonly From[], map: (item: From) => To): readonly To[] =>
  list.length === 0 ? NOTHING : list.map(map);

export function buildAutomaton(pattern: Pattern, binder: Binder, useConvoys: boolean): Automaton {
  const routes = findRoutes(pattern);
  const stations = new Map<Stage, Station>();
  const takers: (Taker | undefined)[] = pattern.steps.map(() => undefined);

  const stationOf = ({ target, groups }: Route): Station | null => {
    if (target === null) return null;
    let station = stations.get(target);
    if (!station) {
      const { min, max } = target;
      station = { min, max, groups, takers: [], next: [], hasRivals: false, stretches: [] };
      for (const { name, index, where } of target.steps) {
        const repeatsInRounds = groups.length > 0;
        const taker = {
          name: intern(name),
          index,
          check: binder.check(where),
          station,
          repeatsInRounds,
          onlyNext: null,
          carried: null,
        };
        station.takers.push(taker);
        takers[index] = taker;
      }
      stations.set(target, station);
    }
    return station;
  };
  const toPlace = (route: Route, position: number): Place =>
    new Place(route, position, stationOf(route), binder);

  const start = routes.start.map((route, position) => toPlace({ ...route, limit: Infinity }, position));
  // In the order written, so each stage was reached by an earlier one.
  for (const [stage, after] of routes.after) {
    const station = stations.get(stage) as Station;
    station.next.push(...after.map(toPlace));
    station.hasRivals = after.some((route) => route.yieldsTo.length > 0);
    const [only] = station.next;
    if (after.length === 1 && station.groups.length === 0 && only?.firstRounds.length === 0)
      (station.takers[0] as Taker).onlyNext = only;
    if (useConvoys) station.stretches.push(...stretchesOf(stage, station));
  }
  const places = [...stations.values()]
    .flatMap(({ next }) => next.filter(({ complete, route }) => !complete || route.yieldsTo.length > 0))
    .flatMap((place) => (place.afterNext ? [place, place.afterNext] : [place]));
  return { places, waits: assignWaits(places), start, stations: [...stations.values()], takers };
}

function assignWaits(all: readonly Place[]): Wait[] {
  const shares: Place[][] = all.slice(0, MAX_WAITS).map(() => []);
  all.forEach((place, index) => {
    place.index = index;
    place.wait = index % MAX_WAITS;
    shares[place.wait]?.push(place);
  });
  return shares.map((places) => ({
    triggerBits: places.reduce((bits, { triggerBits }) => bits | triggerBits, 0),
    alike: places.length === 1 && !places[0]?.readsTaken ? (places[0] as Place) : null,
    places,
  }));
}

function stretchesOf({ min, max, greedy }: Stage, station: Station): Stretch[] {
  const stay = station.next[0] as Place;
  if (max === 1 || station.groups.length > 0 || stay.readsTaken || stay.takesAny) return [];
  const stretches: Stretch[] = [];
  if (min >= CONVOY_MIN_REPEATS) stretches.push(stretchOf(station, false));
  // Past its minimum only a greedy loop qualifies: each event it takes ends the forks that left it.
  if (greedy && max > min) stretches.push(stretchOf(station, true));
  return stretches;
}

export function stretchOf({ min, max, next }: Station, ripe: boolean): Stretch {
  const stay = next[0] as Place;
  if (ripe) return { ripe, entry: min, exit: max, places: next, stay, exits: next.slice(1) };
  return { ripe, entry: 1, exit: min, places: [stay], stay, exits: [] };
}
