/** The events that partial matches hold: a tree in which each node points at its past, so a fork copies nothing. */
import type { Taker } from "../automaton/automaton.ts";

/** An event that some step has taken. */
export class Arrival {
  readonly event: object;
  readonly time: number;
  readonly serial: number;

  constructor(event: object, time: number, serial: number) {
    this.event = event;
    this.time = time;
    this.serial = serial;
  }
}

/** Several events in one node: those of a convoy's shared list from `from` on. */
export interface Span {
  readonly list: readonly Arrival[];
  readonly from: number;
}

export class Taken {
  /** The latest event. */
  readonly arrival: Arrival;
  readonly step: Taker;
  readonly parent: Taken | null;
  /** The nearest earlier node of another step, to step over a whole loop at once. */
  readonly before: Taken | null;
  /** Events held, here and in all earlier nodes. */
  readonly length: number;
  readonly span: Span | null;
  /** The states of aggregates over this step, by slot, once something has asked for them. */
  folds: unknown[] | null = null;
  /** Live forks that hold exactly these events. */
  forks = 0;
  matched = false;

  constructor(arrival: Arrival, step: Taker, parent: Taken | null, count: number, span: Span | null) {
    this.arrival = arrival;
    this.step = step;
    this.parent = parent;
    this.before = parent !== null && parent.step === step ? parent.before : parent;
    this.length = parent === null ? count : parent.length + count;
    this.span = span;
  }
}

export function ownCount(node: Taken): number {
  return node.parent === null ? node.length : node.length - node.parent.length;
}

export function ownArrival(node: Taken, at: number): Arrival {
  return node.span === null ? node.arrival : (node.span.list[node.span.from + at] as Arrival);
}

/** Each step's events, with the steps in the order that they first took one. */
export function eventsByStep(last: Taken): Record<string, object[]> {
  const events: Record<string, object[]> = {};
  const ends: Taken[] = [];
  for (let end: Taken | null = last; end !== null; end = end.before) ends.push(end);
  for (let at = ends.length - 1; at >= 0; at--) {
    const end = ends[at] as Taken;
    const { name, station } = end.step;
    const list = end.span === null && end.parent === end.before ? [end.arrival.event] : eventsOfLoop(end);
    if (station.groups.length > 0 && Object.hasOwn(events, name))
      for (const event of list) events[name]?.push(event);
    else setOwn(events, name, list);
  }
  return events;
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
