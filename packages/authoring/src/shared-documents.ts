import { type HostFunctions, sharedReads } from "@weir/conditions";
import { documentKind, isObject } from "@weir/rule-schema";

/** The lists and conditions among `documents` that `readers` read, directly or through other conditions. */
export function sharedReadBy(
  readers: readonly unknown[],
  documents: readonly unknown[],
  functions: HostFunctions | undefined,
): unknown[] {
  const shared = documents.filter(isObject).filter((document) => documentKind(document) !== "rule");
  if (shared.length === 0) return [];
  const byId = new Map(shared.map((document) => [document.id, document]));
  const reached = new Set(readers);
  for (const reader of reached) {
    if (documentKind(reader) === "list") continue;
    for (const { id } of sharedReads(reader, { functions })) if (byId.has(id)) reached.add(byId.get(id));
  }
  return shared.filter((document) => reached.has(document));
}
