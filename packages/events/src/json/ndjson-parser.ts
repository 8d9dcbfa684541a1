import type { EventData } from "@weir/engine";
import type { FormatParser, Reading } from "../reading.ts";
import { LineSplitter } from "../text/line-splitter.ts";
import { isEventObject, readJsonEvent } from "./json-event.ts";
import { mayHoldMongo } from "./mongo.ts";
import { parseJson } from "./parse-json.ts";

/** Could be two events on one line. */
const OBJECTS_SIDE_BY_SIDE = /\}\s*,\s*\{/;

export function createNdjsonParser(reading: Reading, firstLine: number): FormatParser {
  return new LineSplitter(reading, firstLine, {
    lines(text, line) {
      const events = parseTogether(reading, text);
      if (events === undefined) return 0;
      const { file } = reading;
      for (let index = 0; index < events.length; index++) {
        reading.emit({
          type: "event",
          event: events[index] as EventData,
          time: undefined,
          file,
          line: line + index,
        });
      }
      return events.length;
    },
    line(text, line) {
      const record = readJsonEvent(reading, text, line);
      if (record !== undefined) reading.emit(record);
    },
    oversize: (line) => reading.emit(reading.broken(line, reading.oversize("line"))),
  });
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
    const found = text.indexOf("\n", from);
    const end = found < 0 ? text.length : found;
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
