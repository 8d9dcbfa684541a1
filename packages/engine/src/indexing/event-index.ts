/**
 * One index over all tests that read only the current event. It is a trie whose edges are constraints: an
 * equality, a range of numbers, or a set of literals. An event walks only the edges that hold for it, so its
 * cost follows the tests that it nearly passes and not their number. A change touches its own paths alone.
 */
import { type Expression, printExpression, toNumber } from "@weir/conditions";
import { Branch, type Edge, IndexNode, NO_TEST, without } from "./branch.ts";
import { type Constraint, planTest } from "./plan.ts";
import type { Ranges } from "./ranges.ts";
import { Shared } from "./shared.ts";
import { type Compile, Hits, type Probe, Residual, Test } from "./test.ts";
import { type LiteralSet, Value } from "./value.ts";

export { type Compile, type Probe, Test };

export class EventIndex<Audience> {
  readonly hits = new Hits();
  private readonly root = new IndexNode(null, null);
  private readonly tests = new Shared<Test<Audience>>();
  /** By their numbers: the tests, and where the paths of each end. */
  private readonly numbered: (Test<Audience> | null)[] = [];
  private readonly leaves: IndexNode[][] = [];
  private readonly freeNumbers: number[] = [];
  private readonly values = new Shared<Value>();
  private readonly residuals = new Shared<Residual>();
  private readonly compile: Compile;

  constructor(compile: Compile) {
    this.compile = compile;
  }

  /** Equal lists give the same test. No conjunct may read a step, and an empty list always passes. */
  acquire(conjuncts: readonly Expression[]): Test<Audience> {
    const id = conjuncts.map((conjunct) => printExpression(conjunct)).join("\n");
    return this.tests.acquire(id, () => {
      const { paths, rest } = planTest(conjuncts);
      const residuals = rest.map((condition) => this.acquireResidual(condition));
      const leaves = paths.map((path) => path.reduce((node, next) => this.follow(node, next), this.root));
      const test = new Test<Audience>(id, this.freeNumbers.pop() ?? this.tests.size, residuals, this.hits);
      for (const leaf of leaves) leaf.addTest(test.number);
      this.numbered[test.number] = test;
      this.leaves[test.number] = leaves;
      return test;
    });
  }

  release(test: Test<Audience>): void {
    if (!this.tests.release(test)) return;
    for (const leaf of this.leaves[test.number]?.splice(0) ?? []) {
      leaf.removeTest(test.number);
      this.prune(leaf);
    }
    for (const residual of test.residuals) this.residuals.release(residual);
    this.freeNumbers.push(test.number);
    this.numbered[test.number] = null;
    this.hits.count = 0;
  }

  /** One of the first `hits.count`. */
  hitAt(position: number): Test<Audience> {
    return this.numbered[this.hits.numbers[position] as number] as Test<Audience>;
  }

  listHits(): Test<Audience>[] {
    return Array.from({ length: this.hits.count }, (_, position) => this.hitAt(position));
  }

  /** A getter of the event may throw. */
  lookUp(probe: Probe): void {
    this.hits.count = 0;
    const { root } = this;
    if (root.test !== NO_TEST) this.hitAll(root, probe.serial);
    if (root.branch !== null) this.visitBranches(root.branch, probe);
  }

  /** Most edges lead to a node without branches, which this small function spares a call. */
  private visit(node: IndexNode, probe: Probe): void {
    if (node.test !== NO_TEST) this.hitAll(node, probe.serial);
    if (node.branch !== null) this.visitBranches(node.branch, probe);
  }

  private hitAll({ test, moreTests }: IndexNode, serial: number): void {
    const { hits } = this;
    hits.add(test, serial);
    if (moreTests !== null)
      for (let at = 0; at < moreTests.length; at++) hits.add(moreTests[at] as number, serial);
  }

  private visitBranches(first: Branch, probe: Probe): void {
    for (let branch: Branch | null = first; branch !== null; branch = branch.next) {
      const value = branch.value.read(probe);
      if (value === null || value === undefined) continue;
      const equal = branch.get(value);
      if (equal !== undefined) this.visit(equal, probe);
      if (branch.mayConvert(value)) for (const node of branch.converted(value)) this.visit(node, probe);
      if (branch.ranges !== null) this.visitRanges(branch.ranges, value, probe);
      if (branch.sets !== null) this.visitSets(branch.sets, branch.value, value, probe);
    }
  }

  private visitRanges(first: Ranges<IndexNode>, value: unknown, probe: Probe): void {
    const given = typeof value === "number" ? value : (toNumber(value) ?? Number.NaN);
    for (let ranges: Ranges<IndexNode> | null = first; ranges !== null; ranges = ranges.next) {
      const { ends, items, width } = ranges;
      const number = given * ranges.sign;
      if (!(number >= (ends[0] as number) && number <= ranges.highest)) continue;
      for (let at = ranges.countUpTo(number, Infinity) - 1; at >= 0; at--) {
        if (number <= (ends[2 * at + 1] as number)) this.visit(items[at] as IndexNode, probe);
        else if ((ends[2 * at] as number) + width < number) break;
      }
    }
  }

  /** Goes through the branch's sets or through those that the value meets, whichever are fewer. */
  private visitSets(sets: Map<LiteralSet, IndexNode>, of: Value, value: unknown, probe: Probe): void {
    of.findSets(value, probe.serial);
    const { met, metCount } = of;
    if (sets.size < metCount) {
      for (const set of sets.keys())
        if (set.metAt === probe.serial) this.visit(sets.get(set) as IndexNode, probe);
      return;
    }
    for (let at = 0; at < metCount; at++) {
      const node = sets.get(met[at] as LiteralSet);
      if (node !== undefined) this.visit(node, probe);
    }
  }

  private acquireResidual(condition: Expression): Residual {
    const id = printExpression(condition);
    return this.residuals.acquire(id, () => new Residual(id, this.compile.condition(condition)));
  }

  /** The node that a constraint leads to, made if need be. Each branch holds its value, and each edge its set. */
  private follow(from: IndexNode, constraint: Constraint): IndexNode {
    const { valueId } = constraint;
    let { branch } = from;
    while (branch !== null && branch.value.id !== valueId) branch = branch.next;
    if (branch === null) {
      const value = this.values.acquire(valueId, () => new Value(valueId, constraint.value, this.compile));
      branch = new Branch(from, value);
      from.branch = branch;
    }
    const edge: Edge =
      constraint.kind === "set"
        ? { kind: "set", set: branch.value.acquireSet(constraint.members) }
        : constraint;
    const known = branch.find(edge);
    if (known && edge.kind === "set") branch.value.releaseSet(edge.set);
    return known ?? branch.add(edge);
  }

  private prune({ test, branch, from, edge }: IndexNode): void {
    if (test !== NO_TEST || branch !== null || from === null || edge === null) return;
    from.remove(edge);
    if (edge.kind === "set") from.value.releaseSet(edge.set);
    if (!from.empty) return;
    this.values.release(from.value);
    from.from.branch = without(from.from.branch, from);
    this.prune(from.from);
  }
}
