import { CsvParser } from "./csv/csv-parser.ts";
import { findLayout } from "./csv/layout.ts";
import { quoted } from "./event-file-error.ts";
import { EARLY_LOOK, WrapperFinder } from "./json/find-wrapper.ts";
import { JsonSequenceParser } from "./json/json-sequence-parser.ts";
import { createNdjsonParser } from "./json/ndjson-parser.ts";
import { detectLog } from "./logs/detect-log.ts";
import type { InputFormat, LogFormat } from "./read-options.ts";
import type { FormatParser, Reading } from "./reading.ts";
import { withoutMarks } from "./text/line-breaks.ts";
import { isBlank } from "./text/line-splitter.ts";
import type { Flow } from "./text/stream-decoder.ts";
import { unknownText } from "./unknown-text.ts";

const SAMPLE_LINES = 100;

/** Holds a file's first lines until they show its format, and then makes the parser for it. */
export class FormatDetector {
  /** All that has come, for the parser to start with. Blank lines at the start are only counted. */
  text = "";
  readonly #reading: Reading;
  #firstLine = 1;
  #lineEnds = 0;
  /** Once the text is known to be JSON. */
  #json: { linewise: boolean; wrapper: WrapperFinder } | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Undefined while more text is needed. */
  async detect(more: string, flow: Flow): Promise<FormatParser | undefined> {
    const reading = this.#reading;
    const added = this.text === "" ? this.#afterSkippedLines(more) : more;
    const hadLine = this.#lineEnds > 0;
    this.text += added;
    this.#lineEnds += added.split("\n", SAMPLE_LINES + 1).length - 1;
    if (this.text === "") return undefined;
    if (this.#json !== undefined) return this.#jsonParser(this.#json.linewise, flow);

    const { columns, delimiter, linePattern, format: given } = reading.options;
    if (linePattern !== undefined) return this.#logParser(undefined);
    let format = given ?? (columns !== undefined || delimiter !== undefined ? "csv" : undefined);
    if (!hadLine && isLongWrapper(this.text)) format ??= "json";
    if (!hadLine && (this.#lineEnds > 0 || this.text.length - added.length < 64))
      format ??= evidentFormat(this.text);
    const full =
      flow === "end" || this.#lineEnds >= SAMPLE_LINES || this.text.length > reading.limits.eventSize;
    // A log's first line on a pipe need not wait for a second.
    if (flow === "pause" && this.#lineEnds === 1) format ??= detectLog(this.#sample(flow));
    const enough = full || (flow === "pause" && this.#lineEnds >= (columns === undefined ? 2 : 1));
    if (!enough && (format ?? "csv") === "csv") return undefined;

    const lines = enough ? this.#sample(flow) : [];
    format ??= this.#logFormat(lines) ?? likelyFormat(lines, withoutMarks(this.text), reading.file);
    if (format === "ndjson" || format === "json") return this.#jsonParser(format === "ndjson", flow);
    return format === "csv" ? this.#csvParser(lines, flow) : this.#logParser(format as LogFormat);
  }

  /** A table may hold log lines in its cells, so a first line that names a rule's field makes it one. */
  #logFormat(lines: readonly string[]): LogFormat | undefined {
    const format = detectLog(lines);
    const [first = ""] = lines;
    if (format === undefined || first[0] === "#" || detectLog([first]) === format) return format;
    const cells = first
      .toLowerCase()
      .replaceAll('"', "")
      .split(/[,;|\t]/, 1000)
      .map((cell) => cell.trim());
    return this.#reading.fields().some(({ name }) => cells.includes(name.toLowerCase())) ? undefined : format;
  }

  async #logParser(format: LogFormat | undefined): Promise<FormatParser> {
    const { createLogParser, LINE_FORMATS } = await import("./logs/log-parser.ts");
    const lines =
      format === undefined ? (await import("./logs/line-pattern.ts")).linePattern : LINE_FORMATS[format];
    return createLogParser(lines, this.#reading, this.#firstLine);
  }

  async #jsonParser(linewise: boolean, flow: Flow): Promise<FormatParser | undefined> {
    const reading = this.#reading;
    const line = this.#firstLine;
    this.#json ??= { linewise, wrapper: new WrapperFinder(reading, linewise, line) };
    const wrapping = this.#json.wrapper.find(this.text, flow);
    if (wrapping === undefined) return undefined;
    if (wrapping.path === "")
      return linewise ? createNdjsonParser(reading, line) : new JsonSequenceParser(reading, line);
    const { WrappedParser } = await import("./json/wrapped-parser.ts");
    return new WrappedParser(reading, line, wrapping, linewise);
  }

  #afterSkippedLines(text: string): string {
    const skipped = this.#reading.options.skipLines ?? 0;
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
      if (this.#firstLine > skipped && end > from && !isBlank(text.slice(from, end))) break;
      this.#firstLine++;
      from = end + 1;
    }
    return this.#firstLine > skipped ? text.slice(from) : "";
  }

  /** Whole lines only, and the same ones however the text was cut into chunks. */
  #sample(flow: Flow): string[] {
    const { eventSize } = this.#reading.limits;
    const lines = withoutMarks(this.text.slice(0, eventSize + 1)).split("\n", SAMPLE_LINES + 1);
    const lastIsWhole = flow === "end" && this.text.length <= eventSize && lines.length <= SAMPLE_LINES;
    return lastIsWhole ? lines : lines.slice(0, -1);
  }

  #csvParser(lines: string[], flow: Flow): FormatParser {
    const reading = this.#reading;
    const line = this.#firstLine;
    const binary = binaryKind(this.text.slice(0, 64), lines[0] ?? "");
    if (binary !== undefined)
      throw reading.refusal(
        `${binary} Events must be JSON, CSV, a text log or Parquet, plain or packed with gzip or zstd.`,
      );
    if (lines.length === 0) throw reading.refusal(reading.oversize("line"), line);

    const layout = findLayout(reading, lines, line);
    const alone = flow === "end" && lines.filter((text) => !isBlank(text)).length === 1;
    const known = reading.fields().some(({ name }) => name.toLowerCase() === layout.names[0]?.toLowerCase());
    if (alone && layout.names.length === 1 && !known && reading.options.columns === undefined) {
      const message = `${quoted(layout.names[0])} is neither JSON nor a header with rows under it, nor a line of a known log.`;
      throw reading.refusal(unknownText(lines, new Set(), message), line);
    }
    return new CsvParser(reading, layout, line);
  }
}

