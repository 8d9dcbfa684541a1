import { timeOfDate } from "../values/date.ts";
import { epochFromNumber, epochFromText, type TimeUnit, UNIT_PLACES, wallTimeFromSerial } from "./epoch.ts";
import { createFormatParser } from "./format.ts";
import { fractionOfClock, fractionOfEpoch } from "./fraction.ts";
import { parseIso } from "./iso.ts";
import { findZone, type Zone } from "./zone.ts";

export interface TimeOptions {
  /** Of a time that is a number or all digits. `excel` is a spreadsheet's count of days. Default `ms`. */
  timeUnit?: TimeUnit;
  /** A pattern such as `yyyy-MM-dd HH:mm:ss`. Without one, text is ISO 8601. */
  timeFormat?: string;
  /** An IANA name or an offset, for times that name no zone. Default UTC. */
  timeZone?: string;
  /** The year of times whose `timeFormat` has none, as in syslog. Default 2000. */
  timeYear?: number;
}

export interface TimeReader {
  /** Whole milliseconds, or NaN for what it cannot read. */
  (value: unknown): number;
  /** What a readable time holds below the millisecond, in [0, 1). */
  fractionOf(value: unknown): number;
}

const SERIAL_DAYS = /^\d{1,7}(?:[.,]\d{1,30})?$/;

/** Bad options throw a `RangeError`. */
export function createTimeReader(options: TimeOptions = {}): TimeReader {
  const { timeUnit = "ms", timeFormat, timeZone = "UTC", timeYear } = options;
  if (timeUnit !== "excel" && !Object.hasOwn(UNIT_PLACES, timeUnit))
    throw new RangeError(`The time unit "${timeUnit}" is not one of s, ms, us and ns, nor excel.`);
  const zone = findZone(String(timeZone));
  if (zone === undefined) {
    throw new RangeError(
      `The time zone "${timeZone}" is unknown. Use a name such as Europe/Berlin, or an offset such as +08:00.`,
    );
  }
  if (timeYear !== undefined && !(Number.isInteger(timeYear) && timeYear >= 1 && timeYear <= 9999)) {
    throw new RangeError(`The year ${timeYear} is not a whole number from 1 to 9999.`);
  }
  if (timeFormat !== undefined) return formatReader(createFormatParser(String(timeFormat), zone, timeYear));
  return timeUnit === "excel" ? serialReader(zone) : epochReader(UNIT_PLACES[timeUnit], zone);
}

function formatReader(parse: (text: string) => number): TimeReader {
  const read = (value: unknown) => {
    if (typeof value === "string") return parse(value.trim());
    // A reader of CSV makes a number of 20251011.
    return typeof value === "number" || typeof value === "bigint" ? parse(String(value)) : timeOfDate(value);
  };
  const fractionOf = (value: unknown) => (typeof value === "string" ? fractionOfClock(value) : 0);
  return Object.assign(read, { fractionOf });
}

function serialReader(zone: Zone): TimeReader {
  const read = (value: unknown) => {
    if (typeof value === "number") return zone.toInstant(wallTimeFromSerial(value));
    if (typeof value !== "string") return timeOfDate(value);
    const text = value.trim();
    if (!SERIAL_DAYS.test(text)) return parseIso(text, zone);
    return zone.toInstant(wallTimeFromSerial(Number(text.replace(",", "."))));
  };
  const fractionOf = (value: unknown) =>
    typeof value === "string" && !SERIAL_DAYS.test(value) ? fractionOfClock(value) : 0;
  return Object.assign(read, { fractionOf });
}

function epochReader(places: number, zone: Zone): TimeReader {
  const read = (value: unknown) => {
    if (typeof value === "number") return epochFromNumber(value, places);
    if (typeof value !== "string" && typeof value !== "bigint") return timeOfDate(value);
    const text = String(value).trim();
    return (text[4] === "-" ? undefined : epochFromText(text, places)) ?? parseIso(text, zone);
  };
  const fractionOf = (value: unknown) => {
    if (typeof value === "number") {
      return places >= 0 && Number.isInteger(value) ? 0 : (fractionOfEpoch(String(value), places) ?? 0);
    }
    if (typeof value !== "string" && typeof value !== "bigint") return 0;
    const text = String(value).trim();
    return (text[4] === "-" ? undefined : fractionOfEpoch(text, places)) ?? fractionOfClock(text);
  };
  return Object.assign(read, { fractionOf });
}
