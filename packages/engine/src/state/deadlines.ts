/**
 * Time only moves forward, so deadlines of one duration arrive sorted and wait in a plain list, where
 * setting and cancelling take constant time. A heap orders just the heads of those lists.
 */
import { type Arena, NONE } from "./arena.ts";
import { Heap } from "./heap.ts";

/** A timer's record opens with its link in a queue, which is an empty ring while it is not set. */
export type Timer = number;
export const TIMER_DEADLINE = 2;
export const TIMER_KIND = 4;
export const TIMER_OWNER = 5;
const TIMER_WORDS = 8;

/** The rule's window. The timer is the start of an origin's record, and its owner the lane. */
export const WINDOW = 0;
/** A step's `within` or `gap`. The owner is a fork. */
export const FORK_LIMIT = 1;
/** The same for all members of the convoy that is its value. */
export const CONVOY_LIMIT = 2;
export const SILENCE = 3;

export function addTimer(arena: Arena, kind: number, owner: number, value: unknown): Timer {
  const timer = arena.allocate(TIMER_WORDS);
  arena.emptyRing(timer);
  arena.set(timer, TIMER_KIND, kind);
  arena.set(timer, TIMER_OWNER, owner);
  arena.setValue(timer, value);
  return timer;
}

export function cancelTimer(arena: Arena, timer: Timer): void {
  arena.unlink(timer);
  arena.emptyRing(timer);
}

export function removeTimer(arena: Arena, timer: Timer): void {
  arena.unlink(timer);
  arena.setValue(timer, null);
  arena.free(timer, TIMER_WORDS);
}

/** Sets a timer to the deadline of one that is set. */
export function setTimerBeside(arena: Arena, timer: Timer, other: Timer): void {
  arena.setFloat(timer, TIMER_DEADLINE, arena.getFloat(other, TIMER_DEADLINE));
  arena.insertBefore(other, timer);
}

export class DeadlineQueue {
  readonly duration: number;
  users = 0;
  /** Its timers. It has a ring only while it is in the heap. */
  ring = NONE;
  /** Its rank in the heap, never after its first deadline. */
  rank = Infinity;
  private readonly owner: Deadlines;

  constructor(duration: number, owner: Deadlines) {
    this.duration = duration;
    this.owner = owner;
  }

  set(timer: Timer, now: number): void {
    this.setAt(timer, now + this.duration);
  }

  /** `deadline` must not be before any that is set here. */
  setAt(timer: Timer, deadline: number): void {
    const { arena } = this.owner;
    if (this.ring === NONE) this.owner.enlist(this, deadline);
    arena.setFloat(timer, TIMER_DEADLINE, deadline);
    arena.insertBefore(this.ring, timer);
  }
}

export class Deadlines {
  /** No deadline is before this. */
  soonest = Infinity;
  readonly arena: Arena;
  private readonly queues = new Map<number, DeadlineQueue>();
  private readonly heap = new Heap<DeadlineQueue>((a, b) => a.rank < b.rank);

  constructor(arena: Arena) {
    this.arena = arena;
  }

  acquire(duration: number): DeadlineQueue {
    let queue = this.queues.get(duration);
    if (!queue) {
      queue = new DeadlineQueue(duration, this);
      this.queues.set(duration, queue);
    }
    queue.users++;
    return queue;
  }

  /** Timers that are still set in it fire all the same. */
  release(queue: DeadlineQueue): void {
    if (--queue.users === 0) this.queues.delete(queue.duration);
  }

  enlist(queue: DeadlineQueue, rank: number): void {
    queue.ring = this.arena.allocateRing();
    queue.rank = rank;
    this.heap.push(queue);
    if (rank < this.soonest) this.soonest = rank;
  }

  /** The timer with the earliest deadline, if that is not after `time`. It stays set. */
  due(time: number): Timer {
    const { heap, arena } = this;
    while (heap.items.length > 0) {
      const queue = heap.items[0] as DeadlineQueue;
      const first = arena.next(queue.ring);
      if (first === queue.ring) {
        arena.freeRing(first);
        heap.pop().ring = NONE;
        continue;
      }
      const deadline = arena.getFloat(first, TIMER_DEADLINE);
      queue.rank = deadline;
      if (heap.items.length > 1) heap.replaceTop(queue);
      if (heap.items[0] !== queue) continue;
      this.soonest = deadline;
      return deadline <= time ? first : NONE;
    }
    this.soonest = Infinity;
    return NONE;
  }

  /** For when the arena has been cleared. */
  forgetTimers(): void {
    for (const queue of this.heap.items.splice(0)) queue.ring = NONE;
    this.soonest = Infinity;
  }
}
