import { type CompileOptions, compileValue } from "./compile/compiler.ts";
import type { Expression } from "./expression.ts";
import { printExpression } from "./print.ts";
import type { Evaluator, Failure, Scope } from "./scope.ts";
import { children } from "./walk.ts";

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
  /** The parts that keep `node` from being `wanted`. */
  const blame = (node: Expression, wanted: boolean): Failure[] => {
    if ((attempt(node) === true) === wanted) return [];
    if (node.kind === "and" || node.kind === "or")
      return node.operands.flatMap((operand) => blame(operand, wanted));
    if (node.kind === "not") return blame(node.operand, !wanted);
    const values = Object.fromEntries(references(node).map((each) => [printExpression(each), attempt(each)]));
    return [{ condition: printExpression(wanted ? node : { kind: "not", operand: node }), values }];
  };
  return blame(expression, true);
}

function readsItem(node: Expression): boolean {
  return node.kind === "item" || children(node).some(readsItem);
}

/** The fields and references in a part, and the results of its calls. */
function references(node: Expression): Expression[] {
  if (node.kind === "field" || node.kind === "taken" || node.kind === "aggregate") return [node];
  if (readsItem(node)) return children(node).flatMap(references);
  if (node.kind === "member" || (node.kind === "call" && node.name === "timeOf")) return [node];
  const inner = children(node).flatMap(references);
  return node.kind === "call" ? [...inner, node] : inner;
}
