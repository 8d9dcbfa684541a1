/** Splits a condition into the constraints that the index can answer, and the rest. */
import {
  addressRange,
  callsHost,
  type Expression,
  isBuiltInCall,
  keyText,
  printExpression,
  type Scalar,
  sharedIdsRead,
  toNumber,
  wildcardPieces,
} from "@weir/conditions";
import { justAbove, type Range } from "./ranges.ts";
import { bestChoices, type Choice, requiredLiterals } from "./required-literals.ts";
import type { TextKind } from "./text-search.ts";

/**
 * One way for a value to meet a set. `item` is an item of a list, since a list `contains` its items, and
 * `sublist` is an item that is itself a list, given by its `keyText`.
 */
export type Member = readonly [kind: "equals" | "item" | "sublist" | "inCidr" | TextKind, literal: Scalar];

type Demand =
  | { readonly kind: "equals"; readonly literal: Scalar }
  | { readonly kind: "set"; readonly members: readonly Member[] }
  | ({ readonly kind: "range" } & Range);

/** What is asked of one value. */
export type Constraint = Demand & { readonly value: Expression; readonly valueId: string };

/** Constraints that must all hold. */
export type Path = readonly Constraint[];

export interface Plan {
  /** The condition can pass only if one of these holds. */
  readonly paths: readonly Path[];
  /** What is left to test then. */
  readonly rest: readonly Expression[];
}

/** Each `or` between different values multiplies the paths. Past this, a further one is tested afterwards. */
const MOST_PATHS = 16;
const LONGEST_PATH = 8;
const SHORT_LIST = 4;

function conjunctsOf(condition: Expression): Expression[] {
  return condition.kind === "and" ? condition.operands.flatMap(conjunctsOf) : [condition];
}

export function planTest(conjuncts: readonly Expression[]): Plan {
  const { paths, rest } = planConjuncts(conjuncts.flatMap(conjunctsOf));
  return {
    paths: paths.flatMap((path) => spreadShortLists(path, MOST_PATHS / paths.length)).map(ordered),
    rest,
  };
}

/**
 * A short list becomes one path for each item, as far as `most` paths allow. All tests that list an item then
 * share one node for it, where as sets each different list would have a node of its own to visit.
 */
function spreadShortLists(path: Path, most: number): Path[] {
  let paths: Path[] = [[]];
  for (const constraint of path) {
    const { value, valueId } = constraint;
    const members = constraint.kind === "set" ? constraint.members : [];
    const short = members.length > 0 && members.length <= Math.min(SHORT_LIST, most / paths.length);
    const choices: Constraint[] =
      short && members.every(([kind]) => kind === "equals")
        ? members.map(([, literal]) => ({ kind: "equals", literal, value, valueId }))
        : [constraint];
    paths = paths.flatMap((start) => choices.map((choice) => [...start, choice]));
  }
  return paths;
}

function planConjuncts(conjuncts: readonly Expression[]): Plan {
  const plans = conjuncts.map(planOne);
  const leftOut = new Set<Plan>();
  let paths: readonly Path[] = [[]];
  let length = 0;
  for (const plan of plans.toSorted((a, b) => a.paths.length - b.paths.length)) {
    const longest = plan.paths.reduce((most, path) => Math.max(most, path.length), 0);
    const tooMany = paths.length > 1 && paths.length * plan.paths.length > MOST_PATHS;
    if (tooMany || length + longest > LONGEST_PATH) leftOut.add(plan);
    else {
      paths = paths.flatMap((path) => plan.paths.map((more) => [...path, ...more]));
      length += longest;
    }
  }
  return {
    paths,
    rest: plans.flatMap((plan, at) => (leftOut.has(plan) ? [conjuncts[at] as Expression] : plan.rest)),
  };
}

function planOne(condition: Expression): Plan {
  const plan = (paths: readonly Path[] | undefined, exact: boolean): Plan =>
    paths?.every((path) => path.length > 0)
      ? { paths: united(paths), rest: exact ? [] : [condition] }
      : { paths: [[]], rest: [condition] };

  if (condition.kind === "or") {
    const plans = condition.operands.map((operand) => planConjuncts(conjunctsOf(operand)));
    return plan(
      plans.flatMap(({ paths }) => paths),
      plans.every(({ rest }) => rest.length === 0),
    );
  }
  const [value, operator, operand] = comparisonOf(condition);
  const literals = operand && literalsOf(operand);
  if (!literals || !isIndexable(value)) return plan(undefined, false);
  const valueId = printExpression(value);
  const paths = demandsOf(operator, literals, operand.kind === "list");
  // Integers beyond 2^53 are found by the nearest number, which other integers share.
  const exact =
    (operator !== "matches" || literals.every((pattern) => requiredLiterals(String(pattern)).enough)) &&
    operator !== "wildcard" &&
    literals.every((literal) => Math.abs(toNumber(literal) ?? 0) <= Number.MAX_SAFE_INTEGER);
  return plan(
    paths?.map((path) => path.map((demand) => ({ ...demand, value, valueId }))),
    exact,
  );
}

