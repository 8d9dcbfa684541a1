import { createTimeReader } from "@weir/conditions";
import { type Problem, remedy } from "../advice.ts";
import { quoted } from "../event-file-error.ts";
import type { Doubt } from "../lookahead.ts";
import type { DateOrder } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import { DOTNET_DATE, fullYear, readWrittenTime, type WrittenTime } from "./written-time.ts";

type NumberedDate = Extract<WrittenTime["date"], { numbers: unknown }>;

const DAY = 86_400_000;
const SECONDS = /(?<![\d+-])\d\d?:\d\d:([0-5]\d)(?![\d:])(?:[.,](\d{3}))?/;
const DAY_FIRST = remedy("Read the day first", { dateOrder: "dmy" });
const MONTH_FIRST = remedy("Read the month first", { dateOrder: "mdy" });

/** A time with its seconds cut out, and the start of its minute. */
interface Minute {
  before: string;
  after: string;
  /** `ss` or `ss.SSS`. */
  width: number;
  start: number;
}

/** Reads times that are not ISO 8601, by rewriting them as such. Remembers what one file has shown so far. */
export class TextTimes {
  readonly #reading: Reading;
  readonly #readers = new Map<string | undefined, (value: unknown) => number>();
  #order: DateOrder | undefined;
  /** The last time that was written without a year. */
  #previous: { year: number; time: number } | undefined;
  #minute: Minute | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#order = reading.options.dateOrder;
  }

  /** Milliseconds, NaN, or a doubt that later times may settle. */
  read(text: string, line: number): number | Doubt<unknown> {
    // Neighbours in a log mostly share their minute, and taking a time apart costs more than the rest of its line.
    const known = this.#minute === undefined ? Number.NaN : timeInMinute(text, this.#minute);
    if (!Number.isNaN(known)) return known;
    const time = this.#takeApart(text, line);
    this.#minute = typeof time === "number" ? minuteOf(text, time) : undefined;
    return time;
  }

  #takeApart(text: string, line: number): number | Doubt<unknown> {
    const written = readWrittenTime(text);
    if (written === undefined) return this.#readerIn(undefined)(DOTNET_DATE.exec(text)?.[1]);
    const { date } = written;
    if (!("numbers" in date)) {
      const { year, month, day } = date;
      return year === undefined
        ? this.#withoutYear(written, month, day, line)
        : this.#at(written, year, month, day);
    }
    const [first, second, third] = date.numbers;
    if (this.#order === "ymd")
      return date.shortYear ? this.#at(written, fullYear(first), second, third) : Number.NaN;
    this.#order ??= provenOrder(date);
    if (this.#order === undefined && first !== second && first <= 12) return this.#doubt(date, text, line);
    if (date.shortYear && this.#reading.options.dateOrder === undefined) {
      const problem = {
        message: `Took the last number of the date in ${quoted(text)} for the year.`,
        flags: "If it is the day, add --date-order ymd.",
        remedies: [remedy("Read the year first", { dateOrder: "ymd" })],
      };
      this.#reading.warnOnce("short year", problem, line);
    }
    const [day, month] = this.#order === "mdy" ? [second, first] : [first, second];
    return this.#at(written, fullYear(third), month, day);
  }

  /** Why a text in a known form is unreadable. */
  advice(text: string): Problem | undefined {
    const { date, zone, offset } = readWrittenTime(text) ?? {};
    if (
      zone !== undefined &&
      offset === undefined &&
      !zone.includes("/") &&
      !this.#reading.options.timeZone
    ) {
      return {
        message: `${zone} is the name of several zones.`,
        flags: "Say which with --time-zone.",
        asks: "timeZone",
      };
    }
    if (date !== undefined && "numbers" in date && this.#order !== undefined) {
      return {
        message: `Dates in this file are read in the order ${this.#order}.`,
        flags: "--date-order sets another.",
        asks: "dateOrder",
      };
    }
    return date === undefined ? undefined : { message: "There is no such date or time." };
  }

  #doubt(date: NumberedDate, text: string, line: number): Doubt<unknown> {
    return {
      look: (later) => {
        const other = typeof later === "string" ? readWrittenTime(later)?.date : undefined;
        if (other !== undefined && "numbers" in other) this.#order = provenOrder(other);
        return this.#order !== undefined;
      },
      giveUp: () => {
        // No country writes the month first with dots.
        if (date.dotted) this.#order = "dmy";
        else {
          const problem = {
            message: `Day and month cannot be told apart in ${quoted(text)}.`,
            flags: "Add --date-order dmy or --date-order mdy, or give the whole pattern with --time-format.",
            remedies: [DAY_FIRST, MONTH_FIRST],
          };
          throw this.#reading.refusal(problem, line);
        }
      },
    };
  }

  /** The first is in the latest year that keeps it out of the future; each later one lies nearest to the one before. */
  #withoutYear(written: WrittenTime, month: number, day: number, line: number): number {
    const inYear = (year: number) => ({ year, time: this.#at(written, year, month, day) });
    const previous = this.#previous;
    let chosen: { year: number; time: number } | undefined;
    if (previous !== undefined) {
      const near = (each: { time: number }) => Math.abs(each.time - previous.time) <= 183 * DAY;
      chosen = inYear(previous.year);
      if (!near(chosen)) chosen = [previous.year + 1, previous.year - 1].map(inYear).find(near) ?? chosen;
    } else if (this.#reading.options.timeYear !== undefined) chosen = inYear(this.#reading.options.timeYear);
    else {
      const tomorrow = new Date(Date.now() + DAY);
      chosen = [0, 1, 2, 3, 4]
        .map((ago) => inYear(tomorrow.getUTCFullYear() - ago))
        .find(({ time }) => time <= +tomorrow);
      const message = `Times have no year, so the first was put in ${chosen?.year}.`;
      const problem: Problem = { message, flags: "Set another with --time-year.", asks: "timeYear" };
      if (chosen !== undefined) this.#reading.warnOnce("no year", problem, line);
    }
    if (chosen === undefined || Number.isNaN(chosen.time)) return Number.NaN;
    this.#previous = chosen;
    return chosen.time;
  }

  #at({ clock, offset, zone }: WrittenTime, year: number, month: number, day: number): number {
    const iso = `${String(year).padStart(4, "0")}-${month < 10 ? "0" : ""}${month}-${day < 10 ? "0" : ""}${day}T${clock}`;
    if (offset !== undefined) return this.#readerIn(undefined)(iso + offset);
    const { timeZone } = this.#reading.options;
    if (zone?.includes("/")) return this.#readerIn(zone.toLowerCase())(iso);
    return zone !== undefined && timeZone === undefined ? Number.NaN : this.#readerIn(timeZone)(iso);
  }

  #readerIn(timeZone: string | undefined): (value: unknown) => number {
    try {
      const reader = this.#readers.get(timeZone) ?? createTimeReader({ timeZone });
      this.#readers.set(timeZone, reader);
      return reader;
    } catch {
      return () => Number.NaN;
    }
  }
}

