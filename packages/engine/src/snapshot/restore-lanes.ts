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
  FORK_TAKEN,
  type Fork,
  firstFork,
  heldBy,
  LANE_SIZE,
  type Lane,
  ORIGIN_SERIAL,
  type Origin,
  tie,
} from "../state/lane.ts";
import { addSilence } from "../state/silences.ts";
import type { Store } from "../state/store.ts";
import {
  type Arrival,
  addTaken,
  annotate,
  firstOf,
  hold,
  release,
  TAKEN_MATCHED,
  TAKEN_SERIAL,
  TAKEN_STEP,
  TAKEN_TIME,
  type Taken,
} from "../state/taken.ts";
import { MATCHED, PAST_NOT_NEXT, type SavedLanes, type SavedRule, SPANS, TIED } from "./format.ts";

export function need<Value>(value: Value | null | undefined): Value {
  if (value === undefined || value === null) throw new Error("a part that it refers to is missing");
  return value;
}

/** One rule's lanes while they are read. */
class Reading {
  readonly rule: Rule;
  readonly lists: readonly Arrival[][];
  readonly families: Fork[][] = [];
  /** Of the lane at hand. */
  nodes: Taken[] = [];
  private readonly numbers: readonly number[];
  private at = 0;

  constructor(rule: Rule, lists: readonly Arrival[][], numbers: readonly number[]) {
    this.rule = rule;
    this.lists = lists;
    this.numbers = numbers;
  }

  next(): number {
    const number = this.numbers[this.at++];
    if (typeof number !== "number") throw new Error("its partial matches are cut short");
    return number;
  }

  node(): Taken {
    return need(this.nodes[this.next()]);
  }

  each<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.next(); count > 0; count--) items.push(read());
    return items;
  }
}

/** Rebuilds partial matches. Their timers are gathered first, since a queue takes them only in order. */
export class LaneReader {
  private readonly store: Store;
  private readonly arena: Arena;
  private readonly settlement: Settlement;
  private readonly arrivals: readonly Arrival[];
  private readonly timers: { timer: Timer; queue: DeadlineQueue; deadline: number }[] = [];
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
    const reading = new Reading(rule, lists, saved.lanes);
    for (const key of saved.keys) {
      const lane = addLane(arena, rule, key, hashKey(key));
      reading.nodes = [];
      for (let count = reading.next(); count > 0; count--) reading.nodes.push(this.node(reading));
      const origins = reading.each(() => this.origin(reading, lane));
      reading.each(() => this.convoy(reading, lane, origins));
      for (const origin of origins) this.date(rule, origin);
      for (const node of reading.nodes) release(arena, node);
      this.settlement.settle(rule, lane);
    }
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

  private node(reading: Reading): Taken {
    const { arena } = this;
    const arrival = need(this.arrivals[reading.next()]);
    const step = need(reading.rule.automaton.takers[reading.next()]);
    const parent = reading.next();
    const flags = reading.next();
    const span = flags & SPANS ? { list: need(reading.lists[reading.next()]), from: reading.next() } : null;
    const node = addTaken(
      arena,
      parent < 0 ? NONE : need(reading.nodes[parent]),
      step.index,
      arrival,
      span ? reading.next() : 1,
    );
    if (span) annotate(arena, node).span = span;
    if (flags & MATCHED) arena.set(node, TAKEN_MATCHED, 1);
    return node;
  }

  private origin(reading: Reading, lane: Lane): Origin {
    const { arena } = this;
    const origin = addOrigin(arena, lane, 0);
    reading.each(() => this.fork(reading, lane, origin));
    const held = reading.each(() => {
      const taken = hold(arena, reading.node());
      return { start: arena.getFloat(firstOf(arena, taken), TAKEN_SERIAL), taken, end: reading.next() };
    });
    if (held.length > 0) arena.setValue(origin, held);
    arena.add(lane, LANE_SIZE, held.length);
    return origin;
  }

  /** Gives an origin the serial and the window of its first event, once it has all its forks. */
  private date({ window }: Rule, origin: Origin): void {
    const { arena } = this;
    const fork = firstFork(arena, origin);
    const first = firstOf(
      arena,
      fork === NONE ? need(heldBy(arena, origin)?.[0]).taken : arena.get(fork, FORK_TAKEN),
    );
    arena.setFloat(origin, ORIGIN_SERIAL, arena.getFloat(first, TAKEN_SERIAL));
    if (window) this.setLater(origin, window, arena.getFloat(first, TAKEN_TIME) + window.duration);
  }

  private fork(reading: Reading, lane: Lane, origin: Origin): void {
    const { arena } = this;
    const taken = reading.node();
    const { next } = this.stationOf(reading.rule, taken);
    const written = need(next[reading.next()]);
    const count = reading.next();
    const flags = reading.next();
    const place = flags & PAST_NOT_NEXT ? need(written.afterNext) : written;
    if (place.index < 0) throw new Error("a partial match in it waits for nothing");
    const fork = addForkAt(arena, lane, place, origin, taken, count);
    const { queue } = place;
    if (queue)
      this.setLater(addForkTimer(arena, fork), queue, arena.getFloat(taken, TAKEN_TIME) + queue.duration);
    if (!(flags & TIED)) return;
    const family = reading.next();
    if (family >= 0) reading.families[family] ??= next.map(() => NONE);
    tie(
      arena,
      fork,
      place,
      reading.each(() => reading.next()),
      reading.families[family] ?? null,
    );
  }

  private convoy(reading: Reading, lane: Lane, origins: readonly Origin[]): void {
    const { rule } = reading;
    const ripe = reading.next() === 1;
    const list = need(reading.lists[reading.next()]);
    const members = reading.each(() => ({
      origin: need(origins[reading.next()]),
      taken: reading.node(),
      gain: reading.next(),
    }));
    const first = need(members[0]).taken;
    const station = this.stationOf(rule, first);
    const wanted = station.stretches.find((stretch) => stretch.ripe === ripe);
    const convoy = new Convoy(this.arena, rule, lane, wanted ?? stretchOf(station, ripe));
    convoy.list = list;
    for (const { origin, taken, gain } of members) convoy.join(origin, taken, gain);
    const time = list.at(-1)?.time ?? this.arena.getFloat(first, TAKEN_TIME);
    convoy.stretch.places.forEach(({ queue }, at) => {
      if (queue) this.setLater(need(convoy.timers[at]), queue, time + queue.duration);
    });
    if (!wanted) this.unwanted.push(convoy);
  }

  private stationOf(rule: Rule, taken: Taken): Station {
    return need(rule.automaton.takers[this.arena.get(taken, TAKEN_STEP)]).station;
  }
}
