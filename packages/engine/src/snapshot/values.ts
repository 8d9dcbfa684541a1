/** Lets events through JSON unchanged, also those with a Date, a BigInt, undefined or a number that is not finite. */

const TAG = "$weir";
const MAX_DEPTH = 2000;

/** Returns the value itself if JSON can hold it. */
export function encodeValue(value: unknown, depth = 0): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "number")
    return Number.isFinite(value) ? value : { [TAG]: "number", value: `${value}` };
  if (typeof value === "bigint") return { [TAG]: "bigint", value: `${value}` };
  if (typeof value !== "object") return { [TAG]: "undefined" };
  if (value instanceof Date) return { [TAG]: "date", value: `${value.getTime()}` };
  if (depth > MAX_DEPTH)
    throw new Error("Cannot take a snapshot: an event that is held contains itself, or is nested too deep.");
  const isArray = Array.isArray(value);
  const plain = isArray || (Object.getPrototypeOf(value) === Object.prototype && !Object.hasOwn(value, TAG));
  const items: unknown[] = isArray ? value : Object.values(value);
  let encoded: unknown[] | null = null;
  for (let at = 0; at < items.length; at++) {
    const item = encodeValue(items[at], depth + 1);
    if (item === items[at]) continue;
    encoded ??= [...items];
    encoded[at] = item;
  }
  if (plain && encoded === null) return value;
  if (isArray) return encoded;
  return { [TAG]: "object", value: Object.keys(value).map((name, at) => [name, (encoded ?? items)[at]]) };
}

export function decodeValue(saved: unknown): unknown {
  if (typeof saved !== "object" || saved === null) return saved;
  if (Array.isArray(saved)) return saved.map(decodeValue);
  const { [TAG]: tag, value } = saved as Record<string, unknown>;
  if (tag === undefined) return saved;
  if (tag === "number") return Number(value);
  if (tag === "bigint") return BigInt(value as string);
  if (tag === "date") return new Date(Number(value));
  if (tag === "undefined") return undefined;
  return Object.fromEntries((value as [string, unknown][]).map(([name, item]) => [name, decodeValue(item)]));
}
