/** What the size or the digits of a number say about it as a time. */

export type EpochUnit = "s" | "ms" | "us" | "ns";

const SECONDS_TO_2001 = 978_307_200;
const SECONDS_TO_2100 = 4_102_444_800;
const PER_SECOND: readonly [EpochUnit, number][] = [
  ["s", 1],
  ["ms", 1e3],
  ["us", 1e6],
  ["ns", 1e9],
];

export const NUMERIC = /^-?\d+(\.\d+)?$/;

export const DATE_DIGITS =
  /^((?:19[7-9]|20\d)\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:([01]\d|2[0-3])([0-5]\d)(?:([0-5]\d)(\d{3})?)?)?$/;

/** The unit in which the number lies between the years 2001 and 2100. */
export function epochUnitOf(size: number): EpochUnit | undefined {
  return PER_SECOND.find(([, per]) => size >= SECONDS_TO_2001 * per && size < SECONDS_TO_2100 * per)?.[0];
}

/** As a spreadsheet's count of days, from 1954 to 2119. */
export function isSerialDay(size: number): boolean {
  return size >= 20_000 && size <= 80_000;
}

export function isNumeric(value: unknown): value is number | string {
  return typeof value === "number" || (typeof value === "string" && NUMERIC.test(value));
}
