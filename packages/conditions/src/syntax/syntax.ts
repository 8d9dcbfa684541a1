/** An expression as it was written, with positions. `resolve/` gives its words their meaning. */

import type { ConditionCode } from "../codes.ts";
import type { Comparison } from "../expression.ts";
import type { ArithmeticOperator } from "../values/arithmetic.ts";

export interface Span {
  start: number;
  end: number;
}

export type WrittenComparison = Comparison | "!=" | "not in";

export type Syntax = Span &
  (
    | { type: "text"; value: string }
    | { type: "number"; value: number; digits: string }
    /** Starts like a number and is none: `5m`, `007`, `10.0.0.1`. */
    | { type: "malformed" }
    | { type: "word"; name: string }
    | { type: "list"; items: Syntax[] }
    | { type: "call"; name: string; args: Syntax[] }
    | { type: "dot"; object: Syntax; name: string }
    | { type: "index"; object: Syntax; index: Syntax }
    | { type: "not" | "negate"; operand: Syntax }
    | { type: "arithmetic"; operator: ArithmeticOperator; left: Syntax; right: Syntax }
    | { type: "chain"; first: Syntax; links: { operator: WrittenComparison; right: Syntax }[] }
    | { type: "and" | "or"; operands: Syntax[] }
    | { type: "conditional"; test: Syntax; whenTrue: Syntax; whenFalse: Syntax }
  );

export type SyntaxOf<Type extends Syntax["type"]> = Syntax & { type: Type };

export interface Fault {
  code: ConditionCode;
  message: string;
  fix?: string;
  replacement?: string;
}

/** Thrown where nothing after a fault can be read. No `Error`, because its stack trace would be wasted work. */
export class FatalFault {
  readonly fault: Fault;
  readonly span: Span;

  constructor(fault: Fault, span: Span) {
    this.fault = fault;
    this.span = span;
  }
}

export function tooDeep(limit: number): Fault {
  return {
    code: "expression-too-deep",
    message: `The expression is nested more than ${limit} deep.`,
    fix: "Simplify it, or raise the limit expressionDepth.",
  };
}

/** Users' text in a message, cut so that a huge one cannot flood it. */
export function excerpt(text: string): string {
  return text.length > 80 ? `${text.slice(0, 79).replace(/[\ud800-\udbff]$/, "")}…` : text;
}
