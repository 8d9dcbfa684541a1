import { createTimeReader, parsePlainPath, plainPathReader } from "@weir/conditions";
import type { EventTimeOptions } from "../contract.ts";

/** Finds and reads the time of events. */
export class EventTime {
  readonly fields: readonly string[];
  readonly format: string | undefined;
  readonly read: (value: unknown) => number;
  private readonly readers: readonly ((event: object) => unknown)[];
  /** Set for a single field at the top of the event, which is read without a call. */
  private readonly name: string | null;

  constructor(options: EventTimeOptions) {
    this.fields = [options.timeField ?? "timestamp"].flat();
    if (this.fields.length === 0 || this.fields.some((field) => typeof field !== "string" || field === "")) {
      throw new TypeError("timeField must be a field's name, or a list of them.");
    }
    this.format = options.timeFormat;
    this.read = createTimeReader(options);
    this.readers = this.fields.map((field) => plainPathReader(field));
    const [first = ""] = this.fields;
    this.name = this.fields.length === 1 && parsePlainPath(first)[0] === first ? first : null;
  }

  /** Undefined if the event has no time. */
  valueIn(event: object): unknown {
    const { name } = this;
    if (name !== null)
      return present(Object.hasOwn(event, name) ? (event as Record<string, unknown>)[name] : undefined);
    for (const read of this.readers) {
      const value = present(read(event));
      if (value !== undefined) return value;
    }
    return undefined;
  }
}

const present = (value: unknown): unknown => (value === null || value === "" ? undefined : value);

/** Reads an event's time as an engine with these options does: undefined if it has none, NaN if it is unreadable. */
export function createEventTimeReader(options: EventTimeOptions = {}): (event: object) => number | undefined {
  const time = new EventTime(options);
  return (event) => {
    const value = time.valueIn(event);
    return value === undefined ? undefined : time.read(value);
  };
}
