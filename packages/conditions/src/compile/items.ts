/** The calls that go through a list, or through the events of a step or window, with `it` as the item. */

import { createAccumulators } from "../aggregates/accumulators.ts";
import { distinct } from "../aggregates/distinct.ts";
import { isPercent } from "../aggregates/percentile.ts";
import type { AggregateName, Expression } from "../expression.ts";
import { type ExpressionOf, isWholeStep, perItemArgument } from "../normalise.ts";
import type { Evaluator, TimedEvent } from "../scope.ts";
import { toNumber } from "../values/number.ts";
import { pathReader } from "../values/path.ts";
import type { Compiler } from "./compiler.ts";

type Call = ExpressionOf<"call">;

/** Here a step that has taken nothing is an empty list, and not null. */
function compileItems<Taken>(compiler: Compiler<Taken>, list: Expression): Evaluator<Taken> {
  if (list.kind !== "taken" || !isWholeStep(list)) return compiler.value(list);
  const eventsOf = compiler.history.events(list.step);
  return (scope) => eventsOf(scope.taken);
}

/** `any` stops at an item that passes, `all` at one that fails. Both are false of what is not a list. */
export function compileQuantifier<Taken>(compiler: Compiler<Taken>, { name, args }: Call): Evaluator<Taken> {
  const stopsOn = name === "any";
  const readItems = compileItems(compiler, args[0] as Expression);
  const test = compiler.test(args[1] as Expression);
  const { item } = compiler;
  return (scope) => {
    const items = readItems(scope);
    if (!Array.isArray(items)) return false;
    const outer = item.value;
    let stopped = false;
    for (let index = 0; index < items.length && !stopped; index++) {
      item.value = items[index];
      stopped = test(scope) === stopsOn;
    }
    item.value = outer;
    return stopped === stopsOn;
  };
}

/** Gives `finish` the items and the value of each. Null of what is not a list. */
function overValues<Taken>(
  compiler: Compiler<Taken>,
  call: Call,
  finish: (values: unknown[], items: unknown[], scope: Parameters<Evaluator<Taken>>[0]) => unknown,
): Evaluator<Taken> {
  const readItems = compileItems(compiler, call.args[0] as Expression);
  const each = perItemArgument(call);
  const read = each && compiler.value(each);
  const { item } = compiler;
  return (scope) => {
    const items = readItems(scope);
    if (!Array.isArray(items)) return null;
    if (read === undefined) return finish(items, items, scope);
    const outer = item.value;
    const values = items.map((value) => {
      item.value = value;
      return read(scope);
    });
    item.value = outer;
    return finish(values, items, scope);
  };
}

export function compileMap<Taken>(compiler: Compiler<Taken>, call: Call): Evaluator<Taken> {
  return overValues(compiler, call, (values) => values.filter((value) => value != null));
}

/** Like the other aggregates, `distinct($a.x)` goes through the step's events. A list among them gives its items. */
export function compileDistinct<Taken>(compiler: Compiler<Taken>, call: Call): Evaluator<Taken> {
  const [list, each] = call.args as [Expression, Expression?];
  if (each || list.kind !== "taken" || list.index !== undefined) return overValues(compiler, call, distinct);
  const read = pathReader(list.path);
  return overValues(compiler, { ...call, args: [{ ...list, path: [] }] }, (events) =>
    distinct(events.flatMap(read)),
  );
}

/** An aggregate that no matcher can carry along: it is of a list, or its value for an item can change. */
export function compileRecomputed<Taken>(compiler: Compiler<Taken>, call: Call): Evaluator<Taken> {
  const name = call.name as AggregateName;
  const tests = perItemArgument(call) !== undefined;
  const readPercent = name === "percentile" ? compiler.value(call.args.at(-1) as Expression) : undefined;
  const accumulatorsFor = (percent?: number) =>
    createAccumulators(name, (value) => value, { tests, percent });
  const fixed = accumulatorsFor();
  return overValues(compiler, call, (values, items, scope) => {
    const percent = readPercent?.(scope);
    if (readPercent && !isPercent(percent)) return null;
    const accumulator = (readPercent ? accumulatorsFor(toNumber(percent)) : fixed).sliding();
    // The position stands in for the time, so that `maxBy` and `minBy` can name their item.
    values.forEach((value, position) => {
      accumulator.add({ event: value as object, time: position });
    });
    const result = accumulator.result();
    return result !== null && (name === "maxBy" || name === "minBy")
      ? items[(result as TimedEvent).time]
      : result;
  });
}
