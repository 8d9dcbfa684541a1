import { createTimeReader, plainPathReader } from "@weir/conditions";
import { quoted } from "../event-file-error.ts";
import { timeFieldsOf } from "../fields/field-uses.ts";
import type { Doubt } from "../lookahead.ts";
import type { Reading } from "../reading.ts";
import { type EventRecord, type ReadEvent, readError } from "../records.ts";
import { type NumberTimes, numberTimesFor } from "./number-times.ts";
import { TextTimes } from "./text-times.ts";

const NUMERIC = /^-?\d+(\.\d+)?$/;

/** Works out each event's time. The event itself stays as the file had it. */
export class TimeStamper {
  readonly #reading: Reading;
  readonly #fields: ((event: object) => unknown)[];
  /** The engine's own reading of a time, with the same options. */
  readonly #standard: (value: unknown) => number;
  readonly #hasFormat: boolean;
  readonly #texts: TextTimes;
  #numbers: NumberTimes | undefined;
  #comparedWithRules = false;

  constructor(reading: Reading) {
    const { timeUnit, timeFormat, timeZone, timeYear } = reading.options;
    this.#reading = reading;
    this.#fields = timeFieldsOf(reading.options).map((name) => plainPathReader(name));
    this.#standard = createTimeReader({ timeUnit, timeFormat, timeZone, timeYear });
    this.#hasFormat = timeFormat !== undefined;
    this.#texts = new TextTimes(reading);
  }

  /** The record with its time, an error in its place, or a doubt to settle before asking again. */
  stamp(record: ReadEvent): EventRecord | Doubt<EventRecord> {
    const value = this.#valueIn(record);
    if (value === undefined) return record;
    const time = this.#read(value, record.line);
    if (typeof time !== "number") {
      return {
        look: (later) => later.type === "event" && time.look(this.#valueIn(later)),
        giveUp: time.giveUp,
      };
    }
    if (Number.isNaN(time)) {
      return readError(
        record,
        "unreadable-time",
        `Cannot read the time ${quoted(value)}. ${this.#advice(value)}`,
        record.event,
      );
    }
    if (!this.#comparedWithRules) this.#compareWithRules(value, time, record.line);
    record.time = time;
    return record;
  }

  /** `hour(timestamp)` reads the field as it stands, and knows neither the options nor this reader's forms. */
  #compareWithRules(value: unknown, time: number, line: number): void {
    this.#comparedWithRules = true;
    if (createTimeReader({})(value) === time) return;
    const timeFields = timeFieldsOf(this.#reading.options);
    const use = this.#reading.fields().find(({ as, name }) => as === "time" && timeFields.includes(name));
    if (use === undefined) return;
    const fault = `The rule ${use.rule} passes ${quoted(use.name)} to a function that does not read ${quoted(value)} as this event's time.`;
    this.#reading.warnOnce("time function", `${fault} Write timeOf($) instead, as in hour(timeOf($)).`, line);
  }

  #valueIn({ event }: ReadEvent): unknown {
    for (const read of this.#fields) {
      const value = read(event);
      if (value !== undefined && value !== null && value !== "") return value;
    }
    return undefined;
  }

  #read(value: unknown, line: number): number | Doubt<unknown> {
    if (this.#hasFormat) return this.#standard(value);
    if (typeof value === "number" || (typeof value === "string" && NUMERIC.test(value))) {
      this.#numbers ??= numberTimesFor(value, this.#reading, line);
      return this.#numbers(value);
    }
    const time = this.#standard(value);
    if (!Number.isNaN(time) || typeof value !== "string") return time;
    return value === value.trim() ? this.#texts.read(value, line) : this.#read(value.trim(), line);
  }

  #advice(value: unknown): string {
    if (this.#hasFormat) return `It does not fit --time-format ${quoted(this.#reading.options.timeFormat)}.`;
    if (typeof value === "object" || typeof value === "boolean")
      return "Name the field that holds it with --time-field.";
    return NUMERIC.test(String(value))
      ? "Say what times count with --time-unit."
      : this.#texts.advice(String(value));
  }
}