/** What the start alone settles, so that the first event on a pipe need not wait for others. */
function evidentFormat(text: string): InputFormat | undefined {
  if (/^\s*\[\s*\{/.test(text.slice(0, 64))) return "json";
  const end = text.indexOf("\n");
  return end >= 0 && isObjectLine(text.slice(0, end).trim()) ? "ndjson" : undefined;
}

/** CloudTrail, Elasticsearch and OTLP write a whole file as one line, whose end need not be waited for. */
function isLongWrapper(text: string): boolean {
  if (text.length <= EARLY_LOOK) return false;
  return /^\{ ?"(Records|records|took|resourceLogs)"/.test(text) && text.lastIndexOf("\n", EARLY_LOOK) < 0;
}

function likelyFormat(lines: readonly string[], text: string, file: string): InputFormat {
  // A comment or a code fence is a broken line, and must not hide what the lines after it are.
  const start = text.replace(/^(\s*(\/\/|#|```).*\n){0,20}\s*/, "");
  const first = (lines.find((line) => !isBlank(line) && !/^\s*(\/\/|#|```)/.test(line)) ?? "").trim();
  const array = /^\[\s*([{\]]|$)/.test(start) || first === "[" || (first[0] === "[" && first.endsWith(","));
  if (array) return "json";
  if (isObjectLine(first) || (first !== "{" && lines.some((line) => line !== "{}" && isObjectLine(line))))
    return "ndjson";
  if (start[0] === "{" || (start[0] === "[" && (lines.length === 0 || isJson(first)))) return "json";
  const onlyValues =
    first !== "" && !first.startsWith('"') && lines.every((line) => isBlank(line) || isJson(line));
  return onlyValues || /\.(nd)?jsonl?(\.gz|\.zst)?$/i.test(file) ? "ndjson" : "csv";
}

function isObjectLine(line: string): boolean {
  return line[0] === "{" && isJson(line);
}

function isJson(text: string): boolean {
  // So long a line is not worth parsing twice, and may be past the limits.
  if (text.length > 2 ** 16) return /^[{[]/.test(text) && /[}\]]$/.test(text);
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function binaryKind(start: string, firstLine: string): string | undefined {
  if (start.startsWith("PK\x03\x04"))
    return "This is a zip archive or an Excel workbook: unpack it, or save it as CSV.";
  if (start.startsWith("PAR1\x15"))
    return "This is a Parquet file, which must be given as bytes and read as Parquet.";
  if (/^(BZh\d1AY|.7zXZ\0)/.test(start)) return "This is packed with bzip2 or xz: unpack it into a pipe.";
  const controls = [...(start + firstLine.slice(0, 1024))].filter((character) => character < "\t").length;
  return controls > 0 ? "This is not text, or it is UTF-16 and needs --encoding." : undefined;
}
