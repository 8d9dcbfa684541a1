import { InvalidRulesError } from "@weir/rule-schema";
import type { ChangeNote, WriteResult } from "../contract.ts";
import { asciiJson } from "../database/ascii-json.ts";
import { inChunks } from "../database/statements.ts";
import { RuleInUseError, RuleNotFoundError, VersionConflictError } from "../errors.ts";
import { appendRecord, type ItemRecord } from "../lists/item-log.ts";
import type { ItemSummary } from "../lists/items.ts";
import type { Catalog } from "./catalog.ts";
import { append, documentLength } from "./journal.ts";
import type { Verdict } from "./judge.ts";
import type { Lineup } from "./lineup.ts";
import { linkFaults, readersAmong } from "./links.ts";
import type { RuleDatabase } from "./tables.ts";
import { differencesOf } from "./views.ts";

/** The store as a write finds it. */
export interface Standing {
  database: RuleDatabase;
  catalog: Catalog;
  lineup: Lineup;
}

/** A document in the form in which it will be stored. */
export interface Draft {
  verdict: Verdict;
  /** For a list, what happens to its items. */
  summary?: ItemSummary;
  /** For a long list whose items change. */
  record?: ItemRecord;
}

export interface Write extends ChangeNote {
  set: readonly Draft[];
  remove: readonly string[];
  /** For a write of one rule. */
  expectedVersion?: number;
  /** Makes a new version even of an equal document. */
  always?: boolean;
}

export function nextVersion({ latest }: Catalog, id: string): number {
  return (latest.get(id)?.entry.version ?? 0) + 1;
}

/** What `write` would do, or the reason to refuse it. */
export function planWrite(write: Write, standing: Standing): WriteResult[] {
  const { catalog, lineup } = standing;
  const present = (id: string) => (catalog.latest.get(id)?.removed ? undefined : catalog.latest.get(id));

  for (const id of [...write.set.map(({ verdict }) => verdict.id), ...write.remove]) {
    const actual = present(id)?.entry.version ?? 0;
    const { expectedVersion = actual } = write;
    if (expectedVersion !== actual) throw new VersionConflictError(id, expectedVersion, actual);
    if (actual === 0 && write.remove.includes(id)) throw new RuleNotFoundError(id);
  }
  requireSoundLinks(write, standing);

  const results = write.set.map(({ verdict, summary }): WriteResult => {
    const { id } = verdict;
    const before = present(id);
    const result = {
      id,
      version: nextVersion(catalog, id),
      outcome: "created" as const,
      ...summary,
      differences: [],
    };
    if (!before) return result;
    if (before.verdict.json === verdict.json && !lineup.faults.has(id) && !write.always)
      return { ...result, version: before.entry.version, outcome: "unchanged" };
    return { ...result, outcome: "updated", differences: differencesOf(before.verdict, verdict, summary) };
  });
  for (const id of write.remove)
    results.push({ id, version: nextVersion(catalog, id), outcome: "removed", differences: [] });
  return results;
}

function requireSoundLinks(write: Write, { catalog: { latest }, lineup }: Standing): void {
  const written = write.set.map(({ verdict }) => verdict);
  const touched = new Set([...written.map(({ id }) => id), ...write.remove]);
  const newReaders = readersAmong(written);
  for (const id of write.remove) {
    const oldReaders = lineup.readers
      .get(id)
      ?.filter((reader) => !touched.has(reader) && !latest.get(reader)?.removed);
    const readers = [...(oldReaders ?? []), ...(newReaders.get(id) ?? [])].sort();
    if (readers.length > 0) throw new RuleInUseError(id, readers, latest.get(id)?.verdict.kind);
  }

  const kept = [...lineup.running.values()]
    .map(({ verdict }) => verdict)
    .filter(({ id }) => !touched.has(id));
  // What plain SQL has deleted runs on for the readers that it had, and gets no new ones.
  const stored = kept.filter(({ id }) => !latest.get(id)?.removed);
  const own = linkFaults([...written, ...stored]);
  const faults = written.flatMap((verdict) => own.get(verdict) ?? []);
  const all = stored.length === kept.length ? own : linkFaults([...written, ...kept]);
  faults.push(...stored.flatMap((verdict) => all.get(verdict) ?? []));
  if (faults.length > 0) throw new InvalidRulesError(faults);
}

export async function applyWrite(
  transaction: RuleDatabase,
  write: Write,
  plan: readonly WriteResult[],
): Promise<void> {
  const { db, upsert, foreignEncoding } = transaction;
  const documents = new Map(
    write.set.map(({ verdict: { id, json } }) => [id, foreignEncoding ? asciiJson(json) : json]),
  );
  const rows = (wanted: WriteResult["outcome"]) =>
    plan
      .filter(({ outcome }) => outcome === wanted)
      .map(({ id, version }) => ({ id, version, document: documents.get(id) ?? "" }));
  const [created, updated, removed] = [rows("created"), rows("updated"), rows("removed")];

  for (const { verdict, record } of write.set)
    if (record) await appendRecord(transaction, verdict.id, record);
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
