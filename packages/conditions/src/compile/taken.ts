/** References to the events that steps have taken. */

import type { Expression, PathPart } from "../expression.ts";
import { type ExpressionOf, isEvent, isWholeStep } from "../normalise.ts";
import type { Evaluator, FoldName, History, TimedEvent } from "../scope.ts";
import { pathReader } from "../values/path.ts";
import { createFold } from "./folds.ts";

function compileFold<Taken>(
  history: History<Taken>,
  name: FoldName,
  step: string,
  path: PathPart[],
): Evaluator<Taken> {
  const fold = createFold(name, path);
  const stateOf = history.fold({ name, step, path }, fold);
  if (name === "count" || name === "sum") return (scope) => stateOf(scope.taken);
  return (scope) => fold.result(stateOf(scope.taken));
}

export function compileEventsOf<Taken>(history: History<Taken>, step: string): Evaluator<Taken, object[]> {
  return compileFold(history, "events", step, []) as Evaluator<Taken, object[]>;
}

/** For a reference of which `isEvent` holds. A `$name` alone is its latest event here. */
export function compileTimedEvent<Taken>(
  history: History<Taken>,
  node: Expression & { kind: "taken" | "aggregate" },
): Evaluator<Taken, TimedEvent | null | undefined> {
  if (node.kind === "aggregate") {
    return compileFold(history, node.name, node.step, node.path) as Evaluator<Taken, TimedEvent | null>;
  }
  const find = history.event(node.step, node.index);
  return (scope) => find(scope.taken);
}

export function compileTaken<Taken>(history: History<Taken>, node: ExpressionOf<"taken">): Evaluator<Taken> {
  if (isWholeStep(node)) {
    const eventsOf = compileEventsOf(history, node.step);
    // Null and not empty, so that `exists($name)` tells whether an optional step took anything.
    return (scope) => {
      const events = eventsOf(scope);
      return events.length === 0 ? null : events;
    };
  }
  const find = history.event(node.step, node.index);
  const read = pathReader(node.path);
  const atHand = node.index === undefined ? history.number?.(node.step, node.path) : undefined;
  if (atHand === undefined) return (scope) => read(find(scope.taken)?.event);
  return (scope) => {
    const number = atHand(scope.taken);
    return Number.isNaN(number) ? read(find(scope.taken)?.event) : number;
  };
}

export function compileAggregate<Taken>(
  history: History<Taken>,
  node: ExpressionOf<"aggregate">,
): Evaluator<Taken> {
  if (!isEvent(node)) return compileFold(history, node.name, node.step, node.path);
  const find = compileTimedEvent(history, node);
  return (scope) => find(scope)?.event;
}
