/** Numbers as the language sees them. Integers above 2^53 travel as digit text, and stay exact. */

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const INTEGER = /^-?\d+$/;

/** A number, or text that spells a JSON number. Beyond 2^53 the result is the nearest double. */
export function toNumber(value: unknown): number | undefined {
  if (typeof value === "number") return Number.isNaN(value) ? undefined : value;
  if (typeof value === "string") {
    const first = value.charCodeAt(0);
    return first <= 57 && first >= 45 && JSON_NUMBER.test(value) ? Number(value) : undefined;
  }
  return typeof value === "bigint" ? Number(value) : undefined;
}

/** Whether no other integer rounds to this number. */
export function isExact(number: number): boolean {
  return number <= Number.MAX_SAFE_INTEGER && number >= Number.MIN_SAFE_INTEGER;
}

/** The exact value of an integer, given with what `toNumber` made of it. */
export function toBigInt(value: unknown, number: number): bigint | undefined {
  if (typeof value === "bigint") return value;
  if (!Number.isInteger(number)) return undefined;
  return typeof value === "string" && INTEGER.test(value) ? BigInt(value) : BigInt(number);
}

/** A number where that is exact, and otherwise digits. */
export function fromBigInt(value: bigint): number | string {
  const number = Number(value);
  return isExact(number) ? number : value.toString();
}

/** Negative, zero or positive. `x` and `y` are what `toNumber` made of `a` and `b`. */
export function compareNumbers(a: unknown, x: number, b: unknown, y: number): number {
  if (x !== y) return x < y ? -1 : 1;
  if (isExact(x)) return 0;
  if (!Number.isFinite(x)) return compareDigits(String(a), String(b)) * Math.sign(x);
  const left = toBigInt(a, x) as bigint;
  const right = toBigInt(b, y) as bigint;
  return left === right ? 0 : left < right ? -1 : 1;
}

/** For integers too long for a double, where making a BigInt would cost more than linear time. */
function compareDigits(a: string, b: string): number {
  return a === b ? 0 : a.length - b.length || (a < b ? -1 : 1);
}

export function finiteOrNull(number: number): number | null {
  return Number.isFinite(number) ? number + 0 : null;
}
