/** What can be chosen in a calculation, and what each choice starts with. */
import type { Formula } from "./formula.ts";

export const TOTALS: Record<string, string> = {
  count: "Number of events",
  sum: "Sum",
  avg: "Average",
  min: "Lowest",
  max: "Highest",
  countDistinct: "Different values",
  median: "Median",
  percentile: "Percentile",
  stddev: "Standard deviation",
  map: "All values",
};

export const COMPARISONS: Record<string, string> = {
  ">=": "is at least",
  ">": "is above",
  "<=": "is at most",
  "<": "is below",
  "==": "is",
  "!=": "is not",
  in: "is one of",
  "not in": "is none of",
  contains: "contains",
  startsWith: "starts with",
  endsWith: "ends with",
  matches: "matches regex",
  wildcard: "fits the wildcard",
  inCidr: "is in the IP range",
};

export const ARITHMETIC: Record<string, string> = { "+": "+", "-": "−", "*": "×", "/": "÷", "%": "modulo" };

export const field = (): Formula => ({ kind: "field", path: [] });
export const number = (text = ""): Formula => ({ kind: "number", text });
export const text = (content = ""): Formula => ({ kind: "text", text: content });
export const apply = (name: string, ...args: Formula[]): Formula => ({ kind: "apply", name, args });

export interface FunctionForm {
  label: string;
  /** Each argument's name, and what it starts as. */
  slots: [name: string, start: Formula][];
  /** How many of the slots must be there. The default is all. */
  least?: number;
  /** The last slot may be repeated. */
  repeats?: boolean;
}

const unary = (label: string): FunctionForm => ({ label, slots: [["of", field()]] });
const variadic = (label: string, start: Formula): FunctionForm => ({
  label,
  slots: [
    ["of", start],
    ["and", start],
  ],
  least: 1,
  repeats: true,
});
const calendar = (label: string): FunctionForm => ({
  label,
  slots: [
    ["of", { kind: "eventTime" }],
    ["in zone", text("UTC")],
  ],
  least: 1,
});

// biome-ignore format: a table
export const FUNCTIONS: Record<string, Record<string, FunctionForm>> = {
  Text: {
    lower: unary("Lower case"),
    upper: unary("Upper case"),
    trim: unary("Trimmed"),
    len: unary("Length"),
    substring: { label: "Part", slots: [["of", field()], ["from", number("0")], ["length", number("3")]], least: 2 },
    split: { label: "Pieces", slots: [["of", field()], ["between", text(",")]] },
    concat: variadic("Joined text", field()),
  },
  Numbers: {
    round: { label: "Rounded", slots: [["of", field()], ["digits", number("2")]], least: 1 },
    abs: unary("Absolute value"),
    greatest: { ...variadic("Greatest", field()), least: 2 },
    least: { ...variadic("Least", field()), least: 2 },
  },
  Time: {
    date: calendar("Date"),
    hour: calendar("Hour"),
    minute: calendar("Minute"),
    dayOfWeek: calendar("Day of the week"),
    time: { label: "Time read", slots: [["from", field()], ["format", text("yyyy-MM-dd")], ["in zone", text("UTC")]], least: 1 },
  },
  "Lists and choices": {
    "[]": variadic("Several values", text()),
    distinct: unary("Each value once"),
    at: { label: "One item", slots: [["of", field()], ["at position", number("-1")]] },
    coalesce: variadic("First present", field()),
    "?": { label: "Either", slots: [["if", apply("==", field(), text())], ["then", field()], ["otherwise", field()]] },
  },
};

const FORMS = new Map(Object.values(FUNCTIONS).flatMap(Object.entries<FunctionForm>));

export const functionForm = (name: string): FunctionForm | undefined => FORMS.get(name);

const isComparison = (formula: Formula): boolean =>
  formula.kind === "apply" && Object.hasOwn(COMPARISONS, formula.name) && formula.args.length === 2;

const isJoin = (formula: Formula): boolean =>
  formula.kind === "apply" && (formula.name === "and" || formula.name === "or");

export const isTest = (formula: Formula): boolean =>
  formula.kind === "condition" || isComparison(formula) || isJoin(formula);

export function hasRawPart(formula: Formula | undefined): boolean {
  if (formula?.kind === "total") return hasRawPart(formula.over) || hasRawPart(formula.of);
  return formula?.kind === "apply" ? formula.args.some(hasRawPart) : formula?.kind === "raw";
}

/** The entry of the menu that stands for a formula. */
export function choiceOf(formula: Formula): string {
  if (formula.kind === "total") return formula.name;
  if (formula.kind !== "apply") return formula.kind;
  return Object.hasOwn(ARITHMETIC, formula.name) ? "arithmetic" : formula.name;
}

export function totalOf(name: string, from: Formula | undefined, source: string | undefined): Formula {
  const before = from?.kind === "total" ? from : undefined;
  const over = before?.over ?? (source === undefined ? field() : { kind: "events", source });
  if (name === "count") return { kind: "total", name, over };
  const item: Formula = {
    kind: "item",
    path: from?.kind === "field" && over.kind === "events" ? from.path : [],
  };
  const of = before?.name === "count" ? item : (before?.of ?? item);
  return { kind: "total", name, over, of, rank: name === "percentile" ? "95" : undefined };
}

/** What stands there after another entry is chosen. A function or arithmetic takes what was there as its first part. */
export function withChoice(from: Formula, choice: string, source: string | undefined): Formula {
  if (Object.hasOwn(TOTALS, choice)) return totalOf(choice, from, source);
  if (choice === "arithmetic") return apply("*", from, number());
  const form = functionForm(choice);
  if (form) {
    const starts = form.slots.slice(0, form.least).map(([, start]) => start);
    const inner =
      (from.kind === "apply" && functionForm(from.name) && from.name !== "?" && from.args[0]) || from;
    const isKept =
      starts[0]?.kind === "field"
        ? inner.kind !== "number" && inner.kind !== "text"
        : starts[0]?.kind === inner.kind;
    return apply(choice, ...(isKept ? starts.with(0, inner) : starts));
  }
  const first = from.kind === "apply" ? from.args[0] : undefined;
  if (first && choiceOf(first) === choice) return first;
  const path = "path" in from ? from.path : [];
  if (choice === "field" || choice === "item") return { kind: choice, path };
  if (choice === "earlier") return { kind: choice, source: source ?? "", path };
  if (choice === "events") return { kind: choice, source: source ?? "" };
  if (choice === "list") return { kind: choice, id: "" };
  if (choice === "eventTime") return { kind: choice };
  return choice === "number" ? number() : text("text" in from ? from.text : "");
}
