import type { Core } from "../matching/core.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import type { Convoy } from "../state/convoy.ts";
import type { Fork, Lane, Origin, Wait } from "../state/lane.ts";
import { type Arrival, ownCount, type Taken } from "../state/taken.ts";
import type { TimeOrder } from "../time/time-order.ts";
import {
  type SavedConvoy,
  type SavedEngine,
  type SavedFork,
  type SavedLanes,
  type SavedOrigin,
  type SavedRule,
  SNAPSHOT_VERSION,
  TAKEN_FIELDS,
} from "./format.ts";
import { encodeValue } from "./values.ts";

export function saveEngine(core: Core, order: TimeOrder, events: number, ended: boolean): SavedEngine {
  const table = new EventTable();
  const rules = [...core.rules.ledgers.values()].map((ledger) => saveRule(ledger, table));
  return {
    format: "weir-snapshot",
    version: SNAPSHOT_VERSION,
    serial: core.cursor.serial,
    watermark: `${order.watermark}`,
    highest: `${order.highest}`,
    ended,
    counts: { events, late: order.late, errors: core.outbox.errors },
    buffer: order.waiting().map(({ event, time }) => [table.addEvent(event), time]),
    events: table.events,
    encoded: table.encoded,
    arrivals: table.arrivals,
    rules,
  };
}

function saveRule(ledger: Ledger, table: EventTable): SavedRule {
  const { partialMatches: _, ...counts } = ledger.counters();
  const { current, definition } = ledger;
  const silences = [...(ledger.silences?.values() ?? [])];
  return {
    id: ledger.id,
    counts,
    ids: ledger.ids.save(),
    lastMatchAt: `${ledger.lastMatchAt}`,
    silences: silences.map(({ key, deadline }) => [key, deadline]),
    ...(definition === null && { removed: true }),
    ...(definition && (current?.size || silences.length > 0) && { document: definition.document }),
    ...(current?.size && { current: new LaneWriter(table).write(current) }),
    draining: ledger.draining.map((rule) => ({
      document: rule.definition.document,
      ...new LaneWriter(table).write(rule),
    })),
  };
}

class EventTable {
  readonly events: unknown[] = [];
  readonly encoded: number[] = [];
  readonly arrivals: number[] = [];
  private readonly indexes = new Map<number, number>();

  addEvent(event: object): number {
    const saved = encodeValue(event);
    if (saved !== event) this.encoded.push(this.events.length);
    return this.events.push(saved) - 1;
  }

  indexOf({ event, time, serial }: Arrival): number {
    let index = this.indexes.get(serial);
    if (index === undefined) {
      index = this.indexes.size;
      this.indexes.set(serial, index);
      this.arrivals.push(this.addEvent(event), time, serial);
    }
    return index;
  }
}

class LaneWriter {
  private readonly saved: SavedLanes = { size: 0, taken: [], lists: [], lanes: [] };
  private readonly table: EventTable;
  /** Of the nodes, lists and families of the lane at hand: nothing is shared between lanes. */
  private indexes = new Map<object, number>();

  constructor(table: EventTable) {
    this.table = table;
  }

  write(rule: Rule): SavedLanes {
    this.saved.size = rule.size;
    for (let lane = rule.lanes; lane !== null; lane = lane.afterInRule) {
      this.indexes = new Map();
      const origins: Origin[] = [];
      for (let origin = lane.oldest; origin !== null; origin = origin.newer) origins.push(origin);
      const saved = origins.map((origin) => this.origin(origin));
      this.saved.lanes.push(
        rule.hasConvoys ? [lane.key, saved, this.convoys(lane, origins)] : [lane.key, saved],
      );
    }
    return this.saved;
  }

  private origin({ serial, forks: first, held }: Origin): SavedOrigin {
    const forks: SavedFork[] = [];
    for (let fork = first; fork !== null; fork = fork.afterInOrigin)
      if (!fork.wait?.convoy) forks.push(this.fork(fork));
    return held ? [serial, forks, held.map(({ taken, end }) => [this.taken(taken), end])] : [serial, forks];
  }

  private fork({ taken, wait, count, rounds, rivals }: Fork): SavedFork {
    const { place } = wait as Wait;
    const pastNotNext = taken.step.station.next[place.position] === place ? 0 : 1;
    if (!pastNotNext && rivals === null && rounds.length === 0)
      return [this.taken(taken), place.position, count];
    if (rivals && !this.indexes.has(rivals)) this.indexes.set(rivals, this.indexes.size);
    const family = rivals ? (this.indexes.get(rivals) as number) : -1;
    return [this.taken(taken), place.position, count, pastNotNext, family, rounds];
  }

  private convoys(lane: Lane, origins: readonly Origin[]): SavedConvoy[] {
    const positions = new Map(origins.map((origin, at) => [origin, at]));
    const convoys: SavedConvoy[] = [];
    for (let wait = lane.waits; wait !== null; wait = wait.next) {
      const convoy: Convoy | null = wait.convoy;
      if (convoy === null) continue;
      const members: SavedConvoy["members"] = [];
      for (let member = wait.first; member !== null; member = member.after) {
        members.push([
          positions.get(member.origin) as number,
          this.taken(member.taken),
          convoy.gainOf(member),
        ]);
      }
      convoys.push({ ripe: convoy.stretch.ripe, list: this.list(convoy.list), members });
    }
    return convoys;
  }

  private taken(last: Taken): number {
    const { indexes, saved } = this;
    const unwritten: Taken[] = [];
    for (let node: Taken | null = last; node !== null && !indexes.has(node); node = node.parent)
      unwritten.push(node);
    for (const node of unwritten.reverse()) {
      const { step, parent, span, matched } = node;
      const parentIndex = parent ? (indexes.get(parent) as number) : -1;
      const list = span ? this.list(span.list) : -1;
      indexes.set(node, saved.taken.length / TAKEN_FIELDS);
      saved.taken.push(
        this.table.indexOf(node),
        step.index,
        parentIndex,
        ownCount(node),
        list,
        span?.from ?? -1,
        +matched,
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
