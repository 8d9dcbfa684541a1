/**
 * A heap of the waiting events that came out of order. In a real log that can be most of them, so it keeps
 * times in a flat array, and looks at the events themselves only for digits below the millisecond or a tie-breaker.
 */

export interface Waiting {
  readonly event: object;
  readonly time: number;
  /** What the time holds below the millisecond. */
  readonly fraction: number;
  readonly arrival: number;
}

export class Stragglers {
  readonly items: Waiting[] = [];
  /** For each item, its time and its arrival. */
  private keys = new Float64Array(64);
  /** Null while events of one time go by their arrival. */
  private precedesTied: ((a: Waiting, b: Waiting) => boolean) | null = null;

  /** Must agree with the order of arrival on all that is here now. */
  breakTiesWith(precedes: (a: Waiting, b: Waiting) => boolean): void {
    this.precedesTied = precedes;
  }

  push(item: Waiting): void {
    const { items } = this;
    if (2 * items.length === this.keys.length) this.resize(2 * this.keys.length);
    this.raise(item, items.push(item) - 1);
  }

  /** The hole at the top sinks to the bottom first, which takes one comparison a level and not two. */
  pop(): void {
    const { items, keys } = this;
    const last = items.pop() as Waiting;
    const { length } = items;
    if (length === 0) {
      if (keys.length > 4096) this.resize(64);
      return;
    }
    let at = 0;
    for (let below = 1; below < length; below = 2 * at + 1) {
      if (below + 1 < length) below += this.isSecondFirst(below);
      this.move(below, at);
      at = below;
    }
    this.raise(last, at);
  }

  /** 1 or 0, found without a branch, since no branch could be foreseen. */
  private isSecondFirst(at: number): number {
    const { keys, precedesTied, items } = this;
    const time = keys[2 * at] as number;
    const other = keys[2 * at + 2] as number;
    if (precedesTied !== null && time === other)
      return Number(precedesTied(items[at + 1] as Waiting, items[at] as Waiting));
    return (
      +(other < time) | (+(other === time) & +((keys[2 * at + 3] as number) < (keys[2 * at + 1] as number)))
    );
  }

  private raise(item: Waiting, from: number): void {
    const { keys, items, precedesTied } = this;
    const { time, arrival } = item;
    let at = from;
    while (at > 0) {
      const above = (at - 1) >> 1;
      const other = keys[2 * above] as number;
      if (time > other) break;
      if (
        time === other &&
        !(precedesTied?.(item, items[above] as Waiting) ?? arrival < (keys[2 * above + 1] as number))
      )
        break;
      this.move(above, at);
      at = above;
    }
    items[at] = item;
    keys[2 * at] = time;
    keys[2 * at + 1] = arrival;
  }

  private move(from: number, to: number): void {
    const { keys, items } = this;
    items[to] = items[from] as Waiting;
    keys[2 * to] = keys[2 * from] as number;
    keys[2 * to + 1] = keys[2 * from + 1] as number;
  }

  private resize(length: number): void {
    const keys = new Float64Array(length);
    keys.set(this.keys.subarray(0, 2 * this.items.length));
    this.keys = keys;
  }
}
