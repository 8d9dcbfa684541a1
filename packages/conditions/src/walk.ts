import type { Expression } from "./expression.ts";
import { isEvent, isWholeStep, perItemArgument } from "./normalise.ts";
import type { FieldPath } from "./values/path.ts";

const NONE: readonly Expression[] = [];

export function children(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "list":
      return expression.items;
    case "member":
      return [expression.object, expression.property];
    case "compare":
    case "arithmetic":
      return [expression.left, expression.right];
    case "and":
    case "or":
      return expression.operands;
    case "not":
    case "negate":
      return [expression.operand];
    case "conditional":
      return [expression.test, expression.whenTrue, expression.whenFalse];
    case "call":
      return expression.args;
    case "aggregate":
      return expression.each ? [expression.each] : NONE;
    default:
      return NONE;
  }
}

/** A copy of the node in which each child is replaced. */
export function mapChildren(node: Expression, change: (child: Expression) => Expression): Expression {
  switch (node.kind) {
    case "list":
      return { ...node, items: node.items.map(change) };
    case "member":
      return { ...node, object: change(node.object), property: change(node.property) };
    case "compare":
    case "arithmetic":
      return { ...node, left: change(node.left), right: change(node.right) };
    case "and":
    case "or":
      return { ...node, operands: node.operands.map(change) };
    case "not":
    case "negate":
      return { ...node, operand: change(node.operand) };
    case "conditional":
      return {
        ...node,
        test: change(node.test),
        whenTrue: change(node.whenTrue),
        whenFalse: change(node.whenFalse),
      };
    case "call":
      return { ...node, args: node.args.map(change) };
    case "aggregate":
      return node.each ? { ...node, each: change(node.each) } : node;
    default:
      return node;
  }
}

export function someNode(node: Expression, test: (node: Expression) => boolean): boolean {
  return test(node) || children(node).some((child) => someNode(child, test));
}

/** Whether the value depends on `it` alone, and can be found without fail. A host's function may throw. */
export function readsOnlyItem(expression: Expression): boolean {
  return !someNode(expression, (node) =>
    node.kind === "call"
      ? node.host === true || node.name === "list" || node.name === "condition"
      : node.kind === "field" || node.kind === "taken" || node.kind === "aggregate",
  );
}

export function readsTaken(expression: Expression): boolean {
  return (
    expression.kind === "taken" || expression.kind === "aggregate" || children(expression).some(readsTaken)
  );
}

export function needsTime(expression: Expression): boolean {
  return (expression.kind === "call" && expression.name === "timeOf") || children(expression).some(needsTime);
}

/** The fields read of the current event and of taken ones, each once. */
export function fieldsRead(expression: Expression): FieldPath[] {
  const found = new Map<string, FieldPath>();
  forEachFieldRead(expression, (field) => found.set(JSON.stringify(field), field));
  return [...found.values()];
}

/** As `fieldsRead`, but as often as each is read. */
export function forEachFieldRead(node: Expression, visit: (field: FieldPath) => void): void {
  visitFields(node, visit, false);
}

function visitFields(node: Expression, visit: (field: FieldPath) => void, itemIsEvent: boolean): void {
  if (node.kind === "field" && node.literalName !== undefined) {
    if (node.path.length > 0) visit({ path: node.path, literalName: node.literalName });
  } else if (
    node.kind === "field" ||
    node.kind === "taken" ||
    node.kind === "aggregate" ||
    (node.kind === "item" && itemIsEvent)
  ) {
    if (node.path.length > 0) visit({ path: node.path });
  } else if (
    node.kind === "member" &&
    node.object.kind === "aggregate" &&
    isEvent(node.object) &&
    node.property.kind === "literal"
  ) {
    visit({ path: [String(node.property.value)] });
  }
  const each =
    node.kind === "call" ? perItemArgument(node) : node.kind === "aggregate" ? node.each : undefined;
  const overEvents = node.kind !== "call" || (each !== undefined && isWholeStep(node.args[0] as Expression));
  for (const child of children(node)) visitFields(child, visit, child === each ? overEvents : itemIsEvent);
}
