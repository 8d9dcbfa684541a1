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
