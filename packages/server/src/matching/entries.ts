/**
 * The log's entries and their stored form. An entry holds every decision that came from the clock or from
 * the settings, so that applying it again needs neither.
 */
import { endianness } from "node:os";
import { parseJson } from "@weir/events";
import type { QuarantineOrder, RulesChange } from "@weir/runtime";

/** The two values of `times` that are no time. */
export const NO_TIME = Number.NEGATIVE_INFINITY;
export const NOT_TAKEN = Number.POSITIVE_INFINITY;

export interface EventsEntry {
  kind: "events";
  /** An event after this time waits. */
  holdAfter: number;
  /** The batch arrived at `holdAfter` in ordinary running, so it shows how its sender batches. */
  live?: true;
  /** What happened while the batch was being matched, each before the event at a position. */
  interruptions?: { before: number; entry: Command | Progress }[];
  values: unknown[];
  /** The JSON of `values`. */
  json: string;
  times: Float64Array;
}

export type Command =
  /** `revision` counts the changes of the rule store up to this one. */
  | ({ kind: "rules"; revision?: number } & RulesChange)
  | { kind: "quarantine"; order: QuarantineOrder }
  | { kind: "lift"; id: string }
  | { kind: "rewind"; time: number };

/** How far time has moved. It names where the work stopped, so it can describe a part of a tick too. */
export interface Progress {
  kind: "progress";
  /** How many waiting events went on. */
  released: number;
  horizon: number;
  idledTo?: number;
  /**
   * Where the steps towards a time stopped: at this many events that wait for lateness, and this many results.
   * A count of steps would not do, since a restored engine may group its deadlines otherwise.
   */
  partway?: { time: number; idle: boolean; buffered: number; results: number };
}

/** Only the first release wrote these. */
interface FirstReleaseTick {
  kind: "tick";
  /** The waiting events up to this time go on. */
  time: number;
  /** Whether the watermark then moves to it. */
  advance: boolean;
}

export type Entry = EventsEntry | Command | Progress | FirstReleaseTick;

/** An entry is stored as three lengths and the three parts: its JSON, its times and its events. */
const LENGTHS_BYTES = 12;
const KEPT_BYTES = 2 ** 21;

/** Encodes one commit's entries. Its memory serves again for the next, since fresh pages cost more than the copy. */
export class EntryWriter {
  size = 0;
  #bytes = Buffer.allocUnsafe(KEPT_BYTES);

  add(entry: Entry): void {
    const events = entry.kind === "events" ? entry : undefined;
    const head = JSON.stringify(
      events ? { ...events, values: undefined, json: undefined, times: undefined } : entry,
    );
    const times = new Uint8Array(events?.times.buffer ?? new ArrayBuffer(0));
    const json = events?.json ?? "";
    const start = this.size;
    const timesAt = start + LENGTHS_BYTES + Buffer.byteLength(head);
    const jsonAt = timesAt + times.length;
    // A UTF-16 unit takes at most three bytes, which mostly saves measuring the text.
    if (jsonAt + 3 * json.length > this.#bytes.length) this.#reserve(jsonAt + Buffer.byteLength(json));
    const bytes = this.#bytes;
    bytes.writeUInt32LE(bytes.write(head, start + LENGTHS_BYTES), start);
    bytes.writeUInt32LE(times.length, start + 4);
    bytes.set(times, timesAt);
    toLittleEndian(bytes.subarray(timesAt, jsonAt));
    this.size = jsonAt + bytes.write(json, jsonAt);
    bytes.writeUInt32LE(this.size - jsonAt, start + 8);
  }

  /** What was added since the last call. The next `add` overwrites it. */
  take(): Buffer {
    const taken = this.#bytes.subarray(0, this.size);
    if (this.#bytes.length > KEPT_BYTES && this.size <= KEPT_BYTES)
      this.#bytes = Buffer.allocUnsafe(KEPT_BYTES);
    this.size = 0;
    return taken;
  }

  #reserve(size: number): void {
    if (size <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(size, 2 * this.size));
    this.#bytes.copy(larger, 0, 0, this.size);
    this.#bytes = larger;
  }
}

export function* decodeEntries(bytes: Buffer): Generator<Entry> {
  for (let start = 0; start < bytes.length; ) {
    const timesAt = start + LENGTHS_BYTES + bytes.readUInt32LE(start);
    const jsonAt = timesAt + bytes.readUInt32LE(start + 4);
    const end = jsonAt + bytes.readUInt32LE(start + 8);
    const entry = JSON.parse(bytes.toString("utf8", start + LENGTHS_BYTES, timesAt)) as Entry;
    if (entry.kind === "events") {
      // Copied, since the times need not be aligned where they stand.
      const times = new Uint8Array(bytes.subarray(timesAt, jsonAt));
      toLittleEndian(Buffer.from(times.buffer));
      entry.times = new Float64Array(times.buffer);
      entry.json = bytes.toString("utf8", jsonAt, end);
      // The limits were applied on arrival, and may have been lowered since.
      entry.values = parseJson(entry.json, Number.POSITIVE_INFINITY) as unknown[];
    }
    yield entry;
    start = end;
  }
}

function toLittleEndian(doubles: Buffer): void {
  if (endianness() === "BE") doubles.swap64();
}
