/**
 * Tokens, on jsep's cursor and its readers of spaces, numbers and quoted text.
 *
 * jsep keeps its operators and plugins in globals, which a host program may use too. So nothing here
 * registers with jsep or consults those tables: hooks are off for this instance, and `parser.ts` binds the operators.
 */

import jsep from "jsep";
import { FatalFault, type Fault, type Syntax } from "./syntax.ts";
import { WORD_PART, WORD_START } from "./words.ts";

/** jsep's own declarations leave its class out. */
declare class JsepCursor {
  constructor(text: string);
  readonly expr: string;
  index: number;
  get char(): string;
  get code(): number;
  gobbleSpaces(): void;
  gobbleNumericLiteral(): { value: number };
  gobbleStringLiteral(): { raw: string };
  runHook(name: string, node: unknown): unknown;
}

const Cursor = (jsep as unknown as { Jsep: typeof JsepCursor }).Jsep;

const WORD = new RegExp(`${WORD_START}${WORD_PART}*`, "uy");
const NUMBER_LIKE = new RegExp(`\\.?\\d(?:[eE][+-]\\d|\\.|${WORD_PART})*`, "uy");
const NUMBER = /^(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|([\\"'nrt]))/g;
const CONTROL_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

export class Scanner extends Cursor {
  override runHook(_name: string, node: unknown): unknown {
    return node;
  }

  fail(fault: Fault, start: number, end: number): never {
    throw new FatalFault(fault, { start, end });
  }

  /** What a sticky pattern matches at the next token; empty if nothing. */
  peek(pattern: RegExp): string {
    this.gobbleSpaces();
    if (this.index >= this.expr.length) return "";
    pattern.lastIndex = this.index;
    return pattern.test(this.expr) ? this.expr.slice(this.index, pattern.lastIndex) : "";
  }

  take(pattern: RegExp): string {
    const token = this.peek(pattern);
    this.index += token.length;
    return token;
  }

  takeCharacter(character: string): boolean {
    this.gobbleSpaces();
    if (this.char !== character) return false;
    this.index++;
    return true;
  }

  peekWord(): string {
    return this.peek(WORD);
  }

  takeWord(): string {
    return this.take(WORD);
  }

  takeNumber(): Syntax | undefined {
    const digits = this.take(NUMBER_LIKE);
    if (digits === "") return undefined;
    const end = this.index;
    const start = end - digits.length;
    if (!NUMBER.test(digits)) return { type: "malformed", start, end };
    // Alone, since jsep would take a full-width bracket after the digits for a letter.
    const { value } = new Cursor(digits).gobbleNumericLiteral();
    return { type: "number", value, digits, start, end };
  }

  /** Undefined if the quote is never closed. */
  takeText(): Syntax | undefined {
    const start = this.index;
    if (this.char === "`") {
      const close = this.expr.indexOf("`", start + 1);
      if (close < 0) return undefined;
      this.index = close + 1;
      return { type: "text", value: this.expr.slice(start + 1, close), start, end: this.index };
    }
    try {
      return { type: "text", value: unescaped(this.gobbleStringLiteral().raw), start, end: this.index };
    } catch {
      return undefined;
    }
  }
}

/** jsep drops the backslash of an escape that it does not know, which would turn the pattern `\d` into `d`. */
function unescaped(quoted: string): string {
  const text = quoted.slice(1, -1);
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (_, hex: string | undefined, letter: string) =>
    hex === undefined ? (CONTROL_ESCAPES[letter] ?? letter) : String.fromCharCode(Number.parseInt(hex, 16)),
  );
}
