/** The documents of a set, as far as they refer to each other. A change is checked against just those that it touches. */
import { checkRule, type Expression } from "@weir/conditions";
import {
  checkRuleSet,
  type Diagnostic,
  documentKind,
  InvalidRulesError,
  isObject,
  type ListDocument,
  type ListItem,
  type SharedRead,
} from "@weir/rule-schema";
import { type Program, type ProgramOptions, programOf } from "../program/program.ts";

interface Links {
  readonly id: string;
  readonly from: string | undefined;
  readonly reads: readonly SharedRead[];
}

export type Checked = Links &
  (
    | { readonly kind: "rule"; readonly program: Program }
    | { readonly kind: "list"; readonly items: readonly ListItem[] }
    | { readonly kind: "condition"; readonly expression: Expression }
  );

type Entry = Links & { readonly kind: Checked["kind"] };

const targetsOf = ({ from, reads }: Links): string[] => [
  ...(from === undefined ? [] : [from]),
  ...reads.map(({ id }) => id),
];

/** All that the checks between documents need to see of one. */
const outlineOf = ({ id, kind, from }: Entry): object =>
  kind === "rule"
    ? { id, from, pattern: [] }
    : kind === "list"
      ? { id, list: [] }
      : { id, condition: "true" };

export class Documents {
  readonly entries = new Map<string, Entry>();
  /** The ids of the documents that read each id. */
  private readonly readers = new Map<string, Set<string>>();
  private readonly options: ProgramOptions;

  constructor(options: ProgramOptions) {
    this.options = options;
  }

  /** Throws one `InvalidRulesError` with every fault that the change would bring. */
  check(set: readonly unknown[], remove: readonly string[]): Checked[] {
    const outcomes = set.map((document) => checkRule(document, this.options));
    const checked = set.flatMap((document, at): Checked[] => {
      const { valid, expressions, reads } = outcomes[at] as (typeof outcomes)[number];
      if (!valid) return [];
      const { id, from } = document as { id: string; from?: string };
      const kind = documentKind(document);
      if (kind === "list") return [{ id, from, reads, kind, items: (document as ListDocument).list }];
      if (kind === "rule") return [{ id, from, reads, kind, program: programOf(document, expressions) }];
      return [
        { id, from, reads, kind: "condition", expression: expressions.get("/condition") as Expression },
      ];
    });
    const given = set.map((document, at): Entry => {
      const { id, from } = isObject(document) ? document : { id: "", from: undefined };
      const reads = outcomes[at]?.reads ?? [];
      return {
        id: String(id),
        from: typeof from === "string" ? from : undefined,
        reads,
        kind: documentKind(document),
      };
    });
    const between = (others: readonly Entry[]): Diagnostic[] =>
      checkRuleSet(
        [...set, ...others.map(outlineOf)],
        (at) => (given[at] ?? others[at - set.length])?.reads ?? [],
      );
    let faults = between(this.relatives(given, remove));
    // The nearest known id may be any of them.
    if (faults.length > 0) faults = between(this.unchanged(given, remove));
    const all = [...outcomes.flatMap(({ valid, diagnostics }) => (valid ? [] : diagnostics)), ...faults];
    if (all.some(({ severity }) => severity === "error")) throw new InvalidRulesError(all);
    return checked;
  }

  add({ id, from, reads, kind }: Checked): void {
    const entry = { id, from, reads, kind };
    this.unlink(id);
    this.entries.set(id, entry);
    for (const target of targetsOf(entry))
      this.readers.set(target, (this.readers.get(target) ?? new Set<string>()).add(id));
  }

  delete(id: string): void {
    this.unlink(id);
    this.entries.delete(id);
  }

  private unlink(id: string): void {
    const entry = this.entries.get(id);
    for (const target of entry ? targetsOf(entry) : []) {
      const readers = this.readers.get(target);
      if (readers?.delete(id) && readers.size === 0) this.readers.delete(target);
    }
  }

  private unchanged(given: readonly Entry[], remove: readonly string[]): Entry[] {
    const changed = new Set([...remove, ...given.map(({ id }) => id)]);
    return [...this.entries.values()].filter(({ id }) => !changed.has(id));
  }

  /** The unchanged documents whose links a change can break, lengthen or close into a circle. */
  private relatives(given: readonly Entry[], remove: readonly string[]): Entry[] {
    const seen = new Set([...remove, ...given.map(({ id }) => id)]);
    const readersOf = (id: string): string[] => [...(this.readers.get(id) ?? [])];
    const isCondition = (id: string): boolean => this.entries.get(id)?.kind === "condition";
    const replaced = given.filter(({ id, kind }) => this.entries.get(id)?.kind !== kind).map(({ id }) => id);
    const above = new Set(given.filter(({ kind }) => kind === "condition").map(({ id }) => id));
    for (const id of above) for (const reader of readersOf(id).filter(isCondition)) above.add(reader);
    const wanted = [...given.flatMap(targetsOf), ...[...remove, ...replaced].flatMap(readersOf), ...above];
    const found: Entry[] = [];
    for (const id of wanted) {
      const entry = seen.has(id) ? undefined : this.entries.get(id);
      if (!entry) continue;
      seen.add(id);
      found.push(entry);
      wanted.push(...targetsOf(entry));
    }
    return found;
  }
}
