import { createTimeReader } from "@weir/conditions";
import type { Problem } from "../advice.ts";
import { quoted } from "../event-file-error.ts";
import { timeFieldsOf } from "../fields/field-uses.ts";
import { plainOfMongo } from "../json/mongo.ts";
import type { Doubt } from "../lookahead.ts";
import type { ReadSettings } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import { type EventRecord, type ReadEvent, readError } from "../records.ts";
import { FARTHEST_TIME } from "./iso-text.ts";
import { flagOf, nameOf, remedyOf } from "./missing-time.ts";
import { isNumeric } from "./number-forms.ts";
import { NumberTimes } from "./number-times.ts";
import { TextTimes } from "./text-times.ts";
import { findTimes } from "./time-candidates.ts";
import { kindOfText } from "./time-kinds.ts";
import { TimeSearch } from "./time-search.ts";
import { MISSING_PART, type TimeValue, timeValueOf } from "./time-value.ts";

/** Works out each event's time. The event itself stays as the file had it. */
export class TimeStamper {
  readonly #reading: Reading;
  readonly #search: TimeSearch;
  /** The engine's own reading of a time, with the same options. */
  readonly #standard: ReturnType<typeof createTimeReader>;
  readonly #hasFormat: boolean;
  readonly #texts: TextTimes;
  #fields: readonly string[];
  #valueIn: TimeValue;
  #numbers: NumberTimes;
  /** Of the time that was read last. */
  #fraction = 0;
  #anyStamped = false;
  #takesMilliseconds = false;

  constructor(reading: Reading) {
    const { options } = reading;
    const { timeUnit, timeFormat, timeZone, timeYear } = options;
    this.#reading = reading;
    this.#fields = timeFieldsOf(options);
    this.#valueIn = timeValueOf(options);
    this.#standard = createTimeReader({ timeUnit, timeFormat, timeZone, timeYear });
    this.#hasFormat = timeFormat !== undefined;
    this.#texts = new TextTimes(reading);
    this.#numbers = new NumberTimes(reading, timeUnit);
    this.#search = new TimeSearch(reading, (found: ReadSettings) => {
      this.#fields = timeFieldsOf(found);
      this.#valueIn = timeValueOf({ ...found, timeFormat });
      this.#numbers = new NumberTimes(reading, timeUnit ?? found.timeUnit);
    });
  }

  /** Gives the record its time, or returns an error for its place, or a doubt to settle before asking again. */
  stamp(record: ReadEvent): EventRecord | Doubt<EventRecord> {
    const doubt = this.#search.done ? undefined : this.#search.see(record);
    if (doubt !== undefined) return doubt;
    const value = this.#valueIn(record.event);
    if (value === undefined) return record;
    // The commonest time of all needs no reading.
    if (this.#takesMilliseconds && Number.isInteger(value) && Math.abs(value as number) <= FARTHEST_TIME) {
      record.time = (value as number) + 0;
      return record;
    }
    const time = this.#read(value, record.line);
    if (typeof time !== "number") {
      return { ...time, look: (later) => later.type === "event" && time.look(this.#valueIn(later.event)) };
    }
    if (Number.isNaN(time)) {
      const advice = this.#advice(value, record.event);
      const message = `Cannot read the time ${quoted(value)}.${advice.message && ` ${advice.message}`}`;
      return readError(record, "unreadable-time", { ...advice, message }, record.event);
    }
    if (!this.#anyStamped) this.#compareWithRules(value, time, record.line);
    if (typeof value === "number")
      this.#takesMilliseconds = !this.#hasFormat && this.#numbers.areMilliseconds;
    record.time = time;
    if (this.#fraction > 0) record.fraction = this.#fraction;
    return record;
  }

  /** `hour(timestamp)` reads the field as it stands, and knows neither the options nor this reader's forms. */
  #compareWithRules(value: unknown, time: number, line: number): void {
    this.#anyStamped = true;
    if (createTimeReader({})(value) === time) return;
    const use = this.#reading.fields().find(({ as, name }) => as === "time" && this.#fields.includes(name));
    if (use === undefined) return;
    const fault = `The rule ${use.rule} passes ${quoted(use.name)} to a function that does not read ${quoted(value)} as this event's time.`;
    this.#reading.warnOnce("time function", `${fault} Write timeOf($) instead, as in hour(timeOf($)).`, line);
  }

  #read(value: unknown, line: number): number | Doubt<unknown> {
    if (!this.#hasFormat && isNumeric(value)) {
      const time = this.#numbers.read(value, line);
      this.#fraction = this.#numbers.fractionOf(value);
      return time;
    }
    this.#fraction = this.#standard.fractionOf(value);
    const time = this.#standard(value);
    if (!Number.isNaN(time)) return time;
    if (typeof value === "object") {
      const plain = plainOfMongo(value as object);
      return plain === undefined ? time : this.#read(plain, line);
    }
    if (this.#hasFormat || typeof value !== "string") return time;
    return value === value.trim() ? this.#texts.read(value, line) : this.#read(value.trim(), line);
  }

  /** Names a flag only where it could help: once other times were read, a new format or field would spoil them. */
  #advice(value: unknown, event: object): Problem {
    const text = typeof value === "object" ? "" : String(value);
    if (text.includes(MISSING_PART)) return { message: "A part of it is empty." };
    if (this.#hasFormat)
      return {
        message: `It does not fit the format ${quoted(this.#reading.options.timeFormat)}.`,
        asks: "timeFormat",
      };
    if (isNumeric(text))
      return { message: "", flags: "Say what times count with --time-unit.", asks: "timeUnit" };
    const known = this.#texts.advice(text);
    if (known !== undefined) return known;
    const isClock = kindOfText(text) === "clock";
    const cause = isClock ? "It is a time of day without a date." : "";
    if (this.#anyStamped) return { message: cause };

    const [other] = findTimes([event], this.#reading.options).candidates;
    if (other !== undefined && (isClock || !/\d/.test(text))) {
      const message = `${cause} ${nameOf(other)} would give a time.`.trim();
      return { message, flags: `Use ${flagOf(other)}.`, remedies: [remedyOf(other)] };
    }
    if (isClock) return { message: cause };
    return /\d/.test(text)
      ? { message: "", flags: "Say how times are written with --time-format.", asks: "timeFormat" }
      : { message: "", flags: "Name the field that holds it with --time-field.", asks: "timeField" };
  }
}