/** A field that stands alone is compared with `true`. */
function comparisonOf(condition: Expression): [value: Expression, operator: string, operand?: Expression] {
  if (condition.kind === "compare") return [condition.left, condition.operator, condition.right];
  if (condition.kind === "field") return [condition, "==", { kind: "literal", value: true }];
  if (!isBuiltInCall(condition, "inCidr") && !isBuiltInCall(condition, "wildcard")) return [condition, ""];
  return [condition.args[0] as Expression, condition.name, condition.args[1]];
}

/** Undefined with null among them, which has rules of its own. */
function literalsOf(operand: Expression): Scalar[] | undefined {
  const literals = (operand.kind === "list" ? operand.items : [operand]).map((item) =>
    item.kind === "literal" ? item.value : null,
  );
  return literals.includes(null) ? undefined : literals;
}

/** A host's function may be costly, and a shared list or condition changes while the index stands. */
const isIndexable = (value: Expression): boolean => !callsHost(value) && sharedIdsRead(value).length === 0;

const setOf = (kind: Member[0], literals: readonly Scalar[], more: Member[] = []): Demand => ({
  kind: "set",
  members: [...literals.map((literal): Member => [kind, literal]), ...more],
});

/** Alternatives, each of demands that must all hold. Undefined where the index cannot help. */
function demandsOf(operator: string, literals: Scalar[], listed: boolean): Demand[][] | undefined {
  const [literal = null] = literals;
  if (operator === (listed ? "in" : "==")) {
    return [[literals.length === 1 ? { kind: "equals", literal } : setOf("equals", literals)]];
  }
  if (/^[<>]/.test(operator)) {
    if (listed || typeof literal !== "number" || Math.abs(literal) > Number.MAX_SAFE_INTEGER)
      return undefined;
    const end = (number: number): number => (operator.length === 1 ? justAbove(number) : number);
    const [low, high] = operator[0] === ">" ? [end(literal), Infinity] : [-Infinity, -end(-literal)];
    return [[{ kind: "range", low, high }]];
  }
  if (!literals.every((text) => typeof text === "string" && text !== "")) return undefined;
  const texts = literals as string[];
  const needing = (choices: Choice[], anyCase = false): Demand[] =>
    choices.map((choice) => setOf(anyCase ? "anyCase" : "contains", choice));
  switch (operator) {
    case "contains":
      return [[setOf(operator, texts, [listed ? ["sublist", keyText(texts) as string] : ["item", literal]])]];
    case "startsWith":
    case "endsWith":
      return [[setOf(operator, texts)]];
    case "inCidr":
      return [[setOf(operator, texts.filter(addressRange))]];
    case "matches":
      return texts.map(requiredLiterals).map(({ choices, anyCase }) => needing(choices, anyCase));
    case "wildcard":
      return texts.map((text) => needing(bestChoices(wildcardPieces(text).map((piece) => [piece]))));
    default:
      return undefined;
  }
}

/** Alternatives that ask one thing each of the same value become one set. */
function united(paths: readonly Path[]): readonly Path[] {
  const others: Path[] = [];
  const byValue = new Map<string, Constraint[]>();
  for (const path of paths) {
    const only = path[0] as Constraint;
    if (path.length > 1 || only.kind === "range") others.push(path);
    else if (!byValue.get(only.valueId)?.push(only)) byValue.set(only.valueId, [only]);
  }
  for (const alike of byValue.values()) {
    const { value, valueId } = alike[0] as Constraint;
    const members = alike.flatMap((each): readonly Member[] =>
      each.kind === "set" ? each.members : each.kind === "equals" ? [["equals", each.literal]] : [],
    );
    others.push(alike.length === 1 ? alike : [{ kind: "set", members, value, valueId }]);
  }
  return others;
}

/** A field comes before a computed value, which is then seldom needed, and the more selective kinds come first. */
function rank(constraint: Constraint): number {
  const kind =
    constraint.kind === "set"
      ? constraint.members[0]?.[0] === "equals"
        ? 2
        : 1
      : constraint.kind === "range"
        ? 3
        : 0;
  return kind + (constraint.value.kind === "field" ? 0 : 4);
}

/** One order for all conditions, so that their paths share beginnings. The ranges of one value become one. */
function ordered(path: Path): Path {
  const sorted = path.toSorted(
    (a, b) => rank(a) - rank(b) || (a.valueId < b.valueId ? -1 : a.valueId > b.valueId ? 1 : 0),
  );
  const merged: Constraint[] = [];
  for (const next of sorted) {
    const last = merged.at(-1);
    if (last?.kind === "range" && next.kind === "range" && last.valueId === next.valueId) {
      merged[merged.length - 1] = {
        ...last,
        low: Math.max(last.low, next.low),
        high: Math.min(last.high, next.high),
      };
    } else merged.push(next);
  }
  return merged;
}
