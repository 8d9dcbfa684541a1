/** OpenTelemetry's logs in JSON, whose records stand three lists deep and hold their fields as key-value pairs. */

import type { EventData } from "@weir/engine";
import { setOwn, setPath } from "../fields/set-field.ts";
import { isoFromNanoseconds } from "../time/iso-text.ts";
import { weigh } from "./json-pieces.ts";

type Message = Record<string, unknown>;

const DEEPEST_NAME = 16;

/**
 * One flat event for each log record, or undefined if the value is not OTLP logs. An attribute such as
 * `service.name` is there under that whole name, and also as a path if `isReadAsPath` says so.
 * Each event repeats its resource's attributes, so this throws a `RangeError` if those would pass `maxWeight` in all.
 */
export function otlpLogEvents(
  document: unknown,
  isReadAsPath: (name: string) => boolean = () => true,
  maxWeight = Number.POSITIVE_INFINITY,
): EventData[] | undefined {
  const resources = member(document, "resourceLogs", "resource_logs");
  if (!Array.isArray(resources)) return undefined;
  const events: EventData[] = [];
  let weight = 0;
  for (const resource of resources) {
    const ofResource = attributesOf(member(resource, "resource"));
    const scopes =
      member(resource, "scopeLogs", "scope_logs") ?? member(resource, "instrumentationLibraryLogs");
    for (const scoped of listOf(scopes)) {
      const scope = member(scoped, "scope", "instrumentationLibrary");
      const records = listOf(member(scoped, "logRecords", "log_records"));
      if (records.length === 0) continue;
      const shared = [...ofResource, ...attributesOf(scope)];
      weight += weigh([shared, member(scope, "name")]) * records.length;
      if (weight > maxWeight)
        throw new RangeError("The OTLP logs are too large once each record has its resource's attributes.");
      for (const record of records) {
        events.push(flatten(record, shared, member(scope, "name"), isReadAsPath));
      }
    }
  }
  return events;
}

function flatten(
  record: unknown,
  shared: [string, unknown][],
  scope: unknown,
  isReadAsPath: (name: string) => boolean,
): EventData {
  const body = member(record, "body");
  const own = {
    timestamp:
      timeOf(member(record, "timeUnixNano", "time_unix_nano")) ??
      timeOf(member(record, "observedTimeUnixNano", "observed_time_unix_nano")),
    severity: member(record, "severityText", "severity_text"),
    severityNumber: member(record, "severityNumber", "severity_number"),
    body: body === undefined ? undefined : plainValue(body),
    eventName: member(record, "eventName", "event_name"),
    traceId: member(record, "traceId", "trace_id"),
    spanId: member(record, "spanId", "span_id"),
    scope,
  };
  const event: EventData = own.timestamp === undefined ? {} : { timestamp: own.timestamp };
  for (const [name, value] of Object.entries(own)) if (value != null && value !== "") event[name] = value;

  // The record's own fields keep their names, and an attribute that has one of them gives way.
  const taken = new Set(Object.keys(event));
  const attributes = [...shared, ...attributesOf(record)].map(
    ([name, value]) => [taken.has(name) ? `attributes.${name}` : name, value] as const,
  );
  for (const [name, value] of attributes) setOwn(event, name, value);
  const roots = new Set(Object.keys(event));
  for (const [name, value] of attributes) {
    if (!name.includes(".") || !isReadAsPath(name)) continue;
    const path = name.split(".");
    if (path.length <= DEEPEST_NAME && !roots.has(path[0] as string))
      setPath(event, path, typeof value === "object" ? structuredClone(value) : value);
  }
  return event;
}

/** Zero stands for "unknown". What is no count of nanoseconds stays, to be reported as an unreadable time. */
function timeOf(written: unknown): unknown {
  if (written == null || written === 0 || written === "0" || written === "") return undefined;
  const whole = Number.isInteger(written) || (typeof written === "string" && /^\d{1,20}$/.test(written));
  return (whole ? isoFromNanoseconds(BigInt(written as string | number)) : undefined) ?? written;
}

function attributesOf(holder: unknown, name = "attributes"): [string, unknown][] {
  return listOf(member(holder, name))
    .filter((pair) => typeof member(pair, "key") === "string")
    .map((pair) => [member(pair, "key") as string, plainValue(member(pair, "value"))]);
}

function plainValue(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value ?? null;
  const [kind, content] = Object.entries(value)[0] ?? ["", null];
  if (/^array_?value$/i.test(kind)) return listOf(member(content, "values")).map(plainValue);
  if (/^kvlist_?value$/i.test(kind)) return Object.fromEntries(attributesOf(content, "values"));
  // 64-bit integers are written as text, and stay text where a number would drop digits.
  if (/^(int|double)_?value$/i.test(kind) && typeof content === "string" && content !== "")
    return Math.abs(Number(content)) <= Number.MAX_SAFE_INTEGER ? Number(content) : content;
  return content;
}

/** Protobuf's JSON names are in camel case, and some exporters keep the names of the schema. */
function member(holder: unknown, name: string, otherName = name): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  return (holder as Message)[name] ?? (holder as Message)[otherName];
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
