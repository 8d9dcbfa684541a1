/** The text by which keys and distinct values compare: `7` and `"7"` are one. Undefined where there is no value. */
export function keyText(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return scalarText(value);
  try {
    const data = dataOf(value);
    return typeof data === "object" && data !== null ? jsonOf(data, new Set([value])) : scalarText(data);
  } catch {
    // An invalid date, a cycle, a `toJSON` that throws or nesting deeper than the stack has no text.
    return undefined;
  }
}

function scalarText(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isNaN(value) ? undefined : String(value);
  return typeof value === "boolean" || typeof value === "bigint" ? String(value) : undefined;
}

/**
 * What stands for an object. An instance of a class may keep its content out of sight, as a `URL` does, so it is
 * asked for its JSON, which a snapshot stores too. Plain data is never asked: its `toJSON` is only a field.
 */
function dataOf(value: object): unknown {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null || Array.isArray(value)) return value;
  if (value instanceof Date) return value.toISOString();
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  if (value instanceof Map || value instanceof Set) return [...value];
  const isOpaque = Object.keys(value).length === 0 && value.toString !== Object.prototype.toString;
  return isOpaque ? String(value) : value;
}

/** Unlike `JSON.stringify`, sorts names and takes a BigInt. Throws a `RangeError` if the value holds itself. */
export function canonicalJson(value: unknown, ancestors = new Set<object>()): string {
  if (typeof value !== "object" || value === null) return jsonOf(value, ancestors);
  if (ancestors.has(value)) throw new RangeError("A value holds itself.");
  const text = jsonOf(dataOf(value), ancestors.add(value));
  ancestors.delete(value);
  return text;
}

function jsonOf(data: unknown, ancestors: Set<object>): string {
  if (typeof data === "bigint") return String(data);
  if (typeof data === "function") return "null";
  if (typeof data !== "object" || data === null) return JSON.stringify(data) ?? "null";
  if (Array.isArray(data)) return `[${Array.from(data, (item) => canonicalJson(item, ancestors)).join()}]`;
  const members = Object.entries(data)
    .filter(([, item]) => item !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, item]) => `${JSON.stringify(name)}:${canonicalJson(item, ancestors)}`);
  return `{${members.join()}}`;
}
