import { timeOfDate } from "../values/date.ts";
import { epochFromNumber, epochFromText, type TimeUnit, UNIT_PLACES } from "./epoch.ts";
import { createFormatParser } from "./format.ts";
import { parseIso } from "./iso.ts";
import { findZone } from "./zone.ts";

export interface TimeOptions {
  /** Of a time that is a number or all digits. Default `ms`. */
  timeUnit?: TimeUnit;
  /** A pattern such as `yyyy-MM-dd HH:mm:ss`. Without one, text is ISO 8601. */
  timeFormat?: string;
  /** An IANA name or an offset, for times that name no zone. Default UTC. */
  timeZone?: string;
  /** The year of times whose `timeFormat` has none, as in syslog. Default 2000. */
  timeYear?: number;
}

/** The reader gives whole milliseconds, or NaN for what it cannot read. Bad options throw a `RangeError`. */
export function createTimeReader(options: TimeOptions = {}): (value: unknown) => number {
  const { timeUnit = "ms", timeFormat, timeZone = "UTC", timeYear } = options;
  if (!Object.hasOwn(UNIT_PLACES, timeUnit))
    throw new RangeError(`The time unit "${timeUnit}" is not one of s, ms, us and ns.`);
  const zone = findZone(String(timeZone));
  if (zone === undefined) {
    throw new RangeError(
      `The time zone "${timeZone}" is unknown. Use a name such as Europe/Berlin, or an offset such as +08:00.`,
    );
  }
  if (timeYear !== undefined && !(Number.isInteger(timeYear) && timeYear >= 1 && timeYear <= 9999)) {
    throw new RangeError(`The year ${timeYear} is not a whole number from 1 to 9999.`);
  }
  const places = UNIT_PLACES[timeUnit];

  if (timeFormat !== undefined) {
    const parse = createFormatParser(String(timeFormat), zone, timeYear);
    return (value) => {
      if (typeof value === "string") return parse(value.trim());
      // A reader of CSV makes a number of 20251011.
      return typeof value === "number" || typeof value === "bigint"
        ? parse(String(value))
        : timeOfDate(value);
    };
  }
  return (value) => {
    if (typeof value === "number") return epochFromNumber(value, places);
    if (typeof value !== "string" && typeof value !== "bigint") return timeOfDate(value);
    const text = String(value).trim();
    return (text[4] === "-" ? undefined : epochFromText(text, places)) ?? parseIso(text, zone);
  };
}
