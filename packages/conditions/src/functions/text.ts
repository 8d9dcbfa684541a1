import { toNumber } from "../values/number.ts";

const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Below the length at which a runtime throws. */
const LONGEST_TEXT = 2 ** 27;

/** The items of a list, or the code points of a text. */
export function len(value: unknown): number | null {
  if (typeof value === "string") return value.length - (value.match(SURROGATE_PAIRS)?.length ?? 0);
  return Array.isArray(value) ? value.length : null;
}

export function lower(value: unknown): string | null {
  return typeof value === "string" ? value.toLowerCase() : null;
}

export function upper(value: unknown): string | null {
  return typeof value === "string" ? value.toUpperCase() : null;
}

export function trim(value: unknown): string | null {
  return typeof value === "string" ? value.trim() : null;
}

/** Null if a part is missing, as in arithmetic, so that two absent names never compare equal. */
export function concat(...parts: unknown[]): string | null {
  let text = "";
  for (const part of parts) {
    if (typeof part === "object" || typeof part === "symbol" || typeof part === "function") return null;
    if (typeof part === "string" && text.length + part.length > LONGEST_TEXT) return null;
    text += part;
  }
  return text;
}

function countOf(value: unknown): number | undefined {
  const number = toNumber(value);
  return number !== undefined && Number.isInteger(number) && number >= 0 ? number : undefined;
}

/** The offset that lies this many code points after `from`, or the end. */
function advance(text: string, from: number, codePoints: number): number {
  let at = from;
  for (let left = codePoints; left > 0 && at < text.length; left--)
    at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return at;
}

export function substring(text: unknown, start: unknown, length?: unknown): string | null {
  const skipped = countOf(start);
  const taken = length === undefined ? Infinity : countOf(length);
  if (typeof text !== "string" || skipped === undefined || taken === undefined) return null;
  const from = advance(text, 0, skipped);
  return text.slice(from, taken === Infinity ? text.length : advance(text, from, taken));
}

/** An empty separator gives the code points. */
export function split(text: unknown, separator: unknown): string[] | null {
  if (typeof text !== "string" || typeof separator !== "string") return null;
  return separator === "" ? [...text] : text.split(separator);
}
