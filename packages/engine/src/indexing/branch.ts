import type { Scalar } from "@weir/conditions";
import { Equalities } from "./equalities.ts";
import { type Range, Ranges, widthClass } from "./ranges.ts";
import { removeFrom } from "./shared.ts";
import type { LiteralSet, Value } from "./value.ts";

/** What leads from a branch to a node. */
export type Edge =
  | { readonly kind: "equals"; readonly literal: Scalar }
  | ({ readonly kind: "range" } & Range)
  | { readonly kind: "set"; readonly set: LiteralSet };

export const NO_TEST = -1;

/** Among many rules each object is a likely cache miss, so the usual one test and one branch need no list. */
export class IndexNode {
  /** The numbers of the tests whose paths end here. */
  test = NO_TEST;
  moreTests: number[] | null = null;
  branch: Branch | null = null;
  /** The way here. The root has none. */
  readonly from: Branch | null;
  readonly edge: Edge | null;

  constructor(from: Branch | null, edge: Edge | null) {
    this.from = from;
    this.edge = edge;
  }

  addTest(test: number): void {
    if (this.test === NO_TEST) this.test = test;
    else if (this.moreTests === null) this.moreTests = [test];
    else this.moreTests.push(test);
  }

  removeTest(test: number): void {
    if (this.test === test) this.test = this.moreTests?.pop() ?? NO_TEST;
    else removeFrom(this.moreTests as number[], test);
    if (this.moreTests?.length === 0) this.moreTests = null;
  }
}

/** Takes a link out of a chain, and returns the chain. */
export function without<Link extends { next: Link | null }>(first: Link | null, link: Link): Link | null {
  for (let before = first; before !== null; before = before.next)
    if (before.next === link) before.next = link.next;
  return first === link ? link.next : first;
}

/** The edges out of one node that test one value. */
export class Branch extends Equalities<IndexNode> {
  readonly value: Value;
  ranges: Ranges<IndexNode> | null = null;
  sets: Map<LiteralSet, IndexNode> | null = null;
  /** The same node's branch for another value. */
  next: Branch | null;
  readonly from: IndexNode;

  constructor(from: IndexNode, value: Value) {
    super();
    this.value = value;
    this.next = from.branch;
    this.from = from;
  }

  get empty(): boolean {
    return this.items === null && this.ranges === null && this.sets === null;
  }

  find(edge: Edge): IndexNode | undefined {
    if (edge.kind === "equals") return this.get(edge.literal);
    return edge.kind === "set" ? this.sets?.get(edge.set) : this.rangesLike(edge)?.get(edge);
  }

  add(edge: Edge): IndexNode {
    const node = new IndexNode(this, edge);
    if (edge.kind === "equals") this.set(edge.literal, node);
    else if (edge.kind === "set") this.sets = (this.sets ?? new Map()).set(edge.set, node);
    else {
      if (!this.rangesLike(edge)) this.ranges = new Ranges(widthClass(edge), this.ranges);
      this.rangesLike(edge)?.set(edge, node);
    }
    return node;
  }

  remove(edge: Edge): void {
    if (edge.kind === "equals") this.delete(edge.literal);
    else if (edge.kind === "set") {
      this.sets?.delete(edge.set);
      if (this.sets?.size === 0) this.sets = null;
    } else {
      const ranges = this.rangesLike(edge) as Ranges<IndexNode>;
      ranges.delete(edge);
      if (ranges.items.length === 0) this.ranges = without(this.ranges, ranges);
    }
  }

  private rangesLike(range: Range): Ranges<IndexNode> | null {
    const width = widthClass(range);
    let { ranges } = this;
    while (ranges !== null && ranges.sign * ranges.width !== width) ranges = ranges.next;
    return ranges;
  }
}
