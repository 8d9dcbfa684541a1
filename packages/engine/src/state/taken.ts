/** The events that partial matches hold: a tree in which each node points at its past, so a fork copies nothing. */
import { type Arena, NONE } from "./arena.ts";

/** An event that some step has taken. */
export interface Arrival {
  readonly event: object;
  readonly time: number;
  readonly serial: number;
}

/** A node's record. Its value, time and serial are those of its latest event. */
export type Taken = number;
export const TAKEN_PARENT = 0;
/** The nearest earlier node of another step, to step over a whole loop at once. */
export const TAKEN_BEFORE = 1;
/** The index of the step. */
export const TAKEN_STEP = 2;
/** Events held, here and in all earlier nodes. */
export const TAKEN_LENGTH = 3;
/** The forks, later nodes and matches that need it. */
const TAKEN_HOLDERS = 4;
/** Live forks that hold exactly these events. */
export const TAKEN_FORKS = 5;
export const TAKEN_MATCHED = 6;
/** A record whose value is the node's `Notes`, if it has any. */
const TAKEN_NOTES = 7;
export const TAKEN_TIME = 8;
export const TAKEN_SERIAL = 10;
/** The field of the event that later steps compare with, if it is a number; otherwise NaN. */
export const TAKEN_NUMBER = 12;
const TAKEN_WORDS = 14;

/** What few nodes have. */
export class Notes {
  /** Several events in one node: those of a convoy's shared list from `from` on. */
  span: { readonly list: readonly Arrival[]; readonly from: number } | null = null;
  /** The states of aggregates over the node's step, by slot, once something has asked for them. */
  readonly folds: unknown[] = [];
  /** Whatever a trace keeps about it. */
  traced: unknown = null;
}

/** The caller holds the new node, and must release it. */
export function addTaken(arena: Arena, parent: Taken, step: number, arrival: Arrival, count: number): Taken {
  const node = arena.allocate(TAKEN_WORDS);
  let before = parent;
  let length = count;
  if (parent !== NONE) {
    hold(arena, parent);
    length += arena.get(parent, TAKEN_LENGTH);
    if (arena.get(parent, TAKEN_STEP) === step) before = arena.get(parent, TAKEN_BEFORE);
  }
  arena.set(node, TAKEN_PARENT, parent);
  arena.set(node, TAKEN_BEFORE, before);
  arena.set(node, TAKEN_STEP, step);
  arena.set(node, TAKEN_LENGTH, length);
  arena.set(node, TAKEN_HOLDERS, 1);
  arena.set(node, TAKEN_FORKS, 0);
  arena.set(node, TAKEN_MATCHED, 0);
  arena.set(node, TAKEN_NOTES, NONE);
  arena.setFloat(node, TAKEN_TIME, arrival.time);
  arena.setFloat(node, TAKEN_SERIAL, arrival.serial);
  arena.setFloat(node, TAKEN_NUMBER, Number.NaN);
  arena.setValue(node, arrival.event);
  return node;
}

export function hold(arena: Arena, node: Taken): Taken {
  arena.add(node, TAKEN_HOLDERS, 1);
  return node;
}

export function release(arena: Arena, last: Taken): void {
  for (let node = last; node !== NONE && arena.add(node, TAKEN_HOLDERS, -1) === 0; ) {
    const parent = arena.get(node, TAKEN_PARENT);
    const notes = arena.get(node, TAKEN_NOTES);
    if (notes !== NONE) {
      arena.setValue(notes, null);
      arena.freeRing(notes);
    }
    arena.setValue(node, null);
    arena.free(node, TAKEN_WORDS);
    node = parent;
  }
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
  const span = notesOf(arena, node)?.span;
  return span ? (span.list[span.from + at] as Arrival) : latestArrival(arena, node);
}

export function firstOf(arena: Arena, last: Taken): Taken {
  let node = last;
  while (arena.get(node, TAKEN_PARENT) !== NONE)
    node = arena.get(node, TAKEN_BEFORE) || arena.get(node, TAKEN_PARENT);
  return node;
}

/** The latest node of a step. */
export function latestOf(arena: Arena, last: Taken, step: number): Taken {
  let node = last;
  while (node !== NONE && arena.get(node, TAKEN_STEP) !== step) node = arena.get(node, TAKEN_BEFORE);
  return node;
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
