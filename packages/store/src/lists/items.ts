import type { ListItem } from "@weir/rule-schema";
import type { ItemPage, ItemQuery, ListSummary } from "../contract.ts";
import { type Difference, differences } from "../differences.ts";

const ITEMS_SHOWN = 20;

/** Only what really changes: each added item was absent, and each removed one present. */
export interface ItemChange {
  add: ListItem[];
  remove: ListItem[];
}

export interface ItemSummary extends ListSummary {
  /** Of the first few items. */
  differences: Difference[];
}

export function changeBetween(before: ReadonlySet<ListItem>, after: ReadonlySet<ListItem>): ItemChange {
  return {
    add: [...after].filter((item) => !before.has(item)),
    remove: [...before].filter((item) => !after.has(item)),
  };
}

/** What adding and removing would do to `items`. An item that is both removed and added stays. */
export function effectOf(items: ReadonlySet<ListItem>, { add, remove }: ItemChange): ItemChange {
  const wanted = new Map(add.map((item) => [identityOf(item), item]));
  const unwanted = new Set(remove.map(identityOf).filter((identity) => !wanted.has(identity)));
  const present = (identity: string | boolean) =>
    [identity, Number(identity)].filter((item) => items.has(item) && identityOf(item) === identity);
  return {
    add: [...wanted].flatMap(([identity, item]) => (present(identity).length > 0 ? [] : [item])),
    remove: [...unwanted].flatMap(present),
  };
}

/** Conditions take 7 and "7" for equal, so an operator need not know which of them a list holds. */
function identityOf(item: ListItem): string | boolean {
  return typeof item === "number" ? String(item) : item;
}

export function itemsAfter(items: Iterable<ListItem>, { add, remove }: ItemChange): ListItem[] {
  const removed = new Set(remove);
  return [...items].filter((item) => !removed.has(item)).concat(add);
}

export function summaryOf({ add, remove }: ItemChange, items: number): ItemSummary {
  return {
    items,
    added: add.length,
    removed: remove.length,
    differences: [
      ...remove.slice(0, ITEMS_SHOWN).map((before) => ({ path: "/list/-", before })),
      ...add.slice(0, ITEMS_SHOWN).map((after) => ({ path: "/list/-", after })),
    ],
  };
}

export function pageOf(
  all: ReadonlySet<ListItem>,
  { search = "", offset = 0, limit = 1000 }: ItemQuery,
): Omit<ItemPage, "version"> {
  const wanted = search.toLowerCase();
  const items: ListItem[] = [];
  let matching = 0;
  for (const item of all) {
    if (wanted && !String(item).toLowerCase().includes(wanted)) continue;
    if (matching++ >= offset && items.length < limit) items.push(item);
  }
  return { items, matching, total: all.size };
}

/** What two lists' documents differ in beside their items. */
export function headDifferences(before: object, after: object): Difference[] {
  return differences({ ...before, list: null }, { ...after, list: null });
}

/** About the length of the items as JSON. */
export function lengthOf(items: Iterable<ListItem>): number {
  let length = 0;
  for (const item of items) length += String(item).length + 3;
  return length;
}
