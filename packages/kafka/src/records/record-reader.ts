import { isUtf8 } from "node:buffer";
import { keyText, plainPathReader } from "@weir/conditions";
import type { EventData } from "@weir/engine";
import { parseJson } from "@weir/events";
import { isObject } from "@weir/rule-schema";
import { createLiveTimeReader } from "@weir/runtime";
import type { IncomingRecord, TopicPartition } from "../client/client.ts";
import { headersOf } from "../client/record-batches.ts";
import type { KeyFormat, Settings } from "../options.ts";
import type { KeyWatch } from "./key-watch.ts";
import { createPayloadReader, isFramed, type Rejection } from "./payload.ts";
import { Pending, type SchemaRegistry } from "./schema-registry.ts";

export interface ReadEvent {
  event: EventData;
  time: number;
  /** The event's JSON, on one line. */
  text: string;
}

/** Turns a record with a value into an event, or says why it is none, or that its schema is on its way. */
export type RecordReader = (record: IncomingRecord, now: number) => ReadEvent | Rejection | Pending;

/** What a worker's record readers share. */
export interface ReaderParts {
  settings: Settings;
  registry?: SchemaRegistry;
  keyWatch?: KeyWatch;
}

const LONGEST_QUOTE = 100;

/** Each gives undefined for a key that is not of its format. */
const KEY_DECODERS: Record<KeyFormat, (key: Buffer) => unknown> = {
  text: (key) => (isUtf8(key) ? key.toString() : undefined),
  json(key) {
    try {
      return parseJson(key.toString());
    } catch {
      return undefined;
    }
  },
  integer(key) {
    if (key.length === 4) return key.readInt32BE();
    return key.length === 8 ? parseJson(String(key.readBigInt64BE())) : undefined;
  },
};

const quote = (text: string): string => JSON.stringify(text.slice(0, LONGEST_QUOTE));
const textOrBase64 = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? "utf8" : "base64");

/** Saves making a string of nearly every key. */
function spellsInAscii(bytes: Buffer, text: string): boolean {
  if (bytes.length !== text.length) return false;
  for (let at = 0; at < bytes.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== bytes[at] || code >= 0x80) return false;
  }
  return true;
}

function timeReader({ timeSource, engine }: Settings) {
  const read = createLiveTimeReader(engine);
  return (event: EventData, { timestamp }: IncomingRecord, now: number): number | undefined => {
    if (timeSource === "field") return read(event, now, true);
    return timeSource === "clock" ? now : timestamp < 0 ? undefined : timestamp;
  };
}

export function createRecordReader(
  { settings, registry, keyWatch }: ReaderParts,
  place: TopicPartition,
): RecordReader {
  const { eventSize, eventDepth, partitionBy, keyFormat, recordField } = settings;
  const readPayload = createPayloadReader(eventDepth, registry);
  const readTime = timeReader(settings);
  const readKeyField = partitionBy === undefined ? undefined : plainPathReader(partitionBy);
  const timeField = [settings.engine.timeField ?? "timestamp"].flat().join(" or ");
  const timePlace = settings.timeSource === "record" ? "record's timestamp" : `field ${timeField}`;

  /** Null if the record has no key, and undefined if it cannot be read. */
  function readKey({ key, timestamp }: IncomingRecord): unknown | Pending {
    if (!key) return null;
    if (keyFormat === "integer" || !isFramed(key)) return KEY_DECODERS[keyFormat](key);
    const read = readPayload(key, timestamp);
    if (read instanceof Pending) return read;
    return "json" in read ? read.json : KEY_DECODERS.json(key.subarray(5));
  }

  function checkKey(event: EventData, record: IncomingRecord): Rejection | Pending | undefined {
    const expected = keyText(readKeyField?.(event));
    // Without the field, no rule that relies on the partitioning sees the event.
    if (expected === undefined) return undefined;
    const { key } = record;
    if (!(key && keyFormat === "text" && spellsInAscii(key, expected))) {
      const read = readKey(record);
      if (read instanceof Pending) return read;
      // A key with a schema is often a record of that one field.
      const sole = isObject(read) && Object.keys(read).length === 1 ? Object.values(read)[0] : undefined;
      if (keyText(read) !== expected && keyText(sole) !== expected) {
        const found = key
          ? `The record's key is ${quote(keyText(read) ?? String(key))}`
          : "The record has no key";
        const message = `${found}, but its ${partitionBy} is ${quote(expected)}, so it may be in the wrong partition.`;
        return { reason: "key-mismatch", message };
      }
    }
    keyWatch?.see(expected, key as Buffer, place.partition);
    return undefined;
  }

  function describe(record: IncomingRecord): object | Pending {
    const { offset, timestamp } = record;
    const read = readKey(record);
    if (read instanceof Pending) return read;
    const key = read === undefined ? textOrBase64(record.key as Buffer) : read;
    const headers = Object.fromEntries(
      headersOf(record).map(([name, value]) => [name, value && textOrBase64(value)]),
    );
    return { ...place, offset, timestamp, key, headers };
  }

  return (record, now) => {
    const value = record.value as Buffer;
    if (value.length > eventSize) {
      return {
        reason: "too-large",
        message: `The record has ${value.length} bytes; eventSize is ${eventSize}.`,
      };
    }
    const payload = readPayload(value, record.timestamp);
    if (!("json" in payload)) return payload;
    let { json: event, text } = payload;
    if (!isObject(event)) return { reason: "not-an-object", message: "An event must be a JSON object." };
    if (recordField !== undefined) {
      const described = describe(record);
      if (described instanceof Pending) return described;
      event = { ...event, [recordField]: described };
      // Of two equal names in JSON the later holds, so a sender cannot forge the field.
      const before = text.slice(0, text.lastIndexOf("}")).trimEnd();
      text = `${before}${before.endsWith("{") ? "" : ","}${JSON.stringify(recordField)}:${JSON.stringify(described)}}`;
    }
    const read = event as EventData;
    const mismatch = checkKey(read, record);
    if (mismatch) return mismatch;
    const time = readTime(read, record, now);
    if (time === undefined) return { reason: "missing-time", message: `The ${timePlace} is missing.` };
    if (Number.isNaN(time)) return { reason: "unreadable-time", message: `The ${timePlace} holds no time.` };
    // In valid JSON a line break can only be white space.
    return { event: read, time, text: text.includes("\n") ? text.replaceAll("\n", " ") : text };
  };
}
