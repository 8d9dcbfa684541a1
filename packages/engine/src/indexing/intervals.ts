/**
 * Ranges in a treap by lower bound, each node knowing the highest upper bound below it. Finding the
 * ranges that hold a number, adding and removing are all logarithmic; a sorted array would have to be
 * rebuilt for each changed rule.
 */
import type { Range } from "./plan.ts";

export class Interval<Value> {
  readonly id: string;
  readonly low: number;
  readonly high: number;
  readonly lowOpen: boolean;
  readonly highOpen: boolean;
  readonly value: Value;
  readonly priority: number;
  highest: number;
  left: Interval<Value> | null = null;
  right: Interval<Value> | null = null;

  constructor(id: string, range: Range, value: Value) {
    this.id = id;
    this.low = range.low;
    this.high = range.high;
    this.lowOpen = range.lowOpen;
    this.highOpen = range.highOpen;
    this.value = value;
    // The shape of the tree affects no result, so chance may pick it.
    this.priority = (Math.random() * 2 ** 30) | 0;
    this.highest = range.high;
  }

  holds(number: number): boolean {
    return (
      (number > this.low || (number === this.low && !this.lowOpen)) &&
      (number < this.high || (number === this.high && !this.highOpen))
    );
  }
}

type Tree<Value> = Interval<Value> | null;

const precedes = <Value>(a: Interval<Value>, b: Interval<Value>): boolean =>
  a.low < b.low || (a.low === b.low && a.id < b.id);

function joined<Value>(root: Interval<Value>, left: Tree<Value>, right: Tree<Value>): Interval<Value> {
  root.left = left;
  root.right = right;
  root.highest = Math.max(root.high, left?.highest ?? -Infinity, right?.highest ?? -Infinity);
  return root;
}

export function withInterval<Value>(tree: Tree<Value>, added: Interval<Value>): Interval<Value> {
  if (tree === null) return added;
  if (precedes(added, tree)) {
    const left = withInterval(tree.left, added);
    if (left.priority <= tree.priority) return joined(tree, left, tree.right);
    return joined(left, left.left, joined(tree, left.right, tree.right));
  }
  const right = withInterval(tree.right, added);
  if (right.priority <= tree.priority) return joined(tree, tree.left, right);
  return joined(right, joined(tree, tree.left, right.left), right.right);
}

export function withoutInterval<Value>(tree: Tree<Value>, removed: Interval<Value>): Tree<Value> {
  if (tree === null) return null;
  if (tree === removed) return merged(tree.left, tree.right);
  return precedes(removed, tree)
    ? joined(tree, withoutInterval(tree.left, removed), tree.right)
    : joined(tree, tree.left, withoutInterval(tree.right, removed));
}

function merged<Value>(left: Tree<Value>, right: Tree<Value>): Tree<Value> {
  if (left === null || right === null) return left ?? right;
  return left.priority > right.priority
    ? joined(left, left.left, merged(left.right, right))
    : joined(right, merged(left, right.left), right.right);
}
