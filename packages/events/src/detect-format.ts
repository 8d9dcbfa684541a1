import { CsvParser } from "./csv/csv-parser.ts";
import { findLayout } from "./csv/layout.ts";
import { quoted } from "./event-file-error.ts";
import { JsonSequenceParser } from "./json/json-sequence-parser.ts";
import { createNdjsonParser } from "./json/ndjson-parser.ts";
import type { InputFormat } from "./read-options.ts";
import type { FormatParser, Reading } from "./reading.ts";
import { isBlank } from "./text/line-splitter.ts";
import type { Flow } from "./text/stream-decoder.ts";
import { refuseIfTimeless } from "./time/missing-time.ts";

const SAMPLE_LINES = 100;

/** Holds a file's first lines until they show its format, and then makes the parser for it. */
export class FormatDetector {
  /** All that has come, for the parser to start with. Blank lines at the start are only counted. */
  text = "";
  readonly #reading: Reading;
  #firstLine = 1;
  #lineEnds = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Undefined while more text is needed. */
  detect(more: string, flow: Flow): FormatParser | undefined {
    const reading = this.#reading;
    const added = this.text === "" ? this.#afterSkippedLines(more) : more;
    const hadLine = this.#lineEnds > 0;
    this.text += added;
    this.#lineEnds += added.split("\n", SAMPLE_LINES + 1).length - 1;
    if (this.text === "") return undefined;

    const { columns, delimiter, format: given } = reading.options;
    let format = given ?? (columns !== undefined || delimiter !== undefined ? "csv" : undefined);
    if (!hadLine && (this.#lineEnds > 0 || this.text.length - added.length < 64))
      format ??= evidentFormat(this.text);
    const full =
      flow === "end" || this.#lineEnds >= SAMPLE_LINES || this.text.length > reading.limits.eventSize;
    const enough = full || (flow === "pause" && this.#lineEnds >= (columns === undefined ? 2 : 1));
    if (!enough && (format ?? "csv") === "csv") return undefined;

    const lines = enough ? this.#sample(flow) : [];
    format ??= likelyFormat(lines, this.text, reading.file);
    if (format === "ndjson") return createNdjsonParser(reading, this.#firstLine);
    if (format === "json") return new JsonSequenceParser(reading, this.#firstLine);
    return this.#csvParser(lines, flow);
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
    const lines = this.text.slice(0, eventSize + 1).split("\n", SAMPLE_LINES + 1);
    const lastIsWhole = flow === "end" && this.text.length <= eventSize && lines.length <= SAMPLE_LINES;
    return lastIsWhole ? lines : lines.slice(0, -1);
  }

  #csvParser(lines: string[], flow: Flow): FormatParser {
    const reading = this.#reading;
    const line = this.#firstLine;
    const binary = binaryKind(this.text.slice(0, 64), lines[0] ?? "");
    if (binary !== undefined)
      throw reading.refusal(`${binary} Events must be NDJSON, JSON or CSV, plain or gzipped.`);
    if (lines.length === 0) throw reading.refusal(reading.oversize("line"), line);

    const layout = findLayout(reading, lines, line);
    const alone = flow === "end" && lines.filter((text) => !isBlank(text)).length === 1;
    const known = reading.fields().some(({ name }) => name.toLowerCase() === layout.names[0]?.toLowerCase());
    if (alone && layout.names.length === 1 && !known && reading.options.columns === undefined) {
      throw reading.refusal(
        `${quoted(layout.names[0])} is neither JSON nor a header with rows under it.`,
        line,
      );
    }
    refuseIfTimeless(reading, layout, lines.slice(layout.headerLine - line + 1));
    return new CsvParser(reading, layout, line);
  }
}

/** What the start alone settles, so that the first event on a pipe need not wait for others. */
function evidentFormat(text: string): InputFormat | undefined {
  if (/^\s*\[\s*\{/.test(text.slice(0, 64))) return "json";
  const end = text.indexOf("\n");
  return end >= 0 && isObjectLine(text.slice(0, end).trim()) ? "ndjson" : undefined;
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
  return onlyValues || /\.(nd)?jsonl?(\.gz)?$/i.test(file) ? "ndjson" : "csv";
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
  if (start.startsWith("PAR1\x15")) return "This is a Parquet file.";
  const controls = [...(start + firstLine.slice(0, 1024))].filter((character) => character < "\t").length;
  return controls > 0 ? "This is not text, or it is UTF-16 and needs --encoding." : undefined;
}
