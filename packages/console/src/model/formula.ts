/**
 * An expression as nested controls hold it. Unlike the engine's `Expression`, it may be half filled in, and
 * whatever has no control stays in it as text.
 */
import { type PathPart, printExpression } from "@weir/conditions";
import { stepReference } from "./rename-step.ts";
import { typedNumber } from "./typed-values.ts";

/** Stands in the text for an empty control. It is a syntax error, so that the rule cannot be saved with one. */
export const HOLE = "(?)";

export type Formula =
  /** A field of the event, or of the item that a total is looking at. */
  | { kind: "field" | "item"; path: PathPart[]; literalName?: string }
  | { kind: "number" | "text" | "raw"; text: string }
  | { kind: "list" | "condition"; id: string }
  | { kind: "eventTime" }
  /** `source` is a step or a window. */
  | { kind: "events"; source: string }
  | { kind: "earlier"; source: string; index?: number; path: PathPart[] }
  | { kind: "total"; name: string; over: Formula; of?: Formula; rank?: string }
  /** A function, an operator, a written list or a conditional, by its name in `formula-forms.ts`. */
  | { kind: "apply"; name: string; args: Formula[] };

export type FormulaOf<Kind> = Formula & { kind: Kind };

// biome-ignore format: a table
const BINDING: Record<string, number> = {
  "?": 0, or: 1, and: 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, in: 3, "not in": 3,
  contains: 3, startsWith: 3, endsWith: 3, matches: 3, "+": 4, "-": 4, "*": 5, "/": 5, "%": 5,
};
const [COMPARISON, OPERAND] = [3, 6];

interface Context {
  /** A part that binds more loosely than this needs brackets. */
  binding?: number;
  /** A bare word would be read as text here, so a field is written `$.name`. */
  wordsAreText?: boolean;
  /** `it` is a whole event here, and needs a field. */
  itemsAreEvents?: boolean;
}

const literal = (value: string | number): string => printExpression({ kind: "literal", value });
const pathText = (path: PathPart[]): string => printExpression({ kind: "item", path }).slice("it".length);

function printTotal({ name, over, of, rank }: FormulaOf<"total">): string {
  const itemsAreEvents = over.kind === "events";
  const args = [printFormula(over)];
  const isPlain = of?.kind === "item" && !["count", "map", "any", "all"].includes(name);
  if (isPlain && itemsAreEvents && of.path.length > 0) args[0] += pathText(of.path);
  else if (of && !(isPlain && !itemsAreEvents && of.path.length === 0))
    args.push(printFormula(of, { itemsAreEvents }));
  if (rank !== undefined) args.push(printFormula({ kind: "number", text: rank }));
  return `${name}(${args.join(", ")})`;
}

function printApplied({ name, args }: FormulaOf<"apply">, { binding = 0, itemsAreEvents }: Context): string {
  const print = (at: number, context?: Context) =>
    printFormula(args[at] as Formula, { itemsAreEvents, ...context });
  const all = (context?: Context) => args.map((_, at) => print(at, context)).join(", ");
  if (name === "[]") return `[${all({ wordsAreText: true })}]`;
  if (name === "at") return `${print(0, { binding: OPERAND, wordsAreText: true })}[${print(1)}]`;
  const own = Object.hasOwn(BINDING, name) ? BINDING[name] : undefined;
  if (own === undefined) return `${name}(${all()})`;

  const isComparison = own === COMPARISON;
  const left = print(0, { binding: isComparison || name === "?" ? own + 1 : own });
  const right = print(1, { binding: own + 1, wordsAreText: isComparison && !/^[<>]/.test(name) });
  const text = name === "?" ? `${left} ? ${right} : ${print(2)}` : `${left} ${name} ${right}`;
  return own < binding ? `(${text})` : text;
}

export function printFormula(formula: Formula, context: Context = {}): string {
  switch (formula.kind) {
    case "field": {
      if (formula.path.length === 0 && formula.literalName === undefined) return HOLE;
      const text = printExpression({ ...formula, kind: "field" });
      return context.wordsAreText && formula.literalName === undefined && !text.startsWith("$")
        ? `$.${text}`
        : text;
    }
    case "item":
      return formula.path.length === 0 && context.itemsAreEvents
        ? `it.${HOLE}`
        : `it${pathText(formula.path)}`;
    case "number": {
      const number = typedNumber(formula.text);
      if (number === undefined) return HOLE;
      return number < 0 && context.binding === OPERAND ? `(${literal(number)})` : literal(number);
    }
    case "text":
      return literal(formula.text);
    case "raw":
      return context.binding && !/^(true|false|null)$/.test(formula.text)
        ? `(${formula.text || "?"})`
        : formula.text;
    case "list":
    case "condition":
      return formula.id ? `${formula.kind}(${literal(formula.id)})` : HOLE;
    case "eventTime":
      return "timeOf($)";
    case "events":
      return stepReference(formula.source);
    case "earlier": {
      const { source, index, path } = formula;
      return path.length === 0
        ? HOLE
        : stepReference(source) + pathText(index === undefined ? path : [index, ...path]);
    }
    case "total":
      return printTotal(formula);
    case "apply":
      return printApplied(formula, context);
  }
}
