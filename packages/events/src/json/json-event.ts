import type { EventData } from "@weir/engine";
import type { Reading } from "../reading.ts";
import { type EventRecord, readError } from "../records.ts";
import { isBlank } from "../text/line-splitter.ts";
import { mayHoldMongo, unwrapMongo } from "./mongo.ts";
import { parseJson, tooDeep } from "./parse-json.ts";

export function isEventObject(value: unknown): value is EventData {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The record for the JSON text of one event; undefined for blank text. */
export function readJsonEvent(reading: Reading, written: string, line: number): EventRecord | undefined {
  let text = written;
  if (text.charCodeAt(0) !== 123 || text.charCodeAt(text.length - 1) !== 125) {
    if (isBlank(text)) return undefined;
    // Also drops the byte order marks of files that were joined.
    text = text.trim();
  }
  const damage = reading.damageIn(text);
  if (damage !== undefined) return reading.broken(line, damage);

  const { file } = reading;
  let value: unknown;
  try {
    value = parseJson(text, reading.limits.eventDepth);
  } catch (error) {
    const isSyntax = error instanceof SyntaxError;
    return reading.broken(
      line,
      isSyntax ? `Not valid JSON: ${error.message}.` : tooDeep(reading.limits.eventDepth),
    );
  }
  if (isEventObject(value)) {
    if (mayHoldMongo(text)) unwrapMongo(value, reading.mongoTypes());
    return { type: "event", event: value, time: undefined, file, line };
  }
  const kind = Array.isArray(value) ? "an array" : value === null ? "null" : `a ${typeof value}`;
  return readError({ file, line }, "not-an-object", `An event must be an object, not ${kind}.`, value);
}
