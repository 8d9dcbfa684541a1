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

class SlidingDistinct implements Sliding {
  private readonly counts = new Map<string | number, number>();
  private readonly read: Read;

  constructor(read: Read) {
    this.read = read;
  }

  add({ event }: TimedEvent): void {
    const key = compactKey(this.read(event));
    if (key !== undefined) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  evict({ event }: TimedEvent): void {
    const key = compactKey(this.read(event));
    if (key === undefined) return;
    const count = this.counts.get(key) ?? 0;
    if (count > 1) this.counts.set(key, count - 1);
    else this.counts.delete(key);
  }

  result(): number {
    return this.counts.size;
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
