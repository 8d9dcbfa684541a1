/** A binary heap: `pop` gives the item that precedes all others. */
export class Heap<Item> {
  readonly items: Item[] = [];
  private readonly precedes: (a: Item, b: Item) => boolean;

  constructor(precedes: (a: Item, b: Item) => boolean) {
    this.precedes = precedes;
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    items.push(item);
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (!this.precedes(item, items[above] as Item)) break;
      items[at] = items[above] as Item;
      at = above;
    }
    items[at] = item;
  }

  pop(): Item {
    const { items } = this;
    const top = items[0] as Item;
    const last = items.pop() as Item;
    if (items.length > 0) this.replaceTop(last);
    return top;
  }

  replaceTop(item: Item): void {
    const { items } = this;
    let at = 0;
    for (let below = 1; below < items.length; below = 2 * at + 1) {
      if (below + 1 < items.length && this.precedes(items[below + 1] as Item, items[below] as Item)) below++;
      if (!this.precedes(items[below] as Item, item)) break;
      items[at] = items[below] as Item;
      at = below;
    }
    items[at] = item;
  }
}
