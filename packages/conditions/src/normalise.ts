/** Constructors that trees and expressions share, so that one meaning has one form. */

import type { SharedKind } from "@weir/rule-schema";
import type { Comparison, Expression, Scalar } from "./expression.ts";
import { bindsItem } from "./functions/item-functions.ts";
import type { WrittenComparison } from "./syntax/syntax.ts";

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { kind: Kind };

const MIRRORED: Partial<Record<Comparison, Comparison>> = {
  "==": "==",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function literal(value: Scalar): Expression {
  return { kind: "literal", value: value === 0 ? 0 : value };
}

export function join(kind: "and" | "or", members: Expression[]): Expression {
  const nests = members.some((member) => member.kind === kind);
  const operands = !nests
    ? members
    : members.flatMap((member) => (member.kind === kind ? member.operands : [member]));
  if (operands.length === 0) return literal(kind === "and");
  return operands.length === 1 ? (operands[0] as Expression) : { kind, operands };
}

export function comparison(operator: WrittenComparison, left: Expression, right: Expression): Expression {
  if (operator === "!=") return { kind: "not", operand: comparison("==", left, right) };
  if (operator === "not in") return { kind: "not", operand: comparison("in", left, right) };
  const mirrored = MIRRORED[operator];
  return mirrored !== undefined && left.kind === "literal" && right.kind !== "literal"
    ? { kind: "compare", operator: mirrored, left: right, right: left }
    : { kind: "compare", operator, left, right };
}

export function isTextOperator(
  operator: string,
): operator is "contains" | "startsWith" | "endsWith" | "matches" {
  return (
    operator === "contains" || operator === "startsWith" || operator === "endsWith" || operator === "matches"
  );
}

/** The values of a list that holds only literals. */
export function literalValues(expression: Expression): Scalar[] | undefined {
  if (expression.kind !== "list") return undefined;
  const values = expression.items.flatMap((item) => (item.kind === "literal" ? [item.value] : []));
  return values.length === expression.items.length ? values : undefined;
}

export function literalText(expression: Expression | undefined): string | undefined {
  return expression?.kind === "literal" && typeof expression.value === "string"
    ? expression.value
    : undefined;
}

/** A `$name` that stands alone: all the events of that step. */
export function isWholeStep(expression: Expression): boolean {
  return expression.kind === "taken" && expression.index === undefined && expression.path.length === 0;
}

/** Whether the expression names a whole event, which has a time. */
export function isEvent(expression: Expression): boolean {
  if (expression.kind === "field" || expression.kind === "taken") return expression.path.length === 0;
  if (expression.kind !== "aggregate") return false;
  const { name, path } = expression;
  return name === "maxBy" || name === "minBy" || (positionOf(expression) !== undefined && path.length === 0);
}

/** The position of the one event that a reference reads, where -1 is the latest. Undefined if it reads them all. */
export function positionOf(node: Expression & { kind: "taken" | "aggregate" }): number | undefined {
  if (node.kind === "taken") return node.index ?? -1;
  if (node.each !== undefined) return undefined;
  return node.name === "first" ? 0 : node.name === "last" ? -1 : undefined;
}

export function isBuiltInCall(
  node: Expression,
  name: string,
): node is ExpressionOf<"call"> & { host?: never } {
  return node.kind === "call" && node.name === name && !node.host;
}

/** The id in `list("id")` or `condition("id")`. */
export function sharedIdOf(node: Expression, kind: SharedKind): string | undefined {
  return isBuiltInCall(node, kind) ? literalText(node.args[0]) : undefined;
}

/** The argument of a call in which `it` is an item of the first argument. */
export function perItemArgument({ name, args, host }: ExpressionOf<"call">): Expression | undefined {
  return !host && bindsItem(name, args.length) ? args[1] : undefined;
}
