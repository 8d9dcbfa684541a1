import type { EventData } from "@weir/engine";
import type { LogFormat } from "../read-options.ts";
import type { FormatParser, Reading } from "../reading.ts";
import { isBlank, LineSplitter } from "../text/line-splitter.ts";
import { readAccessLine } from "./access.ts";
import { withoutColours } from "./detect-log.ts";
import type { LineFormat } from "./line-format.ts";
import { LogFields } from "./log-field.ts";
import { logfmt } from "./logfmt.ts";
import { readSyslogLine } from "./syslog.ts";
import { w3c } from "./w3c.ts";
import { zeek } from "./zeek.ts";

export const LINE_FORMATS: Readonly<Record<LogFormat, LineFormat>> = {
  logfmt,
  zeek,
  w3c,
  syslog: () => ({ read: readSyslogLine }),
  access: () => ({ read: readAccessLine }),
};

/** Reads a log in which each line is one event. A line that does not fit is an error, and costs no other. */
export function createLogParser(format: LineFormat, reading: Reading, firstLine: number): FormatParser {
  const fields = new LogFields(reading);
  fields.refresh();
  const reader = format(fields, reading);
  const { file } = reading;
  const lines = new LineSplitter(reading, firstLine, {
    line(written, line) {
      if (written.length === 0 || (written.charCodeAt(0) <= 32 && isBlank(written))) return;
      // Files that were joined have byte order marks inside.
      const text = withoutColours(written.charCodeAt(0) === 0xfeff ? written.slice(1) : written);
      const damage = reading.damageIn(text);
      if (damage !== undefined) return reading.emit(reading.broken(line, damage));
      const event: EventData | string | undefined = reader.read(text);
      if (typeof event === "string") reading.emit(reading.broken(line, event));
      else if (event !== undefined) reading.emit({ type: "event", event, time: undefined, file, line });
    },
    oversize: (line) => reading.emit(reading.broken(line, reading.oversize("line"))),
  });
  return {
    push(text) {
      if (fields.refresh()) reader.refit?.();
      lines.push(text);
    },
    end: () => lines.end(),
  };
}
