/**
 * One index over the tests of all rules that read only the current event: a trie whose edges are hash
 * lookups, text searches and range searches. An event walks only the paths that hold for it, so its cost
 * follows the tests that it passes and not the number of rules. A change touches its own paths alone.
 */
import { type Expression, equals, printExpression, toNumber } from "@weir/conditions";
import { Branch } from "./branch.ts";
import type { Interval } from "./intervals.ts";
import { type Constraint, conjunctsOf, type Path, planConjuncts } from "./plan.ts";
import { type Compiled, type Probe, Residual, Test } from "./test.ts";
import type { TextTrie } from "./text-trie.ts";

export { type Probe, Test };

type Trigger = Test<unknown>;

export interface Compile {
  value(expression: Expression): Compiled;
  condition(expression: Expression): Compiled<boolean>;
}

/** Among many rules each node is a likely cache miss, so the usual one trigger and one branch need no list. */
export class IndexNode {
  trigger: Trigger | null = null;
  branch: Branch | null = null;
  moreTriggers: Trigger[] | null = null;

  addTrigger(trigger: Trigger): void {
    if (this.trigger === null) this.trigger = trigger;
    else if (this.moreTriggers === null) this.moreTriggers = [trigger];
    else this.moreTriggers.push(trigger);
  }

  removeTrigger(trigger: Trigger): void {
    if (this.trigger === trigger) this.trigger = this.moreTriggers?.pop() ?? null;
    else removeFrom(this.moreTriggers as Trigger[], trigger);
    if (this.moreTriggers?.length === 0) this.moreTriggers = null;
  }

  branchFor({ fieldId }: Constraint): Branch | null {
    let { branch } = this;
    while (branch !== null && branch.fieldId !== fieldId) branch = branch.next;
    return branch;
  }

  removeBranch(branch: Branch): void {
    if (this.branch === branch) this.branch = branch.next;
    for (let before = this.branch; before !== null; before = before.next) {
      if (before.next === branch) before.next = branch.next;
    }
  }
}

export function removeFrom<Item>(list: Item[], item: Item): void {
  list.splice(list.lastIndexOf(item), 1);
}

export class EventIndex<Audience> {
  /** The first `hitCount` entries are the tests that may pass for the event last looked up. */
  readonly hits: Test<Audience>[] = [];
  hitCount = 0;
  private readonly root = new IndexNode();
  private readonly tests = new Map<string, Test<Audience>>();
  private readonly entries = new Map<Trigger, { id: string; users: number; paths: readonly Path[] }>();
  private readonly residuals = new Map<string, Residual>();
  private readonly freeNumbers: number[] = [];
  private readonly compile: Compile;
  private serial = 0;

  constructor(compile: Compile) {
    this.compile = compile;
  }

  acquire(conjuncts: readonly Expression[]): Test<Audience> {
    const id = conjuncts.map((conjunct) => printExpression(conjunct)).join("\n");
    let test = this.tests.get(id);
    if (!test) {
      const { paths, rest } = planConjuncts(conjuncts.flatMap(conjunctsOf));
      const residuals = rest.map((condition) => this.residualOf(condition));
      test = new Test(this.freeNumbers.pop() ?? this.tests.size, residuals);
      this.tests.set(id, test);
      this.entries.set(test, { id, users: 0, paths });
      for (const path of paths) this.nodeAt(path).addTrigger(test);
    }
    (this.entries.get(test) as { users: number }).users++;
    return test;
  }

  release(test: Test<Audience>): void {
    const entry = this.entries.get(test);
    if (!entry || --entry.users > 0) return;
    this.tests.delete(entry.id);
    this.entries.delete(test);
    this.freeNumbers.push(test.number);
    this.hits.length = this.hitCount = 0;
    for (const path of entry.paths) this.prune(this.root, path, 0, test);
    for (const residual of test.residuals) if (--residual.users === 0) this.residuals.delete(residual.id);
  }

