/**
 * Most `having`s ask for enough of something: `count($a) >= 100`, `sum($a.amount) > 10000`. If a range of a loop's
 * events does not have enough, neither has any part of it. So one failure can stand for millions.
 */
import { type Aggregate, callsHost, createAggregate, type Expression, toNumber } from "@weir/conditions";
import { conjunctsOf, reachOf } from "../program/conditions.ts";
import type { EventLog } from "../state/event-log.ts";
import type { Reading } from "./cursor.ts";
import type { StepHistory } from "./history.ts";

export interface Bound {
  readonly step: number;
  /** Whether the events from `from` to before `to` fall short of it, and so do all ranges among them. */
  rulesOut(log: EventLog, from: number, to: number): boolean;
}

/** These can only fall, or for `min` only rise, when events are taken away. A sum needs values that are not negative. */
const MONOTONIC = ["count", "countDistinct", "sum", "max", "min"];

export function boundsOf(having: Expression | undefined, history: StepHistory): Bound[] {
  return conjunctsOf(having).flatMap((conjunct) => {
    if (conjunct.kind !== "compare") return [];
    const { left, operator, right } = conjunct;
    if (left.kind !== "aggregate" || right.kind !== "literal" || typeof right.value !== "number") return [];
    const sign = left.name === "min" ? -1 : 1;
    const step = history.indexOf(left.step);
    if (step < 0 || !MONOTONIC.includes(left.name) || operator[0] !== (sign > 0 ? ">" : "<")) return [];
    const aggregate = history.common(createAggregate(left));
    const least = left.name === "sum" ? createAggregate({ ...left, name: "min" }) : null;
    const limit = right.value;
    const isShort = (value: number): boolean =>
      operator.length === 1 ? sign * value <= sign * limit : sign * value < sign * limit;
    const rulesOut = (log: EventLog, from: number, to: number): boolean => {
      const value = log.aggregate(aggregate, from, to);
      return typeof value === "number" && isShort(value) && (least === null || hasNoNegative(log, least));
    };
    return [{ step, rulesOut }];
  });
}

/** A conjunct of `having`. One that reads nothing before a loop's latest event fails for all members of an end, or for none. */
export interface HavingPart {
  readonly reach: number;
  readonly test: Reading<boolean>;
}

export function partsOf(
  having: Expression,
  stepNames: readonly string[],
  compile: (part: Expression) => Reading<boolean>,
): HavingPart[] {
  const indexes = new Map(stepNames.map((name, index) => [name, index]));
  return conjunctsOf(having)
    .filter((part) => !callsHost(part))
    .map((part) => ({ reach: reachOf(part, indexes), test: compile(part) }));
}

/** Asked of the whole log, since that range only grows. */
const hasNoNegative = (log: EventLog, least: Aggregate): boolean =>
  (toNumber(log.aggregate(least, log.start, log.end)) ?? 0) >= 0;
