/** How far from 1970 a `Date` can lie. */
export const FARTHEST_TIME = 8.64e15;
const MINUTE = 60_000;

/** Neighbouring times mostly share their minute, and `toISOString` costs more than the rest of a row. */
let lastMinute = { start: Number.NaN, text: "" };

/** Nanoseconds since 1970 as ISO 8601 in UTC, with three, six or nine decimals. Undefined out of a date's range. */
export function isoFromNanoseconds(nanoseconds: bigint): string | undefined {
  const rest = Number(nanoseconds % 1_000_000n);
  const iso = isoFromMilliseconds(Number(nanoseconds / 1_000_000n) - (rest < 0 ? 1 : 0));
  if (rest === 0 || iso === undefined) return iso;
  const below = String(rest < 0 ? rest + 1e6 : rest).padStart(6, "0");
  return `${iso.slice(0, -1)}${below.endsWith("000") ? below.slice(0, 3) : below}Z`;
}

/** Undefined out of a date's range. */
export function isoFromMilliseconds(milliseconds: number): string | undefined {
  if (!(Math.abs(milliseconds) <= FARTHEST_TIME)) return undefined;
  const start = Math.floor(milliseconds / MINUTE) * MINUTE;
  if (start !== lastMinute.start) lastMinute = { start, text: new Date(start).toISOString().slice(0, -7) };
  const digits = String(Math.floor(milliseconds - start)).padStart(5, "0");
  return `${lastMinute.text}${digits.slice(0, 2)}.${digits.slice(2)}Z`;
}
