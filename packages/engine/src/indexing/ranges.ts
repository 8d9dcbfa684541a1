/**
 * Ranges of numbers in flat arrays, sorted by their lower ends, with one array for each class of width. The
 * ranges that hold a number start at most one width below it, so a binary search and a short walk find them.
 * One array for all would not do: a single wide range would make every walk a long one.
 */

/** Both ends belong to the range. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

const float = new Float64Array(1);
const bits = new BigInt64Array(float.buffer);

/** The least number above a finite one, which turns an open end into a closed one. */
export function justAbove(number: number): number {
  float[0] = number + 0;
  bits[0] = (bits[0] as bigint) + (number < 0 ? -1n : 1n);
  return float[0];
}

/** More than the range is wide, in powers of 8. It is negative for a range that has no lower end. */
export function widthClass({ low, high }: Range): number {
  if (low === -Infinity) return low;
  return 8 ** Math.ceil(Math.log2(Math.max(high - low, 2 ** -60) * 1.01) / 3);
}

export class Ranges<Item> {
  /** -1 for ranges with no lower end. They are stored mirrored, and so have one. */
  readonly sign: number;
  readonly width: number;
  /** The lower and the upper end of each range, in turn. */
  readonly ends: number[] = [];
  readonly items: Item[] = [];
  /** No range has ever reached higher. */
  highest = -Infinity;
  /** The ranges of another width. */
  next: Ranges<Item> | null;

  constructor(width: number, next: Ranges<Item> | null) {
    this.sign = Math.sign(width);
    this.width = Math.abs(width);
    this.next = next;
  }

  /** How many ranges start below `low`, or start at it and end at or below `high`. */
  countUpTo(low: number, high: number): number {
    const { ends } = this;
    let from = 0;
    for (let to = ends.length >> 1; from < to; ) {
      const middle = (from + to) >> 1;
      const start = ends[2 * middle] as number;
      if (start < low || (start === low && (ends[2 * middle + 1] as number) <= high)) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  get(range: Range): Item | undefined {
    const [low, high] = this.stored(range);
    const at = this.countUpTo(low, high) - 1;
    return this.ends[2 * at] === low && this.ends[2 * at + 1] === high ? this.items[at] : undefined;
  }

  set(range: Range, item: Item): void {
    const [low, high] = this.stored(range);
    const at = this.countUpTo(low, high);
    this.ends.splice(2 * at, 0, low, high);
    this.items.splice(at, 0, item);
    this.highest = Math.max(this.highest, high);
  }

  delete(range: Range): void {
    const at = this.countUpTo(...this.stored(range)) - 1;
    this.ends.splice(2 * at, 2);
    this.items.splice(at, 1);
  }

  private stored({ low, high }: Range): [number, number] {
    return this.sign > 0 ? [low, high] : [-high, -low];
  }
}
