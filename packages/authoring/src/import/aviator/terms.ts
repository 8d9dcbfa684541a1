/** The operands of Aviator, as Weir's expressions with what is known of their Java types. */

import { type Expression, literal, parseExpression, printExpression } from "@weir/conditions";
import { NULL } from "../expressions.ts";
import { AviatorFault, type Span, type Token } from "./tokens.ts";

export interface Term extends Span {
  node: Expression;
  /** `number` is an integer or a decimal. Only what is `unknown`, such as a field, can turn out to be nil. */
  type: "integer" | "decimal" | "number" | "text" | "boolean" | "list" | "pattern" | "nil" | "unknown";
}

export type Meaning = Pick<Term, "node" | "type">;

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

export function numberOf(token: Token): Meaning {
  const isHex = /^0x/i.test(token.text);
  const digits = isHex ? token.text : token.text.replace(/[NM]$/, "");
  if (!isHex && /[.eEM]/.test(token.text)) {
    if (!Number.isFinite(Number(digits)))
      throw new AviatorFault("unsupported", token, "This number is too large.");
    return { node: literal(Number(digits)), type: "decimal" };
  }
  const value = Number(digits);
  return { node: literal(Number.isSafeInteger(value) ? value : BigInt(digits).toString()), type: "integer" };
}

export function textOf(token: Token): Meaning {
  const value = token.text.slice(1, -1).replace(/\\(.)|#\{/gs, (whole, letter: string | undefined) => {
    if (letter === undefined) {
      throw new AviatorFault(
        "unsupported",
        token,
        "Text with #{…} in it cannot be converted.",
        "Join the parts with +.",
      );
    }
    if (!/["'\\#nrtbf]/.test(letter))
      throw new AviatorFault("invalid", token, `Aviator has no escape ${whole}.`);
    return ESCAPES[letter] ?? letter;
  });
  return { node: literal(value), type: "text" };
}

export function nameOf(token: Token): Meaning {
  const { text } = token;
  if (text === "true" || text === "false") return { node: literal(text === "true"), type: "boolean" };
  if (text === "nil") return { node: NULL, type: "nil" };
  if (text === "null") throw new AviatorFault("invalid", token, "Aviator has no null.", "Write nil.");
  if (/^\$\d+$/.test(text))
    throw new AviatorFault("unsupported", token, "A pattern's captured group cannot be converted.");
  return { node: { kind: "field", path: text.split(".") }, type: "unknown" };
}

/** Whether a class holds `[` or `&&`, which Java reads as a union or an intersection and RE2 as characters. */
function combinesClasses(pattern: string): boolean {
  let inClass = false;
  for (const [piece] of pattern.matchAll(/\\.|&&|[[\]]/gs)) {
    if (inClass && (piece === "[" || piece === "&&")) return true;
    if (piece === "[" || piece === "]") inClass = piece === "[";
  }
  return false;
}

/** Aviator's pattern must match the whole text, and Weir's is found anywhere. */
export function patternOf(token: Token): Meaning {
  const written = token.text.slice(1, -1);
  if (combinesClasses(written)) {
    throw new AviatorFault(
      "unsupported",
      token,
      "A character class inside another cannot be converted.",
      "Write the characters out.",
    );
  }
  const body = written.replace(/\\(?:u([\da-fA-F]{4})|.)/gs, (whole, hex) => (hex ? `\\x{${hex}}` : whole));
  const node = literal(`^(?:${body})$`);
  const [fault] = parseExpression(`text matches ${printExpression(node)}`).diagnostics;
  if (fault) throw new AviatorFault("unsupported", token, fault.message, fault.fix);
  return { node, type: "pattern" };
}
