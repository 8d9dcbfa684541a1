/** The text by which keys and distinct values compare: `7` and `"7"` are one. Undefined where there is no value. */
export function keyText(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isNaN(value) ? undefined : String(value);
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return undefined;
  try {
    return value instanceof Date ? value.toISOString() : canonicalJson(value, new Set());
  } catch {
    // An invalid date, a cycle or nesting deeper than the stack has no text.
    return undefined;
  }
}

/** Unlike `JSON.stringify`, sorts names, takes a BigInt, and calls no `toJSON`. */
function canonicalJson(value: unknown, ancestors: Set<object>): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value === "function") return "null";
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (value instanceof Date) return JSON.stringify(value.toISOString());
  if (ancestors.has(value)) throw new RangeError("A value holds itself.");
  ancestors.add(value);
  const text = Array.isArray(value)
    ? `[${Array.from(value, (item) => canonicalJson(item, ancestors)).join()}]`
    : `{${Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([name, item]) => `${JSON.stringify(name)}:${canonicalJson(item, ancestors)}`)
        .join()}}`;
  ancestors.delete(value);
  return text;
}
