import { nearest, parseDuration } from "@weir/rule-schema";
import type { Expression } from "../expression.ts";
import { BUILT_INS, type BuiltIn, FUNCTION_NAMES } from "../functions/catalogue.ts";
import { AGGREGATE_NAMES, bindsItem } from "../functions/item-functions.ts";
import { isEvent, isTextOperator, isWholeStep, literal, literalText, literalValues } from "../normalise.ts";
import { excerpt, type Syntax, type SyntaxOf } from "../syntax/syntax.ts";
import { plainField } from "../values/path.ts";
import { canBeList, faultOfPerItem, resolveAggregate } from "./aggregates.ts";
import { resolveStep } from "./references.ts";
import type { Resolver } from "./resolver.ts";

type Call = SyntaxOf<"call">;

/** Arguments lie on the stack. */
const MOST_ARGUMENTS = 1000;

const ELSEWHERE_NAMED: ReadonlyMap<string, string> = new Map([
  ["length", "len"],
  ["size", "len"],
  ["average", "avg"],
  ["mean", "avg"],
  ["std", "stddev"],
  ["substr", "substring"],
  ["glob", "wildcard"],
  ["like", "wildcard"],
  ["unique", "distinct"],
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
  const builtIn = BUILT_INS.get(name);
  const { functions } = resolver.site;
  const isHost = builtIn === undefined || (builtIn.yields === true && functions?.includes(name) === true);
  const args = resolveArguments(resolver, call, !isHost && bindsItem(name, call.args.length));
  const hosted: Expression = { kind: "call", name, args, host: true };
  if (isHost) {
    checkHostFunction(resolver, call);
    return hosted;
  }
  const asBuiltIn = () => resolveBuiltIn(resolver, call, builtIn, args);
  // Where the user's functions are not known, a call that the built-in would refuse may be to one of them.
  return builtIn.yields && functions === undefined ? (resolver.attempt(asBuiltIn) ?? hosted) : asBuiltIn();
}

function resolveBuiltIn(resolver: Resolver, call: Call, builtIn: BuiltIn, args: Expression[]): Expression {
  const { name } = call;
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
    const fault = faultOfPerItem(name, args);
    if (fault && (name === "min" || name === "max")) return resolver.refuse(call.args[1] as Syntax, fault);
    if (fault) resolver.warn(call.args[1] as Syntax, fault);
    const resolved = resolveAggregate({ kind: "call", name, args });
    return typeof resolved === "string" ? refuse(resolved) : resolved;
  }
  if ((name === "map" || name === "distinct") && !canBeList(first))
    return refuse("a list, a step or a window");
  if (name === "list" || name === "condition") {
    if (text === undefined) return refuse("an id in quotes");
    resolver.noteRead(name, text, call);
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

function resolveArguments(resolver: Resolver, { args }: Call, bindsItem: boolean): Expression[] {
  const outer = resolver.hasItem;
  const resolved = args.map((argument, index) => {
    resolver.hasItem = outer || (index === 1 && bindsItem);
    return resolver.resolve(argument);
  });
  resolver.hasItem = outer;
  return resolved;
}

function describeCount({ least, most }: BuiltIn): string {
  if (least === most) return least === 1 ? "1 argument" : `${least} arguments`;
  if (Number.isFinite(most) && most > least + 1) return `${least} to ${most} arguments`;
  return `${least} or ${Number.isFinite(most) ? most : "more"} arguments`;
}

function checkLiterals(resolver: Resolver, call: Call, builtIn: BuiltIn, args: Expression[]): void {
  args.forEach((argument, index) => {
    const check = builtIn.literals?.[index] ?? builtIn.literals?.[index - args.length];
    // With a format, the text of a time is not ISO 8601.
    if (check === undefined || (call.name === "time" && index === 0 && args.length > 1)) return;
    for (const value of argument.kind === "literal" ? [argument.value] : (literalValues(argument) ?? [])) {
      if (check.accepts(value)) continue;
      resolver.refuse(call.args[index] as Syntax, {
        code: "invalid-argument",
        message: `${excerpt(JSON.stringify(value))} is not ${check.kind}.${check.why?.(value) ?? ""}`,
        fix: `Write it like ${check.example}.`,
      });
    }
  });
}

function checkHostFunction(resolver: Resolver, { name, start }: Call): void {
  const { functions } = resolver.site;
  if (functions === undefined || functions.includes(name)) return;
  const meant = ELSEWHERE_NAMED.get(name) ?? nearest(name, [...FUNCTION_NAMES, ...functions]);
  const fix = isTextOperator(name)
    ? `It is an operator: write \`a ${name} b\`.`
    : name === "now"
      ? "No function reads the clock. The event's time is `timeOf($)`."
      : meant === undefined
        ? "Register it with the option `functions`, or with --functions."
        : `Did you mean \`${meant}\`?`;
  resolver.refuse(
    { start, end: start + name.length },
    {
      code: "unknown-function",
      message: `There is no function named \`${excerpt(name)}\`.`,
      fix,
      ...(meant !== undefined && fix.includes(`\`${meant}\`?`) && { replacement: meant }),
    },
  );
}
