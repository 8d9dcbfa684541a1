/** What a version must pass beyond its own validity, and what a rule's tests see. */
import { setImmediate as letOthersRun } from "node:timers/promises";
import type { Diagnostic } from "@weir/rule-schema";
import { wholeDocument } from "../lists/contents.ts";
import { missingItems } from "../lists/drafts.ts";
import { readSummary } from "../lists/item-log.ts";
import { newestFirst, Version } from "./catalog.ts";
import type { Judge, Verdict } from "./judge.ts";
import type { RuleDatabase } from "./tables.ts";

const VETTED = new WeakMap<Version, Diagnostic[]>();

type Lookup = (id: string) => Promise<Verdict | undefined> | Verdict | undefined;

/** Runs a rule's tests. Undefined if it reads something that `find` lacks, which the check of the set reports. */
export async function failedTests(
  database: RuleDatabase,
  judge: Judge,
  rule: Verdict,
  find: Lookup,
): Promise<Diagnostic[] | undefined> {
  if (!rule.hasTests) return [];
  const shared = new Map<string, Verdict>();
  const wanted = [...rule.reads];
  for (const { id, kind } of wanted) {
    if (shared.has(id)) continue;
    const found = await find(id);
    if (found?.kind !== kind) return undefined;
    shared.set(id, found);
    wanted.push(...found.reads);
  }
  const documents = [];
  for (const verdict of shared.values()) documents.push(await wholeDocument(database, verdict));
  await letOthersRun();
  return judge.test(rule, documents);
}

/** Why a version cannot run, whatever runs beside it. What came through Weir was checked as it was written. */
export async function faultsOf(
  version: Version,
  database: RuleDatabase,
  { test = true } = {},
): Promise<Diagnostic[]> {
  const { verdict, entry, judge } = version;
  if (entry.origin === "weir" || verdict.errors.length > 0) return verdict.errors;
  const known = VETTED.get(version);
  if (known) return known;

  let faults: Diagnostic[] | undefined;
  if (verdict.reference)
    faults = (await readSummary(database, entry.id, verdict.reference)) ? [] : [missingItems(entry.id)];
  else if (test) faults = await failedTests(database, judge, verdict, (id) => seenBy(version, id, database));
  if (faults) VETTED.set(version, faults);
  return faults ?? [];
}

/**
 * The version of a list or condition that a row's tests see: the one of the row's time, or else the first after
 * it. A later change of a list thus never stops a rule, and every process comes to the same verdict.
 */
async function seenBy(
  { entry, judge }: Version,
  id: string,
  database: RuleDatabase,
): Promise<Verdict | undefined> {
  const isGood = async (version: Version) =>
    !version.removed && version.verdict.kind !== "rule" && (await faultsOf(version, database)).length === 0;

  const then = await newestFirst(database, id)
    .where("revision", "<=", entry.revision)
    .limit(1)
    .executeTakeFirst();
  for (
    let version = then ? new Version(then, judge) : null;
    version && !version.removed;
    version = await version.previous(database)
  )
    if (await isGood(version)) return version.verdict;

  const oldestFirst = newestFirst(database, id).clearOrderBy().orderBy("version").limit(1);
  for (let later = then; ; ) {
    later = await oldestFirst.where("version", ">", later?.version ?? 0).executeTakeFirst();
    if (!later) return undefined;
    const version = new Version(later, judge);
    if (await isGood(version)) return version.verdict;
  }
}
