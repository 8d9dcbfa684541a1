import { checkRuleSet, InvalidRulesError } from "@weir/rule-schema";
import type { ChangeNote, WriteResult } from "../contract.ts";
import { asciiJson } from "../database/ascii-json.ts";
import { inChunks } from "../database/statements.ts";
import { differences } from "../differences.ts";
import { RuleInUseError, RuleNotFoundError, VersionConflictError } from "../errors.ts";
import type { Catalog } from "./catalog.ts";
import { append, documentLength } from "./journal.ts";
import type { Verdict } from "./judge.ts";
import { type Lineup, linkOf } from "./lineup.ts";
import type { RuleDatabase } from "./tables.ts";

export interface Write extends ChangeNote {
  set: readonly Verdict[];
  remove: readonly string[] | "others";
  /** For a write of one rule. */
  expectedVersion?: number;
  /** Makes a new version even of an equal document. */
  always?: boolean;
}

/** What `write` would do, or the reason to refuse it. */
export function planWrite(write: Write, { latest }: Catalog, lineup: Lineup): WriteResult[] {
  const written = new Set(write.set.map(({ id }) => id));
  const present = (id: string) => (latest.get(id)?.removed ? undefined : latest.get(id));
  const nextVersion = (id: string) => (latest.get(id)?.entry.version ?? 0) + 1;
  const removed = new Set(
    write.remove === "others"
      ? [...latest.keys()].filter((id) => present(id) && !written.has(id)).sort()
      : write.remove,
  );

  for (const id of [...written, ...removed]) {
    const actual = present(id)?.entry.version ?? 0;
    const { expectedVersion = actual } = write;
    if (expectedVersion !== actual) throw new VersionConflictError(id, expectedVersion, actual);
    if (actual === 0 && removed.has(id)) throw new RuleNotFoundError(id);
  }

  const untouched = (id: string) => !written.has(id) && !removed.has(id);
  // An invalid row counts as a reader too: it may be invalid only here, for want of its functions.
  const readers = [...lineup.running.values(), ...latest.values()]
    .flatMap((version) => (untouched(version.entry.id) && !version.removed ? [version.verdict] : []))
    .concat(write.set)
    .filter(({ from }) => from !== undefined && removed.has(from));
  const source = readers[0]?.from;
  if (source !== undefined) {
    const ids = readers.filter(({ from }) => from === source).map(({ id }) => id);
    throw new RuleInUseError(source, [...new Set(ids)].sort());
  }

  const kept = [...lineup.running.values()].filter(({ entry }) => untouched(entry.id));
  const faults = checkRuleSet([...write.set.map((verdict) => ({ verdict })), ...kept].map(linkOf));
  if (faults.length > 0) throw new InvalidRulesError(faults.map(({ index: _, ...diagnostic }) => diagnostic));

  const results = write.set.map(({ id, json }): WriteResult => {
    const before = present(id);
    if (!before) return { id, version: nextVersion(id), outcome: "created", differences: [] };
    if (before.verdict.json === json && !lineup.faults.has(id) && !write.always) {
      return { id, version: before.entry.version, outcome: "unchanged", differences: [] };
    }
    const changed = differences(JSON.parse(before.verdict.json), JSON.parse(json));
    return { id, version: nextVersion(id), outcome: "updated", differences: changed };
  });
  for (const id of removed)
    results.push({ id, version: nextVersion(id), outcome: "removed", differences: [] });
  return results;
}

export async function applyWrite(
  transaction: RuleDatabase,
  write: Write,
  plan: readonly WriteResult[],
): Promise<void> {
  const { db, upsert, foreignEncoding } = transaction;
  const documents = new Map(write.set.map(({ id, json }) => [id, foreignEncoding ? asciiJson(json) : json]));
  const rows = (wanted: WriteResult["outcome"]) =>
    plan
      .filter(({ outcome }) => outcome === wanted)
      .map(({ id, version }) => ({ id, version, document: documents.get(id) ?? "" }));
  const [created, updated, removed] = [rows("created"), rows("updated"), rows("removed")];

  // A new row cannot be locked beforehand. A plain insert fails if another program got there first.
  for (const chunk of inChunks(created, documentLength))
    await db.insertInto("weir_rules").values(chunk).execute();
  for (const chunk of inChunks(updated, documentLength))
    await upsert("weir_rules", ["id"], chunk).execute(db);
  for (const ids of inChunks(removed.map(({ id }) => id)))
    await db.deleteFrom("weir_rules").where("id", "in", ids).execute();

  await append(transaction, [...created, ...updated, ...removed.map((row) => ({ ...row, document: null }))], {
    author: storable(write.author),
    note: storable(write.note),
    drain: write.drain ? 1 : 0,
    origin: "weir",
  });
}

function storable(text: string | undefined): string | null {
  return text?.replaceAll("\0", "\uFFFD") ?? null;
}
