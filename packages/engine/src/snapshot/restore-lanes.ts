import { stretchOf } from "../automaton/automaton.ts";
import type { Settlement } from "../matching/settlement.ts";
import type { Rule } from "../rules/rule.ts";
import { addConvoy, type Convoy, disband } from "../state/convoy.ts";
import type { DeadlineQueue, Timer } from "../state/deadlines.ts";
import { type Fork, ForkTimer, Lane, NO_ROUNDS, type Origin, type Wait } from "../state/lane.ts";
import { type Arrival, Taken } from "../state/taken.ts";
import { type SavedConvoy, type SavedFork, type SavedLanes, TAKEN_FIELDS } from "./format.ts";

export function need<Value>(value: Value | null | undefined): Value {
  if (value === undefined || value === null) throw new Error("a part that it refers to is missing");
  return value;
}

/** Rebuilds partial matches. Their timers are gathered first, since a queue takes them only in order. */
export class LaneReader {
  private readonly arrivals: readonly Arrival[];
  private readonly settlement: Settlement;
  private readonly timers: { timer: Timer; queue: DeadlineQueue; deadline: number }[] = [];
  /** Of the events that start a partial match, by serial. */
  private readonly times = new Map<number, number>();
  /** Convoys that this engine would not have formed. */
  private readonly unwanted: Wait[] = [];

  constructor(arrivals: readonly Arrival[], settlement: Settlement) {
    this.arrivals = arrivals;
    this.settlement = settlement;
  }

  setLater(timer: Timer, queue: DeadlineQueue, deadline: number): void {
    if (!Number.isFinite(deadline)) throw new Error("a time in it is not a number");
    this.timers.push({ timer, queue, deadline });
  }

  finish(): void {
    for (const { timer, queue, deadline } of this.timers.sort((a, b) => a.deadline - b.deadline))
      queue.setAt(timer, deadline);
    for (const wait of this.unwanted) disband(wait);
  }

  read(rule: Rule, saved: SavedLanes): void {
    const lists = saved.lists.map((list) => list.map((arrival) => need(this.arrivals[arrival])));
    const nodes = this.nodes(rule, saved.taken, lists);
    for (const [key, savedOrigins, convoys] of saved.lanes) {
      const lane = Lane.of(rule, key);
      const families = new Map<number, (Fork | null)[]>();
      const origins = savedOrigins.map(([serial, forks, held]) => {
        const origin = lane.addOrigin(serial);
        const { window } = rule;
        if (window) this.setLater(origin, window, need(this.times.get(serial)) + window.duration);
        for (const fork of forks) this.fork(origin, need(nodes[fork[0]]), fork, families);
        origin.held =
          held?.map(([taken, end]) => ({ start: serial, taken: need(nodes[taken]).hold(), end })) ?? null;
        lane.size += held?.length ?? 0;
        return origin;
      });
      for (const convoy of convoys ?? []) this.convoy(lane, convoy, origins, nodes, need(lists[convoy.list]));
      if (origins.length === 0 || origins.some((origin) => origin.forks === null && !origin.held?.length)) {
        throw new Error("a partial match in it is empty");
      }
      this.settlement.account(lane);
    }
    for (const node of nodes) node.release();
  }

  private nodes(rule: Rule, fields: readonly number[], lists: readonly Arrival[][]): Taken[] {
    const nodes: Taken[] = [];
    for (let at = 0; at < fields.length; at += TAKEN_FIELDS) {
      const field = (offset: number): number => need(fields[at + offset]);
      const parent = field(2) < 0 ? null : need(nodes[field(2)]);
      const span = field(4) < 0 ? null : { list: need(lists[field(4)]), from: field(5) };
      const step = need(rule.automaton.takers[field(1)]);
      const node = Taken.after(parent, step, need(this.arrivals[field(0)]), field(3));
      node.span = span;
      if (parent === null) this.times.set(node.serial, node.time);
      node.matched = field(6) === 1;
      nodes.push(node);
    }
    return nodes;
  }

  private fork(origin: Origin, taken: Taken, saved: SavedFork, families: Map<number, (Fork | null)[]>): void {
    const [, position, count, pastNotNext, family = -1, rounds] = saved;
    const { next } = taken.step.station;
    const place = need(pastNotNext ? next[position]?.afterNext : next[position]);
    const { lane } = origin;
    const fork = lane.addFork(
      lane.waitAt(place),
      origin,
      taken,
      count,
      rounds?.length ? [...rounds] : NO_ROUNDS,
    );
    if (place.queue) this.setLater(new ForkTimer(fork), place.queue, taken.time + place.queue.duration);
    if (family < 0) return;
    fork.rivals = families.get(family) ?? next.map(() => null);
    fork.rivals[position] = fork;
    families.set(family, fork.rivals);
  }

  private convoy(
    lane: Lane,
    saved: SavedConvoy,
    origins: readonly Origin[],
    nodes: readonly Taken[],
    list: Arrival[],
  ): void {
    const first = need(nodes[need(saved.members[0])[1]]);
    const { station } = first.step;
    const wanted = station.stretches.find(({ ripe }) => ripe === saved.ripe);
    const wait = addConvoy(lane, wanted ?? stretchOf(station, saved.ripe));
    const convoy = wait.convoy as Convoy;
    convoy.list = list;
    for (const [origin, taken, gain] of saved.members) {
      lane.addFork(wait, need(origins[origin]), need(nodes[taken]), list.length - gain, NO_ROUNDS);
    }
    const { time } = list.at(-1) ?? first;
    convoy.stretch.places.forEach(({ queue }, at) => {
      if (queue) this.setLater(need(convoy.timers[at]), queue, time + queue.duration);
    });
    if (!wanted) this.unwanted.push(wait);
  }
}
