import { nearest, parseDuration } from "@weir/rule-schema";
import type { AggregateName, Expression } from "../expression.ts";
import { AGGREGATE_NAMES, BUILT_INS, type BuiltIn, FUNCTION_NAMES } from "../functions/catalogue.ts";
import { isEvent, isWholeStep, literal, literalText, literalValues } from "../normalise.ts";
import { excerpt, type Syntax, type SyntaxOf } from "../syntax/syntax.ts";
import { plainField } from "../values/path.ts";
import { resolveStep } from "./references.ts";
import type { Resolver } from "./resolver.ts";

type Call = SyntaxOf<"call">;

/** Arguments lie on the stack. */
const MOST_ARGUMENTS = 1000;

const OPERATORS: ReadonlySet<string> = new Set(["contains", "startsWith", "endsWith", "matches"]);
const ELSEWHERE_NAMED: ReadonlyMap<string, string> = new Map([
  ["length", "len"],
  ["size", "len"],
  ["average", "avg"],
  ["mean", "avg"],
  ["some", "any"],
  ["every", "all"],
  ["toLowerCase", "lower"],
  ["toUpperCase", "upper"],
]);

export function resolveCall(resolver: Resolver, call: Call): Expression {
  const { name } = call;
  if (call.args.length > MOST_ARGUMENTS) {
    const message = `A call takes at most ${MOST_ARGUMENTS} arguments.`;
    return resolver.refuse(call, { code: "wrong-argument-count", message, fix: "Split it, or pass a list." });
  }
  const args = resolveArguments(resolver, call);
  const builtIn = BUILT_INS.get(name);
  if (builtIn === undefined) {
    checkHostFunction(resolver, call);
    return { kind: "call", name, args };
  }
  if (args.length < builtIn.least || args.length > builtIn.most) {
    return resolver.refuse(call, {
      code: "wrong-argument-count",
      message: `\`${name}\` takes ${describeCount(builtIn)}, not ${args.length}.`,
      fix: `Write \`${builtIn.usage}\`.`,
    });
  }
  checkLiterals(resolver, call, builtIn, args);
  const first = args[0] as Expression;
  const text = literalText(first);
  const refuse = (needs: string, fix = `Write \`${builtIn.usage}\`.`): Expression =>
    resolver.refuse(call.args[0] as Syntax, {
      code: "invalid-argument",
      message: `\`${name}\` needs ${needs}.`,
      fix,
    });

  if (AGGREGATE_NAMES.has(name)) {
    if (first.kind !== "taken" || first.index !== undefined) {
      const onLists = "For a list in the event, use `len`, `any` or `all`.";
      return refuse("the events of a step", `Write \`${builtIn.usage}\`. ${onLists}`);
    }
    if (first.path.length === 0 && builtIn.usage.includes(".field"))
      return refuse("a field of the step's events");
    return { kind: "aggregate", name: name as AggregateName, step: first.step, path: first.path };
  }
  if (name === "step")
    return text === undefined ? refuse("a name in quotes") : resolveStep(resolver, text, call);
  if (name === "field")
    return text === undefined ? refuse("a name in quotes") : { kind: "field", ...plainField(text) };
  if (name === "timeOf" && !isEvent(first)) {
    return refuse(
      "a whole event",
      "Write `timeOf($)` or `timeOf($name)`. For a field that holds a time, use `time(field)`.",
    );
  }
  if (name === "has" && first.kind !== "field" && first.kind !== "item") return refuse("a field");
  if (name === "duration" && first.kind === "literal") return literal(parseDuration(first.value) ?? null);
  if (name === "len" && first.kind === "taken" && isWholeStep(first)) {
    return { kind: "aggregate", name: "count", step: first.step, path: [] };
  }
  return { kind: "call", name, args };
}

function resolveArguments(resolver: Resolver, { name, args }: Call): Expression[] {
  const outer = resolver.hasItem;
  const resolved = args.map((argument, index) => {
    resolver.hasItem = outer || (index > 0 && (name === "any" || name === "all"));
    return resolver.resolve(argument);
  });
  resolver.hasItem = outer;
  return resolved;
}

function describeCount({ least, most }: BuiltIn): string {
  if (least === most) return least === 1 ? "1 argument" : `${least} arguments`;
  return `${least} or ${Number.isFinite(most) ? most : "more"} arguments`;
}

function checkLiterals(resolver: Resolver, call: Call, builtIn: BuiltIn, args: Expression[]): void {
  args.forEach((argument, index) => {
    const check = builtIn.literals?.[index];
    if (check === undefined) return;
    for (const value of argument.kind === "literal" ? [argument.value] : (literalValues(argument) ?? [])) {
      if (check.accepts(value)) continue;
      resolver.refuse(call.args[index] as Syntax, {
        code: "invalid-argument",
        message: `${excerpt(JSON.stringify(value))} is not ${check.kind}.`,
        fix: `Write it like ${check.example}.`,
      });
    }
  });
}

function checkHostFunction(resolver: Resolver, { name, start }: Call): void {
  const { functions } = resolver.site;
  if (functions === undefined || functions.includes(name)) return;
  const meant = ELSEWHERE_NAMED.get(name) ?? nearest(name, [...FUNCTION_NAMES, ...functions]);
  const fix = OPERATORS.has(name)
    ? `It is an operator: write \`a ${name} b\`.`
    : name === "now"
      ? "No function reads the clock. The event's time is `timeOf($)`."
      : meant === undefined
        ? "Register it with the option `functions`, or with --functions."
        : `Did you mean \`${meant}\`?`;
  resolver.refuse(
    { start, end: start + name.length },
    { code: "unknown-function", message: `There is no function named \`${excerpt(name)}\`.`, fix },
  );
}
