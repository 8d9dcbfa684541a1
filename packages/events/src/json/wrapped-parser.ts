import type { EventData } from "@weir/engine";
import { quoted } from "../event-file-error.ts";
import { pastLimit } from "../limits.ts";
import type { FormatParser, Reading } from "../reading.ts";
import type { EventRecord, ReadEvent } from "../records.ts";
import type { Wrapping } from "./find-wrapper.ts";
import { readJsonEvent } from "./json-event.ts";
import { LineShape } from "./line-shape.ts";
import { otlpLogEvents } from "./otlp.ts";

/** An object or a list on the way to the events. */
interface Frame {
  isList: boolean;
  path: string;
  /** Of the member whose value comes next. */
  key: string;
  expects: "key" | ":" | "value" | ",";
}

/** A value that is being passed over, or whose text is being gathered. */
interface Piece {
  use: "key" | "event" | "skip";
  line: number;
  depth: number;
  text: string;
  length: number;
  /** A number, `true`, `false` or `null`, which ends at the first character that is none of its own. */
  isWord: boolean;
}

/** How many times the size limit one resource's logs may weigh as flat events. */
const OTLP_GROWTH = 16;
const NEWLINE = 10;
const QUOTE = 34;
const BACKSLASH = 92;

/**
 * Streams the items of a list that stands inside JSON objects, so that only one item is held at a time,
 * however large the wrapper is. It follows the brackets on the way to the list, and leaves each item to `JSON.parse`.
 */
export class WrappedParser implements FormatParser {
  readonly #reading: Reading;
  readonly #wrapping: Wrapping;
  /** Each line is a wrapper of its own, so a fault costs only the rest of its line. */
  readonly #linewise: boolean;
  #line: number;
  #frames: Frame[] = [];
  #piece: Piece | undefined;
  #inString = false;
  #escaped = false;
  #skipsLine = false;
  /** Of the first item, if that is flat. Null if it is not. */
  #shape: LineShape | null | undefined;
  /** The wrapper's own text, until it turns out to have the list. `from` is its start in the current chunk. */
  #outer: { line: number; text: string; from: number; depth: number } | undefined;

  constructor(reading: Reading, firstLine: number, wrapping: Wrapping, linewise: boolean) {
    this.#reading = reading;
    this.#line = firstLine;
    this.#wrapping = wrapping;
    this.#linewise = linewise;
  }

