import { createEventTimeReader, type EventData, type EventTimeOptions } from "@weir/engine";

/** Where log shippers put the time. */
export const SHIPPER_TIME_FIELDS: readonly string[] = ["@timestamp", "time", "ts", "date"];

const YEAR_MS = 366 * 24 * 3600 * 1000;
const GUESSED_UNITS = ["s", "us", "ns"] as const;
const DATE_AND_TIME = /^\s*\d{4}-\d\d-\d\d[T ]\d\d:\d\d/i;

/** Gives undefined for an event that has no time, and NaN for one whose time cannot be read. */
export type LiveTimeReader = (event: EventData, now: number, needsTime: boolean) => number | undefined;

const isNear = (time: number, now: number): boolean => Math.abs(time - now) <= YEAR_MS;

/**
 * Reads times as the engine does, and guesses what the options leave open. A live event is dated near the
 * clock, which tells its unit, and tells a time from another number in a field such as `time`.
 */
export function createLiveTimeReader(options: EventTimeOptions): LiveTimeReader {
  const readOwnField = createFieldReader(options);
  if (options.timeField !== undefined) return readOwnField;
  const shipperFields = SHIPPER_TIME_FIELDS.map((name) => ({
    name,
    read: createFieldReader({ ...options, timeField: name }),
  }));
  const isFullTime = createFullTimeTest(options);
  return (event, now, needsTime) => {
    const own = readOwnField(event, now);
    if (own !== undefined || !needsTime) return own;
    for (const { name, read } of shipperFields) {
      const time = read(event, now);
      if (time !== undefined && !Number.isNaN(time) && isFullTime(event[name], time, now)) return time;
    }
    return undefined;
  };
}

function createFieldReader(options: EventTimeOptions): (event: EventData, now: number) => number | undefined {
  const read = createEventTimeReader(options);
  if (options.timeUnit !== undefined || options.timeFormat !== undefined) return read;
  const guesses = GUESSED_UNITS.map((timeUnit) => createEventTimeReader({ ...options, timeUnit }));
  return (event, now) => {
    const time = read(event);
    if (time === undefined || isNear(time, now)) return time;
    for (const guess of guesses) {
      const guessed = guess(event) as number;
      // Text that is no number reads the same in every unit.
      if (guessed === time) break;
      if (isNear(guessed, now)) return guessed;
    }
    return time;
  };
}

/** A date alone would put every event at midnight, and a small number is more likely a duration. */
function createFullTimeTest({ timeFormat }: EventTimeOptions) {
  const letters = timeFormat?.replace(/'[^']*'/g, "") ?? "";
  const formatIsFull = /d/.test(letters) && /[Hh]/.test(letters);
  return (value: unknown, time: number, now: number): boolean => {
    if (timeFormat !== undefined) return formatIsFull;
    if (typeof value === "string" && DATE_AND_TIME.test(value)) return true;
    return Number.isFinite(Number(value)) && isNear(time, now);
  };
}
