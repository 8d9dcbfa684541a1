import type { ListItem } from "@weir/rule-schema";

/** Below this size, a set stays in the processor's caches by itself. */
const LARGE = 20_000;

function hashOf(value: unknown): number {
  let hash = 0;
  if (typeof value === "number")
    hash = (value | 0) ^ Math.imul(value / 2 ** 32, 0x27d4eb2f) ^ ((value % 1) * 2 ** 31);
  else if (typeof value === "string")
    for (let at = 0; at < value.length; at++) hash = Math.imul(hash ^ value.charCodeAt(at), 0x1000193) + 1;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

/**
 * A set with a Bloom filter in front of it once it is large. Most values are in no blocklist, and the filter says so
 * from one word of a small table, where a `Set` of a million items waits for memory three times.
 */
export class ItemSet {
  readonly all = new Set<ListItem>();
  private filter: Int32Array | undefined;
  /** How many more items the filter takes before it is made anew. That also clears the bits of removed items. */
  private room = 0;

  has(value: unknown): boolean {
    const { filter } = this;
    if (filter !== undefined) {
      const hash = hashOf(value);
      const bits = bitsOf(hash);
      if (((filter[hash & (filter.length - 1)] as number) & bits) !== bits) return false;
    }
    return this.all.has(value as ListItem);
  }

  /** False if it was there already. */
  add(item: ListItem): boolean {
    if (this.all.size === this.all.add(item).size) return false;
    if (this.room-- <= 0) this.filter = undefined;
    if (this.filter) mark(this.filter, item);
    return true;
  }

  /** To be called after adding, so that no event waits while a filter is made. */
  ensureFilter(): void {
    if (this.filter !== undefined || this.all.size < LARGE) return;
    const filter = new Int32Array(2 ** Math.ceil(Math.log2(this.all.size / 2)));
    for (const item of this.all) mark(filter, item);
    this.room = this.all.size;
    this.filter = filter;
  }
}

function mark(filter: Int32Array, item: ListItem): void {
  const hash = hashOf(item);
  const word = hash & (filter.length - 1);
  filter[word] = (filter[word] as number) | bitsOf(hash);
}
