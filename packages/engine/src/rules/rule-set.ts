/** The rules, lists and conditions of an engine, and how they change. A change costs what the changed documents cost. */
import { checkRule, ValueList } from "@weir/conditions";
import { InvalidRulesError } from "@weir/rule-schema";
import type { ListChange, ListEdit, RuleChange } from "../contract.ts";
import type { Context } from "../matching/context.ts";
import { type Checked, Documents } from "./documents.ts";
import type { Versions } from "./versions.ts";

export class RuleSet {
  readonly versions: Versions;
  private readonly documents: Documents;
  private readonly context: Context;
  /** The lists and conditions that are removed, and that a draining version may still read. */
  private readonly orphans = new Set<string>();

  constructor(context: Context, versions: Versions) {
    this.context = context;
    this.versions = versions;
    this.documents = new Documents(context);
  }

  /** Rules first, in the order that they were first set. */
  ids(): string[] {
    const rules = [...this.versions.ledgers.values()].filter(({ program }) => program);
    const shared = [...this.documents.entries.values()].filter(({ kind }) => kind !== "rule");
    return [...rules, ...shared].map(({ id }) => id);
  }

  /** Throws `InvalidRulesError`. */
  check(set: readonly unknown[], remove: readonly string[]): Checked[] {
    return this.documents.check(set, remove);
  }

  change(set: readonly unknown[], remove: readonly string[], drain: boolean): RuleChange[] {
    const checked = this.check(set, remove);
    const ids = new Set(checked.map(({ id }) => id));
    const changes = [
      ...remove.filter((id) => !ids.has(id)).map((id) => this.remove(id, drain)),
      ...checked.map((document) => this.set(document, drain)),
    ];
    if (
      this.orphans.size > 0 &&
      ![...this.versions.ledgers.values()].some(({ draining }) => draining.length > 0)
    ) {
      for (const id of this.orphans) this.context.shared.delete(id);
      this.orphans.clear();
    }
    return changes;
  }

  set(document: Checked, drain: boolean): RuleChange {
    const { id } = document;
    const { shared } = this.context;
    const before = this.documents.entries.get(id)?.kind;
    const ended = before !== undefined && before !== document.kind ? this.remove(id, drain) : null;
    this.documents.add(document);
    if (document.kind === "rule") return this.versions.set(document.program, drain);
    this.orphans.delete(id);
    if (document.kind === "list") shared.list(id).replace(document.items);
    else shared.setCondition(id, document.expression);
    if (ended !== null) return { ...ended, outcome: "restarted" };
    return { id, outcome: before === undefined ? "added" : "updated", dropped: 0, draining: 0 };
  }

  /** For a rule that a snapshot has already set as it is. */
  adopt(document: Checked): void {
    this.documents.add(document);
  }

  changeList(id: string, { add = [], remove = [] }: ListEdit): ListChange {
    const { shared, limits } = this.context;
    const refuse = (code: "unknown-list" | "list-too-large", message: string, fix: string): never => {
      throw new InvalidRulesError([{ severity: "error", code, message, fix, path: "/list", rule: id }]);
    };
    if (this.documents.entries.get(id)?.kind !== "list")
      refuse(
        "unknown-list",
        `There is no list ${JSON.stringify(id)}.`,
        "Set the list before you change its items.",
      );
    for (const list of [add, remove]) {
      const { valid, diagnostics } = checkRule({ id, list }, this.context);
      if (!valid) throw new InvalidRulesError(diagnostics);
    }
    const list = shared.list(id);
    if (list.size + add.length > limits.listItems) {
      const trial = new ValueList(list.items());
      trial.remove(remove);
      trial.add(add);
      const message = `The list would have ${trial.size} items, past the limit listItems of ${limits.listItems}.`;
      if (trial.size > limits.listItems)
        refuse("list-too-large", message, "Remove some, or raise the limit.");
    }
    const removed = list.remove(remove);
    return { id, added: list.add(add), removed, size: list.size };
  }

  private remove(id: string, drain: boolean): RuleChange {
    const kind = this.documents.entries.get(id)?.kind;
    this.documents.delete(id);
    if (kind === undefined || kind === "rule") return this.versions.remove(id, drain);
    this.orphans.add(id);
    return { id, outcome: "removed", dropped: 0, draining: 0 };
  }
}
