import { createTimeReader } from "@weir/conditions";
import type { Reading } from "../reading.ts";

export type NumberTimes = (value: number | string) => number;

const DATE_DIGITS =
  /^((?:19[7-9]|20\d)\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:([01]\d|2[0-3])([0-5]\d)(?:([0-5]\d)(\d{3})?)?)?$/;
const DATE_PATTERN = "yyyyMMddHHmmssSSS";

/**
 * How a file's numeric times are read, judged by its first. They are milliseconds, except where that
 * would be absurd: a date's digits, or tens of thousands of years ahead. Seconds could be a replay's own
 * clock in milliseconds, so they only get a warning.
 */
export function numberTimesFor(first: number | string, reading: Reading, line: number): NumberTimes {
  const { timeUnit, timeZone } = reading.options;
  if (timeUnit !== undefined) return createTimeReader({ timeUnit });
  const warn = (message: string) => reading.warnOnce("time unit", `Times such as ${first} ${message}`, line);

  if (DATE_DIGITS.test(String(first))) {
    warn(
      `are read as ${DATE_PATTERN.slice(0, String(first).length)}. If they count milliseconds, add --time-unit ms.`,
    );
    const readIso = createTimeReader({ timeZone });
    return (value) => {
      const [, year, month, day, hour = "00", minute = "00", second = "00", fraction = "0"] =
        DATE_DIGITS.exec(String(value)) ?? [];
      return year === undefined
        ? Number.NaN
        : readIso(`${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction}`);
    };
  }
  const size = Number(first);
  if (size >= 1e14) {
    const [unit, name] = size >= 1e17 ? (["ns", "nanoseconds"] as const) : (["us", "microseconds"] as const);
    warn(`are too large for milliseconds, and are read as ${name}. Add --time-unit ${unit} to say so.`);
    return createTimeReader({ timeUnit: unit });
  }
  if (size >= 3e8 && size < 5e9) {
    const date = new Date(size * 1000).toISOString().slice(0, 10);
    warn(
      `look like seconds (${date}), but are read as milliseconds (in 1970). If they are seconds, add --time-unit s.`,
    );
  } else if (size > 36_500 && size < 55_000 && size % 100 !== 0) {
    // The years 2000 to 2050. A round number is more likely a test's own clock.
    warn(
      "look like a spreadsheet's count of days, but are read as milliseconds. Save the column as dates, or confirm with --time-unit ms.",
    );
  }
  return createTimeReader({});
}
