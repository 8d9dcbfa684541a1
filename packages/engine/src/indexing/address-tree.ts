import type { AddressRange } from "@weir/conditions";

const GROUP_BITS = 16;

/** The first `bits` bits of a group, behind a 1 that tells their number. */
const prefixOf = (group: number, bits: number): number => (group | (1 << GROUP_BITS)) >> (GROUP_BITS - bits);

/** A prefix tree of address ranges, with one level for each 16-bit group of an address. */
export class AddressTree<Item> {
  /** Those of the range that ends here. */
  private readonly items: Item[] = [];
  private readonly children = new Map<number, AddressTree<Item>>();
  /** Has bit n set if a child has ever taken n bits of the next group. */
  private lengths = 0;

  get empty(): boolean {
    return this.items.length === 0 && this.children.size === 0;
  }

  /** Lets `change` alter the items of one range. */
  update(range: AddressRange, change: (items: Item[]) => void, depth = 0): void {
    const bits = Math.min(range.bits - depth * GROUP_BITS, GROUP_BITS);
    if (bits <= 0) {
      change(this.items);
      return;
    }
    const prefix = prefixOf(range.groups[depth] as number, bits);
    const child = this.children.get(prefix) ?? new AddressTree();
    this.lengths |= 1 << bits;
    child.update(range, change, depth + 1);
    if (child.empty) this.children.delete(prefix);
    else this.children.set(prefix, child);
  }

  search(groups: readonly number[], found: (items: Item[]) => void, depth = 0): void {
    if (this.items.length > 0) found(this.items);
    for (let left = this.lengths; left !== 0; left &= left - 1) {
      const bits = 31 - Math.clz32(left & -left);
      this.children.get(prefixOf(groups[depth] as number, bits))?.search(groups, found, depth + 1);
    }
  }
}