  push(text: string): void {
    for (let at = 0; at < text.length; ) {
      if (this.#piece !== undefined) at = this.#readPiece(this.#piece, text, at);
      else if (text.charCodeAt(at) === NEWLINE) {
        this.#endLine();
        at++;
      } else if (this.#skipsLine || text.charCodeAt(at) <= 32 || text[at] === "\ufeff" || text[at] === "\x1a")
        at++;
      else at = this.#readMark(text, at);
    }
    const outer = this.#outer;
    if (outer === undefined) return;
    if (outer.text.length <= this.#reading.limits.eventSize) outer.text += text.slice(outer.from);
    outer.from = 0;
  }

  end(): void {
    if (this.#frames.length > 0)
      this.#fail("The JSON ends before its brackets close, so the file may have been cut short.", true);
  }

  #endLine(): void {
    if (this.#linewise && this.#frames.length > 0)
      this.#fail("Not valid JSON: the line ends before its brackets close.", true);
    this.#skipsLine = false;
    this.#line++;
  }

  /** Handles one character between values, or starts a value. Returns where to go on. */
  #readMark(text: string, at: number): number {
    const mark = text[at] as string;
    const frame = this.#frames.at(-1);
    const expects = frame?.expects ?? "value";
    // Nearly every value is one more item of the list.
    if (mark === "{" && expects === "value" && frame?.isList && frame.path === this.#wrapping.path) {
      frame.expects = ",";
      return this.#readByShape(text, at) ?? this.#startPiece("event", mark, at);
    }
    if (
      frame !== undefined &&
      mark === (frame.isList ? "]" : "}") &&
      (frame.isList || expects === "key" || expects === ",")
    ) {
      if (this.#outer?.depth === this.#frames.length) this.#finishOuter(text, at + 1);
      this.#frames.pop();
    } else if (frame !== undefined && mark === expects)
      frame.expects = mark === ":" || frame.isList ? "value" : "key";
    else if (expects === "key" && mark === '"') return this.#startPiece("key", mark, at);
    else if (expects === "value" && (frame === undefined ? /[{[]/ : /[{["\dtfn-]/).test(mark))
      return this.#startValue(frame, mark, at);
    else if (frame === undefined && mark === ",") return at + 1;
    else this.#fail(`Not valid JSON: ${quoted(mark)} cannot stand here.`, frame === undefined);
    return at + 1;
  }

  /** Returns where the item ends, or undefined if it must be read in the general way. */
  #readByShape(text: string, at: number): number | undefined {
    const reading = this.#reading;
    const shape = this.#shape;
    if (!shape || reading.damagedEncoding !== undefined) return undefined;
    const event = shape.read(text, at);
    if (event === undefined || shape.end - at > reading.limits.eventSize) return undefined;
    reading.emit({ type: "event", event, time: undefined, file: reading.file, line: this.#line });
    return shape.end;
  }

  #startValue(frame: Frame | undefined, mark: string, at: number): number {
    const target = this.#wrapping.path;
    let path = frame?.path ?? "";
    if (frame !== undefined) {
      frame.expects = ",";
      if (!frame.isList) path = path === "" ? frame.key : `${path}.${frame.key}`;
    }
    const isOnTheWay = path === "" || `${target}.`.startsWith(`${path}.`);
    const isDeep = this.#frames.length >= this.#reading.limits.eventDepth;
    // A found list may be missing from an object whose member of that name is something else.
    const inList = this.#frames.some((outer) => outer.isList && outer.path !== "");
    const isEvent = path === target && (inList || (mark === "{" && this.#wrapping.kind === "given"));
    if (
      isOnTheWay &&
      path !== "" &&
      (mark === "[" || isEvent) &&
      (path === target || this.#wrapping.kind === "found")
    )
      this.#outer = undefined;
    if (isOnTheWay && !isDeep && (mark === "[" || (mark === "{" && path !== target))) {
      this.#frames.push({ isList: mark === "[", path, key: "", expects: mark === "[" ? "value" : "key" });
      if (mark === "{" && path === "")
        this.#outer = { line: this.#line, text: "", from: at, depth: this.#frames.length };
      return at + 1;
    }
    return this.#startPiece(isEvent ? "event" : "skip", mark, at);
  }

  #startPiece(use: Piece["use"], mark: string, at: number): number {
    this.#piece = { use, line: this.#line, depth: 0, text: "", length: 0, isWord: !/["{[]/.test(mark) };
    this.#inString = this.#escaped = false;
    return at;
  }

  #readPiece(piece: Piece, text: string, from: number): number {
    const end = piece.isWord ? endOfWord(text, from) : this.#endOfValue(piece, text, from);
    const to = end < 0 ? text.length : end;
    if (piece.use !== "skip") {
      piece.length += to - from;
      piece.text = piece.length > this.#reading.limits.eventSize ? "" : piece.text + text.slice(from, to);
      this.#reading.refuseIfEndless("event", piece.length, piece.line);
    }
    if (end < 0) return to;
    this.#piece = undefined;
    // The line ended inside the value, and `endLine` reports that.
    if (this.#linewise && (piece.depth > 0 || this.#inString)) return to;
    if (piece.use === "key") this.#finishKey(piece.text);
    else if (piece.use === "event") this.#finishEvent(piece);
    return to;
  }

  /** The position after the value, or -1 if it goes on in the next chunk. No string holds a line break. */
  #endOfValue(piece: Piece, text: string, from: number): number {
    let inString = this.#inString;
    let escaped = this.#escaped;
    let end = -1;
    for (let at = from; at < text.length && end < 0; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        if (this.#linewise || piece.depth === 0) end = at;
        else {
          this.#line++;
          inString = escaped = false;
        }
      } else if (inString) {
        inString = escaped || code !== QUOTE;
        escaped = !escaped && code === BACKSLASH;
        if (!inString && piece.depth === 0) end = at + 1;
      } else if (code === QUOTE) inString = true;
      else if (code === 123 || code === 91) piece.depth++;
      else if ((code === 125 || code === 93) && --piece.depth === 0) end = at + 1;
    }
    this.#inString = inString;
    this.#escaped = escaped;
    return end;
  }

  #finishKey(json: string): void {
    const frame = this.#frames.at(-1) as Frame;
    frame.expects = ":";
    try {
      frame.key = json.includes("\\") ? JSON.parse(json) : json.slice(1, -1);
    } catch {
      this.#fail("Not valid JSON: a name has a broken escape.", false);
    }
  }

  #finishEvent({ text, length, line }: Piece): void {
    const reading = this.#reading;
    const record =
      length > reading.limits.eventSize
        ? reading.broken(line, reading.oversize("event"))
        : readJsonEvent(reading, text, line);
    if (record?.type === "event" && this.#wrapping.kind === "otlp") this.#emitLogs(record);
    else {
      if (this.#shape === undefined && record?.type === "event")
        this.#shape = LineShape.of(text, record.event) ?? null;
      this.#emit(record);
    }
  }

  #emitLogs(resource: ReadEvent): void {
    const reading = this.#reading;
    const paths = new Set(reading.fields().flatMap(({ name, path }) => (path.length > 1 ? name : [])));
    const isReadAsPath = reading.options.rules === undefined ? undefined : (name: string) => paths.has(name);
    let events: EventData[] = [];
    try {
      events =
        otlpLogEvents(
          { resourceLogs: [resource.event] },
          isReadAsPath,
          OTLP_GROWTH * reading.limits.eventSize,
        ) ?? [];
    } catch (error) {
      reading.emit(reading.broken(resource.line, pastLimit((error as Error).message, "eventSize")));
    }
    for (const event of events) reading.emit({ ...resource, event });
  }

  /** An object at the top has ended without the list. */
  #finishOuter(chunk: string, to: number): void {
    const reading = this.#reading;
    const { line, text: earlier, from } = this.#outer as { line: number; text: string; from: number };
    const text = earlier + chunk.slice(from, to);
    this.#outer = undefined;
    if (this.#wrapping.kind === "given") {
      reading.emit(
        reading.broken(line, {
          message: `This object has no events at ${quoted(reading.options.eventsPath)}.`,
          asks: "eventsPath",
        }),
      );
    } else if (text.length > reading.limits.eventSize)
      reading.emit(reading.broken(line, reading.oversize("event")));
    else this.#emit(readJsonEvent(reading, text, line));
  }

  #emit(record: EventRecord | undefined): void {
    if (record !== undefined) this.#reading.emit(record);
  }

  /** Inside a wrapper of many lines there is no telling where the next item starts, so reading stops. */
  #fail(message: string, canGoOn: boolean): void {
    const reading = this.#reading;
    if (!canGoOn && !this.#linewise) throw reading.refusal(message, this.#line);
    reading.emit(reading.broken(this.#piece?.line ?? this.#line, message));
    this.#frames = [];
    this.#piece = this.#outer = undefined;
    this.#skipsLine = true;
  }
}

function endOfWord(text: string, from: number): number {
  for (let at = from; at < text.length; at++) if (!/[\w.+-]/.test(text[at] as string)) return at;
  return -1;
}
