/**
 * Time mostly moves forward, so deadlines of one duration arrive sorted and wait in a plain list, where
 * setting and cancelling take constant time. A heap orders just the heads of those lists. The few deadlines
 * that come out of order wait in a heap of their own.
 */
import { type Arena, type Field, type Handle, NONE } from "./arena.ts";
import { Heap } from "./heap.ts";

/** A timer's record opens with its link in a queue, which is an empty ring while it is not set. */
export type Timer = Handle<"timer" | "start">;
const TIMER_LINK = 0 as Field<Timer>;
/** In place of the link, a timer that came out of order has this mark, and then its position in the heap. */
const OUT_OF_ORDER = -1;
const TIMER_POSITION = 1 as Field<Timer>;
export const TIMER_DEADLINE = 2 as Field<Timer>;
export const TIMER_KIND = 4 as Field<Timer, TimerKind>;
export const TIMER_OWNER = 5 as Field<Timer>;
const TIMER_WORDS = 8;

/** The rule's `within`. The timer is the beginning of a start's record. */
export const WINDOW = 0;
/** A step's `within` or `gap`. The owner is a run. */
export const RUN_LIMIT = 1;
/** The record of a loop's end, which is laid out as a start's and never set. */
export const LOOP_END = 2;
/** The timer's value knows what to do. */
export const ALARM = 3;
export type TimerKind = typeof WINDOW | typeof RUN_LIMIT | typeof LOOP_END | typeof ALARM;

export class DeadlineQueue {
  readonly duration: number;
  users = 0;
  /** Its timers. It has a ring only while it is in the heap. */
  ring: number = NONE;
  /** Its rank in the heap, never after its first deadline. */
  rank = Infinity;
  /** The deadline last set. */
  latest = -Infinity;
  readonly owner: Deadlines;

  constructor(duration: number, owner: Deadlines) {
    this.duration = duration;
    this.owner = owner;
  }

  set(timer: Timer, deadline: number): void {
    const { arena } = this.owner;
    arena.setFloat(timer, TIMER_DEADLINE, deadline);
    if (this.ring === NONE) this.owner.enlist(this, deadline);
    else if (deadline < this.latest) {
      this.owner.strict.setOutOfOrder(timer);
      return;
    }
    this.latest = deadline;
    arena.insertBefore(this.ring, timer);
  }
}

export class Deadlines {
  /** No deadline is before this. */
  soonest = Infinity;
  readonly arena: Arena;
  /** Keeps the timers that came out of order: this one, or the one that it was made beside. */
  readonly strict: Deadlines;
  private readonly queues = new Map<number, DeadlineQueue>();
  private readonly heap = new Heap<DeadlineQueue>((a, b) => a.rank < b.rank);
  private readonly outOfOrder: Heap<Timer>;

  constructor(arena: Arena, strict?: Deadlines) {
    this.arena = arena;
    this.strict = strict ?? this;
    this.outOfOrder = new Heap<Timer>(
      (a, b) => arena.getFloat(a, TIMER_DEADLINE) < arena.getFloat(b, TIMER_DEADLINE),
      (timer, position) => arena.set(timer, TIMER_POSITION, position),
    );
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

  /** A timer that is not set. */
  addTimer(kind: TimerKind, owner: number, value: unknown): Timer {
    const { arena } = this;
    const timer = arena.allocate<Timer>(TIMER_WORDS);
    arena.emptyRing(timer);
    arena.set(timer, TIMER_KIND, kind);
    arena.set(timer, TIMER_OWNER, owner);
    arena.setValue(timer, value);
    return timer;
  }

  cancel(timer: Timer): void {
    const { arena } = this;
    if (arena.next(timer) === OUT_OF_ORDER) this.strict.outOfOrder.removeAt(arena.get(timer, TIMER_POSITION));
    else arena.unlink(timer);
    arena.emptyRing(timer);
  }

  removeTimer(timer: Timer): void {
    this.cancel(timer);
    this.arena.setValue(timer, null);
    this.arena.free(timer, TIMER_WORDS);
  }

  enlist(queue: DeadlineQueue, rank: number): void {
    queue.ring = this.arena.allocateRing();
    queue.rank = rank;
    this.heap.push(queue);
    if (rank < this.soonest) this.soonest = rank;
  }

  setOutOfOrder(timer: Timer): void {
    this.arena.set(timer, TIMER_LINK, OUT_OF_ORDER);
    this.outOfOrder.push(timer);
    this.soonest = Math.min(this.soonest, this.arena.getFloat(timer, TIMER_DEADLINE));
  }

  /** The timer with the earliest deadline, if that is not after `time`. It stays set. */
  due(time: number): Timer {
    let first = this.firstInOrder();
    const { items } = this.outOfOrder;
    if (items.length > 0) {
      const deadline = this.arena.getFloat(items[0] as Timer, TIMER_DEADLINE);
      if (deadline < this.soonest) {
        this.soonest = deadline;
        first = items[0] as Timer;
      }
    }
    return this.soonest <= time ? first : NONE;
  }

  /** For when the arena has been cleared. */
  forgetTimers(): void {
    for (const queue of this.heap.items.splice(0)) queue.ring = NONE;
    this.outOfOrder.items.length = 0;
    this.soonest = Infinity;
  }

  /** Also sets `soonest` to its deadline. */
  private firstInOrder(): Timer {
    const { heap, arena } = this;
    while (heap.items.length > 0) {
      const queue = heap.items[0] as DeadlineQueue;
      const first = arena.first(queue.ring, TIMER_LINK);
      if (first === NONE) {
        arena.freeRing(queue.ring);
        heap.pop().ring = NONE;
        continue;
      }
      const deadline = arena.getFloat(first, TIMER_DEADLINE);
      queue.rank = deadline;
      if (heap.items.length > 1) heap.replaceTop(queue);
      if (heap.items[0] !== queue) continue;
      this.soonest = deadline;
      return first;
    }
    this.soonest = Infinity;
    return NONE;
  }
}
