import { monthNumber, ZONE_ABBREVIATIONS } from "./names.ts";

/** A date and time taken apart, before any guess about what it leaves open. */
export interface WrittenTime {
  date:
    | { year: number | undefined; month: number; day: number }
    /** Such as 01/02/2024, where day and month may stand either way round. */
    | { numbers: [number, number, number]; shortYear: boolean; dotted: boolean };
  /** `HH:mm:ss` and any fraction. */
  clock: string;
  /** False where only a date was written, and `clock` is its midnight. */
  hasClock: boolean;
  /** `Z` or `+HH:mm`. */
  offset?: string;
  /** An IANA name, or an abbreviation that stands for several zones, such as CST. */
  zone?: string;
}

/** .NET's JSON dates. The number is in UTC, whatever offset follows it. */
export const DOTNET_DATE = /^\\?\/Date\((-?\d{1,16})(?:[+-]\d{4})?\)\\?\/$/;

const CLOCK =
  /(?:T|(?<![\d+]))(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d{1,9}))?)?(?!\d)(?:\s?([AaPp])\.?\s?[Mm]\b\.?)?/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T _-]?(\d\d)(\d\d)(\d\d)?(?:[.,]?(\d{3,9}))?(Z|[+-]\d\d(?::?\d\d)?)?$/;
const OFFSET = /^(?:UTC?|GMT)?([+-])(\d\d?)(?::?(\d\d))?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const DATE_WORD = /\d+|\p{Script=Latin}+/gu;
const FILLERS = new Set(["st", "nd", "rd", "th", "of", "at", "de"]);
const LONGEST = 100;

/** Reads the ways in which logs and spreadsheets write a time. Undefined for anything else. */
export function readWrittenTime(written: string): WrittenTime | undefined {
  if (written.length > LONGEST) return undefined;
  let text = written.trim();
  if (text.startsWith("[") && text.endsWith("]")) text = text.slice(1, -1);
  text = text.replace(COMPACT, (_, y, mo, d, h, mi, s = "00", fraction = "0", zone = "") => {
    return `${y}-${mo}-${d} ${h}:${mi}:${s}.${fraction}${zone}`;
  });

  const found = CLOCK.exec(text);
  const clock = found === null ? "00:00:00" : readClock(found);
  const before = found === null ? text : text.slice(0, found.index);
  const after = found === null ? "" : text.slice(found.index + found[0].length);
  if (clock === undefined) return undefined;
  if (before === "") return withDate(after, { clock, hasClock: true });

  const time: Omit<WrittenTime, "date"> = { clock, hasClock: found !== null };
  let year = "";
  // JavaScript's own dates end in the zone's long name, in brackets.
  for (const word of after === "" ? [] : (after.replace(/\(.*\)$/, "").match(/[^\s,[\]]+/g) ?? [])) {
    const offset = OFFSET.exec(word);
    if (offset !== null) time.offset = `${offset[1]}${offset[2]?.padStart(2, "0")}:${offset[3] ?? "00"}`;
    else if (/^\d{4}$/.test(word)) year = ` ${word}`;
    else if (ZONE_ABBREVIATIONS.has(word)) time.offset ??= ZONE_ABBREVIATIONS.get(word);
    else if (/^([A-Z]{3,5}|[A-Z]\w+(\/[\w+-]+)+)$/.test(word)) time.zone = word;
    else return undefined;
  }
  return withDate(before + year, time);
}

function readClock([, hours, minutes, seconds = "00", fraction, half]: RegExpExecArray): string | undefined {
  let hour = Number(hours);
  if (half !== undefined) {
    if (hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  }
  return `${hour < 10 ? "0" : ""}${hour}:${minutes}:${seconds}${fraction === undefined ? "" : `.${fraction}`}`;
}

/** Neighbouring events mostly share their date. */
let lastDate: { text: string; date: WrittenTime["date"] | undefined } = { text: "", date: undefined };

function withDate(
  text: string,
  { clock, hasClock, offset, zone }: Omit<WrittenTime, "date">,
): WrittenTime | undefined {
  if (text !== lastDate.text) lastDate = { text, date: readDate(text) };
  return lastDate.date === undefined ? undefined : { date: lastDate.date, clock, hasClock, offset, zone };
}

function readDate(written: string): WrittenTime["date"] | undefined {
  const text = written
    .trim()
    // Kibana writes an at sign between the date and the time.
    .replace(/ ?@$/, "")
    .replace(WEEKDAY, "")
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");
  if (/[^\d\p{Script=Latin}\s.,:/_年月日-]/u.test(text)) return undefined;
  const words = (text.match(DATE_WORD) ?? []).filter((word) => !FILLERS.has(word));
  const digits = words.filter((word) => /^\d/.test(word));
  if (digits.some((word) => word.length === 3 || word.length > 4)) return undefined;
  const [first = 0, second = 0, third = 0] = digits.map(Number);
  const yearFirst = digits[0]?.length === 4;

  if (words.length === 3 && digits.length === 3) {
    if (yearFirst) return { year: first, month: second, day: third };
    const shortYear = digits[2]?.length !== 4;
    if (shortYear && digits[2]?.length !== 2) return undefined;
    return { numbers: [first, second, third], shortYear, dotted: text.includes(".") };
  }
  const month =
    words.length === digits.length + 1 ? monthNumber(words.find((word) => !/^\d/.test(word))) : undefined;
  if (month === undefined) return undefined;
  if (digits.length === 1 && !yearFirst) return { year: undefined, month, day: first };
  if (digits.length !== 2) return undefined;
  return yearFirst ? { year: first, month, day: second } : { year: fullYear(second), month, day: first };
}

export function fullYear(year: number): number {
  if (year >= 100) return year;
  return year + (year < 69 ? 2000 : 1900);
}
