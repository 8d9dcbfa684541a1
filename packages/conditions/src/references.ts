/** What an expression reads besides the current event: steps, windows, shared documents and the host's functions. */
import type { SharedKind } from "@weir/rule-schema";
import type { Expression } from "./expression.ts";
import { isBuiltInCall, isWholeStep, positionOf, sharedIdOf } from "./normalise.ts";
import { children, mapChildren, someNode } from "./walk.ts";

export interface Reference {
  /** The name of a step or of a window. */
  step: string;
  /** Which of `History`'s readers it uses. `latest` and `position` both use `event`. */
  needs: "latest" | "position" | "aggregate" | "events";
  /** Of a `position`. A negative one counts from the end. */
  index?: number;
  node: Expression & { kind: "taken" | "aggregate" };
}

/** Every reference to a step or window, in the order written. */
export function referencesOf(expression: Expression): Reference[] {
  const found: Reference[] = [];
  const visit = (node: Expression, parent?: Expression): void => {
    if (node.kind !== "taken" && node.kind !== "aggregate") {
      for (const child of children(node)) visit(child, node);
      return;
    }
    const { step } = node;
    const index = positionOf(node);
    const readsAll = isWholeStep(node)
      ? !(parent && isBuiltInCall(parent, "timeOf"))
      : node.kind === "taken" && node.index === undefined && isSoleArgumentOfDistinct(parent);
    if (readsAll) found.push({ step, needs: "events", node });
    else if (index === undefined) found.push({ step, needs: "aggregate", node });
    else
      found.push(index === -1 ? { step, needs: "latest", node } : { step, needs: "position", index, node });
  };
  visit(expression);
  return found;
}

function isSoleArgumentOfDistinct(parent: Expression | undefined): boolean {
  return parent !== undefined && isBuiltInCall(parent, "distinct") && parent.args.length === 1;
}

/** The same expression, with other names for its steps and windows. */
export function renameReferences(node: Expression, rename: (name: string) => string): Expression {
  if (node.kind === "taken" || node.kind === "aggregate") return { ...node, step: rename(node.step) };
  return mapChildren(node, (child) => renameReferences(child, rename));
}

export function callsHost(expression: Expression): boolean {
  return someNode(expression, (node) => node.kind === "call" && node.host === true);
}

export interface SharedId {
  kind: SharedKind;
  id: string;
}

/** The lists and conditions that it names itself, each once. Those that a condition reads in turn are left out. */
export function sharedIdsRead(expression: Expression): SharedId[] {
  const found = new Map<string, SharedId>();
  someNode(expression, (node) => {
    for (const kind of ["list", "condition"] as const) {
      const id = sharedIdOf(node, kind);
      if (id !== undefined) found.set(`${kind} ${id}`, { kind, id });
    }
    return false;
  });
  return [...found.values()];
}