function provenOrder({ numbers: [first, second] }: NumberedDate): DateOrder | undefined {
  if (first > 12 && first <= 31 && second <= 12) return "dmy";
  return second > 12 && second <= 31 && first <= 12 ? "mdy" : undefined;
}

function minuteOf(text: string, time: number): Minute | undefined {
  const found = Number.isNaN(time) ? null : SECONDS.exec(text);
  if (found === null) return undefined;
  const [clock, seconds, milliseconds] = found;
  const end = found.index + clock.length;
  const width = milliseconds === undefined ? 2 : 6;
  const start = time - Number(seconds) * 1000 - Number(milliseconds ?? 0);
  return { before: text.slice(0, end - width), after: text.slice(end), width, start };
}

/** NaN unless the text differs from the minute's only in its seconds. */
function timeInMinute(text: string, { before, after, width, start }: Minute): number {
  const at = before.length;
  if (text.length !== at + width + after.length || !text.startsWith(before) || !text.endsWith(after))
    return Number.NaN;
  const seconds = digitsAt(text, at, 2);
  if (!(seconds < 60) || (width > 2 && text[at + 2] !== "." && text[at + 2] !== ",")) return Number.NaN;
  return start + seconds * 1000 + (width > 2 ? digitsAt(text, at + 3, 3) : 0);
}

function digitsAt(text: string, from: number, count: number): number {
  let value = 0;
  for (let at = from; at < from + count; at++) {
    const digit = text.charCodeAt(at) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN;
  }
  return value;
}
