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
} from "@weir/store";
import { importFunctions, requireRules } from "../authoring/load-rules.ts";
import { hasColor, print, printJson } from "../authoring/output.ts";
import { UsageError } from "../failure.ts";
import { limitsFrom } from "../flags/limits.ts";
import type { RuleFlags } from "../flags/rules.ts";
import { pullInto } from "./pull.ts";
import { historyText, listText, resultsText } from "./text.ts";

interface Flags extends RuleFlags {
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

export async function push(patterns: string[], flags: Flags): Promise<void> {
  // A `from` may name a rule that is only in the store.
  const { rules } = await requireRules(patterns, flags, { partialSet: true });
  const documents = rules.map(({ document }) => document);
  const { prune, dryRun, expectVersion } = flags;
  if (expectVersion !== undefined && documents.length !== 1) {
    throw new UsageError(`--expect-version is for one rule, but the files hold ${documents.length}.`);
  }
  const results = await withStore(
    flags,
    async (store) =>
      expectVersion === undefined
        ? store.push(documents, { ...writeOptions(flags), prune, dryRun })
        : [await store.put(documents[0], writeOptions(flags))],
    { create: !dryRun },
  ).catch((error) => {
    throw error instanceof InvalidRulesError ? showInFiles(error, rules) : error;
  });
  report(flags, results, () => resultsText(results, { dryRun, summary: true }));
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
  const rules = await withStore(flags, (store) => store.list());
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
