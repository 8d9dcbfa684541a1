/** The events that partial matches hold: a tree in which each node points at its past, so a fork copies nothing. */
import type { Taker } from "../automaton/automaton.ts";
import { Pool, UNUSED } from "./pool.ts";

/** An event that some step has taken. */
export interface Arrival {
  readonly event: object;
  readonly time: number;
  readonly serial: number;
}

/** Several events in one node: those of a convoy's shared list from `from` on. */
export interface Span {
  readonly list: readonly Arrival[];
  readonly from: number;
}

const spare = new Pool<Taken>();

/** As an `Arrival`, it is the latest event. */
export class Taken implements Arrival {
  step: Taker = UNUSED;
  event: object = UNUSED;
  time = Number.NaN;
  serial = 0;
  parent: Taken | null = null;
  /** The nearest earlier node of another step, to step over a whole loop at once. */
  before: Taken | null = null;
  /** Events held, here and in all earlier nodes. */
  length = 0;
  span: Span | null = null;
  /** The states of aggregates over this step, by slot, once something has asked for them. */
  folds: unknown[] | null = null;
  /** Live forks that hold exactly these events. */
  forks = 0;
  matched = false;
  /** The forks, later nodes and matches that need it. */
  private holders = 0;

  /** The caller holds the new node, and must release it. */
  static after(parent: Taken | null, step: Taker, arrival: Arrival, count: number): Taken {
    const node = spare.take() ?? new Taken();
    node.step = step;
    node.event = arrival.event;
    node.time = arrival.time;
    node.serial = arrival.serial;
    node.length = count;
    node.holders = 1;
    if (parent === null) return node;
    node.parent = parent.hold();
    node.before = parent.step === step ? parent.before : parent;
    node.length += parent.length;
    return node;
  }

  hold(): this {
    this.holders++;
    return this;
  }

  release(): void {
    for (let node: Taken | null = this; node !== null && --node.holders === 0; ) {
      const parent: Taken | null = node.parent;
      node.step = node.event = UNUSED;
      node.parent = node.before = node.span = node.folds = null;
      node.matched = false;
      spare.give(node);
      node = parent;
    }
  }
}

export function firstOf(last: Taken): Taken {
  let node = last;
  while (node.parent !== null) node = node.before ?? node.parent;
  return node;
}

export function ownCount(node: Taken): number {
  return node.parent === null ? node.length : node.length - node.parent.length;
}

export function ownArrival(node: Taken, at: number): Arrival {
  return node.span === null ? node : (node.span.list[node.span.from + at] as Arrival);
}

/** Each step's events, with the steps in the order that they first took one. */
export function eventsByStep(last: Taken): Record<string, object[]> {
  const events: Record<string, object[]> = {};
  if (last.before === null) {
    addEvents(events, last);
    return events;
  }
  const ends = new Array<Taken>(countEnds(last));
  let at = ends.length;
  for (let end: Taken | null = last; end !== null; end = end.before) ends[--at] = end;
  for (; at < ends.length; at++) addEvents(events, ends[at] as Taken);
  return events;
}

function countEnds(last: Taken): number {
  let count = 0;
  for (let end: Taken | null = last; end !== null; end = end.before) count++;
  return count;
}

function addEvents(events: Record<string, object[]>, end: Taken): void {
  const { name, repeatsInRounds } = end.step;
  const list = end.span === null && end.parent === end.before ? [end.event] : eventsOfLoop(end);
  if (repeatsInRounds && Object.hasOwn(events, name)) for (const event of list) events[name]?.push(event);
  else setOwn(events, name, list);
}

function eventsOfLoop(end: Taken): object[] {
  let at = end.length - (end.before?.length ?? 0);
  const list = new Array<object>(at);
  for (let node = end; at > 0; node = node.parent as Taken) {
    for (let own = ownCount(node) - 1; own >= 0; own--) list[--at] = ownArrival(node, own).event;
  }
  return list;
}

/** Assigns as `JSON.parse` does: `__proto__` is a name like any other. */
export function setOwn(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Most events first, then earliest events, then earliest steps. */
export function compareTaken(a: Taken, b: Taken): number {
  if (a.length !== b.length) return b.length - a.length;
  let byEvent = 0;
  let byStep = 0;
  let left: Taken | null = a;
  let right: Taken | null = b;
  // Backwards, so that the earliest difference is the last one seen.
  for (let position = a.length - 1; left !== right && left !== null && right !== null; position--) {
    const leftAt: number = position - (left.parent?.length ?? 0);
    const rightAt: number = position - (right.parent?.length ?? 0);
    byEvent = ownArrival(left, leftAt).serial - ownArrival(right, rightAt).serial || byEvent;
    byStep = left.step.index - right.step.index || byStep;
    if (leftAt === 0) left = left.parent;
    if (rightAt === 0) right = right.parent;
  }
  return byEvent || byStep;
}

/** The latest node of a step. */
export function latestOf(last: Taken | null, stepIndex: number): Taken | null {
  let node = last;
  while (node !== null && node.step.index !== stepIndex) node = node.before;
  return node;
}
