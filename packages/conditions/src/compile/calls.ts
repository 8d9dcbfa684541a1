import type { Expression } from "../expression.ts";
import { BUILT_INS } from "../functions/catalogue.ts";
import { type ExpressionOf, isWholeStep, literalValues } from "../normalise.ts";
import type { Evaluator } from "../scope.ts";
import { finiteOrNull } from "../values/number.ts";
import type { Compiler } from "./compiler.ts";
import { compileEventsOf, compileTimedEvent } from "./taken.ts";

type Apply = (...args: unknown[]) => unknown;

export function compileCall<Taken>(
  compiler: Compiler<Taken>,
  { name, args }: ExpressionOf<"call">,
): Evaluator<Taken> {
  const [first, second] = args as [Expression, Expression];
  if (name === "any" || name === "all") return compileQuantifier(compiler, first, second, name === "any");
  if (name === "timeOf") return compileTimeOf(compiler, first);
  if (name === "has") return compileHas(compiler.value(first));
  if (name === "coalesce") return compileCoalesce(args.map((argument) => compiler.value(argument)));

  const builtIn = BUILT_INS.get(name)?.apply;
  if (builtIn === undefined) {
    const { functions } = compiler.options;
    const hosted = functions !== undefined && Object.hasOwn(functions, name) ? functions[name] : undefined;
    if (typeof hosted !== "function") throw new TypeError(`There is no function named ${name}.`);
    return compileApplication(
      hosted,
      args.map((argument) => compiler.value(argument)),
    );
  }
  const constants = literalValues({ kind: "list", items: args });
  if (constants !== undefined) return constant(builtIn(...constants));
  // A built-in changes no argument, so a list of literals is built once.
  const readers = args.map((argument) => {
    const values = literalValues(argument);
    return values === undefined ? compiler.value(argument) : constant(values);
  });
  return compileApplication(builtIn, readers);
}

function constant(value: unknown): () => unknown {
  return () => value;
}

function compileApplication<Taken>(apply: Apply, args: Evaluator<Taken>[]): Evaluator<Taken> {
  const [a, b, c, d] = args;
  if (!a) return () => apply();
  if (!b) return (scope) => apply(a(scope) ?? null);
  if (!c) return (scope) => apply(a(scope) ?? null, b(scope) ?? null);
  if (!d) return (scope) => apply(a(scope) ?? null, b(scope) ?? null, c(scope) ?? null);
  if (args.length === 4)
    return (scope) => apply(a(scope) ?? null, b(scope) ?? null, c(scope) ?? null, d(scope) ?? null);
  return (scope) => apply(...args.map((argument) => argument(scope) ?? null));
}

/** The one place where a field that holds null differs from a missing one. */
function compileHas<Taken>(field: Evaluator<Taken>): Evaluator<Taken> {
  return (scope) => field(scope) !== undefined;
}

function compileCoalesce<Taken>(args: Evaluator<Taken>[]): Evaluator<Taken> {
  return (scope) => {
    for (const argument of args) {
      const value = argument(scope);
      if (value != null) return value;
    }
    return null;
  };
}

function compileTimeOf<Taken>(compiler: Compiler<Taken>, event: Expression): Evaluator<Taken> {
  if (event.kind !== "taken" && event.kind !== "aggregate") return (scope) => finiteOrNull(scope.time);
  const find = compileTimedEvent(compiler.history, event);
  return (scope) => finiteOrNull(find(scope)?.time ?? Number.NaN);
}

/** `any` stops at an element that passes, `all` at one that fails. Both are false of what is not a list. */
function compileQuantifier<Taken>(
  compiler: Compiler<Taken>,
  list: Expression,
  condition: Expression,
  stopsOn: boolean,
): Evaluator<Taken> {
  const readList =
    list.kind === "taken" && isWholeStep(list)
      ? compileEventsOf(compiler.history, list.step)
      : compiler.value(list);
  const test = compiler.test(condition);
  const { item } = compiler;
  return (scope) => {
    const items = readList(scope);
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
