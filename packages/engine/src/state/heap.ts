/** A binary heap: `pop` gives the item that precedes all others. */
export class Heap<Item> {
  readonly items: Item[] = [];
  private readonly precedes: (a: Item, b: Item) => boolean;
  private readonly onPlaced: ((item: Item, position: number) => void) | null;

  /** `onPlaced` tells an item its position, for `removeAt`. */
  constructor(precedes: (a: Item, b: Item) => boolean, onPlaced?: (item: Item, position: number) => void) {
    this.precedes = precedes;
    this.onPlaced = onPlaced ?? null;
  }

  push(item: Item): void {
    this.items.push(item);
    this.raise(item, this.items.length - 1);
  }

  pop(): Item {
    const top = this.items[0] as Item;
    this.removeAt(0);
    return top;
  }

  removeAt(position: number): void {
    const { items } = this;
    const last = items.pop() as Item;
    if (position === items.length) return;
    if (position > 0 && this.precedes(last, items[(position - 1) >> 1] as Item)) this.raise(last, position);
    else this.lower(last, position);
  }

  replaceTop(item: Item): void {
    this.lower(item, 0);
  }

  private raise(item: Item, from: number): void {
    let at = from;
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (!this.precedes(item, this.items[above] as Item)) break;
      this.place(this.items[above] as Item, at);
      at = above;
    }
    this.place(item, at);
  }

  private lower(item: Item, from: number): void {
    const { items } = this;
    let at = from;
    for (let below = 2 * at + 1; below < items.length; below = 2 * at + 1) {
      if (below + 1 < items.length && this.precedes(items[below + 1] as Item, items[below] as Item)) below++;
      if (!this.precedes(items[below] as Item, item)) break;
      this.place(items[below] as Item, at);
      at = below;
    }
    this.place(item, at);
  }

  private place(item: Item, position: number): void {
    this.items[position] = item;
    if (this.onPlaced !== null) this.onPlaced(item, position);
  }
}
