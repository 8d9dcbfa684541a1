import { type Station, stretchOf } from "../automaton/automaton.ts";
import type { Settlement } from "../matching/settlement.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { Convoy } from "../state/convoy.ts";
import { DeadlineQueue, type Timer } from "../state/deadlines.ts";
import { hashKey } from "../state/key-table.ts";
import {
  addForkAt,
  addForkTimer,
  addLane,
  addOrigin,
  type Fork,
  firstFork,
  heldBy,
  LANE_SIZE,
  type Lane,
  NO_ROUNDS,
  type Origin,
  tie,
} from "../state/lane.ts";
import { addSilence } from "../state/silences.ts";
import type { Store } from "../state/store.ts";
import {
  type Arrival,
  addTaken,
  annotate,
  hold,
  release,
  TAKEN_MATCHED,
  TAKEN_STEP,
  TAKEN_TIME,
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

export function need<Value>(value: Value | null | undefined): Value {
  if (value === undefined || value === null) throw new Error("a part that it refers to is missing");
  return value;
}

/** One rule's lanes while they are read. */
interface Reading {
  readonly rule: Rule;
  readonly nodes: readonly Taken[];
  readonly lists: readonly Arrival[][];
}

/** Rebuilds partial matches. Their timers are gathered first, since a queue takes them only in order. */
export class LaneReader {
  private readonly store: Store;
  private readonly arena: Arena;
  private readonly settlement: Settlement;
  private readonly arrivals: readonly Arrival[];
  private readonly timers: { timer: Timer; queue: DeadlineQueue; deadline: number }[] = [];
  /** Of the events that start a partial match, by serial. */
  private readonly times = new Map<number, number>();
  /** Convoys that this engine would not have formed. */
  private readonly unwanted: Convoy[] = [];

  constructor(store: Store, settlement: Settlement, arrivals: readonly Arrival[]) {
    this.store = store;
    this.arena = store.arena;
    this.settlement = settlement;
    this.arrivals = arrivals;
  }

  read(rule: Rule, saved: SavedLanes): void {
    const { arena } = this;
    const lists = saved.lists.map((list) => list.map((arrival) => need(this.arrivals[arrival])));
    const reading = { rule, lists, nodes: this.nodes(rule, saved.taken, lists) };
    for (const [key, savedOrigins, convoys] of saved.lanes) {
      const lane = addLane(arena, rule, key, hashKey(key));
      const origins = savedOrigins.map((origin) => this.origin(reading, lane, origin));
      for (const convoy of convoys ?? []) this.convoy(reading, lane, convoy, origins);
      if (
        origins.length === 0 ||
        origins.some((it) => firstFork(arena, it) === NONE && !heldBy(arena, it)?.length)
      ) {
        throw new Error("a partial match in it is empty");
      }
      this.settlement.settle(rule, lane);
    }
    for (const node of reading.nodes) release(arena, node);
  }

  readSilences(ledger: Ledger, saved: SavedRule["silences"]): void {
    // A queue of their own, since they may be from before `suppress` changed.
    const queue = new DeadlineQueue(0, this.store.deadlines);
    for (const [key, deadline] of saved) this.setLater(addSilence(this.arena, ledger, key), queue, deadline);
  }

  finish(): void {
    this.timers.sort((a, b) => a.deadline - b.deadline);
    for (const { timer, queue, deadline } of this.timers) queue.setAt(timer, deadline);
    for (const convoy of this.unwanted) convoy.disband();
    // Under a lower limit than before, a lane is trimmed when it next grows.
    this.settlement.overfull = null;
  }

  private setLater(timer: Timer, queue: DeadlineQueue, deadline: number): void {
    if (!Number.isFinite(deadline)) throw new Error("a time in it is not a number");
    this.timers.push({ timer, queue, deadline });
  }

  private nodes(rule: Rule, fields: readonly number[], lists: readonly Arrival[][]): Taken[] {
    const { arena } = this;
    const nodes: Taken[] = [];
    for (let at = 0; at < fields.length; at += TAKEN_FIELDS) {
      const field = (offset: number): number => need(fields[at + offset]);
      const arrival = need(this.arrivals[field(0)]);
      const parent = field(2) < 0 ? NONE : need(nodes[field(2)]);
      const node = addTaken(arena, parent, need(rule.automaton.takers[field(1)]).index, arrival, field(3));
      if (field(4) >= 0) annotate(arena, node).span = { list: need(lists[field(4)]), from: field(5) };
      if (parent === NONE) this.times.set(arrival.serial, arrival.time);
      arena.set(node, TAKEN_MATCHED, field(6));
      nodes.push(node);
    }
    return nodes;
  }

  private origin(reading: Reading, lane: Lane, [serial, forks, held]: SavedOrigin): Origin {
    const { arena } = this;
    const { window } = reading.rule;
    const origin = addOrigin(arena, lane, serial);
    if (window) this.setLater(origin, window, need(this.times.get(serial)) + window.duration);
    const families: Fork[][] = [];
    for (const fork of forks) this.fork(reading, lane, origin, fork, families);
    if (held) {
      const matches = held.map(([taken, end]) => ({
        start: serial,
        taken: hold(arena, need(reading.nodes[taken])),
        end,
      }));
      arena.setValue(origin, matches);
      arena.add(lane, LANE_SIZE, held.length);
    }
    return origin;
  }

  private fork(
    { rule, nodes }: Reading,
    lane: Lane,
    origin: Origin,
    saved: SavedFork,
    families: Fork[][],
  ): void {
    const { arena } = this;
    const [node, position, count, pastNotNext, family = -1, rounds] = saved;
    const taken = need(nodes[node]);
    const { next } = this.stationOf(rule, taken);
    const place = need(pastNotNext ? next[position]?.afterNext : next[position]);
    if (place.index < 0) throw new Error("a partial match in it waits for nothing");
    const fork = addForkAt(arena, lane, place, origin, taken, count);
    const { queue } = place;
    if (queue)
      this.setLater(addForkTimer(arena, fork), queue, arena.getFloat(taken, TAKEN_TIME) + queue.duration);
    if (family >= 0) families[family] ??= next.map(() => NONE);
    tie(arena, fork, place, rounds ?? NO_ROUNDS, families[family] ?? null);
  }

  private convoy(
    { rule, nodes, lists }: Reading,
    lane: Lane,
    saved: SavedConvoy,
    origins: readonly Origin[],
  ): void {
    const first = need(nodes[need(saved.members[0])[1]]);
    const station = this.stationOf(rule, first);
    const wanted = station.stretches.find(({ ripe }) => ripe === saved.ripe);
    const convoy = new Convoy(this.arena, rule, lane, wanted ?? stretchOf(station, saved.ripe));
    convoy.list = need(lists[saved.list]);
    for (const [origin, taken, gain] of saved.members)
      convoy.join(need(origins[origin]), need(nodes[taken]), gain);
    const time = convoy.list.at(-1)?.time ?? this.arena.getFloat(first, TAKEN_TIME);
    convoy.stretch.places.forEach(({ queue }, at) => {
      if (queue) this.setLater(need(convoy.timers[at]), queue, time + queue.duration);
    });
    if (!wanted) this.unwanted.push(convoy);
  }

  private stationOf(rule: Rule, taken: Taken): Station {
    return need(rule.automaton.takers[this.arena.get(taken, TAKEN_STEP)]).station;
  }
}
