import { otlpLogEvents, parseJson, type ReadLimits, type ShapedParser } from "@weir/events";
import { reasonOf } from "../log.ts";
import { badRequest, tooLarge } from "../refusal.ts";
import { type BodyText, NOT_UTF8 } from "./body-text.ts";
import { splitValues } from "./split-values.ts";

export const MAX_BATCH_EVENTS = 100_000;
/** Each flat event repeats its resource's attributes, so a small request can make a great deal. */
const MAX_FLATTENED_BYTES = 2 ** 26;

export interface Batch {
  /** What stands at each position; null where it could not be read. */
  values: unknown[];
  /** A JSON array that parses to `values`. The log keeps it, which is far cheaper than writing them out. */
  json: string;
  /** Why, by position. */
  unreadable: Map<number, string>;
  /** In NDJSON, each position's line. */
  lines?: number[];
}

type Checks = ReadLimits & Pick<BodyText, "damaged"> & { parser: ShapedParser };

/** Reads a request's body: an array, an object over several lines, NDJSON, or OTLP logs. */
export function readBatch(
  { text: body, damaged }: BodyText,
  limits: ReadLimits,
  parser: ShapedParser,
): Batch {
  const checks = { ...limits, damaged, parser };
  const text = body.trim();
  if (text === "") throw badRequest("The body is empty. Send a JSON object, an array of them, or NDJSON.");
  if (isOtlp(text)) return readEach(flattenedOtlp(text, checks), checks);
  const lineEnd = text.includes("\n") ? text.indexOf("\n") : text.indexOf("\r");
  const firstLine = lineEnd < 0 ? text : text.slice(0, lineEnd).trimEnd();
  if (lineEnd >= 0 && isJson(firstLine)) return readLines(body, checks);
  if (text.startsWith("[")) return readArray(text, checks);
  // Read line by line, the inner lines of an indented object could pass for events.
  if (lineEnd >= 0 && (firstLine === "{" || isJson(text))) return readEach(splitValues(text), checks);
  return readLines(body, checks);
}

export function isOtlp(text: string): boolean {
  return /^\s*\{\s*"resource(Logs|_logs)"\s*:\s*\[/.test(text);
}

/** The JSON of each log record's flat event. A collector's file holds one request a line. */
function* flattenedOtlp(text: string, { eventDepth }: Checks): Generator<string> {
  let room = MAX_FLATTENED_BYTES;
  for (const request of splitValues(text)) {
    let events: unknown[];
    try {
      // Each level of an attribute's value takes four levels of OTLP.
      const document = parseJson(request, 4 * eventDepth + 10);
      events = otlpLogEvents(document, undefined, room) ?? [document];
    } catch (error) {
      const reason = `so no event was taken: ${reasonOf(error)}`;
      throw error instanceof RangeError
        ? tooLarge(`The OTLP logs are too large, ${reason}`)
        : badRequest(`The OTLP logs are not valid JSON, ${reason}`);
    }
    for (const event of events) {
      const json = JSON.stringify(event);
      room -= json.length;
      yield json;
    }
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function readArray(text: string, checks: Checks): Batch {
  let parsed: ReturnType<ShapedParser["parseArray"]>;
  try {
    // Walking the parsed events for their depth costs a fraction of scanning their text.
    parsed = checks.parser.parseArray(text);
  } catch (error) {
    throw badRequest(`The body is not a JSON array, so no event was taken: ${reasonOf(error)}`);
  }
  const { values, isFlat } = parsed;
  if (values.length > MAX_BATCH_EVENTS) throw tooMany();
  const allFit = text.length <= checks.eventSize && (isFlat || isShallow(text, values, checks.eventDepth));
  if (allFit && !checks.damaged) return { values, json: text, unreadable: new Map() };
  return readEach(splitValues(text.slice(1, -1)), checks);
}

/** Flat events, which are most, are told by their few brackets. That is far cheaper than walking them. */
function isShallow(text: string, values: unknown[], eventDepth: number): boolean {
  let spare = eventDepth;
  for (const value of values) if (typeof value === "object" && value !== null) spare++;
  for (const bracket of "{[")
    for (let at = text.indexOf(bracket); at >= 0 && spare >= 0; at = text.indexOf(bracket, at + 1)) spare--;
  return spare >= 0 || !nestsDeeperThan(values, eventDepth + 1);
}

function nestsDeeperThan(container: object, levels: number): boolean {
  if (levels === 0) return true;
  if (Array.isArray(container)) {
    return container.some(
      (item) => typeof item === "object" && item !== null && nestsDeeperThan(item, levels - 1),
    );
  }
  for (const name in container) {
    const value = (container as Record<string, unknown>)[name];
    if (typeof value === "object" && value !== null && nestsDeeperThan(value, levels - 1)) return true;
  }
  return false;
}

function readLines(body: string, checks: Checks): Batch {
  const lines: number[] = [];
  function* filledLines(): Generator<string> {
    const separator = body.includes("\n") ? "\n" : "\r";
    for (let start = 0, line = 1; start < body.length; line++) {
      const found = body.indexOf(separator, start);
      const end = found < 0 ? body.length : found;
      // Trimming also takes off a CR, and the byte-order mark of a file that was appended.
      const text = body.slice(start, end).trim();
      start = end + 1;
      if (text === "") continue;
      lines.push(line);
      yield text;
    }
  }
  return { ...readEach(filledLines(), checks), lines };
}

function readEach(texts: Iterable<string>, { eventSize, eventDepth, damaged, parser }: Checks): Batch {
  const values: unknown[] = [];
  const kept: string[] = [];
  const unreadable = new Map<number, string>();
  for (const text of texts) {
    if (values.length === MAX_BATCH_EVENTS) throw tooMany();
    try {
      if (text.length > eventSize) {
        throw new RangeError(
          `The event has over ${eventSize} characters. Raise the limit with --limit eventSize=N.`,
        );
      }
      if (damaged && text.includes("\uFFFD")) throw new Error(`The event ${NOT_UTF8}`);
      values.push(parser.parse(text, eventDepth));
      kept.push(text);
    } catch (error) {
      unreadable.set(
        values.length,
        error instanceof SyntaxError ? `Not JSON: ${error.message}` : reasonOf(error),
      );
      values.push(null);
      kept.push("null");
    }
  }
  return { values, json: `[${kept.join(",")}]`, unreadable };
}

function tooMany(): Error {
  return tooLarge(`A batch has at most ${MAX_BATCH_EVENTS} events. Send smaller ones.`);
}
