/** json-rules-engine's operators, which are JavaScript's `===`, `indexOf` and `<`, behind checks of the fact's type. */

import { children, comparison, type Expression, literal, type Scalar, toNumber } from "@weir/conditions";
import {
  allOf,
  anyOf,
  call,
  choice,
  FALSE,
  NULL,
  not,
  type Ordering,
  TRUE,
  textOrder,
} from "../expressions.ts";
import { ITEM, isDefined, type Operand } from "./operands.ts";

export type Operator = (fact: Operand, value: Operand) => Expression;

/** Ends the conversion of one test. */
export class Unconvertible extends Error {}

/** What `parseFloat` takes for a number. The ordering operators are false of any other text. */
const STARTS_AS_NUMBER = "^\\s*[+-]?(\\.?\\d|Infinity)";

function isScalar(value: unknown): value is Scalar {
  return typeof value !== "object" || value === null;
}

function nodeOf(operand: Operand): Expression {
  if (operand.kind === "read") return operand.node;
  if (operand.kind === "constant" && isScalar(operand.value)) return literal(operand.value);
  throw new Unconvertible("It is given a list or an object where it compares single values.");
}

const isText = (node: Expression): Expression => comparison("startsWith", node, literal(""));
const isNull = (node: Expression): Expression => comparison("==", node, NULL);
const readsItem = (node: Expression): boolean => node.kind === "item" || children(node).some(readsItem);
const isItem = (operand: Operand): boolean => operand.kind === "read" && readsItem(operand.node);

/** Whether some or every element passes. False where `list` is no list, as the engine's own check is. */
export function quantify(
  name: "any" | "all",
  list: Operand,
  other: Operand,
  test: (element: Operand) => Expression,
): Expression {
  if (list.kind === "constant") {
    if (!Array.isArray(list.value)) return FALSE;
    return (name === "any" ? anyOf : allOf)(list.value.map((value) => test({ kind: "constant", value })));
  }
  if (isItem(other)) throw new Unconvertible("It runs through two facts at once.");
  if (list.kind === "read") return call(name, list.node, test({ kind: "read", node: ITEM }));
  const isFound = isDefined(list.each);
  const passes = test({ kind: "read", node: list.each });
  if (name === "any") return call("any", list.list, allOf([isFound, passes]));
  return allOf([call("any", list.list, isFound), call("all", list.list, anyOf([not(isFound), passes]))]);
}

function equal(fact: Operand, value: Operand): Expression {
  if (fact.kind === "constant" && value.kind === "constant") return literal(fact.value === value.value);
  if (fact.kind === "constant") return equal(value, fact);
  // A list or an object is identical to no other.
  if (value.kind === "constant" && !isScalar(value.value)) return FALSE;
  const a = nodeOf(fact);
  const b = nodeOf(value);
  if (b.kind === "literal")
    return b.value === null ? allOf([isDefined(a), isNull(a)]) : comparison("==", a, b);
  return anyOf([
    comparison("==", a, b),
    allOf([isNull(a), isNull(b), comparison("==", isDefined(a), isDefined(b))]),
  ]);
}

function inList(node: Expression, values: unknown[]): Expression {
  const among = (scalars: Scalar[]): Expression =>
    scalars.length === 0 ? FALSE : comparison("in", node, { kind: "list", items: scalars.map(literal) });
  const scalars = values.filter(isScalar).filter((value) => value !== null);
  const texts = scalars.filter((value) => typeof value === "string");
  // With both in the list the fact may be either, and Weir alone would take "1" for 1.
  const isMixed =
    texts.some((text) => toNumber(text) !== undefined) && scalars.some((value) => typeof value === "number");
  const listed = isMixed
    ? choice(isText(node), among(texts), among(scalars.filter((value) => typeof value !== "string")))
    : among(scalars);
  return values.includes(null) ? anyOf([listed, allOf([isDefined(node), isNull(node)])]) : listed;
}

