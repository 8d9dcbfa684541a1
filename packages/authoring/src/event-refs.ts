import type { EventData } from "@weir/engine";
import { isObject } from "@weir/rule-schema";

/** What a reader knows of an event. A record of `readEvents` fits. */
export interface EventOrigin {
  /** In milliseconds. Without it, the engine reads the event's time itself. */
  time?: number;
  /** The part of the time below a millisecond, which orders events. */
  fraction?: number;
  file?: string;
  line?: number;
}

export interface EventRef {
  /** Its place in the input, from 1. A rule with `from` numbers the matches that it reads. */
  number: number;
  file?: string;
  line?: number;
  time: number | null;
  data: EventData;
}

const REF = Symbol("ref");

/**
 * Numbers events, and finds the number and line again from an event that the engine hands back.
 *
 * A plain event is copied and carries its own reference. A WeakMap would do the same, but its table keeps room for
 * every entry that died since the last full collection, so it grows with the input and never shrinks.
 */
export class EventRefs {
  count = 0;
  /** Instances of classes, which cannot be copied faithfully, and the events that `from` makes. */
  readonly #others = new WeakMap<object, EventRef>();

  /** Numbers the next event, and returns what to give the engine in its place. */
  enter(event: unknown, { time, file, line }: EventOrigin): EventData {
    const number = ++this.count;
    if (!isObject(event)) return event as EventData;
    const isCopied = Object.getPrototypeOf(event) === Object.prototype || this.#others.has(event);
    const data = isCopied ? { ...event } : event;
    const ref = { number, file, line, time: time ?? null, data };
    if (isCopied) return Object.defineProperty(data, REF, { value: ref });
    this.#others.set(data, ref);
    return data;
  }

  find(data: unknown): EventRef | undefined {
    return isObject(data) ? ((data as { [REF]?: EventRef })[REF] ?? this.#others.get(data)) : undefined;
  }

  /** As `find`, but numbers an event that the engine made itself. */
  findOrAdopt(data: EventData, time: number | null): EventRef {
    let ref = this.find(data);
    if (!ref) {
      ref = { number: ++this.count, time, data };
      this.#others.set(data, ref);
    }
    ref.time ??= time;
    return ref;
  }
}

export type EventPlace = Pick<EventRef, "number" | "file" | "line">;

/** "events.csv:7", or the event's number where its line is not known. */
export function citeEvent({ number, file, line }: EventPlace): string {
  if (line === undefined) return `#${number}`;
  return file === undefined ? `line ${line}` : `${file}:${line}`;
}

/** "events.csv:2, 3, 7": a file is named once for its neighbouring lines. */
export function citeEvents(events: readonly EventPlace[]): string {
  return events
    .map((event, at) => {
      const before = events[at - 1];
      const continues = event.line !== undefined && before?.line !== undefined && before.file === event.file;
      return continues ? event.line : citeEvent(event);
    })
    .join(", ");
}
