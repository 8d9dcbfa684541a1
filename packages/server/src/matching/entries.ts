/**
 * The log's entries and their stored form. An entry holds every decision that came from the clock or from
 * the settings, so that applying it again needs neither.
 */
import { endianness } from "node:os";
import { parseJson } from "@weir/events";
import type { RuleBatch } from "@weir/store";

/** The two values of `times` that are no time. */
export const NO_TIME = Number.NEGATIVE_INFINITY;
export const NOT_TAKEN = Number.POSITIVE_INFINITY;

export interface EventsEntry {
  kind: "events";
  /** An event after this time waits. */
  holdAfter: number;
  values: unknown[];
  /** The JSON of `values`. */
  json: string;
  times: Float64Array;
}

export interface RulesEntry extends RuleBatch {
  kind: "rules";
}

export interface TickEntry {
  kind: "tick";
  /** The waiting events up to this time go on. */
  time: number;
  /** Whether event time then moves to it. */
  advance: boolean;
}

export type Entry = EventsEntry | RulesEntry | TickEntry;

/** An entry is stored as three lengths and the three parts: its JSON, its times and its events. */
const LENGTHS_BYTES = 12;

export function encodeEntry(entry: Entry): Buffer {
  const events = entry.kind === "events" ? entry : undefined;
  const head = JSON.stringify(events ? { kind: "events", holdAfter: events.holdAfter } : entry);
  const lengths = [
    Buffer.byteLength(head),
    events?.times.byteLength ?? 0,
    Buffer.byteLength(events?.json ?? ""),
  ];
  const [headBytes = 0, timesBytes = 0, jsonBytes = 0] = lengths;
  const bytes = Buffer.allocUnsafe(LENGTHS_BYTES + headBytes + timesBytes + jsonBytes);
  for (const [index, length] of lengths.entries()) bytes.writeUInt32LE(length, 4 * index);
  bytes.write(head, LENGTHS_BYTES);
  if (events) {
    const times = bytes.subarray(LENGTHS_BYTES + headBytes, bytes.length - jsonBytes);
    times.set(new Uint8Array(events.times.buffer));
    toLittleEndian(times);
    bytes.write(events.json, bytes.length - jsonBytes);
  }
  return bytes;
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
