/** `key=value` pairs parted by spaces. A value in quotes may hold spaces, and has the escapes of JSON. */

import type { EventData } from "@weir/engine";
import { ownCopy } from "../text/own-copy.ts";
import type { LineFormat } from "./line-format.ts";
import type { LogField } from "./log-field.ts";

const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const EQUALS = 61;
const BACKSLASH = 92;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|x([0-7][\da-fA-F])|(["\\/nrtbf]))/g;
const ESCAPED: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };
const MOST_REMEMBERED = 64;

export const logfmt: LineFormat = (fields, reading) => {
  reading.untyped = true;
  // Lines mostly repeat their keys in order, so a comparison in place saves a slice and a look-up.
  let names: string[] = [];
  const known: LogField[] = [];

  function fieldAt(position: number, text: string, from: number, to: number): LogField {
    const name = names[position];
    if (name !== undefined && name.length === to - from && text.startsWith(name, from))
      return known[position] as LogField;
    const other = ownCopy(text.slice(from, to));
    const field = fields.named(other);
    if (position < MOST_REMEMBERED) [names[position], known[position]] = [other, field];
    return field;
  }

  function read(text: string): EventData | string | undefined {
    if (text[0] === "#") return undefined;
    const event: EventData = {};
    let pairs = 0;
    for (let at = 0, position = 0; at < text.length; at++) {
      if (text.charCodeAt(at) <= SPACE) continue;
      const start = at;
      let code = text.charCodeAt(at);
      while (code > SPACE && code !== EQUALS && code !== QUOTE) code = text.charCodeAt(++at);
      if (code === QUOTE || at === start)
        return `The line is not logfmt: a key is expected at column ${start + 1}.`;
      if (code !== EQUALS && pairs === 0) return "The line is not logfmt: it does not start with key=value.";
      const field = fieldAt(position++, text, start, at);
      if (code !== EQUALS) {
        // A key alone is a flag, but a stray word must not replace a value.
        if (!Object.hasOwn(event, text.slice(start, at))) field.set(event, true);
        continue;
      }
      pairs++;
      const from = ++at;
      if (text.charCodeAt(from) === QUOTE) {
        at = closingQuote(text, from) + 1;
        if (at === 0 || text.charCodeAt(at) > SPACE)
          return `The quote (") at column ${from + 1} is not closed at the end of a value.`;
        field.set(event, unescaped(text.slice(from + 1, at - 1)));
      } else if (text.charCodeAt(from) === APOSTROPHE && endOfApostrophes(text, from) > 0) {
        at = endOfApostrophes(text, from);
        field.set(event, ownCopy(text.slice(from + 1, at - 1)));
      } else {
        while (text.charCodeAt(at) > SPACE) at++;
        if (at > from) field.setUntyped(event, text.slice(from, at));
      }
    }
    return event;
  }
  const refit = () => {
    names = [];
  };
  return { read, refit };
};

/** The position after a value in single quotes, as auditd writes them, or 0 if they do not enclose one. */
function endOfApostrophes(text: string, opening: number): number {
  const end = text.indexOf("'", opening + 1) + 1;
  return text.charCodeAt(end) > SPACE ? 0 : end;
}

/** -1 if there is none. */
function closingQuote(text: string, opening: number): number {
  for (let at = opening + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at;
    if (code === BACKSLASH) at++;
  }
  return -1;
}

/** A backslash that starts no known escape stays, as in a Windows path. */
function unescaped(text: string): string {
  if (!text.includes("\\")) return ownCopy(text);
  return text.replace(ESCAPE, (_, unit, byte, letter) =>
    letter === undefined
      ? String.fromCharCode(Number.parseInt(unit ?? byte, 16))
      : (ESCAPED[letter] ?? letter),
  );
}
