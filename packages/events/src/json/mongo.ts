/** MongoDB's extended JSON, which wraps a value to name its type: `{"$numberLong": "7"}`. */

import { setOwn } from "../fields/set-field.ts";
import { isoFromMilliseconds } from "../time/iso-text.ts";

export const MONGO_TYPES = ["$date", "$numberInt", "$numberLong", "$numberDouble", "$numberDecimal", "$oid"];

const DECIMAL = /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/;

/** A quick test of JSON text, which spares most files the walk. */
export function mayHoldMongo(text: string): boolean {
  return text.includes("$") && /"\$(?:date|number|oid)/.test(text);
}

/** The value inside a wrapper of one of `types`; undefined for any other object. A date becomes ISO 8601. */
export function plainOfMongo(
  wrapper: object,
  types: readonly string[] = MONGO_TYPES,
): string | number | undefined {
  let type: string | undefined;
  for (const name in wrapper) {
    if (type !== undefined || !types.includes(name)) return undefined;
    type = name;
  }
  if (type === undefined) return undefined;
  const held = (wrapper as Record<string, unknown>)[type];
  if (type === "$date") {
    const date =
      typeof held === "object" && held !== null && "$numberLong" in held ? plainOfMongo(held) : held;
    if (typeof date === "number") return isoFromMilliseconds(date);
    return typeof date === "string" ? date : undefined;
  }
  if (typeof held !== "string") return typeof held === "number" ? held : undefined;
  // Beyond 2^53 the digits stay text, as they do in plain JSON.
  const isNumber = type !== "$oid" && DECIMAL.test(held) && Math.abs(Number(held)) <= Number.MAX_SAFE_INTEGER;
  return isNumber ? Number(held) : held;
}

/** Replaces the wrappers inside a value, in place. */
export function unwrapMongo(container: object, types: readonly string[]): void {
  for (const name in container) {
    const value = (container as Record<string, unknown>)[name];
    if (typeof value !== "object" || value === null) continue;
    const plain = Array.isArray(value) ? undefined : plainOfMongo(value, types);
    if (plain !== undefined) setOwn(container, name, plain);
    else if (!Object.hasOwn(value, "$date")) unwrapMongo(value, types);
  }
}
