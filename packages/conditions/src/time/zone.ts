/** Time zones. `Intl` is slow, so it is asked about each day once, and about the moment of a change by bisection. */

import { DAY, FARTHEST_TIME, HOUR, MINUTE, SECOND } from "./civil.ts";

export interface Zone {
  /** Milliseconds that the zone's clocks are ahead of UTC. */
  offsetAt(instant: number): number;
  /** A wall time that occurs twice is the earlier one; one that is skipped lies that far after the change. */
  toInstant(wallTime: number): number;
}

/** The offsets of one UTC day, which is taken to change at most once. */
interface DayOffsets {
  before: number;
  changesAt: number;
  after: number;
}

const OFFSET = /^(?:UTC|GMT|UT)?(?:([+\-−])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?)?$/i;
const CACHED_DAYS = 50_000;
const CACHED_ZONES = 2000;
const LONGEST_NAME = 64;
const zones = new Map<string, Zone | null>();

/** Reads `Z`, `UTC`, `+08`, `+0800`, `-05:30` or `GMT+8`; NaN for anything else. */
function parseOffset(text: string): number {
  if (text === "Z" || text === "z") return 0;
  const parts = text === "" ? null : OFFSET.exec(text);
  if (parts === null) return Number.NaN;
  const [, sign = "+", hours = 0, minutes = 0, seconds = 0] = parts;
  const offset = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return offset > 18 * HOUR ? Number.NaN : sign === "+" ? offset : 0 - offset;
}

/** By IANA name or offset. */
export function findZone(name: string): Zone | undefined {
  let zone = zones.get(name);
  if (zone === undefined) {
    if (name.length > LONGEST_NAME) return undefined;
    if (zones.size >= CACHED_ZONES) zones.clear();
    const offset = parseOffset(name);
    zone = Number.isNaN(offset)
      ? namedZone(name)
      : { offsetAt: () => offset, toInstant: (wall) => wall - offset };
    zones.set(name, zone);
  }
  return zone ?? undefined;
}

function namedZone(timeZone: string): Zone | null {
  // Newer runtimes take offsets as names, and beyond the 18 hours that an offset may have here.
  if (/^[+\-−]/.test(timeZone)) return null;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", timeZoneName: "longOffset" });
  } catch {
    return null;
  }
  const ask = (instant: number): number => {
    const text = format.format(Math.max(-FARTHEST_TIME, Math.min(FARTHEST_TIME, instant)));
    return parseOffset(text.slice(text.indexOf("GMT")));
  };
  const days = new Map<number, DayOffsets>();
  const offsetAt = (instant: number): number => {
    const day = Math.floor(instant / DAY);
    let offsets = days.get(day);
    if (offsets === undefined) {
      if (days.size >= CACHED_DAYS) days.clear();
      offsets = surveyDay(day, ask);
      days.set(day, offsets);
    }
    return instant < offsets.changesAt ? offsets.before : offsets.after;
  };
  return {
    offsetAt,
    toInstant(wallTime) {
      if (Number.isNaN(wallTime)) return wallTime;
      const earlier = offsetAt(wallTime - DAY);
      const later = offsetAt(wallTime + DAY);
      if (earlier === later || offsetAt(wallTime - earlier) === earlier) return wallTime - earlier;
      return wallTime - (offsetAt(wallTime - later) === later ? later : earlier);
    },
  };
}

function surveyDay(day: number, ask: (instant: number) => number): DayOffsets {
  let low = day * DAY;
  let high = low + DAY;
  const before = ask(low);
  const after = ask(high);
  while (before !== after && high - low > 1) {
    const middle = low + Math.floor((high - low) / 2);
    if (ask(middle) === before) low = middle;
    else high = middle;
  }
  return { before, changesAt: high, after };
}
