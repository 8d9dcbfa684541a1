import type { TimedEvent } from "../scope.ts";
import { keyText } from "../values/key.ts";
import type { Accumulators, Fold, Read, Sliding } from "./contract.ts";
import { type DistinctSet, NO_KEYS, withKey } from "./distinct-set.ts";

const MOST_DIGITS = 9;

/** As `keyText`, but a small whole number stands for its own digits, so that it needs no text. */
function compactKey(value: unknown): string | number | undefined {
  if (typeof value === "number" && (value | 0) === value && value >= 0 && value < 10 ** MOST_DIGITS)
    return value | 0;
  const text = keyText(value);
  if (text === undefined || text.length > MOST_DIGITS || text === "") return text;
  let number = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9 || (at > 0 && number === 0)) return text;
    number = number * 10 + digit;
  }
  return number;
}

/** Up to this many values, searching a list is quicker than hashing, and the list takes less memory. */
const FEW = 16;

class SlidingDistinct implements Sliding {
  /** Each key and its count in turn, until there have been more than a few. */
  private readonly few: (string | number)[] = [];
  private many: Map<string | number, number> | null = null;
  private readonly read: Read;

  constructor(read: Read) {
    this.read = read;
  }

  add({ event }: TimedEvent): void {
    this.include(compactKey(this.read(event)), 1);
  }

  evict({ event }: TimedEvent): void {
    this.include(compactKey(this.read(event)), -1);
  }

  result(): number {
    return this.many === null ? this.few.length >> 1 : this.many.size;
  }

  private include(key: string | number | undefined, change: 1 | -1): void {
    const { few, many } = this;
    if (key === undefined) return;
    if (many !== null) {
      const count = (many.get(key) ?? 0) + change;
      if (count > 0) many.set(key, count);
      else many.delete(key);
      return;
    }
    let at = 0;
    while (at < few.length && few[at] !== key) at += 2;
    if (at < few.length) {
      few[at + 1] = (few[at + 1] as number) + change;
      if (few[at + 1] === 0) this.removeAt(at);
    } else if (change > 0 && few.push(key, 1) > 2 * FEW) this.many = this.spill();
  }

  /** The last key fills the gap. */
  private removeAt(at: number): void {
    const { few } = this;
    const count = few.pop() as number;
    const key = few.pop() as string | number;
    if (at === few.length) return;
    few[at] = key;
    few[at + 1] = count;
  }

  private spill(): Map<string | number, number> {
    const { few } = this;
    const many = new Map<string | number, number>();
    for (let at = 0; at < few.length; at += 2) many.set(few[at] as string | number, few[at + 1] as number);
    few.length = 0;
    return many;
  }
}

export function countDistinct(read: Read): Accumulators {
  const fold: Fold<DistinctSet> = {
    empty: NO_KEYS,
    add(set, { event }) {
      const key = keyText(read(event));
      return key === undefined ? set : withKey(set, key);
    },
    result: (set) => set.size,
  };
  return { fold, sliding: () => new SlidingDistinct(read) };
}

/** The different values, in order of first appearance. */
export function distinct(values: readonly unknown[]): unknown[] {
  const seen = new Set<unknown>([undefined]);
  return values.filter((value) => seen.size < seen.add(compactKey(value)).size);
}
