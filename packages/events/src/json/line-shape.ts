/**
 * Most NDJSON repeats one flat shape line after line. One regular expression can then check a whole line and cut
 * out its values, in less time than `JSON.parse` takes. A line that differs in any way, or has an escape or
 * an unusual number, is left to `JSON.parse`, so this reader need not know all of JSON.
 */

import type { EventData } from "@weir/engine";
import { ownCopy } from "../text/own-copy.ts";

const MEMBER = /([{,] ?"([^"\\]*)" ?: ?)(?:"[^"\\]*"|[^\s,"{}[\]]+)/y;
const TEXT = String.raw`"([^"\\\0-\x1f]*)"`;
/** Longer whole numbers may have to stay text. */
const WORD = String.raw`(-?(?:0|[1-9]\d{0,14})(?:\.\d+)?|true|false|null)`;
const MOST_MEMBERS = 32;
/** Long texts are where `JSON.parse` is the quicker one. */
const LONGEST_LINE = 400;

export class LineShape {
  readonly #pattern: RegExp;
  readonly #names: string[];
  readonly #isText: boolean[];
  /** A copy of it has all its fields in place, so that setting them changes no layout. */
  readonly #template: EventData;

  private constructor(leads: string[], template: EventData) {
    this.#names = Object.keys(template);
    this.#isText = Object.values(template).map((value) => typeof value === "string");
    this.#template = { ...template };
    const members = leads.map(
      (lead, at) => lead.replace(/[^\w]/g, "\\$&") + (this.#isText[at] ? TEXT : WORD),
    );
    this.#pattern = new RegExp(`${members.join("")}\\}(?=\\n|$)`, "y");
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

  /** Where the line that was read last ends. */
  get end(): number {
    return this.#pattern.lastIndex;
  }

  /** The event of the line at `from`, if it has this shape. */
  read(text: string, from: number): EventData | undefined {
    this.#pattern.lastIndex = from;
    const found = this.#pattern.exec(text);
    if (found === null) return undefined;
    const names = this.#names;
    const event = { ...this.#template };
    for (let member = 0; member < names.length; member++) {
      const written = found[member + 1] as string;
      setMember(
        event,
        member,
        names[member] as string,
        this.#isText[member] ? ownCopy(written) : valueOfWord(written),
      );
    }
    return event;
  }
}

function valueOfWord(word: string): number | boolean | null {
  const first = word.charCodeAt(0);
  if (first > 57) return word === "null" ? null : word === "true";
  let digits = 0;
  for (let at = 0; at < word.length; at++) {
    const digit = word.charCodeAt(at) - 48;
    if (digit < 0) return Number(word);
    digits = digits * 10 + digit;
  }
  // A small whole number must not arrive as a double, which would change the layout of every event.
  return word.length < 10 ? digits | 0 : digits;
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
