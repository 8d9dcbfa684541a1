import { DAY, FARTHEST_TIME, HOUR, MINUTE } from "../time/civil.ts";
import { createTimeReader } from "../time/reader.ts";
import { findZone } from "../time/zone.ts";
import { finiteOrNull } from "../values/number.ts";

/** A rule means the same whatever time options its engine has, so these are the defaults. */
const readTime = createTimeReader({});

const CACHED_FORMATS = 200;
const LONGEST_FORMAT = 200;
const readers = new Map<string, Map<string, typeof readTime | string>>();

/** Text says what is wrong with the format or the zone. */
export function readerOf(timeFormat: string, timeZone = "UTC"): typeof readTime | string {
  if (timeFormat.length > LONGEST_FORMAT) return `A time format has at most ${LONGEST_FORMAT} characters.`;
  let byZone = readers.get(timeFormat);
  let reader = byZone?.get(timeZone);
  if (reader !== undefined) return reader;
  try {
    reader = createTimeReader({ timeFormat, timeZone });
  } catch (error) {
    reader = (error as Error).message;
  }
  if (readers.size >= CACHED_FORMATS) readers.clear();
  if (byZone === undefined || byZone.size >= CACHED_FORMATS) byZone = new Map();
  readers.set(timeFormat, byZone.set(timeZone, reader));
  return reader;
}

export function time(value: unknown, format?: unknown, zone: unknown = "UTC"): number | null {
  if (format === undefined) return finiteOrNull(readTime(value));
  const read = typeof format === "string" && isZone(zone) ? readerOf(format, zone as string) : undefined;
  return typeof read === "function" ? finiteOrNull(read(value)) : null;
}

export function isZone(name: unknown): boolean {
  return typeof name === "string" && findZone(name) !== undefined;
}

/** What the zone's clocks show, counted as if it were UTC; NaN if the time or the zone is unreadable. */
function wallTime(value: unknown, zoneName: unknown): number {
  const instant = readTime(value);
  const zone = typeof zoneName === "string" ? findZone(zoneName) : undefined;
  return zone === undefined || Number.isNaN(instant) ? Number.NaN : instant + zone.offsetAt(instant);
}

function floorModulo(number: number, divisor: number): number {
  return ((Math.floor(number) % divisor) + divisor) % divisor;
}

export function hour(value: unknown, zone: unknown = "UTC"): number | null {
  return finiteOrNull(floorModulo(wallTime(value, zone) / HOUR, 24));
}

export function minute(value: unknown, zone: unknown = "UTC"): number | null {
  return finiteOrNull(floorModulo(wallTime(value, zone) / MINUTE, 60));
}

/** Events come in order of time, so most fall on the day of the one before. */
let latest = { day: 0, text: "1970-01-01" };

export function date(value: unknown, zone: unknown = "UTC"): string | null {
  const day = Math.floor(wallTime(value, zone) / DAY);
  if (!(Math.abs(day * DAY) <= FARTHEST_TIME)) return null;
  if (day !== latest.day) latest = { day, text: new Date(day * DAY).toISOString().replace(/T.*/, "") };
  return latest.text;
}

/** From 1 for Monday to 7 for Sunday, as in ISO 8601. Day 0 was a Thursday. */
export function dayOfWeek(value: unknown, zone: unknown = "UTC"): number | null {
  return finiteOrNull(floorModulo(wallTime(value, zone) / DAY + 3, 7) + 1);
}
