/** Sorted numbers with access by rank: a weight-balanced tree. A change copies one path, and keeps the old tree. */

export type Ranked = Node | undefined;

interface Node {
  readonly value: number;
  readonly left: Ranked;
  readonly right: Ranked;
  readonly size: number;
}

export const sizeOf = (tree: Ranked): number => (tree === undefined ? 0 : tree.size);
const weightOf = (tree: Ranked): number => sizeOf(tree) + 1;

function node(left: Ranked, value: number, right: Ranked): Node {
  return { value, left, right, size: sizeOf(left) + sizeOf(right) + 1 };
}

/** One side may weigh three times the other. Past that, one or two rotations restore the balance. */
function balanced(left: Ranked, value: number, right: Ranked): Node {
  if (right !== undefined && weightOf(right) > 3 * weightOf(left)) {
    const inner = right.left;
    return inner === undefined || weightOf(inner) < 2 * weightOf(right.right)
      ? node(node(left, value, inner), right.value, right.right)
      : node(node(left, value, inner.left), inner.value, node(inner.right, right.value, right.right));
  }
  if (left !== undefined && weightOf(left) > 3 * weightOf(right)) {
    const inner = left.right;
    return inner === undefined || weightOf(inner) < 2 * weightOf(left.left)
      ? node(left.left, left.value, node(inner, value, right))
      : node(node(left.left, left.value, inner.left), inner.value, node(inner.right, value, right));
  }
  return node(left, value, right);
}

export function withValue(tree: Ranked, value: number): Node {
  if (tree === undefined) return node(undefined, value, undefined);
  return value < tree.value
    ? balanced(withValue(tree.left, value), tree.value, tree.right)
    : balanced(tree.left, tree.value, withValue(tree.right, value));
}

export function withoutValue(tree: Ranked, value: number): Ranked {
  if (tree === undefined) return undefined;
  const { left, right } = tree;
  if (value < tree.value) return balanced(withoutValue(left, value), tree.value, right);
  if (value > tree.value) return balanced(left, tree.value, withoutValue(right, value));
  return right === undefined ? left : balanced(left, valueAt(right, 0), withoutLeast(right));
}

function withoutLeast({ left, value, right }: Node): Ranked {
  return left === undefined ? right : balanced(withoutLeast(left), value, right);
}

/** `rank` counts from 0, and must be below the size. */
export function valueAt(tree: Ranked, rank: number): number {
  const { left, value, right } = tree as Node;
  const before = sizeOf(left);
  if (rank === before) return value;
  return rank < before ? valueAt(left, rank) : valueAt(right, rank - before - 1);
}
