/** Splits a pattern's conditions by what they read, which decides what the engine can share and look up. */
import {
  callsHost,
  children,
  type Expression,
  parsePlainPath,
  printExpression,
  referencesOf,
  sharedIdsRead,
} from "@weir/conditions";
import type { PatternNode, PatternTree, StepNode } from "@weir/rule-schema";

export interface Condition {
  /** As written, with the step's `subtype`. */
  readonly whole: Expression | undefined;
  /** The conjuncts that read no step, which the index answers. */
  readonly ofEvent: readonly Expression[];
  /** The others, which are tested for each partial match. */
  readonly ofSteps: Expression | undefined;
  /** For each `field == $step.field` among those, the current event's side; and the others' index in `joinKeys`. */
  readonly join: { readonly values: readonly Expression[]; readonly key: number } | undefined;
  /** How far back it reads: twice the earliest step's index, plus one if only that step's latest event. */
  readonly reach: number;
}

export interface PatternConditions {
  /** By slot. */
  readonly list: readonly Condition[];
  /** The lists of values by which partial matches wait. */
  readonly joinKeys: readonly (readonly Expression[])[];
}

/** The slot of the empty condition, which passes whatever the rule's `filter` does. */
export const ANY_EVENT = 0;
export const whereSlot = (step: StepNode): number => 1 + step.index;
const loopsWithUntil = (tree: PatternTree): PatternNode[] => tree.nodes.filter(({ until }) => until);
export const untilSlot = (tree: PatternTree, loop: PatternNode): number =>
  1 + tree.steps.length + loopsWithUntil(tree).indexOf(loop);

/** Whether a condition can answer differently for partial matches that end alike in the loop at `step`. */
export const readsBeforeLatest = (reach: number, step: number): boolean => reach <= 2 * step;

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (!condition) return [];
  return condition.kind === "and" ? condition.operands.flatMap(conjunctsOf) : [condition];
}

export function readConditions(
  tree: PatternTree,
  expressions: ReadonlyMap<string, Expression>,
  typeField: string,
): PatternConditions {
  const indexes = new Map(tree.steps.map(({ name, index }) => [name, index]));
  const readsSteps = (it: Expression): boolean => referencesOf(it).some(({ step }) => indexes.has(step));
  const joinKeys: Expression[][] = [];

  function sidesOf(conjunct: Expression): { value: Expression; key: Expression } | undefined {
    if (conjunct.kind !== "compare" || conjunct.operator !== "==" || callsHost(conjunct)) return undefined;
    const { left, right } = conjunct;
    const [value, key] = readsSteps(left) ? [right, left] : [left, right];
    // The key is read once, when a partial match begins to wait, so nothing in it may change.
    const isFixed =
      !readsEvent(key) &&
      sharedIdsRead(key).length === 0 &&
      referencesOf(key).every(({ step }) => indexes.has(step));
    return isFixed && !readsSteps(value) && readsEvent(value) ? { value, key } : undefined;
  }

  /** All equalities count, since any one of them may be the same for every partial match. */
  function joinOf(conjuncts: readonly Expression[]): Condition["join"] {
    const sides = conjuncts.flatMap((conjunct) => sidesOf(conjunct) ?? []);
    if (sides.length === 0) return undefined;
    const keys = sides.map(({ key }) => key);
    const printed = (list: readonly Expression[]): string =>
      JSON.stringify(list.map((it) => printExpression(it)));
    const known = joinKeys.findIndex((other) => printed(other) === printed(keys));
    return { values: sides.map(({ value }) => value), key: known < 0 ? joinKeys.push(keys) - 1 : known };
  }

  function split(whole: Expression | undefined): Condition {
    const conjuncts = conjunctsOf(whole);
    const operands = conjuncts.filter(readsSteps);
    return {
      whole,
      ofEvent: operands.length === 0 ? conjuncts : conjuncts.filter((it) => !operands.includes(it)),
      ofSteps: operands.length > 1 ? { kind: "and", operands } : operands[0],
      join: joinOf(operands),
      reach: operands.reduce((least, it) => Math.min(least, reachOf(it, indexes)), Infinity),
    };
  }

  function whereOf({ where, subtype }: StepNode): Expression | undefined {
    const written = where === undefined ? undefined : expressions.get(where);
    if (subtype === undefined) return written;
    const test = subtypeTest(typeField, subtype);
    return written ? { kind: "and", operands: [test, written] } : test;
  }

  const untils = loopsWithUntil(tree).map(({ until }) => expressions.get(until as string));
  return { list: [undefined, ...tree.steps.map(whereOf), ...untils].map(split), joinKeys };
}

const readsEvent = (node: Expression): boolean => node.kind === "field" || children(node).some(readsEvent);

/** As `Condition.reach`. `indexes` has those of the steps by their names. */
export function reachOf(node: Expression, indexes: ReadonlyMap<string, number>): number {
  const asked = stepAskedIfEmpty(node);
  if (asked !== undefined) return 2 * (indexes.get(asked) ?? Infinity) + 1;
  if (node.kind !== "taken" && node.kind !== "aggregate")
    return children(node).reduce((least, child) => Math.min(least, reachOf(child, indexes)), Infinity);
  const latestOnly = referencesOf(node).every(({ needs, index }) => needs === "latest" || index === -1);
  return 2 * (indexes.get(node.step) ?? Infinity) + Number(latestOnly);
}

/** `count($a) == 0` and its like ask only whether a step has an event, which its latest event answers. */
function stepAskedIfEmpty(node: Expression): string | undefined {
  const wholeStep = (it: Expression | undefined): string | undefined =>
    it?.kind === "taken" && it.path.length === 0 && it.index === undefined ? it.step : undefined;
  if (node.kind === "call") return node.name === "exists" && !node.host ? wholeStep(node.args[0]) : undefined;
  if (node.kind !== "compare" || node.right.kind !== "literal") return undefined;
  const { left, operator, right } = node;
  if (right.value === null) return wholeStep(left);
  if (left.kind !== "aggregate" || left.name !== "count" || left.path.length > 0 || left.each)
    return undefined;
  const bound = operator === "<" || operator === ">=" ? 1 : 0;
  return right.value === bound ? left.step : undefined;
}

function subtypeTest(typeField: string, subtype: string): Expression {
  const path = parsePlainPath(typeField);
  const left: Expression =
    path.length === 1 && path[0] === typeField
      ? { kind: "field", path }
      : { kind: "field", path, literalName: typeField };
  return {
    kind: "or",
    operands: [
      { kind: "compare", operator: "==", left, right: { kind: "literal", value: subtype } },
      { kind: "compare", operator: "startsWith", left, right: { kind: "literal", value: `${subtype}.` } },
    ],
  };
}
