/** Splits a condition into what the index can answer, and the rest. */
import { type Expression, printExpression, type Scalar, toNumber } from "@weir/conditions";
import type { TextPosition } from "./text-trie.ts";

export type Field = Extract<Expression, { kind: "field" }>;

export interface Range {
  readonly low: number;
  readonly high: number;
  readonly lowOpen: boolean;
  readonly highOpen: boolean;
}

export type Constraint = { readonly field: Field; readonly fieldId: string } & (
  | { readonly kind: "equals"; readonly value: Scalar }
  | { readonly kind: TextPosition; readonly value: string }
  | { readonly kind: "range"; readonly value: Range }
);

/** Constraints that must all hold. */
export type Path = readonly Constraint[];

export interface Plan {
  /** The condition can pass only if one of these holds. */
  readonly paths: readonly Path[];
  /** What is left to test then. */
  readonly rest: readonly Expression[];
}

/** Lists multiply each other's paths. Past this, a further list is tested afterwards instead. */
const MAX_PATHS = 128;
const KIND_ORDER = { equals: 0, startsWith: 1, endsWith: 2, contains: 3, range: 4 };

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (!condition) return [];
  return condition.kind === "and" ? condition.operands.flatMap(conjunctsOf) : [condition];
}

export function planConjuncts(conjuncts: readonly Expression[]): Plan {
  const plans = conjuncts.map(planOne);
  const tooMany = new Set<Plan>();
  let paths: readonly Path[] = [[]];
  for (const plan of plans.toSorted((a, b) => a.paths.length - b.paths.length)) {
    if (paths.length > 1 && paths.length * plan.paths.length > MAX_PATHS) tooMany.add(plan);
    else paths = paths.flatMap((path) => plan.paths.map((more) => [...path, ...more]));
  }
  return {
    paths: paths.map(canonical),
    rest: plans.flatMap((plan, at) => (tooMany.has(plan) ? [conjuncts[at] as Expression] : plan.rest)),
  };
}

function planOne(condition: Expression): Plan {
  const unindexed: Plan = { paths: [[]], rest: [condition] };
  if (condition.kind === "or") {
    const plans = condition.operands.map((operand) => planConjuncts(conjunctsOf(operand)));
    const paths = plans.flatMap((plan) => plan.paths);
    if (paths.some((path) => path.length === 0)) return unindexed;
    return { paths, rest: plans.some((plan) => plan.rest.length > 0) ? [condition] : [] };
  }
  const alternatives = alternativesOf(condition);
  return alternatives ? { paths: alternatives.map((constraint) => [constraint]), rest: [] } : unindexed;
}

function alternativesOf(condition: Expression): Constraint[] | undefined {
  if (condition.kind !== "compare") return undefined;
  const { operator, left: field, right } = condition;
  if (field.kind !== "field" || field.path.length === 0) return undefined;
  const values = (operator === "in" && right.kind === "list" ? right.items : [right]).map(indexableValue);
  if (values.includes(undefined)) return undefined;
  const on = { field, fieldId: printExpression(field) };
  const [value] = values;
  if (operator === "==" || (operator === "in" && right.kind === "list")) {
    return (values as Scalar[]).map((each) => ({ ...on, kind: "equals", value: each }));
  }
  if (operator === "startsWith" || operator === "endsWith" || operator === "contains") {
    // A list `contains` the number that a text spells, too.
    const plain =
      typeof value === "string" && value !== "" && (operator !== "contains" || toNumber(value) === undefined);
    return plain ? [{ ...on, kind: operator, value }] : undefined;
  }
  if (typeof value !== "number" || (operator[0] !== "<" && operator[0] !== ">")) return undefined;
  const open = operator.length === 1;
  const range =
    operator[0] === "<"
      ? { low: -Infinity, lowOpen: false, high: value, highOpen: open }
      : { low: value, lowOpen: open, high: Infinity, highOpen: false };
  return [{ ...on, kind: "range", value: range }];
}

/** Null and numbers too large to be exact have rules of their own, which the evaluator knows. */
function indexableValue(expression: Expression): Scalar | undefined {
  if (expression.kind !== "literal" || expression.value === null) return undefined;
  return Math.abs(toNumber(expression.value) ?? 0) <= Number.MAX_SAFE_INTEGER ? expression.value : undefined;
}

/** One order for all rules, so that their paths share beginnings; a field's ranges become one. */
function canonical(path: Path): Path {
  if (path.length < 2) return path;
  const sorted = path.toSorted(
    (a, b) =>
      KIND_ORDER[a.kind] - KIND_ORDER[b.kind] || (a.fieldId < b.fieldId ? -1 : a.fieldId > b.fieldId ? 1 : 0),
  );
  const merged: Constraint[] = [];
  for (const constraint of sorted) {
    const last = merged.at(-1);
    if (last?.kind === "range" && constraint.kind === "range" && last.fieldId === constraint.fieldId) {
      merged[merged.length - 1] = { ...last, value: intersection(last.value, constraint.value) };
    } else merged.push(constraint);
  }
  return merged;
}

function intersection(a: Range, b: Range): Range {
  const { low, lowOpen } = a.low > b.low || (a.low === b.low && a.lowOpen) ? a : b;
  const { high, highOpen } = a.high < b.high || (a.high === b.high && a.highOpen) ? a : b;
  return { low, lowOpen, high, highOpen };
}

/** Equal for equal constraints of one field and kind. */
export function valueId({ kind, value }: Constraint): string {
  if (kind !== "range") return JSON.stringify(value);
  return `${value.lowOpen ? "(" : "["}${value.low},${value.high}${value.highOpen ? ")" : "]"}`;
}
