import { pointer } from "./diagnostic.ts";
import type { Condition } from "./document/condition.ts";
import { documentKind } from "./document-kind.ts";
import { isCondition, isObject } from "./json.ts";
import { nameOf, namesOf, type PatternNode, type PatternTree, readPatternTree } from "./pattern-tree.ts";
import { type Key, readKey, readWindows } from "./rule-parts.ts";

/**
 * `where` and `until` are a step's. `key` is a computed key of the rule or of a window, `window` is a
 * window's `where`, `suppress` is its `until`, and `condition` is the body of a shared condition.
 */
export type SiteRole =
  "where" | "until" | "filter" | "having" | "select" | "key" | "window" | "suppress" | "condition";

/** A place in a document where a condition or another expression stands. */
export interface ConditionSite {
  path: string;
  /** Text that is not empty, or an object. In a faulty document the object may be no valid tree. */
  source: Condition;
  role: SiteRole;
  /** The step, or the window, that it belongs to. */
  step?: string;
  window?: string;
  /** The steps and windows whose events it may read. */
  readonly readable: ReadonlySet<string>;
}

/** A step reads what came before, itself and its members. The members of an anyOrder read each other. */
function nodesReadBy(owner: PatternNode, { nodes }: PatternTree): readonly PatternNode[] {
  const depth = (owner.parent?.kind === "anyOrder" ? owner.parent : owner).parts.length;
  let end = nodes.indexOf(owner) + 1;
  while ((nodes[end]?.parts.length ?? 0) > depth) end++;
  return nodes.slice(0, end);
}

interface Names {
  tree: PatternTree;
  windows: readonly string[];
}

/** A class, because an object literal with a getter is many times slower to make. */
class Site implements ConditionSite {
  declare step?: string;
  declare window?: string;
  readonly path: string;
  readonly source: Condition;
  readonly role: SiteRole;
  readonly #names: Names;
  readonly #owner: PatternNode | undefined;
  #readable: ReadonlySet<string> | undefined;

  constructor(path: string, source: Condition, role: SiteRole, names: Names, owner?: PatternNode | string) {
    this.path = path;
    this.source = source;
    this.role = role;
    this.#names = names;
    if (typeof owner === "string") this.window = owner;
    else this.#owner = owner;
    const step = nameOf(this.#owner?.written);
    if (step !== undefined) this.step = step;
  }

  /** On demand, since most conditions read no step, and a set for each is quadratic. */
  get readable(): ReadonlySet<string> {
    this.#readable ??= new Set(this.#readableNames());
    return this.#readable;
  }

  #readableNames(): readonly string[] {
    const { tree, windows } = this.#names;
    if (this.#owner) return [...namesOf(nodesReadBy(this.#owner, tree)), ...windows];
    if (this.role === "having" || this.role === "select") return [...namesOf(tree.nodes), ...windows];
    return this.role === "suppress" ? windows : [];
  }
}

/** Every condition and expression of a document, faulty or not. Values of the wrong type are left out. */
export function conditionSites(document: unknown, tree = readPatternTree(document)): ConditionSite[] {
  if (!isObject(document)) return [];
  const windows = readWindows(document);
  const names = { tree, windows: windows.map(({ name }) => name) };
  const sites: ConditionSite[] = [];
  const add = (path: string, source: unknown, role: SiteRole, owner?: PatternNode | string): void => {
    if (isCondition(source)) sites.push(new Site(path, source, role, names, owner));
  };
  const addKey = ({ parts }: Key, window?: string): void => {
    for (const { kind, path, text } of parts) if (kind === "expression") add(path, text, "key", window);
  };

  const documentIs = documentKind(document);
  if (documentIs === "condition") add("/condition", document.condition, "condition");
  if (documentIs !== "rule") return sites;
  const { select, suppress } = document;
  addKey(readKey(document));
  add("/filter", document.filter, "filter");
  for (const { name, path, written, key } of windows) {
    add(`${path}/where`, written.where, "window", name);
    if (written.keyBy !== undefined) addKey(key, name);
  }
  for (const node of tree.nodes) {
    add(`${node.path}/where`, node.written.where, "where", node);
    if (node.until) add(node.until, node.written.until, "until", node);
  }
  add("/having", document.having, "having");
  for (const [name, source] of isObject(select) ? Object.entries(select) : []) {
    if (typeof source === "string") add(pointer("select", name), source, "select");
  }
  if (isObject(suppress)) add("/suppress/until", suppress.until, "suppress");
  return sites;
}
