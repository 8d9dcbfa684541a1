import type { Taker } from "../automaton/automaton.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { type Convoy, convoysOf } from "../state/convoy.ts";
import { TIMER_DEADLINE } from "../state/deadlines.ts";
import {
  FORK_COUNT,
  FORK_IN_ORIGIN,
  FORK_ORIGIN,
  FORK_PLACE,
  FORK_TAKEN,
  type Fork,
  heldBy,
  IN_CONVOY,
  LANE_ORIGINS,
  type Lane,
  ORIGIN_FORKS,
  ORIGIN_IN_LANE,
  ORIGIN_SERIAL,
  type Origin,
  tiesOf,
} from "../state/lane.ts";
import {
  type Arrival,
  latestArrival,
  notesOf,
  ownCount,
  TAKEN_MATCHED,
  TAKEN_PARENT,
  TAKEN_STEP,
  type Taken,
} from "../state/taken.ts";
import {
  type SavedConvoy,
  type SavedFork,
  type SavedLanes,
  type SavedOrigin,
  type SavedRule,
  TAKEN_FIELDS,
} from "./format.ts";

/** The events that are held, each once. */
export class ArrivalTable {
  readonly arrivals: Arrival[] = [];
  private readonly indexes = new Map<number, number>();

  indexOf(arrival: Arrival): number {
    let index = this.indexes.get(arrival.serial);
    if (index === undefined) {
      index = this.arrivals.push(arrival) - 1;
      this.indexes.set(arrival.serial, index);
    }
    return index;
  }
}

export function saveSilences(arena: Arena, { silences }: Ledger): SavedRule["silences"] {
  return Array.from(silences ?? [], ([key, timer]) => [key, arena.getFloat(timer, TIMER_DEADLINE)]);
}

export function saveLanes(arena: Arena, rule: Rule, table: ArrivalTable): SavedLanes {
  const saved: SavedLanes = { size: rule.size, taken: [], lists: [], lanes: [] };
  for (const lane of rule.listLanes()) new LaneWriter(arena, rule, table, saved).write(lane);
  return saved;
}

class LaneWriter {
  private readonly arena: Arena;
  private readonly rule: Rule;
  private readonly table: ArrivalTable;
  private readonly saved: SavedLanes;
  /** Of its nodes, lists and families: nothing is shared between lanes. */
  private readonly indexes = new Map<Taken | object, number>();

  constructor(arena: Arena, rule: Rule, table: ArrivalTable, saved: SavedLanes) {
    this.arena = arena;
    this.rule = rule;
    this.table = table;
    this.saved = saved;
  }

  write(lane: Lane): void {
    const key = this.arena.getValue<string>(lane);
    const origins = this.arena.list(lane + LANE_ORIGINS, ORIGIN_IN_LANE);
    const saved = origins.map((origin) => this.origin(origin));
    const convoys = convoysOf(this.rule, lane).map((convoy) => this.convoy(convoy, origins));
    this.saved.lanes.push(convoys.length > 0 ? [key, saved, convoys] : [key, saved]);
  }

  private origin(origin: Origin): SavedOrigin {
    const { arena } = this;
    const serial = arena.getFloat(origin, ORIGIN_SERIAL);
    const forks = arena
      .list(origin + ORIGIN_FORKS, FORK_IN_ORIGIN)
      .filter((fork) => arena.get(fork, FORK_PLACE) !== IN_CONVOY)
      .map((fork) => this.fork(fork));
    const held = heldBy(arena, origin);
    return held ? [serial, forks, held.map(({ taken, end }) => [this.taken(taken), end])] : [serial, forks];
  }

  private fork(fork: Fork): SavedFork {
    const { arena, rule, indexes } = this;
    const place = rule.placeOf(fork);
    const taken = arena.get(fork, FORK_TAKEN);
    const count = arena.get(fork, FORK_COUNT);
    const { rounds, rivals } = tiesOf(arena, fork);
    const { station } = rule.automaton.takers[arena.get(taken, TAKEN_STEP)] as Taker;
    const pastNotNext = station.next[place.position] === place ? 0 : 1;
    if (!pastNotNext && rivals === null && rounds.length === 0)
      return [this.taken(taken), place.position, count];
    if (rivals && !indexes.has(rivals)) indexes.set(rivals, indexes.size);
    const family = rivals ? (indexes.get(rivals) as number) : -1;
    return [this.taken(taken), place.position, count, pastNotNext, family, rounds];
  }

  private convoy(convoy: Convoy, origins: readonly Origin[]): SavedConvoy {
    const { arena } = this;
    const positions = new Map(origins.map((origin, at) => [origin, at]));
    return {
      ripe: convoy.stretch.ripe,
      list: this.list(convoy.list),
      members: arena
        .list(convoy.members, 0)
        .map((member) => [
          positions.get(arena.get(member, FORK_ORIGIN)) as number,
          this.taken(arena.get(member, FORK_TAKEN)),
          convoy.gainOf(member),
        ]),
    };
  }

  private taken(last: Taken): number {
    const { arena, indexes, saved } = this;
    const unwritten: Taken[] = [];
    for (let node = last; node !== NONE && !indexes.has(node); node = arena.get(node, TAKEN_PARENT))
      unwritten.push(node);
    for (const node of unwritten.reverse()) {
      const span = notesOf(arena, node)?.span;
      const list = span ? this.list(span.list) : -1;
      indexes.set(node, saved.taken.length / TAKEN_FIELDS);
      saved.taken.push(
        this.table.indexOf(latestArrival(arena, node)),
        arena.get(node, TAKEN_STEP),
        indexes.get(arena.get(node, TAKEN_PARENT)) ?? -1,
        ownCount(arena, node),
        list,
        span?.from ?? -1,
        arena.get(node, TAKEN_MATCHED),
      );
    }
    return indexes.get(last) as number;
  }

  private list(list: readonly Arrival[]): number {
    let index = this.indexes.get(list);
    if (index === undefined) {
      index = this.saved.lists.push(list.map((arrival) => this.table.indexOf(arrival))) - 1;
      this.indexes.set(list, index);
    }
    return index;
  }
}
