import { isObject, type PatchOperation, partsOf, type RuleEdit } from "@weir/rule-schema";

/** A copy of the document with a diagnostic's `edit` applied. Throws if the edit was made for another document. */
export function applyEdit<Document>(document: Document, { patch }: RuleEdit): Document {
  return patch.reduce(
    (edited, operation) => applyAt(edited, partsOf(operation.path), operation) as Document,
    document,
  );
}

function applyAt(
  value: unknown,
  [part, ...rest]: readonly (string | number)[],
  operation: PatchOperation,
): unknown {
  if (part === undefined) return operation.op === "remove" ? undefined : operation.value;
  const isAdded = operation.op === "add" && rest.length === 0;
  const isRemoved = operation.op === "remove" && rest.length === 0;
  if (!(isObject(value) || Array.isArray(value)) || !(isAdded || Object.hasOwn(value, part)))
    throw new RangeError(`The edit does not fit this document, which has nothing at ${operation.path}.`);

  const changed = applyAt((value as Record<string, unknown>)[part], rest, operation);
  if (Array.isArray(value)) {
    const at = part === "-" ? value.length : Number(part);
    return isRemoved ? value.toSpliced(at, 1) : value.toSpliced(at, isAdded ? 0 : 1, changed);
  }
  const entries = Object.entries(value);
  const at = entries.findIndex(([name]) => name === String(part));
  if (at >= 0)
    return Object.fromEntries(
      isRemoved ? entries.toSpliced(at, 1) : entries.with(at, [String(part), changed]),
    );
  // A new property of a rule goes before the pattern, where people look for it, and not behind the tests.
  const pattern = entries.findIndex(([name]) => name === "pattern");
  return Object.fromEntries(
    entries.toSpliced(pattern < 0 ? entries.length : pattern, 0, [String(part), changed]),
  );
}
