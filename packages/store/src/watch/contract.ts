import type { Diagnostic, ListItem, RuleDocument } from "@weir/rule-schema";

/** Fits `engine.changeList`. */
export interface ListUpdate {
  id: string;
  add: ListItem[];
  remove: ListItem[];
}

/** Fits `engine.changeRules`, and leaves a valid set of rules when applied after the batches before it. */
export interface RuleBatch {
  /** Lists and conditions come here too. `documentKind` tells them from rules. */
  set: RuleDocument[];
  remove: string[];
  drain: boolean;
  /** From a store: the count of its changes that this batch brings the host up to. */
  revision?: number;
  /** From a store: the version of each document in `set`. */
  versions?: number[];
  /** Only with the option `listChanges`. None of these lists is also in `set` or `remove`. */
  lists?: ListUpdate[];
}

export interface InvalidRule {
  /** Absent for a file in which no id could be read. */
  id?: string;
  /** In a store, the version at fault. */
  version?: number;
  /** In a folder, the file at fault. */
  file?: string;
  diagnostics: Diagnostic[];
  /** All of the above and what runs meanwhile, for a log. */
  message: string;
}

export interface WatchOptions {
  /** Never called with an empty batch, nor before the last call settled. If it throws, the batch comes again. */
  onChange(batch: RuleBatch): unknown;
  /** Called once for each invalid row or file. By default a process warning. */
  onInvalid?(invalid: InvalidRule): void;
  /** Called when looking for changes begins to fail, or fails in a new way. By default a process warning. */
  onError?(error: Error): void;
  /** Called when it works again. */
  onRecover?(): void;
  /** The documents that the host runs already. The first batch holds only what differs from them. */
  current?: readonly unknown[];
  /** Milliseconds between two looks. Default 500. */
  interval?: number;
}

export interface Watcher {
  /** Resolves once every change made before the call was handed over. Do not await it inside `onChange`. */
  refresh(): Promise<void>;
  /** Why the last look failed, if it did. */
  readonly error: Error | undefined;
  /** Nothing is handed over after this call. */
  close(): Promise<void>;
}
