import type { FormatParser, Reading } from "../reading.ts";
import { LineSplitter } from "../text/line-splitter.ts";
import { readJsonEvent } from "./json-event.ts";

export function createNdjsonParser(reading: Reading, firstLine: number): FormatParser {
  return new LineSplitter(reading, firstLine, {
    line(text, line) {
      const record = readJsonEvent(reading, text, line);
      if (record !== undefined) reading.emit(record);
    },
    oversize: (line) => reading.emit(reading.broken(line, reading.oversize("line"))),
  });
}
