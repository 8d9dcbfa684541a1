import type { EventData } from "@weir/engine";
import { weigh } from "@weir/events";

export const MAX_WAITING_BYTES = 64 * 2 ** 20;
const BYTES_BESIDE_EVENT = 64;

interface Waiting {
  time: number;
  arrival: number;
  event: EventData;
}

/** Events that are ahead of their turn, in a binary heap: by time, and equal times by arrival. */
export class WaitingEvents {
  readonly #heap: Waiting[] = [];
  #arrivals = 0;
  #bytes = 0;

  static sizeOf(event: EventData): number {
    return weigh(event) + BYTES_BESIDE_EVENT;
  }

  get count(): number {
    return this.#heap.length;
  }

  get room(): number {
    return MAX_WAITING_BYTES - this.#bytes;
  }

  /** `Infinity` if none waits. */
  get earliest(): number {
    return this.#heap.length > 0 ? (this.#heap[0] as Waiting).time : Number.POSITIVE_INFINITY;
  }

  add(event: EventData, time: number): void {
    const heap = this.#heap;
    const added = { time, arrival: this.#arrivals++, event };
    let at = heap.length;
    for (
      let parent = (at - 1) >> 1;
      at > 0 && compare(added, heap[parent] as Waiting) < 0;
      parent = (at - 1) >> 1
    ) {
      heap[at] = heap[parent] as Waiting;
      at = parent;
    }
    heap[at] = added;
    this.#bytes += WaitingEvents.sizeOf(event);
  }

  /** Takes out the earliest. One must be waiting. */
  shift(): Waiting {
    const heap = this.#heap;
    const first = heap[0] as Waiting;
    const last = heap.pop() as Waiting;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      const right = heap[child + 1];
      if (right && compare(right, heap[child] as Waiting) < 0) child++;
      if (compare(last, heap[child] as Waiting) < 0) break;
      heap[at] = heap[child] as Waiting;
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    this.#bytes -= WaitingEvents.sizeOf(first.event);
    return first;
  }

  inOrder(): [EventData, number][] {
    return this.#heap.toSorted(compare).map(({ event, time }) => [event, time]);
  }
}

function compare(a: Waiting, b: Waiting): number {
  return a.time - b.time || a.arrival - b.arrival;
}
