import {
  type Expression,
  equals,
  type PathPart,
  printExpression,
  type Scalar,
  toNumber,
} from "@weir/conditions";
import { literalOf } from "../lint/probes.ts";
import type { Finding } from "../lint/subject.ts";
import { brief } from "../report/wording.ts";
import { type JsonType, jsonTypeOf } from "./schema-tree.ts";
import type { Shape } from "./shape.ts";
import { suggest } from "./suggest.ts";

export type Misfit = Pick<Finding, "severity" | "code" | "message" | "fix"> & {
  node: Expression;
  /** The text, or the path of the field, that was probably meant. */
  meant?: string | PathPart[];
};

type ShapeOf = (operand: Expression) => Shape | undefined;

const MOST_VALUES_SHOWN = 12;
const NUMERIC_TEXT_FIX = 'If its text spells numbers, give it "type": ["number", "string"] in the schema.';
const TYPE_WORDS: Readonly<Record<JsonType, string>> = {
  string: "text",
  number: "a number",
  boolean: "a boolean",
  null: "null",
  array: "an array",
  object: "an object",
};

const NEED_NUMBERS = new Set(["sum", "avg", "stddev", "median", "percentile"]);
const RANGING = new Set([
  ...NEED_NUMBERS,
  "any",
  "all",
  "map",
  "count",
  "countDistinct",
  "min",
  "max",
  "maxBy",
  "minBy",
]);
const NEED_TEXT = new Set(["wildcard", "substring", "split"]);

/** A call whose first argument is a list, and whose second reads its items as `it`. */
export function rangesOverItems(node: Expression): node is Extract<Expression, { kind: "call" }> {
  return node.kind === "call" && !node.host && RANGING.has(node.name);
}

/** The operands of one node whose declared types or values can never suit it. `inItem` reads `it` as the node's item. */
export function misfitsOf(
  node: Expression,
  isCondition: boolean,
  shapeOf: ShapeOf,
  inItem: ShapeOf,
): Misfit[] {
  const needs = (
    operand: Expression,
    suits: (shape: Shape) => boolean,
    use: string,
    fix?: string,
    shape = shapeOf(operand),
  ): Misfit[] => {
    if (!shape || isUntyped(shape) || suits(shape)) return [];
    const message = `${printExpression(operand)} is ${typeWords(shape)}, ${use}.`;
    const hint = suits === holdsNumber && shape.allows("string") ? NUMERIC_TEXT_FIX : fix;
    return [{ severity: "error", code: "field-type-mismatch", message, fix: hint, node: operand }];
  };

  if (isCondition && shapeOf(node)) {
    const fix = `Compare it with a value, or write exists(${printExpression(node)}).`;
    return needs(node, (shape) => shape.allows("boolean"), "but only true passes as a condition", fix);
  }
  if (node.kind === "arithmetic") {
    return [node.left, node.right].flatMap((side) =>
      needs(side, holdsNumber, `but ${node.operator} needs numbers`),
    );
  }
  const numbersIn = (each: Expression | undefined, name: string): Misfit[] => {
    const shape = each && NEED_NUMBERS.has(name) ? inItem(each) : undefined;
    return each && shape ? needs(each, holdsNumber, `but ${name} needs numbers`, undefined, shape) : [];
  };
  if (node.kind === "aggregate") {
    if (node.each) return numbersIn(node.each, node.name);
    const values: Expression = { kind: "taken", step: node.step, path: node.path };
    return numbersIn(values, node.name).map((misfit) => ({ ...misfit, node }));
  }
  if (node.kind === "call" && !node.host && NEED_TEXT.has(node.name) && node.args[0])
    return needs(node.args[0], (shape) => shape.allows("string"), `but ${node.name} needs text`);
  if (rangesOverItems(node)) {
    const [list, each] = node.args;
    if (list?.kind !== "field") return numbersIn(each, node.name);
    const fix = "To range over several events, read a window or a loop, as in sum($recent.amount).";
    const isList = (shape: Shape) => shape.allows("array");
    const isReleased = node.name === "any" || node.name === "all";
    return [
      ...(isReleased ? [] : needs(list, isList, `but ${node.name} needs a list`, fix)),
      ...numbersIn(each, node.name),
    ];
  }
  if (node.kind !== "compare") return [];

  const { operator, left, right } = node;
  if (operator === "==")
    return equalityMisfits(left, right, shapeOf).concat(fieldPairMisfits(node, left, right, shapeOf));
  if (operator === "in" && right.kind === "list")
    return right.items.flatMap((item) => equalityMisfits(left, item, shapeOf));
  if (operator === "in" || operator === "contains") {
    const [whole, part] = operator === "in" ? [right, left] : [left, right];
    const shape = shapeOf(whole);
    const item = shape?.allows("string") ? undefined : shape?.child(0);
    const ofItems = item ? literalMisfits(`An item of ${printExpression(whole)}`, item, part) : [];
    const suits = (shape: Shape) => shape.allows("array") || shape.allows("string");
    return needs(whole, suits, `but ${operator} needs text or an array`).concat(ofItems);
  }
  if (operator === "startsWith" || operator === "endsWith" || operator === "matches") {
    return needs(left, (shape) => shape.allows("string"), `but ${operator} needs text`);
  }

  const orderings = (side: Expression, other: Expression): Misfit[] => {
    const literal = literalOf(other);
    if (typeof literal === "number")
      return needs(side, holdsNumber, `but is compared with the number ${literal}`);
    if (typeof literal === "string" && toNumber(literal) === undefined) {
      return needs(
        side,
        (shape) => shape.allows("string"),
        `but is compared with the text ${brief(literal, 40)}`,
      );
    }
    return needs(
      side,
      (shape) => shape.allows("string") || shape.allows("number"),
      `which ${operator} cannot order`,
    );
  };
  const misfits = [...orderings(left, right), ...orderings(right, left)];
  return misfits.length > 0 ? misfits : fieldPairMisfits(node, left, right, shapeOf);
}

