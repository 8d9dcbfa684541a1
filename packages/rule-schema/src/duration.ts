import { nearest } from "./nearest.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;

const UNITS = [
  ["d", DAY],
  ["h", HOUR],
  ["m", MINUTE],
  ["s", SECOND],
  ["ms", 1],
] as const;

const amountOf = (unit: string): string => String.raw`(?:([0-9]{1,15}(?:\.[0-9]{1,9})?)${unit})?`;
const SHORT_FORM = UNITS.map(([unit]) => amountOf(unit)).join("");
// Years and months are left out, since they have no fixed length.
const ISO_FORM = `P${amountOf("W")}${amountOf("D")}(?:T(?=[0-9])${amountOf("H")}${amountOf("M")}${amountOf("S")})?`;
/** The size of the unit of each capturing group in the two forms. */
const GROUP_SIZES = [...UNITS.map(([, size]) => size), WEEK, DAY, HOUR, MINUTE, SECOND];

export const DURATION_TEXT = new RegExp(`^(?=.*[0-9])(?:${SHORT_FORM}|${ISO_FORM})$`);
export const POSITIVE_DURATION_TEXT = new RegExp(`^(?=.*[1-9])(?:${SHORT_FORM}|${ISO_FORM})$`);

/**
 * Milliseconds, or undefined if the value is no duration. Wider than a rule's durations, for the sake of
 * options and flags: zero is allowed, and so are digits without a unit.
 */
export function parseDuration(value: unknown): number | undefined {
  if (typeof value === "number") return Number.isFinite(value) && value >= 0 ? value : undefined;
  if (typeof value !== "string") return undefined;
  if (/^[0-9]{1,15}$/.test(value)) return Number(value);
  const amounts = DURATION_TEXT.exec(value);
  if (!amounts) return undefined;
  const total = GROUP_SIZES.reduce((sum, size, index) => sum + Number(amounts[index + 1] ?? 0) * size, 0);
  // In binary, 1.1 × 1000 is not 1100.
  return Number.isInteger(total) ? total : Number(total.toPrecision(15));
}

/** Milliseconds, or `Infinity` where no duration is given. */
export function lengthOf(value: unknown): number {
  return parseDuration(value) ?? Infinity;
}

/** The short form, as in `1h30m`. */
export function formatDuration(milliseconds: number): string {
  if (!Number.isFinite(milliseconds)) return String(milliseconds);
  if (milliseconds < 0) return `-${formatDuration(-milliseconds)}`;
  let rest = milliseconds;
  let text = "";
  for (const [unit, size] of UNITS) {
    const amount = size === 1 ? Number(rest.toFixed(6)) : Math.floor(rest / size);
    if (amount > 0) text += `${amount}${unit}`;
    rest -= amount * size;
  }
  return text || "0ms";
}

const SPELLINGS = new Map<string, number>(
  (
    [
      [1, "ms msec msecs milli millis millisecond milliseconds"],
      [SECOND, "s sec secs second seconds"],
      [MINUTE, "m mn min mins minute minutes"],
      [HOUR, "h hr hrs hour hours"],
      [DAY, "d day days"],
      [WEEK, "w wk wks week weeks"],
    ] as const
  ).flatMap(([size, words]) => words.split(" ").map((word) => [word, size] as const)),
);

/** What the author of `"10 minutes"` or `"30sec"` meant, in the short form. */
export function guessDuration(text: string): string | undefined {
  const loose = text.toLowerCase().replace(/\s/g, "");
  if (loose.length > 64) return undefined;
  if (DURATION_TEXT.test(loose.toUpperCase())) return loose.toUpperCase();
  let total = 0;
  const rest = loose.replace(/([0-9]+(?:\.[0-9]+)?)([a-z]+)/g, (_, amount: string, unit: string) => {
    const spelling = unit.length > 3 && !unit.startsWith("mo") ? nearest(unit, SPELLINGS.keys()) : unit;
    total += Number(amount) * (SPELLINGS.get(spelling ?? unit) ?? Number.NaN);
    return "";
  });
  return rest === "" && total > 0 ? formatDuration(total) : undefined;
}
