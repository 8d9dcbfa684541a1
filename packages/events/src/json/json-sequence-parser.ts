import type { FormatParser, Reading } from "../reading.ts";
import { readJsonEvent } from "./json-event.ts";

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const OPEN_BRACKET = 91;
const BACKSLASH = 92;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/**
 * Reads the elements of JSON arrays, and values that follow one another over any number of lines. It only
 * finds where each value ends, and leaves the rest to `JSON.parse`. After a fault it finds its feet again,
 * because no string holds a line break, and no brace opens directly inside an object but after a colon.
 */
export class JsonSequenceParser implements FormatParser {
  readonly #reading: Reading;
  #line: number;
  #inArray = false;

  /** Of the value being read: its first character (0 between values), its line and its text so far. */
  #first = 0;
  #valueLine = 0;
  #text = "";
  #length = 0;
  #depth = 0;
  #inString = false;
  #escaped = false;
  #previous = 0;

  constructor(reading: Reading, firstLine: number) {
    this.#reading = reading;
    this.#line = firstLine;
  }

  push(text: string): void {
    for (let at = 0; at < text.length; ) {
      const start = this.#first === 0 ? this.#findValue(text, at) : at;
      if (start === text.length) return;
      const end = this.#findEnd(text, start);
      at = end < 0 ? text.length : end;
      this.#extend(text.slice(start, at));
      if (end >= 0) this.#finishValue();
    }
  }

  end(): void {
    const cutInValue = this.#first !== 0 && this.#depth > 0;
    if (this.#first !== 0) this.#finishValue();
    if (!this.#inArray || cutInValue) return;
    const message = "The array has no closing ], so the file may have been cut short.";
    this.#reading.emit(this.#reading.broken(this.#valueLine || this.#line, message));
  }

  #findValue(text: string, from: number): number {
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) this.#line++;
      else if (code === (this.#inArray ? CLOSE_BRACKET : OPEN_BRACKET)) this.#inArray = !this.#inArray;
      else if (code > SPACE && code !== COMMA && code !== 0xfeff) {
        this.#first = code;
        this.#valueLine = this.#line;
        return at;
      }
    }
    return text.length;
  }

  /** The position after the value, or -1 if it goes on in the next chunk. */
  #findEnd(text: string, from: number): number {
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (this.#inString && code !== NEWLINE) {
        if (code === QUOTE && !this.#escaped) this.#inString = false;
        this.#escaped = code === BACKSLASH && !this.#escaped;
        continue;
      }
      if (this.#previous !== 0 && this.#endsBefore(code)) return at;
      if (code === NEWLINE) this.#line++;
      this.#inString = code === QUOTE;
      this.#escaped = false;
      if (code > SPACE) this.#previous = code;
      if (code === OPEN_BRACE || code === OPEN_BRACKET) this.#depth++;
      else if ((code === CLOSE_BRACE || code === CLOSE_BRACKET) && --this.#depth <= 0) return at + 1;
    }
    return -1;
  }

  #endsBefore(code: number): boolean {
    if (this.#depth > 0) {
      return (
        code === OPEN_BRACE && this.#depth === 1 && this.#first === OPEN_BRACE && this.#previous !== COLON
      );
    }
    return (
      code === NEWLINE || code === OPEN_BRACE || (this.#inArray && (code === COMMA || code === CLOSE_BRACKET))
    );
  }

  #extend(text: string): void {
    this.#length += text.length;
    this.#text = this.#length > this.#reading.limits.eventSize ? "" : this.#text + text;
    this.#reading.refuseIfEndless("event", this.#length, this.#valueLine);
  }

  #finishValue(): void {
    const reading = this.#reading;
    const record =
      this.#length > reading.limits.eventSize
        ? reading.broken(this.#valueLine, reading.oversize("event"))
        : readJsonEvent(reading, this.#text, this.#valueLine);
    this.#first = this.#length = this.#depth = this.#previous = 0;
    this.#inString = this.#escaped = false;
    this.#text = "";
    if (record !== undefined) reading.emit(record);
  }
}
