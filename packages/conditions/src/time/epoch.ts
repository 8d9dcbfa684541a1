/** Times that count from 1970. Every result is a whole millisecond, rounded down. */

import { DAY, FARTHEST_TIME } from "./civil.ts";

export type TimeUnit = "s" | "ms" | "us" | "ns" | "excel";

/** How far the decimal point moves to the right to give milliseconds. */
export const UNIT_PLACES: Readonly<Record<Exclude<TimeUnit, "excel">, number>> = {
  s: 3,
  ms: 0,
  us: -3,
  ns: -6,
};

const EXACT_DIGITS = /^\d{1,15}$/;
const DECIMAL = /^(-?)(\d{1,30})(?:\.(\d{1,30}))?$/;

function inRange(time: number): number {
  return time >= -FARTHEST_TIME && time <= FARTHEST_TIME ? time + 0 : Number.NaN;
}

/** Works on the digits, since a double holds neither 19 of them nor most decimal fractions. Undefined if not a number. */
export function epochFromText(text: string, places: number): number | undefined {
  if (EXACT_DIGITS.test(text)) return epochFromNumber(Number(text), places);
  const parts = DECIMAL.exec(text);
  if (parts === null) return undefined;
  const [, sign, whole = "", fraction = ""] = parts;
  const point = Math.max(0, whole.length + places);
  const digits = (whole + fraction).padEnd(point, "0");
  const size = Number(digits.slice(0, point));
  return inRange(sign === "" ? size : -size - (/[1-9]/.test(digits.slice(point)) ? 1 : 0));
}

export function epochFromNumber(number: number, places: number): number {
  if (places === 0) return inRange(Math.floor(number));
  if (Number.isSafeInteger(number))
    return inRange(places > 0 ? number * 10 ** places : Math.floor(number / 10 ** -places));
  // The shortest digits that give this double are the ones that its source wrote.
  return epochFromText(String(number), places) ?? inRange(Math.floor(number * 10 ** places));
}

const SERIAL_DAY_OF_1970 = 25_569;
const SERIAL_DAY_OF_YEAR_10000 = 2_958_466;

/** A spreadsheet's count of days, as a wall time. It is rounded, since 10:00 is stored as 0.41666…. */
export function wallTimeFromSerial(days: number): number {
  const known = days >= 0 && days < SERIAL_DAY_OF_YEAR_10000;
  return known ? Math.round((days - SERIAL_DAY_OF_1970) * DAY) + 0 : Number.NaN;
}
