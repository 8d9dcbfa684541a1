/**
 * Partial matches live about as long as a window: long enough for the collector to copy each of them twice,
 * which cost more than matching did. So the objects of one that ends are kept for the next that starts.
 * What is given back must point at nothing, and nothing may use it afterwards.
 */
export class Pool<Item> {
  private readonly items: (Item | null)[] = [];
  private count = 0;

  take(): Item | null {
    if (this.count === 0) return null;
    const item = this.items[--this.count] as Item;
    this.items[this.count] = null;
    return item;
  }

  give(item: Item): void {
    if (this.count < CAPACITY) this.items[this.count++] = item;
  }
}

/** Enough for the ebb and flow of a steady stream, and about two megabytes over all pools. */
const CAPACITY = 4096;

/** Fills a field that is never null while its object is in use. */
export const UNUSED = null as never;
