import type { AggregateName, Expression } from "../expression.ts";
import { type ExpressionOf, isWholeStep, perItemArgument } from "../normalise.ts";
import type { Fault } from "../syntax/syntax.ts";
import { toNumber } from "../values/number.ts";
import { readsOnlyItem, someNode } from "../walk.ts";

/** These can range over whole events. */
const NEED_NO_FIELD: ReadonlySet<string> = new Set(["count", "first", "last"]);

/**
 * An `aggregate` node where a matcher can carry the aggregate along, and otherwise the call, which is computed
 * from all the items each time. Text says what is wrong with the first argument.
 */
export function resolveAggregate(call: ExpressionOf<"call">): Expression | string {
  const name = call.name as AggregateName;
  const source = call.args[0] as Expression;
  const each = perItemArgument(call);
  if (!canBeList(source)) return "the events of a step or window, or a list";
  if (source.kind !== "taken" || source.index !== undefined || (each && !isWholeStep(source))) return call;
  if (!each && source.path.length === 0 && !NEED_NO_FIELD.has(name)) return "a field of the step's events";

  const { step, path } = source;
  const percent = name === "percentile" ? (call.args.at(-1) as Expression) : undefined;
  if (percent && percent.kind !== "literal") {
    return { ...call, args: [{ kind: "taken", step, path: [] }, each ?? { kind: "item", path }, percent] };
  }
  if (each && !readsOnlyItem(each)) return call;
  const node = {
    kind: "aggregate",
    name,
    step,
    path,
    ...(percent && { percent: toNumber(percent.value) }),
  } as const;
  if (!each) return node;
  // `sum($w, it.amount)` is `sum($w.amount)`, and so shares its total.
  const isPath = each.kind === "item" && each.path.length > 0 && !NEED_NO_FIELD.has(name);
  return isPath ? { ...node, path: each.path } : { ...node, each };
}

export function canBeList(node: Expression): boolean {
  if (node.kind === "field") return node.path.length > 0;
  if (node.kind === "aggregate") return node.name === "first" || node.name === "last";
  return ["list", "taken", "item", "member", "conditional", "call"].includes(node.kind);
}

/** `max(a, b)` and `count($w, status == 500)` look right, but their second argument is the same for every item. */
export function faultOfPerItem(name: string, args: Expression[]): Fault | undefined {
  const each = perItemArgument({ kind: "call", name, args });
  if (each === undefined || someNode(each, ({ kind }) => kind === "item")) return undefined;
  const ofValues = name === "max" ? "greatest" : name === "min" ? "least" : undefined;
  // A constant can be meant, as in `sum(items, 1)`. The stand-in for a faulty argument counts as one.
  if (readsOnlyItem(each) && !ofValues) return undefined;
  return {
    code: "invalid-argument",
    message: `The second argument of \`${name}\` is read for each item, but does not use \`it\`.`,
    fix: `Write \`it.field\` for a field of the item${ofValues ? `, or \`${ofValues}(a, b)\` to compare single values` : ""}.`,
  };
}
