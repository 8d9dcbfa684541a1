import { canonicalJson } from "@weir/conditions";
import { type AnyDocument, isConditionDocument, isListDocument, type SharedKind } from "@weir/rule-schema";

/** A shared list or condition whose content differs between two versions of a set. */
export interface SharedDiff {
  id: string;
  kind: SharedKind;
  change: "added" | "removed" | "changed";
  /** For a list, how many different items it gains and loses. */
  items?: { added: number; removed: number };
}

export function sharedChanges(before: readonly AnyDocument[], after: readonly AnyDocument[]): SharedDiff[] {
  const lists = pairs(before.filter(isListDocument), after.filter(isListDocument)).map(
    ({ id, old, now, change }): SharedDiff => {
      const [had, has] = [new Set(old?.list), new Set(now?.list)];
      const kept = [...has].filter((item) => had.has(item)).length;
      return { id, kind: "list", change, items: { added: has.size - kept, removed: had.size - kept } };
    },
  );
  const conditions = pairs(before.filter(isConditionDocument), after.filter(isConditionDocument))
    .filter(({ old, now }) => canonicalJson(old?.condition) !== canonicalJson(now?.condition))
    .map(({ id, change }): SharedDiff => ({ id, kind: "condition", change }));
  return [
    ...lists.filter(({ change, items }) => change !== "changed" || items?.added || items?.removed),
    ...conditions,
  ];
}

function pairs<Document extends AnyDocument>(before: readonly Document[], after: readonly Document[]) {
  const byId = (documents: readonly Document[]) =>
    new Map(documents.map((document) => [document.id, document]));
  const [olds, nows] = [byId(before), byId(after)];
  return [...new Set([...olds.keys(), ...nows.keys()])].map((id) => {
    const [old, now] = [olds.get(id), nows.get(id)];
    const change: SharedDiff["change"] = old && now ? "changed" : now ? "added" : "removed";
    return { id, old, now, change };
  });
}
