import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { counted, locateDiagnostic, renderDiagnostics, type SourceRule } from "@weir/authoring";
import { terminalSafe } from "@weir/events";
import { InvalidRulesError, isObject, type RuleDocument } from "@weir/rule-schema";
import {
  BadUrlError,
  locate,
  openStore,
  RuleNotFoundError,
  type RuleStore,
  type StoredRule,
  type WriteOptions,
  WrongKindError,
} from "@weir/store";
import { importFunctions, requireRules } from "../authoring/load-rules.ts";
import { hasColor, print, printJson } from "../authoring/output.ts";
import { UsageError } from "../failure.ts";
import { limitsFrom } from "../flags/limits.ts";
import type { RuleFlags } from "../flags/rules.ts";
import { type ListFile, type ListFileFlags, readListFile } from "./list-file.ts";
import { pullInto } from "./pull.ts";
import { historyText, listText, resultsText } from "./text.ts";

interface Flags extends RuleFlags, ListFileFlags {
  db: string;
  format?: "text" | "json";
  author?: string;
  note?: string;
  drain?: boolean;
  expectVersion?: number;
  prune?: boolean;
  dryRun?: boolean;
  last?: number;
}

export async function push(paths: string[], flags: Flags): Promise<void> {
  if (flags.list !== undefined && paths.length > 1)
    throw new UsageError("--list names the list of one file.");
  const lists: ListFile[] = [];
  const patterns: string[] = [];
  for (const path of paths) {
    const list = await readListFile(path, flags);
    if (list) lists.push(list);
    else patterns.push(path);
  }
  // A rule may read a rule, list or condition that is only in the store.
  const { rules } =
    patterns.length === 0 ? { rules: [] } : await requireRules(patterns, flags, { partialSet: true });
  const { prune, dryRun, expectVersion } = flags;
  const count = rules.length + lists.length;
  if (expectVersion !== undefined && count !== 1) {
    throw new UsageError(`--expect-version is for one rule, but the files hold ${count}.`);
  }
  const results = await withStore(
    flags,
    async (store) => {
      const documents: unknown[] = rules.map(({ document }) => document);
      for (const list of lists) documents.push(await withStoredHeading(store, list));
      return expectVersion === undefined
        ? store.push(documents, { ...writeOptions(flags), prune, dryRun })
        : [await store.put(documents[0], writeOptions(flags))];
    },
    { create: !dryRun },
  ).catch((error) => {
    throw error instanceof InvalidRulesError ? showInFiles(error, rules) : error;
  });
  report(flags, results, () => resultsText(results, { dryRun, summary: true }));
}

/** A file of items has no place for a description, and its name alone must not replace a rule. */
async function withStoredHeading(store: RuleStore, file: ListFile): Promise<object> {
  const stored = await store.get(file.id, { abridge: true });
  if (stored?.valid && stored.kind !== "list") throw new WrongKindError(file.id, stored.kind, "list");
  return stored?.valid ? { ...(stored.document as object), ...file } : file;
}

export async function changeList(
  id: string,
  flags: Flags & { add?: string[]; remove?: string[] },
): Promise<void> {
  const { add, remove } = flags;
  if (!add && !remove) throw new UsageError("Give the items with --add or --remove.");
  const result = await withStore(flags, (store) =>
    store.changeList(id, { add, remove }, writeOptions(flags)),
  );
  report(flags, result, () => resultsText([result], { summary: result.outcome === "unchanged" }));
}

export async function pull(folder: string | undefined, flags: Flags): Promise<void> {
  const rules = await withStore(flags, (store) => store.list());
  warnOfInvalid(rules);
  // A row that is not even an object cannot stand in a rule file.
  const documents = rules.flatMap(({ document, running }) =>
    isObject(document) ? document : (running?.document ?? []),
  );
  if (folder === undefined) return printJson(documents);
  const written = await pullInto(folder, documents as RuleDocument[]);
  const lines = written.map((file) => `wrote ${terminalSafe(file)}\n`).join("");
  print(`${lines}${counted(documents.length, "rule")}, ${counted(written.length, "file")} written.\n`);
}

export async function list(flags: Flags): Promise<void> {
  const rules = await withStore(flags, (store) => store.list({ abridge: true }));
  report(flags, rules, () => listText(rules));
  if (flags.format === "text") warnOfInvalid(rules);
}

export async function history(id: string, flags: Flags): Promise<void> {
  const versions = await withStore(flags, (store) => store.history(id, { limit: flags.last }));
  if (versions.length === 0) throw new RuleNotFoundError(id);
  report(flags, versions, () => historyText(versions));
}

export async function rollback(id: string, version: number, flags: Flags): Promise<void> {
  const result = await withStore(flags, (store) => store.rollback(id, version, writeOptions(flags)));
  report(flags, result, () => resultsText([result]));
}

export async function remove(id: string, flags: Flags): Promise<void> {
  const result = await withStore(flags, (store) => store.remove(id, writeOptions(flags)));
  report(flags, result, () => resultsText([result]));
}

async function withStore<Value>(
  flags: Flags,
  work: (store: RuleStore) => Promise<Value>,
  { create = false } = {},
): Promise<Value> {
  const options = { functions: await importFunctions(flags), limits: limitsFrom(flags) };
  const store = await openStore(databaseFor(flags.db, create), options);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** A missing file reads as an empty store, and a mistyped path leaves nothing behind. */
function databaseFor(url: string, create: boolean): string {
  try {
    const { dialect, address } = locate(url);
    if (create || dialect !== "sqlite" || existsSync(address)) return url;
    process.stderr.write(`warning: There is no database at ${terminalSafe(address)} yet.\n`);
    return ":memory:";
  } catch (error) {
    throw error instanceof BadUrlError ? new UsageError(error.message) : error;
  }
}

function writeOptions({ author = userName(), note, drain, expectVersion }: Flags): WriteOptions {
  return { author, note, drain, expectedVersion: expectVersion };
}

function userName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return undefined;
  }
}

/** Prints the store's diagnostics at their places in the files, and returns the error to end with. */
function showInFiles({ diagnostics }: InvalidRulesError, rules: readonly SourceRule<RuleDocument>[]): Error {
  const byId = new Map(rules.map((rule) => [rule.document.id, rule]));
  const located = diagnostics.map((diagnostic) => {
    const rule = byId.get(diagnostic.rule ?? "");
    return rule ? locateDiagnostic(rule, diagnostic) : diagnostic;
  });
  process.stderr.write(`${renderDiagnostics(located, { color: hasColor(process.stderr) })}\n`);
  return new Error(`The rules have ${counted(diagnostics.length, "error")}. Nothing was stored.`);
}

function warnOfInvalid(rules: readonly StoredRule[]): void {
  const diagnostics = rules.flatMap(({ id, diagnostics }) =>
    diagnostics.map((fault) => ({ ...fault, rule: id })),
  );
  if (diagnostics.length > 0)
    process.stderr.write(`\n${renderDiagnostics(diagnostics, { color: hasColor(process.stderr) })}`);
}

function report({ format }: Flags, value: unknown, text: () => string): void {
  if (format === "json") printJson(value);
  else print(text());
}
