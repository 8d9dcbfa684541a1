/** Where a node of the shared pattern tree stands among the others. */
import type { PatternNode, PatternTree } from "@weir/rule-schema";

/** A node and the composites around it, from the inside out. */
export function withParents(node: PatternNode): PatternNode[] {
  return node.parent ? [node, ...withParents(node.parent)] : [node];
}

/** Nothing must come before it inside its parent. That holds for every member of an `anyOf` or `anyOrder`. */
export function opensParent({ position, parent }: PatternNode): boolean {
  return position === 0 || (parent !== undefined && parent.kind !== "group");
}

export function opensPattern(node: PatternNode): boolean {
  return withParents(node).every(opensParent);
}

/** What a match goes through after this node, the nearest first. The other members of an `anyOf` are not on its way. */
export function nodesAfter(node: PatternNode, { elements }: PatternTree): PatternNode[] {
  return withParents(node).flatMap(({ parent, position }) =>
    parent?.kind === "anyOf" ? [] : (parent?.members ?? elements).slice(position + 1),
  );
}
