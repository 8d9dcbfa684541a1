import { DEFAULT_RULE_LIMITS } from "@weir/rule-schema";
import type { Comparison, Expression } from "../expression.ts";
import { type ExpressionOf, literalValues } from "../normalise.ts";
import type { Evaluator } from "../scope.ts";
import { contains, equals, hasItem, order } from "../values/compare.ts";
import { compileRegex } from "../values/regex.ts";
import type { Compiler } from "./compiler.ts";
import { fieldAgainstLiteral, memberOf, testAgainstLiteral } from "./literals.ts";

type Test<Taken> = Evaluator<Taken, boolean>;

const fastOrder = (a: unknown, b: unknown): number =>
  typeof a === "number" && typeof b === "number" ? (a === b ? 0 : a - b) : order(a, b);

/** A pattern that comes from an event is held to the default limit, and matches nothing if it is invalid. */
function matchesPattern(text: unknown, pattern: unknown): boolean {
  if (typeof text !== "string" || typeof pattern !== "string") return false;
  const test = compileRegex(pattern, DEFAULT_RULE_LIMITS.regexSize);
  return typeof test === "function" && test(text);
}

export function compileComparison<Taken>(
  compiler: Compiler<Taken>,
  node: ExpressionOf<"compare">,
): Test<Taken> {
  const { operator, left, right } = node;
  if (operator === "in" && right.kind === "list") return compileMembership(compiler, left, right);
  if (right.kind === "literal") {
    const name = compiler.nameOf(left);
    const direct = name === undefined ? undefined : fieldAgainstLiteral(name, operator, right.value);
    if (direct !== undefined) return direct;
    const test = testAgainstLiteral(operator, right.value);
    if (test !== undefined) {
      const read = compiler.value(left);
      return (scope) => test(read(scope));
    }
  }
  return compareTwo(operator, compiler.value(left), compiler.value(right));
}

function compileMembership<Taken>(
  compiler: Compiler<Taken>,
  item: Expression,
  list: ExpressionOf<"list">,
): Test<Taken> {
  const read = compiler.value(item);
  const isListed = memberOf(list.items.flatMap((each) => (each.kind === "literal" ? [each.value] : [])));
  if (literalValues(list) !== undefined) return (scope) => isListed(read(scope));
  const others = list.items.filter((each) => each.kind !== "literal").map((each) => compiler.value(each));
  return (scope) => {
    const value = read(scope);
    for (const other of others) if (equals(value, other(scope))) return true;
    return isListed(value);
  };
}

/** One closure for each operator, so that the runtime can inline what each of them calls. */
function compareTwo<Taken>(
  operator: Comparison,
  left: Evaluator<Taken>,
  right: Evaluator<Taken>,
): Test<Taken> {
  switch (operator) {
    case "==":
      return (scope) => equals(left(scope), right(scope));
    case "<":
      return (scope) => fastOrder(left(scope), right(scope)) < 0;
    case "<=":
      return (scope) => fastOrder(left(scope), right(scope)) <= 0;
    case ">":
      return (scope) => fastOrder(left(scope), right(scope)) > 0;
    case ">=":
      return (scope) => fastOrder(left(scope), right(scope)) >= 0;
    case "in":
      return (scope) => hasItem(right(scope), left(scope));
    case "contains":
      return (scope) => contains(left(scope), right(scope));
    case "matches":
      return (scope) => matchesPattern(left(scope), right(scope));
    default:
      return (scope) => {
        const text = left(scope);
        const part = right(scope);
        if (typeof text !== "string" || typeof part !== "string") return false;
        return operator === "startsWith" ? text.startsWith(part) : text.endsWith(part);
      };
  }
}
