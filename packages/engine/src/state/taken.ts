/** The events that partial matches hold: a tree in which each node points at its past, so a fork copies nothing. */
import { type Arena, NONE } from "./arena.ts";
import type { Arrival, EventLog } from "./event-log.ts";
import {
  TAKEN_BEFORE,
  TAKEN_FLAGS,
  TAKEN_HOLDERS,
  TAKEN_LENGTH,
  TAKEN_NOTES,
  TAKEN_NUMBER,
  TAKEN_PARENT,
  TAKEN_RUNS,
  TAKEN_SERIAL,
  TAKEN_STEP,
  TAKEN_TIME,
  TAKEN_WORDS,
  type Taken,
} from "./records.ts";
import type { Store } from "./store.ts";

/** What few nodes have. */
export class Notes {
  /** Set for a span: one node for the events of this log from the position `from` on. */
  log: EventLog | null = null;
  from = 0;
  /** The states of aggregates over the node's step, by slot, once something has asked for them. */
  folds: unknown[] | null = null;
  /** The members of `anyOf`s that were entered from here and have completed. */
  completed: readonly number[] | null = null;
  /** Whatever a trace keeps about it. */
  traced: unknown = null;
}

/** The caller holds the new node, and must release it. */
export function addTaken(store: Store, parent: Taken, step: number, arrival: Arrival): Taken {
  const node = store.allocate<Taken>(TAKEN_WORDS);
  const { ints, floats } = store;
  let before: number = parent;
  let length = 1;
  if (parent !== NONE) {
    (ints[parent + TAKEN_HOLDERS] as number)++;
    length += ints[parent + TAKEN_LENGTH] as number;
    if (ints[parent + TAKEN_STEP] === step) before = ints[parent + TAKEN_BEFORE] as number;
  }
  ints[node + TAKEN_PARENT] = parent;
  ints[node + TAKEN_BEFORE] = before;
  ints[node + TAKEN_STEP] = step;
  ints[node + TAKEN_LENGTH] = length;
  ints[node + TAKEN_HOLDERS] = 1;
  ints[node + TAKEN_RUNS] = 0;
  ints[node + TAKEN_FLAGS] = 0;
  ints[node + TAKEN_NOTES] = NONE;
  floats[(node + TAKEN_TIME) >> 1] = arrival.time;
  floats[(node + TAKEN_SERIAL) >> 1] = arrival.serial;
  floats[(node + TAKEN_NUMBER) >> 1] = Number.NaN;
  store.setValue(node, arrival.event);
  store.heldEvents++;
  return node;
}

/** As `addTaken`, for the events of a log from `from` to before `to`. */
export function addSpan(
  store: Store,
  parent: Taken,
  step: number,
  log: EventLog,
  from: number,
  to: number,
): Taken {
  const node = addTaken(store, parent, step, log.at(to - 1));
  const notes = annotate(store, node);
  store.add(node, TAKEN_LENGTH, to - from - 1);
  notes.log = holdLog(store, log);
  notes.from = from;
  return node;
}

export function hold(arena: Arena, node: Taken): Taken {
  arena.add(node, TAKEN_HOLDERS, 1);
  return node;
}

export function release(store: Store, node: Taken): void {
  if (node !== NONE && --(store.ints[node + TAKEN_HOLDERS] as number) === 0) free(store, node);
}

/** Frees a node that nothing holds, and the earlier ones that only it held. */
function free(store: Store, last: Taken): void {
  const { ints } = store;
  let node = last;
  do {
    const parent = ints[node + TAKEN_PARENT] as Taken;
    const notes = ints[node + TAKEN_NOTES] as number;
    if (notes !== NONE) releaseNotes(store, notes);
    store.setValue(node, null);
    store.free(node, TAKEN_WORDS);
    store.heldEvents--;
    node = parent;
  } while (node !== NONE && --(ints[node + TAKEN_HOLDERS] as number) === 0);
}

function releaseNotes(store: Store, record: number): void {
  const { log } = store.getValue<Notes>(record);
  if (log !== null) releaseLog(store, log);
  store.setValue(record, null);
  store.freeRing(record);
}

/** A loop's log counts as held for as long as a span or a cohort points into it. */
export function holdLog(store: Store, log: EventLog): EventLog {
  if (log.holders++ === 0) store.heldEvents += log.length;
  return log;
}

export function releaseLog(store: Store, log: EventLog): void {
  if (--log.holders === 0) store.heldEvents -= log.length;
}

export function notesOf(arena: Arena, node: Taken): Notes | null {
  const notes = arena.get(node, TAKEN_NOTES);
  return notes === NONE ? null : arena.getValue<Notes>(notes);
}

export function annotate(arena: Arena, node: Taken): Notes {
  if (arena.get(node, TAKEN_NOTES) === NONE) {
    const notes = arena.allocateRing();
    arena.setValue(notes, new Notes());
    arena.set(node, TAKEN_NOTES, notes);
  }
  return notesOf(arena, node) as Notes;
}

export function lengthOf(arena: Arena, node: Taken): number {
  return node === NONE ? 0 : arena.get(node, TAKEN_LENGTH);
}

export function ownCount(arena: Arena, node: Taken): number {
  return lengthOf(arena, node) - lengthOf(arena, arena.get(node, TAKEN_PARENT));
}

export function latestArrival(arena: Arena, node: Taken): Arrival {
  const serial = arena.getFloat(node, TAKEN_SERIAL);
  return { event: arena.getValue<object>(node), time: arena.getFloat(node, TAKEN_TIME), serial };
}

export function ownArrival(arena: Arena, node: Taken, at: number): Arrival {
  const notes = notesOf(arena, node);
  return notes?.log ? notes.log.at(notes.from + at) : latestArrival(arena, node);
}

export function firstArrival(arena: Arena, last: Taken): Arrival {
  let node = last;
  while (arena.get(node, TAKEN_PARENT) !== NONE)
    node = arena.get(node, TAKEN_BEFORE) || arena.get(node, TAKEN_PARENT);
  return ownArrival(arena, node, 0);
}

/** The latest node of a step. */
export function latestOf(arena: Arena, last: Taken, step: number): Taken {
  let node = last;
  while (node !== NONE && arena.get(node, TAKEN_STEP) !== step) node = arena.get(node, TAKEN_BEFORE);
  return node;
}

/** The node of the same step before this one. */
export function previousOf(arena: Arena, node: Taken): Taken {
  return latestOf(arena, arena.get(node, TAKEN_PARENT), arena.get(node, TAKEN_STEP));
}

/** Most events first, then earliest events, then earliest steps. */
export function compareTaken(arena: Arena, a: Taken, b: Taken): number {
  const length = lengthOf(arena, a);
  if (length !== lengthOf(arena, b)) return lengthOf(arena, b) - length;
  let byEvent = 0;
  let byStep = 0;
  // Backwards, so that the earliest difference is the last one seen.
  for (let position = length - 1, left = a, right = b; left !== right; position--) {
    const leftAt = position - lengthOf(arena, arena.get(left, TAKEN_PARENT));
    const rightAt = position - lengthOf(arena, arena.get(right, TAKEN_PARENT));
    byEvent = ownArrival(arena, left, leftAt).serial - ownArrival(arena, right, rightAt).serial || byEvent;
    byStep = arena.get(left, TAKEN_STEP) - arena.get(right, TAKEN_STEP) || byStep;
    if (leftAt === 0) left = arena.get(left, TAKEN_PARENT);
    if (rightAt === 0) right = arena.get(right, TAKEN_PARENT);
  }
  return byEvent || byStep;
}
