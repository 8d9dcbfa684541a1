import type { RuleVersion, StoredRule, VersionInfo } from "../contract.ts";
import { differences } from "../differences.ts";
import { wholeDocument, withItems } from "../lists/contents.ts";
import { readSummary } from "../lists/item-log.ts";
import { changeBetween, headDifferences, type ItemSummary, summaryOf } from "../lists/items.ts";
import { LONG_LIST_CHARACTERS, versionOf } from "../lists/reference.ts";
import type { Version } from "./catalog.ts";
import type { Verdict } from "./judge.ts";
import type { Lineup } from "./lineup.ts";
import type { RuleDatabase } from "./tables.ts";
import { faultsOf } from "./vetting.ts";

function infoOf({ entry: { id, version, time, author, note, drain, origin } }: Version): VersionInfo {
  return { id, version, time, author, note, drain: drain === 1, origin };
}

/** A long list that plain SQL wrote is in its row, and has no reference to give. */
function abridgedDocument({ json, items, reference }: Verdict) {
  const document = JSON.parse(json);
  const long = items !== undefined && !reference && json.length > LONG_LIST_CHARACTERS;
  return long ? { ...document, list: { items } } : document;
}

export async function storedRule(
  database: RuleDatabase,
  latest: Version,
  lineup: Lineup,
  abridge = false,
): Promise<StoredRule> {
  const { id, kind, items, json } = latest.verdict;
  const running = lineup.running.get(id);
  const valid = running === latest;
  const show = ({ verdict }: Version) =>
    abridge ? abridgedDocument(verdict) : wholeDocument(database, verdict);
  return {
    ...infoOf(latest),
    kind,
    ...(items !== undefined && { items }),
    readers: [...(lineup.readers.get(id) ?? [])],
    document: valid ? await show(latest) : JSON.parse(json),
    valid,
    diagnostics: structuredClone(lineup.faults.get(id) ?? []),
    running: running ? { version: running.entry.version, document: await show(running) } : null,
  };
}

export async function ruleVersion(
  database: RuleDatabase,
  version: Version,
  previous: Version | undefined,
): Promise<RuleVersion> {
  if (version.removed)
    return { ...infoOf(version), action: "removed", document: null, diagnostics: [], differences: [] };
  const before = previous?.removed ? undefined : previous;
  const diagnostics = [...(await faultsOf(version, database))];
  const summary = diagnostics.length === 0 ? await itemSummary(database, version, before) : undefined;
  return {
    ...infoOf(version),
    action: before ? "updated" : "created",
    document: abridgedDocument(version.verdict),
    diagnostics,
    ...summary,
    differences: before ? differencesOf(before.verdict, version.verdict, summary) : [],
  };
}

/** Between two lists, items are compared as sets. */
export function differencesOf(before: Verdict, after: Verdict, summary: ItemSummary | undefined) {
  const [older, newer] = [abridgedDocument(before), abridgedDocument(after)];
  if (!summary || before.items === undefined) return differences(older, newer);
  return [...headDifferences(older, newer), ...summary.differences];
}

async function itemSummary(
  database: RuleDatabase,
  { verdict, entry }: Version,
  before: Version | undefined,
): Promise<ItemSummary | undefined> {
  const { id, items, reference } = verdict;
  if (items === undefined) return undefined;
  if (reference && versionOf(reference) === entry.version) return readSummary(database, id, reference);
  if (reference && reference.stored === before?.verdict.reference?.stored)
    return summaryOf({ add: [], remove: [] }, items);
  const good = before && (await faultsOf(before, database, { test: false })).length === 0;
  const older = await withItems(database, good ? before.verdict : undefined, (set) => new Set(set));
  return withItems(database, verdict, (newer) => summaryOf(changeBetween(older, newer), newer.size));
}
