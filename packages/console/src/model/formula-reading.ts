/** From an expression's text to the formula that the controls show. */
import { type Expression, type PathPart, parseExpression, printExpression } from "@weir/conditions";
import { type Formula, HOLE } from "./formula.ts";
import { apply, field, functionForm, isTest, number, TOTALS, text } from "./formula-forms.ts";

/** An empty control is read as a field of this name, so that the rest of the text can be read too. */
const HOLE_FIELD = "\u0000";
const HOLE_PART = `[${JSON.stringify(HOLE_FIELD)}]`;

export const pathName = (path: readonly PathPart[]): string =>
  path.map((part, at) => (typeof part === "number" ? `[${part}]` : at > 0 ? `.${part}` : part)).join("");

const isHole = (node: Expression): boolean => node.kind === "field" && node.path[0] === HOLE_FIELD;

/** A step or window stands for its events only where a list is expected. Elsewhere it is its latest event. */
function listOf(node: Expression): Formula {
  return node.kind === "taken" && node.index === undefined && node.path.length === 0
    ? { kind: "events", source: node.step }
    : formulaOf(node);
}

function totalOf(name: string, over: Formula, each: Expression | undefined, percent: unknown): Formula {
  const item: Formula = { kind: "item", path: [] };
  const of = each ? formulaOf(each) : name === "count" ? undefined : item;
  return { kind: "total", name, over, of, rank: percent === undefined ? undefined : String(percent) };
}

function callOf({ name, args }: Expression & { kind: "call" }): Formula | undefined {
  const [first, ...rest] = args;
  if (!first) return undefined;
  if ((name === "list" || name === "condition") && first.kind === "literal")
    return { kind: name, id: String(first.value) };
  if (name === "timeOf")
    return first.kind === "field" && first.path.length === 0 ? { kind: "eventTime" } : undefined;
  if (Object.hasOwn(TOTALS, name)) {
    const rank = name === "percentile" ? rest.pop() : undefined;
    if (rank && rank.kind !== "literal") return undefined;
    return totalOf(name, listOf(first), rest[0], rank?.value);
  }
  const formula = apply(name, ...args.map(formulaOf));
  return functionForm(name) || isTest(formula) ? formula : undefined;
}

/** A hole beside a total stood for a number. */
function pairOf(name: string, left: Expression, right: Expression): Formula {
  return apply(name, formulaOf(left), isHole(right) && /^[<>*/+%-]/.test(name) ? number() : formulaOf(right));
}

function knownFormOf(node: Expression): Formula | undefined {
  switch (node.kind) {
    case "literal":
      if (typeof node.value === "number") return number(String(node.value));
      return typeof node.value === "string" ? text(node.value) : undefined;
    case "negate":
      return node.operand.kind === "literal" && typeof node.operand.value === "number"
        ? number(String(-node.operand.value))
        : undefined;
    case "field":
      if (isHole(node)) return field();
      return node.path.length > 0 ? node : undefined;
    case "item":
      return { kind: "item", path: node.path.filter((part) => part !== HOLE_FIELD) };
    case "list":
      return node.items.length > 0 ? apply("[]", ...node.items.map(formulaOf)) : undefined;
    case "taken":
      if (node.path.length > 0)
        return { kind: "earlier", source: node.step, index: node.index, path: node.path };
      return node.index === undefined ? listOf(node) : undefined;
    case "aggregate": {
      const { name, step, path, each, percent } = node;
      if (!Object.hasOwn(TOTALS, name) || (path.length > 0 && (each || name === "count"))) return undefined;
      const of = each ?? (path.length > 0 ? { kind: "item", path } : undefined);
      return totalOf(name, { kind: "events", source: step }, of, percent);
    }
    case "member":
      return apply("at", formulaOf(node.object), formulaOf(node.property));
    case "compare":
    case "arithmetic":
      return pairOf(node.operator, node.left, node.right);
    case "not": {
      const { operand } = node;
      if (operand.kind !== "compare" || (operand.operator !== "==" && operand.operator !== "in"))
        return undefined;
      return pairOf(operand.operator === "==" ? "!=" : "not in", operand.left, operand.right);
    }
    case "and":
    case "or":
      return node.operands.map(formulaOf).reduce((left, right) => apply(node.kind, left, right));
    case "conditional":
      return apply("?", ...[node.test, node.whenTrue, node.whenFalse].map(formulaOf));
    case "call":
      return callOf(node);
  }
}

export const formulaOf = (node: Expression): Formula =>
  knownFormOf(node) ?? {
    kind: "raw",
    text: printExpression(node).replaceAll(`$${HOLE_PART}`, HOLE).replaceAll(HOLE_PART, `.${HOLE}`),
  };

export function readFormula(written: string): Formula {
  const whole = written && parseExpression(written).expression;
  const expression =
    whole ||
    (written.includes(HOLE) &&
      parseExpression(written.replaceAll(`.${HOLE}`, HOLE_PART).replaceAll(HOLE, `$${HOLE_PART}`))
        .expression);
  return expression ? formulaOf(expression) : { kind: "raw", text: written };
}

/** Empty if the formula reads no field. */
export function firstFieldOf(formula: Formula): string {
  if (formula.kind === "field") return pathName(formula.path);
  return (formula.kind === "apply" && formula.args.map(firstFieldOf).find(Boolean)) || "";
}
