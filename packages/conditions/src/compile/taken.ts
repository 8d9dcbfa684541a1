/** References to the events of steps and windows. */

import { createAccumulators } from "../aggregates/accumulators.ts";
import type { Read } from "../aggregates/contract.ts";
import type { Expression } from "../expression.ts";
import { type ExpressionOf, isEvent, isWholeStep, positionOf } from "../normalise.ts";
import { printAggregate } from "../print.ts";
import type { Aggregate, Evaluator, History, TimedEvent } from "../scope.ts";
import { pathReader } from "../values/path.ts";
import type { Compiler } from "./compiler.ts";

export function compileAccumulators<Taken>(
  compiler: Compiler<Taken>,
  node: ExpressionOf<"aggregate">,
): Aggregate {
  const { name, step, path, each, percent } = node;
  const read: Read = each === undefined ? pathReader(path) : compiler.itemReader(each);
  const accumulators = createAccumulators(name, read, { tests: each !== undefined, percent });
  const countsEvents = name === "count" && each === undefined && path.length === 0;
  return { ...accumulators, name, step, id: printAggregate(node, "$"), countsEvents };
}

/** For a reference of which `isEvent` holds. A `$name` alone is its latest event here. */
export function compileTimedEvent<Taken>(
  compiler: Compiler<Taken>,
  node: Expression & { kind: "taken" | "aggregate" },
): Evaluator<Taken, TimedEvent | null | undefined> {
  const { history } = compiler;
  const position = positionOf(node);
  const find =
    node.kind === "aggregate" && position === undefined
      ? (history.aggregate(compileAccumulators(compiler, node)) as (taken: Taken) => TimedEvent | null)
      : history.event(node.step, position === -1 ? undefined : position);
  return (scope) => find(scope.taken);
}

function compileAt<Taken>(
  history: History<Taken>,
  { step, path }: Expression & { kind: "taken" | "aggregate" },
  position: number,
): Evaluator<Taken> {
  const find = history.event(step, position === -1 ? undefined : position);
  const read = pathReader(path);
  const atHand = position === -1 && path.length > 0 ? history.number?.(step, path) : undefined;
  if (atHand === undefined) return (scope) => read(find(scope.taken)?.event);
  return (scope) => {
    const number = atHand(scope.taken);
    return Number.isNaN(number) ? read(find(scope.taken)?.event) : number;
  };
}

export function compileReference<Taken>(
  compiler: Compiler<Taken>,
  node: Expression & { kind: "taken" | "aggregate" },
): Evaluator<Taken> {
  const { history } = compiler;
  if (isWholeStep(node)) {
    const eventsOf = history.events(node.step);
    // Null and not empty, so that `exists($name)` tells whether an optional step took anything.
    return (scope) => {
      const events = eventsOf(scope.taken);
      return events?.length ? events : null;
    };
  }
  const position = positionOf(node);
  if (position !== undefined) return compileAt(history, node, position);
  if (isEvent(node)) {
    const find = compileTimedEvent(compiler, node);
    return (scope) => find(scope)?.event;
  }
  const read = history.aggregate(compileAccumulators(compiler, node as ExpressionOf<"aggregate">));
  return (scope) => read(scope.taken);
}
