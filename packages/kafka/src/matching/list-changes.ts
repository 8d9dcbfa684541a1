// Every stage makes the same change to a list, which may have a million items, so it is worked out only once.
import type { AnyDocument, ListDocument } from "@weir/rule-schema";
import type { ListChange } from "@weir/runtime";

const origins = new WeakMap<AnyDocument, { from: WeakRef<AnyDocument>; change: ListChange }>();

export function rememberListChange(from: AnyDocument, to: AnyDocument, change: ListChange): void {
  origins.set(to, { from: new WeakRef(from), change });
}

export function knownListChange(from: AnyDocument, to: AnyDocument): ListChange | undefined {
  const origin = origins.get(to);
  return origin?.from.deref() === from ? origin.change : undefined;
}

export function changedList(from: ListDocument, change: ListChange): ListDocument {
  const touched = new Set([change.remove ?? [], change.add ?? []].flat());
  const to = {
    ...from,
    list: from.list.filter((item) => !touched.has(item)).concat([...new Set(change.add)]),
  };
  rememberListChange(from, to, change);
  return to;
}