  lookUp({ event, serial }: Probe): void {
    this.serial = serial;
    this.hitCount = 0;
    this.visit(this.root, event);
  }

  private residualOf(condition: Expression): Residual {
    const id = printExpression(condition);
    const residual = this.residuals.get(id) ?? new Residual(id, this.compile.condition(condition));
    this.residuals.set(id, residual);
    residual.users++;
    return residual;
  }

  private visit(node: IndexNode, event: object): void {
    if (node.trigger !== null) {
      this.hit(node.trigger);
      if (node.moreTriggers !== null) for (const trigger of node.moreTriggers) this.hit(trigger);
    }
    for (let { branch } = node; branch !== null; branch = branch.next) {
      const value = branch.read(event);
      if (value === null || value === undefined) continue;
      if (branch.equal !== null) {
        const next = branch.equalTo(value);
        if (next !== undefined) this.visit(next, event);
        const exact =
          typeof value === "string"
            ? branch.numbers === 0
            : typeof value === "number" && branch.spelled === null;
        if (!exact) this.visitConverted(branch, value, event);
      }
      if (branch.ranges !== null) {
        const number = typeof value === "number" ? value : toNumber(value);
        if (number !== undefined) this.visitRanges(branch.ranges, number, event);
      }
      if (branch.texts !== null) this.visitTexts(branch.texts, value, event);
    }
  }

  private hit(trigger: Trigger): void {
    if (trigger.heldAt === this.serial) return;
    trigger.heldAt = this.serial;
    this.hits[this.hitCount++] = trigger as Test<Audience>;
  }

  /** Text that spells a number equals that number. */
  private visitConverted(branch: Branch, value: unknown, event: object): void {
    if (typeof value === "string") {
      const next = branch.equal?.get(toNumber(value) ?? null);
      if (next !== undefined) this.visit(next, event);
    } else if (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
      for (const next of branch.spelled?.get(value) ?? []) this.visit(next, event);
    } else if (typeof value !== "boolean") {
      for (const [literal, next] of branch.equal ?? []) if (equals(value, literal)) this.visit(next, event);
    }
  }

  private visitRanges(root: Interval<IndexNode>, number: number, event: object): void {
    for (
      let tree: Interval<IndexNode> | null = root;
      tree !== null && tree.highest >= number;
      tree = tree.right
    ) {
      if (tree.left !== null) this.visitRanges(tree.left, number, event);
      if (tree.low > number) return;
      if (tree.holds(number)) this.visit(tree.value, event);
    }
  }

  private visitTexts(tries: readonly TextTrie<IndexNode>[], value: unknown, event: object): void {
    const visit = (node: IndexNode | undefined): void => node && this.visit(node, event);
    for (const trie of tries) {
      if (typeof value === "string") trie.search(value, visit);
      else if (Array.isArray(value) && trie.position === "contains") {
        for (const item of new Set(value)) visit(trie.values.get(item));
      }
    }
  }

  private nodeAt(path: Path): IndexNode {
    let node = this.root;
    for (const constraint of path) {
      let branch = node.branchFor(constraint);
      if (!branch) {
        branch = new Branch(constraint, node.branch);
        node.branch = branch;
      }
      let next = branch.find(constraint);
      if (!next) {
        next = new IndexNode();
        branch.add(constraint, next);
      }
      node = next;
    }
    return node;
  }

  private prune(node: IndexNode, path: Path, depth: number, trigger: Trigger): void {
    const constraint = path[depth];
    if (!constraint) {
      node.removeTrigger(trigger);
      return;
    }
    const branch = node.branchFor(constraint) as Branch;
    const next = branch.find(constraint) as IndexNode;
    this.prune(next, path, depth + 1, trigger);
    if (next.trigger === null && next.branch === null) branch.remove(constraint, next);
    if (branch.empty) node.removeBranch(branch);
  }
}
