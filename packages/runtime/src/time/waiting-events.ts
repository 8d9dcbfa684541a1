export const MAX_WAITING_BYTES = 64 * 2 ** 20;

interface Waiting<Item> {
  item: Item;
  time: number;
  arrival: number;
  bytes: number;
}

/** Events that are ahead of their turn, in a binary heap: by time, and equal times by arrival. */
export class WaitingEvents<Item> {
  readonly #heap: Waiting<Item>[] = [];
  #arrivals = 0;
  #bytes = 0;

  get count(): number {
    return this.#heap.length;
  }

  /** In bytes. The host decides what to do when none is left. */
  get room(): number {
    return MAX_WAITING_BYTES - this.#bytes;
  }

  /** `Infinity` if none waits. */
  get earliest(): number {
    return this.#heap.length > 0 ? (this.#heap[0] as Waiting<Item>).time : Number.POSITIVE_INFINITY;
  }

  add(item: Item, time: number, bytes: number): void {
    const heap = this.#heap;
    const added = { item, time, arrival: this.#arrivals++, bytes };
    let at = heap.length;
    for (
      let parent = (at - 1) >> 1;
      at > 0 && compare(added, heap[parent] as Waiting<Item>) < 0;
      parent = (at - 1) >> 1
    ) {
      heap[at] = heap[parent] as Waiting<Item>;
      at = parent;
    }
    heap[at] = added;
    this.#bytes += bytes;
  }

  /** Takes out the earliest. One must be waiting. */
  shift(): { item: Item; time: number } {
    const heap = this.#heap;
    const first = heap[0] as Waiting<Item>;
    const last = heap.pop() as Waiting<Item>;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      const right = heap[child + 1];
      if (right && compare(right, heap[child] as Waiting<Item>) < 0) child++;
      if (compare(last, heap[child] as Waiting<Item>) < 0) break;
      heap[at] = heap[child] as Waiting<Item>;
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    this.#bytes -= first.bytes;
    return first;
  }

  inOrder(): { item: Item; time: number }[] {
    return this.#heap.toSorted(compare).map(({ item, time }) => ({ item, time }));
  }
}

function compare(a: Waiting<unknown>, b: Waiting<unknown>): number {
  return a.time - b.time || a.arrival - b.arrival;
}
