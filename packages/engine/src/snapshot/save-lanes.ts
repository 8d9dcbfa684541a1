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
import { MATCHED, PAST_NOT_NEXT, type SavedLanes, type SavedRule, SPANS, TIED } from "./format.ts";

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
  const writer = new LaneWriter(arena, rule, table);
  for (const lane of rule.listLanes()) writer.write(lane);
  return writer.saved;
}

class LaneWriter {
  readonly saved: SavedLanes;
  private readonly arena: Arena;
  private readonly rule: Rule;
  private readonly table: ArrivalTable;
  private readonly out: number[] = [];
  private readonly lists = new Map<readonly Arrival[], number>();
  private readonly families = new Map<readonly Fork[], number>();
  /** The indexes of the nodes of the lane at hand. */
  private nodes = new Map<Taken, number>();

  constructor(arena: Arena, rule: Rule, table: ArrivalTable) {
    this.arena = arena;
    this.rule = rule;
    this.table = table;
    this.saved = { size: rule.size, keys: [], lists: [], lanes: this.out };
  }

  write(lane: Lane): void {
    const { arena, out } = this;
    const origins = arena.list(lane + LANE_ORIGINS, ORIGIN_IN_LANE);
    this.saved.keys.push(arena.getValue(lane));
    this.nodes = new Map();
    const nodeCount = out.push(0) - 1;
    for (const origin of origins) {
      for (const fork of this.forksOf(origin)) this.addNodes(arena.get(fork, FORK_TAKEN));
      for (const { taken } of heldBy(arena, origin) ?? []) this.addNodes(taken);
    }
    out[nodeCount] = this.nodes.size;
    this.each(origins, (origin) => {
      const apart = this.forksOf(origin).filter((fork) => arena.get(fork, FORK_PLACE) !== IN_CONVOY);
      this.each(apart, (fork) => this.fork(fork));
      this.each(heldBy(arena, origin) ?? [], ({ taken, end }) =>
        out.push(this.nodes.get(taken) as number, end),
      );
    });
    this.each(convoysOf(this.rule, lane), (convoy) => this.convoy(convoy, origins));
  }

  private each<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.out.push(items.length);
    for (const item of items) write(item);
  }

  private forksOf(origin: Origin): Fork[] {
    return this.arena.list(origin + ORIGIN_FORKS, FORK_IN_ORIGIN);
  }

  private nodeOf(fork: Fork): number {
    return this.nodes.get(this.arena.get(fork, FORK_TAKEN)) as number;
  }

  private fork(fork: Fork): void {
    const { arena, rule, out } = this;
    const place = rule.placeOf(fork);
    const { rounds, rivals } = tiesOf(arena, fork);
    const { station } = rule.automaton.takers[arena.get(arena.get(fork, FORK_TAKEN), TAKEN_STEP)] as Taker;
    const tied = rivals !== null || rounds.length > 0;
    const flags = (station.next[place.position] === place ? 0 : PAST_NOT_NEXT) | (tied ? TIED : 0);
    out.push(this.nodeOf(fork), place.position, arena.get(fork, FORK_COUNT), flags);
    if (tied) out.push(rivals ? indexIn(this.families, rivals) : -1, rounds.length, ...rounds);
  }

  private convoy(convoy: Convoy, origins: readonly Origin[]): void {
    const { arena, out } = this;
    const positions = new Map(origins.map((origin, at) => [origin, at]));
    out.push(Number(convoy.stretch.ripe), this.list(convoy.list));
    this.each(arena.list(convoy.members, 0), (member) => {
      out.push(
        positions.get(arena.get(member, FORK_ORIGIN)) as number,
        this.nodeOf(member),
        convoy.gainOf(member),
      );
    });
  }

  private addNodes(last: Taken): void {
    const { arena, nodes, out } = this;
    const unwritten: Taken[] = [];
    for (let node = last; node !== NONE && !nodes.has(node); node = arena.get(node, TAKEN_PARENT))
      unwritten.push(node);
    for (const node of unwritten.reverse()) {
      const span = notesOf(arena, node)?.span;
      const parent = nodes.get(arena.get(node, TAKEN_PARENT)) ?? -1;
      const flags = (arena.get(node, TAKEN_MATCHED) ? MATCHED : 0) | (span ? SPANS : 0);
      out.push(this.table.indexOf(latestArrival(arena, node)), arena.get(node, TAKEN_STEP), parent, flags);
      if (span) out.push(this.list(span.list), span.from, ownCount(arena, node));
      nodes.set(node, nodes.size);
    }
  }

  private list(list: readonly Arrival[]): number {
    const index = indexIn(this.lists, list);
    this.saved.lists[index] ??= list.map((arrival) => this.table.indexOf(arrival));
    return index;
  }
}

function indexIn<Item>(indexes: Map<Item, number>, item: Item): number {
  if (!indexes.has(item)) indexes.set(item, indexes.size);
  return indexes.get(item) as number;
}
