import type { Expression } from "./expression.ts";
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
    default:
      return NONE;
  }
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
  if (node.kind === "field" && node.literalName !== undefined) {
    if (node.path.length > 0) visit({ path: node.path, literalName: node.literalName });
  } else if (node.kind === "field" || node.kind === "taken" || node.kind === "aggregate") {
    if (node.path.length > 0) visit({ path: node.path });
  } else if (node.kind === "member" && node.object.kind === "aggregate" && node.property.kind === "literal") {
    visit({ path: [String(node.property.value)] });
  }
  for (const child of children(node)) forEachFieldRead(child, visit);
}
