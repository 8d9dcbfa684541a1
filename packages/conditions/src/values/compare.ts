import { timeOfDate } from "./date.ts";
import { keyText } from "./key.ts";
import { compareNumbers, toNumber } from "./number.ts";

/** `==` between two values that were read. Two missing values are not equal; `x == null` is compiled apart. */
export function equals(a: unknown, b: unknown): boolean {
  if (typeof a === "string") {
    if (typeof b === "string") return a === b;
  } else if (typeof a === "number") {
    if (typeof b === "number") return a === b;
  } else if (typeof a === "boolean") {
    return a === b;
  } else if (typeof a === "object") {
    return a !== null && typeof b === "object" && b !== null && (a === b || sameContent(a, b));
  }
  const x = toNumber(a);
  return x !== undefined && x === toNumber(b) && compareNumbers(a, x, b, x) === 0;
}

function sameContent(a: object, b: object): boolean {
  const text = keyText(a);
  return text !== undefined && text === keyText(b);
}

/** Negative, zero or positive; NaN, which fails every comparison, where the two have no order. */
export function order(a: unknown, b: unknown): number {
  const x = toNumber(a);
  const y = toNumber(b);
  if (x !== undefined) return y === undefined ? Number.NaN : compareNumbers(a, x, b, y);
  if (y !== undefined) return Number.NaN;
  if (typeof a === "string" && typeof b === "string") return a === b ? 0 : a < b ? -1 : 1;
  return timeOfDate(a) - timeOfDate(b);
}

export function hasItem(list: unknown, item: unknown): boolean {
  if (!Array.isArray(list)) return false;
  for (let index = 0; index < list.length; index++) if (equals(list[index], item)) return true;
  return false;
}

export function contains(whole: unknown, part: unknown): boolean {
  return typeof whole === "string" ? typeof part === "string" && whole.includes(part) : hasItem(whole, part);
}
