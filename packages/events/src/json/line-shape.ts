/**
 * Most NDJSON repeats one flat shape line after line. One regular expression can then check a whole line, after
 * which its values stand at known distances, and that takes half the time of `JSON.parse`. A line that differs in
 * any way, or has an escape or an unusual number, is left to `JSON.parse`, so this reader need not know all of JSON.
 */

import type { EventData } from "@weir/engine";
import { ownCopy } from "../text/own-copy.ts";

const MEMBER = /([{,] ?"([^"\\]*)" ?: ?)(?:"[^"\\]*"|[^\s,"{}[\]]+)/y;
const TEXT = String.raw`"[^"\\\0-\x1f]*"`;
/** Longer whole numbers may have to stay text. */
const WORD = String.raw`(?:-?(?:0|[1-9]\d{0,14})(?:\.\d+)?|true|false|null)`;
const MOST_MEMBERS = 32;
/** Long texts are where `JSON.parse` is the quicker one. */
const LONGEST_LINE = 400;
const QUOTE = 34;
const COMMA = 44;
const ZERO = 48;
const NINE = 57;
const LETTER_N = 110;
const LETTER_T = 116;
const CLOSE_BRACE = 125;

export class LineShape {
  readonly #pattern: RegExp;
  readonly #names: string[];
  /** How many characters stand before each value. */
  readonly #gaps: number[];
  /** A copy of it has all its fields in place, so that setting them changes no layout. */
  readonly #template: EventData;

  private constructor(leads: string[], template: EventData) {
    this.#names = Object.keys(template);
    this.#gaps = leads.map((lead) => lead.length);
    const isText = Object.values(template).map((value) => typeof value === "string");
    this.#template = { ...template };
    const members = leads.map((lead, at) => lead.replace(/[^\w]/g, "\\$&") + (isText[at] ? TEXT : WORD));
    this.#pattern = new RegExp(`${members.join("")}\\}`, "y");
  }

  /** The shape of a line of sound JSON, which gave `event`; undefined unless it is short and flat. */
  static of(line: string, event: EventData): LineShape | undefined {
    const names = Object.keys(event);
    if (line.length > LONGEST_LINE || names.length === 0 || names.length > MOST_MEMBERS) return undefined;
    const leads: string[] = [];
    MEMBER.lastIndex = 0;
    for (const name of names) {
      const found = MEMBER.exec(line);
      if (found?.[2] !== name || name === "__proto__") return undefined;
      leads.push(found[1] as string);
    }
    return MEMBER.lastIndex === line.length - 1 ? new LineShape(leads, event) : undefined;
  }

  /** Where the object that was read last ends. */
  get end(): number {
    return this.#pattern.lastIndex;
  }

  /** The object at `from`, if it has this shape. What follows it is for the caller to check. */
  read(text: string, from: number): EventData | undefined {
    this.#pattern.lastIndex = from;
    if (!this.#pattern.test(text)) return undefined;
    const names = this.#names;
    const gaps = this.#gaps;
    const event = { ...this.#template };
    for (let member = 0, at = from; member < names.length; member++) {
      const start = at + (gaps[member] as number);
      let code = text.charCodeAt(start);
      let value: unknown;
      if (code === QUOTE) {
        at = text.indexOf('"', start + 1) + 1;
        value = ownCopy(text.slice(start + 1, at - 1));
      } else if (code > NINE) {
        value = code === LETTER_N ? null : code === LETTER_T;
        at = start + (value === false ? 5 : 4);
      } else {
        let digits = 0;
        for (at = start; code >= ZERO && code <= NINE; code = text.charCodeAt(++at))
          digits = digits * 10 + (code - ZERO);
        // A small whole number must not arrive as a double, which would change the layout of every event.
        if (code === COMMA || code === CLOSE_BRACE) value = at - start < 10 ? digits | 0 : digits;
        else {
          while (code !== COMMA && code !== CLOSE_BRACE) code = text.charCodeAt(++at);
          value = Number(text.slice(start, at));
        }
      }
      setMember(event, member, names[member] as string, value);
    }
    return event;
  }
}

/** A runtime makes a store fast by remembering the one name that each place in the source has seen. */
function setMember(event: EventData, member: number, name: string, value: unknown): void {
  if (member === 0) event[name] = value;
  else if (member === 1) event[name] = value;
  else if (member === 2) event[name] = value;
  else if (member === 3) event[name] = value;
  else if (member === 4) event[name] = value;
  else if (member === 5) event[name] = value;
  else if (member === 6) event[name] = value;
  else event[name] = value;
}