function equalityMisfits(left: Expression, right: Expression, shapeOf: ShapeOf): Misfit[] {
  const [field, literal] = literalOf(left) === undefined ? [left, right] : [right, left];
  const shape = shapeOf(field);
  return shape ? literalMisfits(printExpression(field), shape, literal) : [];
}

function literalMisfits(name: string, shape: Shape, node: Expression): Misfit[] {
  const literal = literalOf(node);
  if (literal === undefined || literal === null || isUntyped(shape)) return [];
  const { values } = shape;
  if (values?.some((value) => equals(value, literal))) return [];

  const type = jsonTypeOf(literal);
  const spellsNumber = toNumber(literal) !== undefined;
  const fits = shape.allows(type) || (spellsNumber && holdsNumber(shape));
  if (fits) return values ? [{ ...outsideEnum(name, literal, values), node }] : [];

  const message = `${name} is ${typeWords(shape)}, but is compared with ${TYPE_WORDS[type]}, ${brief(literal, 40)}.`;
  return [{ severity: "error", code: "field-type-mismatch", message, fix: respelling(literal, shape), node }];
}

function respelling(literal: Scalar, shape: Shape): string | undefined {
  if (shape.allows("string")) return `Write ${JSON.stringify(String(literal))}.`;
  if (shape.allows("boolean")) return "Write true or false, without quotes.";
  if (shape.allows("array")) return 'To look for an item, use "contains".';
  return typeof literal === "string" ? `If that is a field, write $.${literal}.` : undefined;
}

/** Two fields that share no type. Text may spell a number, so that pair is let through. */
function fieldPairMisfits(node: Expression, left: Expression, right: Expression, shapeOf: ShapeOf): Misfit[] {
  const [a, b] = [shapeOf(left), shapeOf(right)];
  if (!a || !b || isUntyped(a) || isUntyped(b) || (holdsNumber(a) && holdsNumber(b))) return [];
  if (a.types?.some((type) => type !== "null" && b.allows(type))) return [];
  const message = `${printExpression(left)} is ${typeWords(a)}, but ${printExpression(right)} is ${typeWords(b)}.`;
  return [{ severity: "error", code: "field-type-mismatch", message, node }];
}

export function outsideEnum(name: string, value: Scalar, values: readonly unknown[]): Omit<Misfit, "node"> {
  const shown = values.slice(0, MOST_VALUES_SHOWN).map((allowed) => brief(allowed, 40));
  const texts = values.filter((allowed) => typeof allowed === "string");
  return {
    severity: "error",
    code: "value-not-in-enum",
    message: `${name} is never ${brief(value, 40)}.`,
    ...(suggest(String(value), texts) ?? {
      fix: `Its values are ${shown.join(", ")}${values.length > shown.length ? ", …" : "."}`,
    }),
  };
}

function holdsNumber(shape: Shape): boolean {
  if (shape.allows("number")) return true;
  if (!shape.allows("string")) return false;
  return shape.values?.some((value) => toNumber(value) !== undefined) ?? shape.hintsAtNumericText;
}

/** A field that was only ever null in a sample says nothing of its type. */
function isUntyped({ types }: Shape): boolean {
  return types === undefined || types.every((type) => type === "null");
}

function typeWords(shape: Shape): string {
  return (shape.types ?? []).flatMap((type) => (type === "null" ? [] : TYPE_WORDS[type])).join(" or ");
}
