/** Constructors that trees and expressions share, so that one meaning has one form. */

import type { Comparison, Expression, Scalar } from "./expression.ts";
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
  return name === "maxBy" || name === "minBy" || ((name === "first" || name === "last") && path.length === 0);
}
