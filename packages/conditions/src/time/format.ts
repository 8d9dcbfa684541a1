/** A time format such as `dd/MMM/yyyy:HH:mm:ss Z`, compiled to one regular expression that cannot backtrack far. */

import { DAY, epochDay, timeOfDay } from "./civil.ts";
import { type FormatField, formatField, type TimeParts } from "./format-letters.ts";
import type { Zone } from "./zone.ts";

const TOKEN = /([a-zA-Z])\1*|'(?:[^']|'')*'|\s+|./gs;
const NUMERIC_TOKEN = /^(?:[yudHhmsS]+|MM?|LL?)$/;
const LONGEST_TIME = 200;

/** A leap year, so that 29 February is readable. */
const YEAR_WHEN_UNSTATED = 2000;

const ADVICE: Readonly<Record<string, string>> = {
  Y: "The year is yyyy.",
  D: "The day of the month is dd.",
  T: "Text stands in single quotes: 'T'.",
  A: "AM or PM is a.",
};

function refuse(format: string, why: string): never {
  throw new RangeError(`The time format "${format}" ${why}`);
}

function literalPattern(token: string): string {
  // Syslog pads a day of one digit with a second space.
  if (/^\s/.test(token)) return "\\s+";
  const text =
    token === "''" ? "'" : token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : token;
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function compile(format: string): { pattern: RegExp; fields: FormatField[] } {
  if (/%[a-zA-Z]/.test(format)) refuse(format, "is in strftime's style. Write it like yyyy-MM-dd HH:mm:ss.");
  const tokens = format.trim().match(TOKEN) ?? [];
  const fields: FormatField[] = [];
  const pieces = tokens.map((token, index) => {
    if (token === "'") refuse(format, "has a quote that is never closed.");
    if (!/^[a-zA-Z]/.test(token)) return literalPattern(token);
    const letter = token.charAt(0);
    const packed = NUMERIC_TOKEN.test(tokens[index - 1] ?? "") || NUMERIC_TOKEN.test(tokens[index + 1] ?? "");
    const field = formatField(letter, token.length, packed);
    const advice =
      ADVICE[letter] ?? "The letters are y M d E H h a m s S Z X z, and text stands in single quotes.";
    if (field === undefined) refuse(format, `has the unknown part ${token}. ${advice}`);
    if (fields.some(({ gives }) => gives === field.gives)) {
      refuse(
        format,
        `gives the ${field.gives} twice. MM is the month, mm the minute, ss the second and SSS its fraction.`,
      );
    }
    fields.push(field);
    return `(${field.pattern})`;
  });
  const has = (part: FormatField["gives"]): boolean => fields.some(({ gives }) => gives === part);
  const isTwelveHour = tokens.some((token) => token.startsWith("h"));
  if (!has("year") && !has("day") && !has("hour"))
    refuse(format, "has no date or time in it. Write it like yyyy-MM-dd HH:mm:ss.");
  if (has("day") && !has("month"))
    refuse(format, "has a day but no month. MM is the month, and mm the minute.");
  if (has("minute") && !has("hour"))
    refuse(format, "has a minute but no hour. MM is the month, and mm the minute.");
  if (has("millisecond") && !has("second"))
    refuse(format, "has a fraction but no second. ss is the second, and SSS its fraction.");
  if (isTwelveHour !== has("halfDay"))
    refuse(format, "mixes clocks. Use HH for 0 to 23, or hh with a for AM and PM.");
  return { pattern: new RegExp(`^${pieces.join("")}$`, "i"), fields };
}

/**
 * A format without a year reads every time in `year`, or in 2000. No clock and no earlier event is consulted,
 * so that a replay gives the same times. Throws a `RangeError` that says what is wrong with the format.
 */
export function createFormatParser(
  format: string,
  zone: Zone,
  year = YEAR_WHEN_UNSTATED,
): (text: string) => number {
  const { pattern, fields } = compile(format);
  return (text) => {
    const found = text.length > LONGEST_TIME ? null : pattern.exec(text);
    if (found === null) return Number.NaN;
    const parts: TimeParts = {
      year,
      month: 1,
      day: 1,
      hour: 0,
      minute: 0,
      second: 0,
      millisecond: 0,
      halfDay: 0,
      zone,
    };
    for (let index = 0; index < fields.length; index++)
      fields[index]?.store(parts, found[index + 1] as string);
    const time = timeOfDay(parts.hour + parts.halfDay, parts.minute, parts.second, parts.millisecond);
    return parts.zone?.toInstant(epochDay(parts.year, parts.month, parts.day) * DAY + time) ?? Number.NaN;
  };
}
