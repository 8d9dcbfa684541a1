import type { HostFunctions } from "@weir/conditions";
import type { ListEdit } from "@weir/engine";
import type { Diagnostic, DocumentKind, ListItem, RuleDocument, RuleLimits } from "@weir/rule-schema";
import type { Difference } from "./differences.ts";
import type { Watcher, WatchOptions } from "./watch/contract.ts";

export interface CheckOptions {
  functions?: HostFunctions;
  limits?: Partial<RuleLimits>;
}

export interface StoreOptions extends CheckOptions {
  /** How long a statement may wait for an answer or a lock, in milliseconds. Default 30,000. */
  timeout?: number;
}

export interface VersionInfo {
  id: string;
  /** Rises with each change of this rule, and is never used again, even after a removal. */
  version: number;
  /** Milliseconds since 1970. For a change by plain SQL, when it was noticed. */
  time: number;
  author: string | null;
  note: string | null;
  drain: boolean;
  origin: "weir" | "sql";
}

export interface ReadOptions {
  /** Gives a long list's `list` as `{ items, stored }`, which `put` takes back to keep the items. */
  abridge?: boolean;
}

/** What one version did to a list. */
export interface ListSummary {
  /** How many items the list then has. */
  items: number;
  added: number;
  removed: number;
}

export interface ItemQuery {
  /** Only items whose text holds this, in any letter case. */
  search?: string;
  offset?: number;
  /** Default 1,000. */
  limit?: number;
}

export interface ItemPage {
  items: ListItem[];
  /** How many items pass `search`, and how many the list has. */
  matching: number;
  total: number;
  version: number;
}

/** A rule, a list or a condition. */
export interface StoredRule extends VersionInfo {
  kind: DocumentKind;
  /** Of a list, how many items it has. */
  items?: number;
  /** The ids of the documents that read it. */
  readers: string[];
  /** The row's document. Of an invalid row it can be anything, and is the row's text if that is not JSON. */
  document: unknown;
  valid: boolean;
  /** Why the row is invalid. */
  diagnostics: Diagnostic[];
  /** What watchers run: this version if it is valid, or else the last good one, if there is one. */
  running: { version: number; document: RuleDocument } | null;
}

export interface RuleVersion extends VersionInfo, Partial<ListSummary> {
  action: "created" | "updated" | "removed";
  /** `null` for a removal. A long list is abridged. */
  document: unknown;
  /** The errors of this version, taken by itself. */
  diagnostics: Diagnostic[];
  /** From the version before. Empty for a creation or removal. */
  differences: Difference[];
}

export interface ChangeNote {
  author?: string;
  note?: string;
  /** In every watcher, the old version starts no new matches and finishes those that it has. */
  drain?: boolean;
}

export interface WriteOptions extends ChangeNote {
  /** Throws `VersionConflictError` unless the rule is at this version. 0 means that it must not exist. */
  expectedVersion?: number;
}

export interface PushOptions extends ChangeNote {
  /** Also removes the stored rules that are not among those pushed. */
  prune?: boolean;
  /** Checks everything and reports what would change, but writes nothing. */
  dryRun?: boolean;
}

export interface WriteResult extends Partial<ListSummary> {
  id: string;
  version: number;
  /** A document equal to the stored one makes no new version. */
  outcome: "created" | "updated" | "unchanged" | "removed";
  differences: Difference[];
}

/**
 * A write that is refused changes nothing, and throws `InvalidRulesError`, `FailedTestsError`,
 * `VersionConflictError`, `RuleInUseError`, `RuleNotFoundError` or `WrongKindError`. Any call can throw `DatabaseError`.
 */
export interface RuleStore {
  get(id: string, options?: ReadOptions): Promise<StoredRule | undefined>;
  /** In order of id, invalid rows included. */
  list(options?: ReadOptions): Promise<StoredRule[]>;
  /** The documents that a watcher would run now, lists and conditions among them, ready for `createEngine`. */
  documents(): Promise<RuleDocument[]>;
  put(document: unknown, options?: WriteOptions): Promise<WriteResult>;
  remove(id: string, options?: WriteOptions): Promise<WriteResult>;
  /** All or nothing. */
  push(documents: readonly unknown[], options?: PushOptions): Promise<WriteResult[]>;
  /** Costs what it changes, however long the list is. An item that is both removed and added stays. */
  changeList(id: string, change: ListEdit, options?: WriteOptions): Promise<WriteResult>;
  listItems(id: string, query?: ItemQuery): Promise<ItemPage>;
  /** All or nothing. */
  setEnabled(ids: readonly string[], enabled: boolean, options?: ChangeNote): Promise<WriteResult[]>;
  /** Newest first. Empty for a rule that never existed. */
  history(id: string, options?: { limit?: number }): Promise<RuleVersion[]>;
  /** Writes the document of `version` as a new version. Brings back a removed rule too. */
  rollback(id: string, version: number, options?: WriteOptions): Promise<WriteResult>;
  /** Resolves once the rules as they stand were handed to `onChange`. */
  watch(options: StoreWatchOptions): Promise<Watcher>;
  /** Closes its watchers too. */
  close(): Promise<void>;
}

export interface StoreWatchOptions extends WatchOptions {
  /** The `revision` of the last batch that the host applied. Later changes come in order, each with its `drain`. */
  after?: number;
  /** Hands over a change of a long list's items as the batch's `lists`, and not as the whole list. */
  listChanges?: boolean;
}
