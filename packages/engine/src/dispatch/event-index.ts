/**
 * One index over the tests of all rules that read only the current event: a trie whose edges are hash
 * lookups, affix lookups and range searches. An event walks only the paths that hold for it, so its cost
 * follows the tests that it passes and not the number of rules. A change touches its own paths alone.
 */
import { equals, type Scope, toNumber } from "@weir/conditions";
import type { Rule } from "../rules/rule.ts";
import type { KeySpace } from "../state/key-space.ts";
import { Branch } from "./branch.ts";
import type { Interval } from "./intervals.ts";
import { type Path, valueId } from "./plan.ts";

export class IndexNode {
  readonly triggers: Trigger[] = [];
  readonly branches: Branch[] = [];
}

/** The indexed part of a condition, shared by all conditions that have the same. */
export class Trigger {
  readonly id: string;
  readonly paths: readonly Path[];
  users = 0;
  /** The serial of the last event that it held for. */
  heldAt = -1;
  /** The rules that such an event may start, and the key spaces where it may move partial matches. */
  readonly starts: Rule[] = [];
  readonly wakes: { readonly space: KeySpace; rules: number }[] = [];

  constructor(id: string, paths: readonly Path[]) {
    this.id = id;
    this.paths = paths;
  }
}

export function removeFrom<Item>(list: Item[], item: Item): void {
  list.splice(list.lastIndexOf(item), 1);
}

export class EventIndex {
  /** The first `hitCount` entries are the triggers that hold for the event last looked up. */
  readonly hits: Trigger[] = [];
  hitCount = 0;
  private readonly root = new IndexNode();
  private readonly triggers = new Map<string, Trigger>();
  private serial = 0;

  acquire(paths: readonly Path[]): Trigger {
    const id = paths.map((path) => `(${path.map((it) => `${it.fieldId} ${it.kind} ${valueId(it)}`)})`).join();
    let trigger = this.triggers.get(id);
    if (!trigger) {
      trigger = new Trigger(id, paths);
      this.triggers.set(id, trigger);
      for (const path of paths) this.nodeAt(path).triggers.push(trigger);
    }
    trigger.users++;
    return trigger;
  }

  release(trigger: Trigger): void {
    if (--trigger.users > 0) return;
    this.triggers.delete(trigger.id);
    this.hits.length = 0;
    for (const path of trigger.paths) this.prune(this.root, path, 0, trigger);
  }

  lookUp(scope: Scope<null>, serial: number): void {
    this.serial = serial;
    this.hitCount = 0;
    this.visit(this.root, scope);
  }

  private visit(node: IndexNode, scope: Scope<null>): void {
    if (node.triggers.length > 0) this.hit(node.triggers);
    const { branches } = node;
    for (let at = 0; at < branches.length; at++) {
      const branch = branches[at] as Branch;
      const { name } = branch;
      const event = scope.event as Record<string, unknown>;
      const value = name === null ? branch.read(scope) : Object.hasOwn(event, name) ? event[name] : null;
      if (value === null || value === undefined) continue;
      if (branch.equal !== null) {
        const next = branch.equal.get(value as string);
        if (next !== undefined) this.visit(next, scope);
        const exact =
          typeof value === "string"
            ? branch.numbers === 0
            : typeof value === "number" && branch.spelled === null;
        if (!exact) this.visitConverted(branch, value, scope);
      }
      if (branch.ranges !== null) {
        const number = typeof value === "number" ? value : toNumber(value);
        if (number !== undefined) this.visitRanges(branch.ranges, number, scope);
      }
      if (branch.affixes !== null && typeof value === "string") this.visitAffixes(branch, value, scope);
    }
  }

  private hit(triggers: readonly Trigger[]): void {
    for (let at = 0; at < triggers.length; at++) {
      const trigger = triggers[at] as Trigger;
      if (trigger.heldAt === this.serial) continue;
      trigger.heldAt = this.serial;
      this.hits[this.hitCount++] = trigger;
    }
  }

  /** Text that spells a number equals that number. */
  private visitConverted(branch: Branch, value: unknown, scope: Scope<null>): void {
    if (typeof value === "string") {
      const next = branch.equal?.get(toNumber(value) ?? null);
      if (next !== undefined) this.visit(next, scope);
    } else if (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
      for (const next of branch.spelled?.get(value) ?? []) this.visit(next, scope);
    } else if (typeof value !== "boolean") {
      for (const [literal, next] of branch.equal ?? []) if (equals(value, literal)) this.visit(next, scope);
    }
  }

  private visitRanges(root: Interval<IndexNode>, number: number, scope: Scope<null>): void {
    for (
      let tree: Interval<IndexNode> | null = root;
      tree !== null && tree.highest >= number;
      tree = tree.right
    ) {
      if (tree.left !== null) this.visitRanges(tree.left, number, scope);
      if (tree.low > number) return;
      if (tree.holds(number)) this.visit(tree.value, scope);
    }
  }

  private visitAffixes(branch: Branch, text: string, scope: Scope<null>): void {
    for (const { length, atEnd, nodes } of branch.affixes ?? []) {
      if (length > text.length) continue;
      const next = nodes.get(atEnd ? text.slice(text.length - length) : text.slice(0, length));
      if (next !== undefined) this.visit(next, scope);
    }
  }

  private nodeAt(path: Path): IndexNode {
    let node = this.root;
    for (const constraint of path) {
      let branch = node.branches.find(({ fieldId }) => fieldId === constraint.fieldId);
      if (!branch) {
        branch = new Branch(constraint);
        node.branches.push(branch);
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
      removeFrom(node.triggers, trigger);
      return;
    }
    const branch = node.branches.find(({ fieldId }) => fieldId === constraint.fieldId) as Branch;
    const next = branch.find(constraint) as IndexNode;
    this.prune(next, path, depth + 1, trigger);
    if (next.triggers.length === 0 && next.branches.length === 0) branch.remove(constraint, next);
    if (branch.empty) removeFrom(node.branches, branch);
  }
}
