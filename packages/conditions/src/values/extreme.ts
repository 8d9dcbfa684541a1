import { calculate } from "./arithmetic.ts";
import { order } from "./compare.ts";
import { timeOfDate } from "./date.ts";
import { toNumber } from "./number.ts";

/** 1 looks for the greatest, and -1 for the least. */
export type Direction = 1 | -1;

/** Numbers win over text, and text over dates. Nothing else has an order. */
function rankOf(value: unknown): number {
  if (toNumber(value) !== undefined) return 3;
  if (typeof value === "string") return 2;
  return Number.isNaN(timeOfDate(value)) ? 0 : 1;
}

/** False of equal values. Every value that has an order beats null. */
export function beats(value: unknown, best: unknown, direction: Direction): boolean {
  if (typeof value === "number") {
    if (typeof best === "number") return (value - best) * direction > 0;
    if (best === null) return !Number.isNaN(value);
  }
  const lead = rankOf(value) - rankOf(best);
  return lead === 0 ? order(value, best) * direction > 0 : lead > 0;
}

/** Text that spells a number becomes that number. */
export function extremeValue(best: unknown): unknown {
  return typeof best === "number" || toNumber(best) === undefined ? best : calculate("+", best, 0);
}

export function extremeOf(values: readonly unknown[], direction: Direction): unknown {
  return extremeValue(values.reduce((best, value) => (beats(value, best, direction) ? value : best), null));
}
