/** Things that are made once for each id, and kept while they have users. */
export class Shared<Item extends { readonly id: string }> {
  private readonly entries = new Map<string, { readonly item: Item; users: number }>();

  get size(): number {
    return this.entries.size;
  }

  acquire(id: string, make: () => Item): Item {
    const entry = this.entries.get(id) ?? { item: make(), users: 0 };
    this.entries.set(id, entry);
    entry.users++;
    return entry.item;
  }

  /** True when the last user has left. */
  release({ id }: Item): boolean {
    const entry = this.entries.get(id);
    return entry !== undefined && --entry.users === 0 && this.entries.delete(id);
  }
}

/** The order of the others may change. */
export function removeFrom<Item>(list: Item[], item: Item): void {
  list[list.lastIndexOf(item)] = list.at(-1) as Item;
  list.pop();
}
