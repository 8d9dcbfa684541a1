import { type CompileOptions, compileValue } from "./compile/compiler.ts";
import type { Expression } from "./expression.ts";
import { isBuiltInCall, isWholeStep, perItemArgument, sharedIdOf } from "./normalise.ts";
import { printExpression } from "./print.ts";
import type { Evaluator, Failure, Scope } from "./scope.ts";
import { children, someNode } from "./walk.ts";

/** A trace explains the same nodes for event after event. By history, since closures are tied to one. */
const compiled = new WeakMap<object, WeakMap<Expression, unknown>>();

/** The smallest parts that keep a condition from passing, with the values that they read. None if it passes. */
export function explainFailure<Taken>(
  expression: Expression,
  scope: Scope<Taken>,
  options: CompileOptions<Taken> = {},
): Failure[] {
  const owner = options.history ?? options;
  const cache = compiled.get(owner) ?? new WeakMap();
  compiled.set(owner, cache);

  const evaluate = (node: Expression): unknown => {
    const evaluator = (cache.get(node) as Evaluator<Taken> | undefined) ?? compileValue(node, options);
    cache.set(node, evaluator);
    return evaluator(scope);
  };
  /** An `and` stops at its first failure, so a later part may be one that a host's function cannot take. */
  const attempt = (node: Expression): unknown => {
    try {
      return evaluate(node);
    } catch {
      return null;
    }
  };
  const opened = new Set<Expression>();
  /** The parts that keep `node` from being `wanted`. */
  const blame = (node: Expression, wanted: boolean): Failure[] => {
    if ((attempt(node) === true) === wanted) return [];
    if (node.kind === "and" || node.kind === "or")
      return node.operands.flatMap((operand) => blame(operand, wanted));
    if (node.kind === "not") return blame(node.operand, !wanted);
    const id = sharedIdOf(node, "condition");
    const body = id === undefined ? undefined : options.shared?.expressionOf(id);
    if (body) return opened.size < opened.add(body).size ? blame(body, wanted) : [];
    const values = Object.fromEntries(references(node).map((each) => [printExpression(each), attempt(each)]));
    return [{ condition: printExpression(wanted ? node : { kind: "not", operand: node }), values }];
  };
  return blame(expression, true);
}

/** Whether it reads an `it` that a call around it gives. */
function readsOuterItem(node: Expression): boolean {
  if (node.kind === "aggregate") return false;
  const each = node.kind === "call" ? perItemArgument(node) : undefined;
  return node.kind === "item" || children(node).some((child) => child !== each && readsOuterItem(child));
}

/** The fields and references in a part, and the results of its calls. A shared list is too long to show. */
function references(node: Expression): Expression[] {
  if (node.kind === "field" || node.kind === "taken" || node.kind === "aggregate") return [node];
  if (readsOuterItem(node) || isBuiltInCall(node, "any") || isBuiltInCall(node, "all"))
    return children(node).flatMap(references);
  if (node.kind === "member" || isBuiltInCall(node, "timeOf")) return [node];
  const summarises = node.kind === "call" && perItemArgument(node) !== undefined;
  const inner = children(node).flatMap((child) =>
    summarises && isWholeStep(child) ? [] : references(child),
  );
  const isSharedList =
    (isBuiltInCall(node, "list") || isBuiltInCall(node, "map")) &&
    someNode(node, (each) => isBuiltInCall(each, "list"));
  return node.kind === "call" && !isSharedList ? [...inner, node] : inner;
}