/** `indexOf` on text looks for a part, after making text of the fact, even of a missing one. */
function inText(node: Expression, text: string): Expression {
  return anyOf([
    comparison("contains", literal(text), call("concat", node)),
    text.includes("undefined") ? not(isDefined(node)) : FALSE,
    text.includes("null") ? allOf([isDefined(node), isNull(node)]) : FALSE,
  ]);
}

function isIn(fact: Operand, value: Operand): Expression {
  if (value.kind === "gathered") return contains(value, fact);
  if (value.kind === "read") {
    return fact.kind === "constant" && fact.value === null
      ? contains(value, fact)
      : comparison("contains", value.node, nodeOf(fact));
  }
  if (Array.isArray(value.value)) return inList(nodeOf(fact), value.value);
  if (typeof value.value === "string") return inText(nodeOf(fact), value.value);
  throw new Unconvertible("It needs a list or text as its value.");
}

/** The engine throws where the list is missing, and then nothing fires. */
function isNotIn(fact: Operand, value: Operand): Expression {
  if (value.kind === "gathered") return doesNotContain(value, fact);
  return allOf([value.kind === "read" ? call("exists", value.node) : TRUE, not(isIn(fact, value))]);
}

function contains(fact: Operand, value: Operand): Expression {
  if (fact.kind === "read" && isItem(value)) return allOf([call("all", fact.node, TRUE), isIn(value, fact)]);
  return quantify("any", fact, value, (element) => equal(element, value));
}

function doesNotContain(fact: Operand, value: Operand): Expression {
  if (fact.kind === "read" && isItem(value))
    return allOf([call("all", fact.node, TRUE), not(isIn(value, fact))]);
  return quantify("all", fact, value, (element) => not(equal(element, value)));
}

/** JavaScript orders two texts by their characters, and anything else as numbers. */
function ordering(operator: Ordering): Operator {
  return (fact, value) => {
    const a = nodeOf(fact);
    const b = nodeOf(value);
    const constant = a.kind === "literal" ? a : b.kind === "literal" ? b : undefined;
    if (constant === undefined) return comparison(operator, a, b);
    if (constant === a && Number.isNaN(Number.parseFloat(String(constant.value)))) return FALSE;
    const number = Number(constant.value);
    const asNumbers = !Number.isFinite(number)
      ? FALSE
      : constant === a
        ? comparison(operator, literal(number), b)
        : comparison(operator, a, literal(number));
    if (typeof constant.value !== "string") return asNumbers;
    const asTexts = allOf([
      constant === a ? isText(b) : comparison("matches", a, literal(STARTS_AS_NUMBER)),
      textOrder(operator, a, b),
    ]);
    return asNumbers === FALSE ? asTexts : choice(isText(constant === a ? b : a), asTexts, asNumbers);
  };
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["equal", equal],
  ["notEqual", (fact, value) => not(equal(fact, value))],
  ["in", isIn],
  ["notIn", isNotIn],
  ["contains", contains],
  ["doesNotContain", doesNotContain],
  ["lessThan", ordering("<")],
  ["lessThanInclusive", ordering("<=")],
  ["greaterThan", ordering(">")],
  ["greaterThanInclusive", ordering(">=")],
]);

function overValues(name: "any" | "all", next: Operator): Operator {
  return (fact, value) => {
    if (value.kind === "constant" && !Array.isArray(value.value))
      throw new Unconvertible("It needs a list as its value.");
    return quantify(name, value, fact, (element) => next(fact, element));
  };
}

export const DECORATORS: ReadonlyMap<string, (next: Operator) => Operator> = new Map<
  string,
  (next: Operator) => Operator
>([
  ["someFact", (next) => (fact, value) => quantify("any", fact, value, (element) => next(element, value))],
  ["everyFact", (next) => (fact, value) => quantify("all", fact, value, (element) => next(element, value))],
  ["someValue", (next) => overValues("any", next)],
  ["everyValue", (next) => overValues("all", next)],
  ["swap", (next) => (fact, value) => next(value, fact)],
  ["not", (next) => (fact, value) => not(next(fact, value))],
]);
