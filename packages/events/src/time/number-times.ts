import { createTimeReader } from "@weir/conditions";
import { type Problem, remedy } from "../advice.ts";
import type { Doubt } from "../lookahead.ts";
import type { ReadSettings } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import { DATE_DIGITS, epochUnitOf, isNumeric, isSerialDay } from "./number-forms.ts";

type NumberReader = ReturnType<typeof createTimeReader>;
type Written = number | string;

const SAMPLE = 100;
const DATE_PATTERN = "yyyyMMddHHmmssSSS";
const UNIT_NAMES = { s: "seconds", us: "microseconds", ns: "nanoseconds" } as const;
const AS_MILLISECONDS = remedy("Read them as milliseconds", { timeUnit: "ms" });
const AS_DAYS = remedy("Read them as spreadsheet dates", { timeUnit: "excel" });

/** Reads a file's numeric times, in the unit that most of its first ones show. Small numbers are milliseconds. */
export class NumberTimes {
  readonly #reading: Reading;
  /** Milliseconds until the unit is settled. */
  #reader: NumberReader;
  #settled: boolean;
  readonly #sample: Written[] = [];

  constructor(reading: Reading, timeUnit: ReadSettings["timeUnit"]) {
    this.#reading = reading;
    this.#reader = createTimeReader({ timeUnit, timeZone: reading.options.timeZone });
    this.#settled = timeUnit !== undefined;
  }

  get areMilliseconds(): boolean {
    return this.#settled && this.#reader(1) === 1;
  }

  read(value: Written, line: number): number | Doubt<unknown> {
    if (this.#settled) return this.#reader(value);
    const size = Number(value);
    // Zero is the same in every unit, and plain milliseconds need not keep a stream waiting.
    if (size === 0) return 0;
    this.#sample.push(value);
    if (epochUnitOf(size) !== "ms") return this.#doubt(value, line);
    this.#settled = this.#sample.length > SAMPLE / 2;
    return this.#reader(value);
  }

  fractionOf(value: Written): number {
    return this.#reader.fractionOf(value);
  }

  #doubt(first: Written, line: number): Doubt<unknown> {
    const sample = this.#sample;
    // Only a whole column speaks for a count of days, so such a sample goes on for as long as it can.
    let allDays = sample.every((value) => isSerialDay(Number(value)));
    const giveUp = () => {
      this.#settled = true;
      if (allDays) this.#askAboutDays(first, line);
      else this.#chooseUnit(line);
    };
    const look = (later: unknown) => {
      if (!isNumeric(later) || Number(later) === 0) return false;
      sample.push(later);
      allDays &&= isSerialDay(Number(later));
      if (sample.length < SAMPLE || allDays) return false;
      giveUp();
      return true;
    };
    return { look, giveUp, sampling: true };
  }

  #chooseUnit(line: number): void {
    const sample = this.#sample;
    const mostly = (fits: (value: Written) => boolean) => {
      const fitting = sample.filter(fits);
      return fitting.length * 2 > sample.length ? fitting[0] : undefined;
    };
    const warn = (example: Written, problem: Problem) =>
      this.#reading.warnOnce(
        "time unit",
        { ...problem, message: `Times such as ${example} ${problem.message}` },
        line,
      );

    const digits = mostly((value) => DATE_DIGITS.test(String(value)));
    if (digits !== undefined && digits === sample[0]) {
      this.#reader = dateDigitsReader(this.#reading.options.timeZone);
      warn(digits, {
        message: `are read as ${DATE_PATTERN.slice(0, String(digits).length)}.`,
        flags: "If they count milliseconds, add --time-unit ms.",
        remedies: [AS_MILLISECONDS],
      });
      return;
    }
    for (const timeUnit of ["s", "us", "ns"] as const) {
      const example = mostly((value) => unitBySize(Number(value)) === timeUnit);
      if (example === undefined) continue;
      this.#reader = createTimeReader({ timeUnit });
      warn(example, {
        message: `are read as ${UNIT_NAMES[timeUnit]}${dayOf(this.#reader(example))}.`,
        flags: `Add --time-unit ${timeUnit} to say so.`,
        taken: { timeUnit },
      });
      return;
    }
    const early = mostly((value) => Number(value) >= 3e8 && Number(value) < 1e9);
    if (early === undefined) return;
    warn(early, {
      message: `look like seconds${dayOf(Number(early) * 1000)}, but are read as milliseconds (in 1970).`,
      flags: "If they are seconds, add --time-unit s.",
      remedies: [remedy("Read them as seconds", { timeUnit: "s" })],
    });
  }

  #askAboutDays(first: Written, line: number): void {
    const reading = this.#reading;
    const hasFractions = this.#sample.some((value) => !Number.isInteger(Number(value)));
    const day = dayOf(createTimeReader({ timeUnit: "excel" })(first));
    const fact = `Times such as ${first} look like a spreadsheet's count of days${day}`;
    const ask = {
      flags: "If they are, add --time-unit excel. If they count milliseconds, add --time-unit ms.",
      remedies: [AS_DAYS, AS_MILLISECONDS],
    };
    if (hasFractions && (reading.needsTime() || reading.options.rules === undefined))
      throw reading.refusal({ message: `${fact}.`, ...ask }, line);
    // The years 2000 to 2050. A round number is more likely a test's own clock.
    const size = Number(first);
    if (hasFractions || (size > 36_500 && size < 55_000 && size % 100 !== 0))
      reading.warnOnce("time unit", { message: `${fact}, but are read as milliseconds.`, ...ask }, line);
  }
}

/** As milliseconds, anything from 1e14 would lie thousands of years ahead. */
function unitBySize(size: number): string | undefined {
  if (size >= 1e14) return size >= 1e17 ? "ns" : "us";
  return epochUnitOf(size);
}

function dayOf(time: number): string {
  return Number.isNaN(time) ? "" : ` (${new Date(time).toISOString().slice(0, -14)})`;
}

function dateDigitsReader(timeZone: string | undefined): NumberReader {
  const readIso = createTimeReader({ timeZone });
  const read = (value: unknown) => {
    const [, year, month, day, hour = "00", minute = "00", second = "00", fraction = "0"] =
      DATE_DIGITS.exec(String(value)) ?? [];
    return year === undefined
      ? Number.NaN
      : readIso(`${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction}`);
  };
  return Object.assign(read, { fractionOf: () => 0 });
}
