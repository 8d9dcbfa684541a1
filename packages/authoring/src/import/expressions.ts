/** Builds Weir's expressions, leaving out what a constant decides, so that the printed rule reads well. */

import { children, comparison, type Expression, join, literal, printExpression } from "@weir/conditions";
import type { Findings } from "./findings.ts";

export type Ordering = "<" | "<=" | ">" | ">=";

export const TRUE = literal(true);
export const FALSE = literal(false);
export const NULL = literal(null);

/** Keeping a meaning can repeat an operand, so nesting can double the size at each level. */
const MOST_PARTS = 100_000;

function is(node: Expression, value: boolean): boolean {
  return node.kind === "literal" && node.value === value;
}

export function allOf(tests: Expression[]): Expression {
  return tests.some((test) => is(test, false))
    ? FALSE
    : join(
        "and",
        tests.filter((test) => !is(test, true)),
      );
}

export function anyOf(tests: Expression[]): Expression {
  return tests.some((test) => is(test, true))
    ? TRUE
    : join(
        "or",
        tests.filter((test) => !is(test, false)),
      );
}

export function not(test: Expression): Expression {
  if (test.kind === "literal") return literal(test.value !== true);
  return test.kind === "not" && test.operand.kind === "compare"
    ? test.operand
    : { kind: "not", operand: test };
}

export function call(name: string, ...args: Expression[]): Expression {
  return { kind: "call", name, args };
}

export function choice(test: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  return { kind: "conditional", test, whenTrue, whenFalse };
}

export function arithmetic(
  left: Expression,
  operator: "+" | "-" | "*" | "/" | "%",
  right: Expression,
): Expression {
  return { kind: "arithmetic", operator, left, right };
}

/** Compares character by character. Weir alone would order text that spells a number as that number. */
export function textOrder(operator: Ordering, left: Expression, right: Expression): Expression {
  const prefixed = (text: Expression): Expression =>
    text.kind === "literal" ? literal(`_${text.value}`) : call("concat", literal("_"), text);
  return comparison(operator, prefixed(left), prefixed(right));
}

export function member(object: Expression, part: string | number): Expression {
  if (object.kind === "field" || object.kind === "item") return { ...object, path: [...object.path, part] };
  return { kind: "member", object, property: literal(part) };
}

/** Without recursion, and no further than the limit. */
export function isTooLarge(expression: Expression): boolean {
  const waiting = [expression];
  let parts = 0;
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (++parts > MOST_PARTS) return true;
    for (const child of children(node)) waiting.push(child);
  }
  return false;
}

export function refuseSize(findings: Findings, path: string): undefined {
  return findings.unsupported(
    path,
    `Converted, this would have more than ${MOST_PARTS} parts.`,
    "Simplify it.",
  );
}

export function printed(
  expression: Expression | undefined,
  findings: Findings,
  path: string,
): string | undefined {
  if (expression === undefined) return undefined;
  return isTooLarge(expression) ? refuseSize(findings, path) : printExpression(expression);
}
