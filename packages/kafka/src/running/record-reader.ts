import { isUtf8 } from "node:buffer";
import { keyText, plainPathReader } from "@weir/conditions";
import { createEventTimeReader, type EventData } from "@weir/engine";
import { parseJson } from "@weir/events";
import { isObject } from "@weir/rule-schema";
import type { IncomingRecord } from "../client/client.ts";
import type { DeadLetter } from "../matching/processor.ts";
import type { KeyFormat, Settings } from "../options.ts";

export interface ReadEvent {
  event: EventData;
  time: number;
  /** The event's JSON, on one line. */
  text: string;
}

export type Rejection = Pick<DeadLetter, "reason" | "message">;

const BYTE_ORDER_MARK = 0xfeff;
const LONGEST_QUOTE = 100;

/** Each gives a record's key as `keyText` would give the field that it was made from. */
const KEY_DECODERS: Record<KeyFormat, (key: Buffer) => string | undefined> = {
  text: (key) => key.toString(),
  json(key) {
    try {
      return keyText(parseJson(key.toString()));
    } catch {
      return undefined;
    }
  },
  integer(key) {
    if (key.length === 4) return String(key.readInt32BE());
    return key.length === 8 ? String(key.readBigInt64BE()) : undefined;
  },
};

const quote = (text: string): string => JSON.stringify(text.slice(0, LONGEST_QUOTE));

function keyChecker({ partitionBy, keyFormat }: Settings) {
  if (partitionBy === undefined) return undefined;
  const readField = plainPathReader(partitionBy);
  const decode = KEY_DECODERS[keyFormat];
  return (event: EventData, key: Buffer | null): Rejection | undefined => {
    const expected = keyText(readField(event));
    // Without the field, no rule that relies on the partitioning sees the event.
    if (expected === undefined || (key && decode(key) === expected)) return undefined;
    const found = key
      ? `The record's key is ${quote(decode(key) ?? key.toString())}`
      : "The record has no key";
    const message = `${found}, but its ${partitionBy} is ${quote(expected)}, so it may be in the wrong partition.`;
    return { reason: "key-mismatch", message };
  };
}

function timeReader({
  timeSource,
  engine,
}: Settings): (event: EventData, record: IncomingRecord) => number | undefined {
  if (timeSource === "clock") return () => Date.now();
  if (timeSource === "record") return (_, { timestamp }) => (timestamp < 0 ? undefined : timestamp);
  const read = createEventTimeReader(engine);
  return (event) => read(event);
}

/** Makes the function that turns a record into an event, or says why it is none. */
export function createRecordReader(settings: Settings): (record: IncomingRecord) => ReadEvent | Rejection {
  const { eventSize, eventDepth } = settings;
  const checkKey = keyChecker(settings);
  const readTime = timeReader(settings);
  const timeField = [settings.engine.timeField ?? "timestamp"].flat().join(" or ");
  const timePlace = settings.timeSource === "record" ? "record's timestamp" : `field ${timeField}`;

  return (record) => {
    const { value } = record;
    if (!value) return { reason: "not-json", message: "The record has no value." };
    if (value.length > eventSize) {
      return {
        reason: "too-large",
        message: `The record has ${value.length} bytes; eventSize is ${eventSize}.`,
      };
    }
    let text = value.toString();
    if (text.includes("\ufffd") && !isUtf8(value))
      return { reason: "not-json", message: "The record is not UTF-8." };
    if (text.charCodeAt(0) === BYTE_ORDER_MARK) text = text.slice(1);
    let event: unknown;
    try {
      event = parseJson(text, eventDepth);
    } catch (error) {
      return {
        reason: error instanceof RangeError ? "too-large" : "not-json",
        message: (error as Error).message,
      };
    }
    if (!isObject(event)) return { reason: "not-an-object", message: "An event must be a JSON object." };
    const mismatch = checkKey?.(event, record.key);
    if (mismatch) return mismatch;
    const time = readTime(event, record);
    if (time === undefined) return { reason: "missing-time", message: `The ${timePlace} is missing.` };
    if (Number.isNaN(time)) return { reason: "unreadable-time", message: `The ${timePlace} holds no time.` };
    // In valid JSON a line break can only be white space.
    return { event, time, text: text.includes("\n") ? text.replaceAll("\n", " ") : text };
  };
}
