import { Stragglers, type Waiting } from "./stragglers.ts";

/** Events that wait for their turn. Most come in order and need only a queue; the stragglers go in a heap. */
export class ReorderBuffer {
  size = 0;
  private inOrder: (Waiting | null)[] = [];
  private head = 0;
  private readonly stragglers = new Stragglers();
  private readonly byAll = (a: Waiting, b: Waiting): boolean => this.precedes(a, b);
  private readonly compareTied: ((a: object, b: object) => number) | null;
  private arrivals = 0;

  constructor(compareTied: ((a: object, b: object) => number) | null) {
    this.compareTied = compareTied;
    if (compareTied !== null) this.stragglers.breakTiesWith(this.byAll);
  }

  add(event: object, time: number, fraction: number): void {
    const { inOrder } = this;
    const waiting = { event, time, fraction, arrival: this.arrivals++ };
    this.size++;
    if (fraction !== 0) this.stragglers.breakTiesWith(this.byAll);
    if (this.head < inOrder.length && this.precedes(waiting, inOrder[inOrder.length - 1] as Waiting))
      this.stragglers.push(waiting);
    else inOrder.push(waiting);
  }

  /** There must be one. */
  first(): Waiting {
    const { items } = this.stragglers;
    if (this.head === this.inOrder.length) return items[0] as Waiting;
    const queued = this.inOrder[this.head] as Waiting;
    return items.length > 0 && this.precedes(items[0] as Waiting, queued) ? (items[0] as Waiting) : queued;
  }

  /** Takes what `first` gave. */
  remove(first: Waiting): void {
    this.size--;
    if (this.head === this.inOrder.length || this.inOrder[this.head] !== first) {
      this.stragglers.pop();
      return;
    }
    this.inOrder[this.head++] = null;
    if (this.head < 1024 || 2 * this.head < this.inOrder.length) return;
    this.inOrder = this.inOrder.slice(this.head);
    this.head = 0;
  }

  /** In the order of their arrival. */
  list(): Waiting[] {
    return (this.inOrder.slice(this.head) as Waiting[])
      .concat(this.stragglers.items)
      .sort((a, b) => a.arrival - b.arrival);
  }

  private precedes(a: Waiting, b: Waiting): boolean {
    if (a.time !== b.time) return a.time < b.time;
    if (a.fraction !== b.fraction) return a.fraction < b.fraction;
    return (this.compareTied?.(a.event, b.event) || a.arrival - b.arrival) < 0;
  }
}
