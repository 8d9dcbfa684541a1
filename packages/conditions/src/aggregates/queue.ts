/** A queue that can also be shortened at its back. `Array.shift` would move every item of a long one. */
export class Queue<Item> {
  private items: (Item | undefined)[] = [];
  private head = 0;

  get front(): Item | undefined {
    return this.items[this.head];
  }

  get back(): Item | undefined {
    return this.items.length > this.head ? this.items[this.items.length - 1] : undefined;
  }

  push(item: Item): void {
    this.items.push(item);
  }

  dropBack(): void {
    this.items.pop();
  }

  dropFront(): void {
    const { items } = this;
    if (++this.head * 2 < items.length) return;
    const kept = Math.max(0, items.length - this.head);
    for (let at = 0; at < kept; at++) items[at] = items[at + this.head];
    items.length = kept;
    this.head = 0;
  }
}
