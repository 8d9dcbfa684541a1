/** The letters of a time format, after Java's `DateTimeFormatter` and Unicode's date patterns. */

import { findZone, type Zone } from "./zone.ts";

export interface TimeParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
  /** 12 after noon, on a twelve-hour clock. */
  halfDay: number;
  zone: Zone | undefined;
}

export interface FormatField {
  /** The part that the field gives. A format gives each at most once. */
  gives: keyof TimeParts | "weekday";
  /** A regular expression without groups of its own. */
  pattern: string;
  store(parts: TimeParts, text: string): void;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");
const MONTH_NUMBERS = new Map(MONTHS.map((name, index) => [name.slice(0, 3), index + 1]));

/** As in POSIX, 69 is 1969 and 68 is 2068. */
const FIRST_SHORT_YEAR_OF_1900S = 69;

/** The abbreviations of RFC 2822, less `CST`, which is as often China's. */
const ZONE_HOURS: Readonly<Record<string, number>> = {
  EST: -5,
  EDT: -4,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
};

const OFFSET = "Z|UTC|GMT|(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?";

function names(all: string[]): string {
  return all.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)}|\\.)?`).join("|");
}

function numeric(
  gives: Exclude<keyof TimeParts, "zone">,
  pattern: string,
  read: (text: string) => number = Number,
): FormatField {
  return {
    gives,
    pattern,
    store(parts, text) {
      parts[gives] = read(text);
    },
  };
}

/** An abbreviation such as IST names several zones, so only those listed are read. */
function zoneNamed(text: string): Zone | undefined {
  if (text.length !== 3 || !/^[a-z]+$/i.test(text) || /^(?:UTC|GMT)$/i.test(text)) return findZone(text);
  const hours = ZONE_HOURS[text.toUpperCase()];
  return hours === undefined ? undefined : findZone(String(hours));
}

function zoned(pattern: string): FormatField {
  return {
    gives: "zone",
    pattern,
    store(parts, text) {
      parts.zone = zoneNamed(text);
    },
  };
}

/** `packed` says that another number adjoins, so that only a fixed width can tell the two apart. */
export function formatField(letter: string, count: number, packed: boolean): FormatField | undefined {
  const twoDigits = count === 2 && packed ? "\\d\\d" : "\\d\\d?";
  if (count > 2 && "dHhms".includes(letter)) return undefined;
  switch (letter) {
    case "y":
    case "u":
      if (count !== 2) return numeric("year", "\\d{4}");
      return numeric(
        "year",
        "\\d\\d",
        (text) => Number(text) + (Number(text) < FIRST_SHORT_YEAR_OF_1900S ? 2000 : 1900),
      );
    case "M":
    case "L":
      if (count <= 2) return numeric("month", twoDigits);
      return numeric(
        "month",
        `sept\\.?|${names(MONTHS)}`,
        (text) => MONTH_NUMBERS.get(text.slice(0, 3).toLowerCase()) ?? 0,
      );
    case "d":
      return numeric("day", twoDigits);
    case "E":
      return { gives: "weekday", pattern: names(WEEKDAYS), store: () => {} };
    case "H":
      return numeric("hour", twoDigits);
    case "h":
      return numeric("hour", twoDigits, (text) =>
        Number(text) >= 1 && Number(text) <= 12 ? Number(text) % 12 : Number.NaN,
      );
    case "a":
      return numeric("halfDay", "[ap]m|[ap]\\.m\\.", (text) => (/^p/i.test(text) ? 12 : 0));
    case "m":
      return numeric("minute", twoDigits);
    case "s":
      return numeric("second", twoDigits);
    case "S":
      return numeric("millisecond", packed ? `\\d{${count}}` : "\\d{1,9}", (text) =>
        Number(text.slice(0, 3).padEnd(3, "0")),
      );
    case "Z":
    case "X":
    case "x":
      return zoned(OFFSET);
    case "z":
    case "V":
      return zoned(`${OFFSET}|[a-z]{3}|[a-z]+(?:/[\\w+-]+){1,2}`);
    default:
      return undefined;
  }
}
