import { createTimeReader } from "@weir/conditions";
import { quoted } from "../event-file-error.ts";
import type { Doubt } from "../lookahead.ts";
import type { DateOrder } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import { fullYear, readWrittenTime, type WrittenTime } from "./written-time.ts";

type NumberedDate = Extract<WrittenTime["date"], { numbers: unknown }>;

const DAY = 86_400_000;

/** Reads times that are not ISO 8601, by rewriting them as such. Remembers what one file has shown so far. */
export class TextTimes {
  readonly #reading: Reading;
  readonly #readers = new Map<string | undefined, (value: unknown) => number>();
  #order: DateOrder | undefined;
  /** The last time that was written without a year. */
  #previous: { year: number; time: number } | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#order = reading.options.dateOrder;
  }

  /** Milliseconds, NaN, or a doubt that later times may settle. */
  read(text: string, line: number): number | Doubt<unknown> {
    const written = readWrittenTime(text);
    if (written === undefined) return Number.NaN;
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
      const message = `Took the last number of the date in ${quoted(text)} for the year. If it is the day, add --date-order ymd.`;
      this.#reading.warnOnce("short year", message, line);
    }
    const [day, month] = this.#order === "mdy" ? [second, first] : [first, second];
    return this.#at(written, fullYear(third), month, day);
  }

  /** What would make an unreadable text readable. */
  advice(text: string): string {
    const { date, zone, offset } = readWrittenTime(text) ?? {};
    if (
      zone !== undefined &&
      offset === undefined &&
      !zone.includes("/") &&
      !this.#reading.options.timeZone
    ) {
      return `${zone} is the name of several zones: say which with --time-zone.`;
    }
    if (date !== undefined && "numbers" in date && this.#order !== undefined) {
      return `Dates in this file are read in the order ${this.#order}; --date-order sets another.`;
    }
    return "Say how times are written with --time-format.";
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
          const advice =
            "Add --date-order dmy or --date-order mdy, or give the whole pattern with --time-format.";
          throw this.#reading.refusal(
            `Day and month cannot be told apart in ${quoted(text)}. ${advice}`,
            line,
          );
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
      const message = `Times have no year, so the first was put in ${chosen?.year}. Set another with --time-year.`;
      if (chosen !== undefined) this.#reading.warnOnce("no year", message, line);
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
