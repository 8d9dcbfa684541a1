import type { Expression } from "../expression.ts";
import { BUILT_INS } from "../functions/catalogue.ts";
import { AGGREGATE_NAMES } from "../functions/item-functions.ts";
import { compileWildcard } from "../functions/wildcard.ts";
import { type ExpressionOf, literalText, literalValues } from "../normalise.ts";
import type { Evaluator } from "../scope.ts";
import { finiteOrNull } from "../values/number.ts";
import type { Compiler } from "./compiler.ts";
import { compileDistinct, compileMap, compileQuantifier, compileRecomputed } from "./items.ts";
import { compileAnyItem } from "./lists.ts";
import { compileTimedEvent } from "./taken.ts";

type Apply = (...args: unknown[]) => unknown;

export function compileCall<Taken>(compiler: Compiler<Taken>, call: ExpressionOf<"call">): Evaluator<Taken> {
  const { name, args } = call;
  const builtIn = call.host ? undefined : BUILT_INS.get(name);
  if (builtIn === undefined) {
    const { functions } = compiler.options;
    const hosted = functions !== undefined && Object.hasOwn(functions, name) ? functions[name] : undefined;
    if (typeof hosted !== "function") throw new TypeError(`There is no function named ${name}.`);
    return compileApplication(
      hosted,
      args.map((argument) => compiler.value(argument)),
    );
  }
  return compileSpecial(compiler, call) ?? compilePure(compiler, builtIn.apply as Apply, args);
}

/** The built-ins that do more than map values to a value. */
function compileSpecial<Taken>(
  compiler: Compiler<Taken>,
  call: ExpressionOf<"call">,
): Evaluator<Taken> | undefined {
  const { name, args } = call;
  const [first, second] = args as [Expression, Expression];
  switch (name) {
    case "any":
    case "all":
      return compileQuantifier(compiler, call);
    case "map":
      return compileMap(compiler, call);
    case "distinct":
      return compileDistinct(compiler, call);
    case "timeOf":
      return compileTimeOf(compiler, first);
    case "has":
      return compileHas(compiler.value(first));
    case "coalesce":
      return compileCoalesce(args.map((argument) => compiler.value(argument)));
    case "condition":
      return compiler.shared.condition(literalText(first) as string);
    case "list": {
      const list = compiler.shared.list(literalText(first) as string);
      return () => list.items();
    }
    case "wildcard":
    case "inCidr": {
      const pattern = name === "wildcard" ? literalText(second) : undefined;
      const fits = pattern === undefined ? compileAnyItem(compiler, name, second) : compileWildcard(pattern);
      if (fits === undefined) return undefined;
      const read = compiler.value(first);
      return (scope) => {
        const text = read(scope);
        return typeof text === "string" && fits(text, scope);
      };
    }
    default:
      return AGGREGATE_NAMES.has(name) ? compileRecomputed(compiler, call) : undefined;
  }
}

function compilePure<Taken>(compiler: Compiler<Taken>, builtIn: Apply, args: Expression[]): Evaluator<Taken> {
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
  const find = compileTimedEvent(compiler, event);
  return (scope) => finiteOrNull(find(scope)?.time ?? Number.NaN);
}
