import { createTimeReader, plainPathReader } from "@weir/conditions";
import type { EventTimeOptions } from "../contract.ts";

/** Finds and reads the time of events. */
export class EventTime {
  readonly fields: readonly string[];
  readonly format: string | undefined;
  readonly read: (value: unknown) => number;
  /** What a value of `valueIn` holds below the millisecond, in [0, 1). */
  readonly fractionOf: (value: unknown) => number;
  /** Undefined if the event has no time. */
  readonly valueIn: Reader;

  constructor(options: EventTimeOptions) {
    this.fields = [options.timeField ?? "timestamp"].flat();
    if (this.fields.length === 0 || this.fields.some((field) => typeof field !== "string" || field === "")) {
      throw new TypeError("timeField must be a field's name, or a list of them.");
    }
    this.format = options.timeFormat;
    const read = createTimeReader(options);
    this.read = read;
    this.fractionOf = read.fractionOf;
    this.valueIn = firstGiven(this.fields.map((field) => plainPathReader(field)));
  }
}

type Reader = (event: object) => unknown;

const isGiven = (value: unknown): boolean =>
  typeof value === "number" || (value !== undefined && value !== null && value !== "");

function firstGiven([first, ...others]: readonly Reader[]): Reader {
  const read = first as Reader;
  const otherwise = others.length === 0 ? () => undefined : firstGiven(others);
  return (event) => {
    const value = read(event);
    return isGiven(value) ? value : otherwise(event);
  };
}

/** Reads an event's time as an engine with these options does: undefined if it has none, NaN if it is unreadable. */
export function createEventTimeReader(options: EventTimeOptions = {}): (event: object) => number | undefined {
  const time = new EventTime(options);
  return (event) => {
    const value = time.valueIn(event);
    return value === undefined ? undefined : time.read(value);
  };
}
