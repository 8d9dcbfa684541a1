import { DAY, HOUR } from "../time/civil.ts";
import { createTimeReader } from "../time/reader.ts";
import { findZone } from "../time/zone.ts";
import { finiteOrNull } from "../values/number.ts";

/** A rule means the same whatever time options its engine has, so these are the defaults. */
const readTime = createTimeReader({});

export function time(value: unknown): number | null {
  return finiteOrNull(readTime(value));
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

/** From 1 for Monday to 7 for Sunday, as in ISO 8601. Day 0 was a Thursday. */
export function dayOfWeek(value: unknown, zone: unknown = "UTC"): number | null {
  return finiteOrNull(floorModulo(wallTime(value, zone) / DAY + 3, 7) + 1);
}
