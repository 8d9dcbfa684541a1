import type { EventData } from "@weir/engine";
import type { FormatParser, Reading } from "../reading.ts";
import type { EventRecord } from "../records.ts";
import { LineSplitter } from "../text/line-splitter.ts";
import { isEventObject, readJsonEvent } from "./json-event.ts";
import { LineShape } from "./line-shape.ts";
import { mayHoldMongo } from "./mongo.ts";
import { parseJson } from "./parse-json.ts";

/** Could be two events on one line. */
const OBJECTS_SIDE_BY_SIDE = /\}\s*,\s*\{/;

/** One line in so many may differ from the shape, before the rest of a block is parsed in the general way. */
const LINES_PER_MISFIT = 4;
const FREE_MISFITS = 8;

export function createNdjsonParser(reading: Reading, firstLine: number): FormatParser {
  const { file } = reading;
  let shape: LineShape | undefined;

  function readLine(text: string, line: number): EventRecord | undefined {
    const record = readJsonEvent(reading, text, line);
    if (record !== undefined) reading.emit(record);
    return record;
  }

  /** Reads a block of whole lines by the quickest way that each allows. Returns how many there were. */
  function readLines(text: string, first: number): number {
    let line = first;
    let at = 0;
    let misfits = reading.damageIn(text) === undefined ? 0 : Number.POSITIVE_INFINITY;
    for (; at <= text.length && misfits < FREE_MISFITS + (line - first) / LINES_PER_MISFIT; line++) {
      const event = shape?.read(text, at);
      const end = shape?.end ?? 0;
      if (event !== undefined && (end === text.length || text.charCodeAt(end) === 10)) {
        reading.emit({ type: "event", event, time: undefined, file, line });
        at = end + 1;
        continue;
      }
      misfits++;
      const written = text.slice(at, endOfLine(text, at));
      const record = readLine(written, line);
      if (shape === undefined && record?.type === "event") shape = LineShape.of(written, record.event);
      at += written.length + 1;
    }
    if (at > text.length) return line - first;

    // The next block may have another shape.
    shape = undefined;
    const rest = text.slice(at);
    const events = parseTogether(reading, rest) as EventData[] | undefined;
    if (events === undefined) for (const written of rest.split("\n")) readLine(written, line++);
    else
      for (const event of events) reading.emit({ type: "event", event, time: undefined, file, line: line++ });
    return line - first;
  }

  return new LineSplitter(reading, firstLine, {
    // In a longer block, a line might be past the size limit.
    lines: (text, line) => (text.length > reading.limits.eventSize ? 0 : readLines(text, line)),
    line: readLine,
    oversize: (line) => reading.emit(reading.broken(line, reading.oversize("line"))),
  });
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/**
 * Short lines parse a sixth faster as one array. Undefined unless each line is surely one sound event.
 * Broken lines could join into one value only through an array, and the count would show it unless
 * another line held two objects.
 */
function parseTogether(reading: Reading, text: string): unknown[] | undefined {
  // A line of this length cannot be nested past the limit.
  const longest = Math.min(2 * reading.limits.eventDepth, reading.limits.eventSize);
  let count = 0;
  for (let from = 0; from <= text.length; count++) {
    const end = endOfLine(text, from);
    if (text.charCodeAt(from) !== 123 || end - from > longest) return undefined;
    from = end + 1;
  }
  if (reading.damageIn(text) !== undefined || mayHoldMongo(text)) return undefined;
  if (text.includes("[") && OBJECTS_SIDE_BY_SIDE.test(text)) return undefined;
  try {
    const values = parseJson(`[${text.replace(/\n/g, ",\n")}]`, Number.POSITIVE_INFINITY) as unknown[];
    return values.length === count && values.every(isEventObject) ? values : undefined;
  } catch {
    return undefined;
  }
}
