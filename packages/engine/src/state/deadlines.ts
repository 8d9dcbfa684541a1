/**
 * Time only moves forward, so deadlines of one duration arrive sorted and wait in a plain list, where
 * setting and cancelling take constant time. A heap orders just the heads of those lists.
 */
import { Heap } from "./heap.ts";

export class Timer {
  deadline = Number.NaN;
  /** Null unless the timer is set. */
  queue: DeadlineQueue | null = null;
  earlier: Timer | null = null;
  later: Timer | null = null;

  cancel(): void {
    const { queue, earlier, later } = this;
    if (queue === null) return;
    if (earlier === null) queue.first = later;
    else earlier.later = later;
    if (later === null) queue.last = earlier;
    else later.earlier = earlier;
    this.queue = this.earlier = this.later = null;
  }

  /** Sets this timer to the deadline of one that is set. */
  setBeside(other: Timer): void {
    (other.queue as DeadlineQueue).insert(this, other.deadline, other);
  }
}

export class DeadlineQueue {
  readonly duration: number;
  users = 0;
  first: Timer | null = null;
  last: Timer | null = null;
  /** Its rank in the heap, never after its first deadline; `Infinity` while it is not in the heap. */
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
    this.insert(timer, deadline, this.last);
    if (this.rank === Infinity) this.owner.enlist(this, deadline);
  }

  insert(timer: Timer, deadline: number, earlier: Timer | null): void {
    const later = earlier === null ? null : earlier.later;
    timer.deadline = deadline;
    timer.queue = this;
    timer.earlier = earlier;
    timer.later = later;
    if (earlier === null) this.first = timer;
    else earlier.later = timer;
    if (later === null) this.last = timer;
    else later.earlier = timer;
  }
}

export class Deadlines {
  /** No deadline is before this. */
  soonest = Infinity;
  private readonly queues = new Map<number, DeadlineQueue>();
  private readonly heap = new Heap<DeadlineQueue>((a, b) => a.rank < b.rank);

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
    queue.rank = rank;
    this.heap.push(queue);
    if (rank < this.soonest) this.soonest = rank;
  }

  /** The timer with the earliest deadline, if that is not after `time`. It stays set. */
  due(time: number): Timer | null {
    const { heap } = this;
    while (heap.items.length > 0) {
      const queue = heap.items[0] as DeadlineQueue;
      const { first } = queue;
      if (first === null) {
        heap.pop().rank = Infinity;
      } else if (first.deadline !== queue.rank) {
        queue.rank = first.deadline;
        heap.replaceTop(queue);
      } else {
        this.soonest = first.deadline;
        return first.deadline <= time ? first : null;
      }
    }
    this.soonest = Infinity;
    return null;
  }
}
