import type { Comparison, Expression } from "../expression.ts";
import { type ExpressionOf, isTextOperator, literalValues } from "../normalise.ts";
import { matchesPattern } from "../regex/compile.ts";
import type { Evaluator } from "../scope.ts";
import { contains, equals, hasItem, order } from "../values/compare.ts";
import type { Compiler } from "./compiler.ts";
import { compileAnyItem, sharedListOf } from "./lists.ts";
import { fieldAgainstLiteral, memberOf, testAgainstLiteral } from "./literals.ts";

type Test<Taken> = Evaluator<Taken, boolean>;

const fastOrder = (a: unknown, b: unknown): number =>
  typeof a === "number" && typeof b === "number" ? (a === b ? 0 : a - b) : order(a, b);

export function compileComparison<Taken>(
  compiler: Compiler<Taken>,
  node: ExpressionOf<"compare">,
): Test<Taken> {
  const { operator, left, right } = node;
  if (operator === "in" && right.kind === "list") return compileMembership(compiler, left, right);
  const againstList = compileAgainstList(compiler, node);
  if (againstList) return againstList;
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

function compileAgainstList<Taken>(
  compiler: Compiler<Taken>,
  { operator, left, right }: ExpressionOf<"compare">,
): Test<Taken> | undefined {
  if (operator === "in" || operator === "contains") {
    const listOf = sharedListOf(compiler, operator === "in" ? right : left);
    const read = listOf && compiler.value(operator === "in" ? left : right);
    if (listOf && read) return (scope) => listOf().has(read(scope));
  }
  if (!isTextOperator(operator)) return undefined;
  const fitsAny = compileAnyItem(compiler, operator, right);
  if (fitsAny === undefined) return undefined;
  const read = compiler.value(left);
  // With a list on its left, `contains` looks for one item, which may itself be a list.
  const readItem = operator === "contains" ? compiler.value(right) : undefined;
  return (scope) => {
    const value = read(scope);
    if (typeof value === "string") return fitsAny(value, scope);
    return readItem !== undefined && Array.isArray(value) && hasItem(value, readItem(scope));
  };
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
