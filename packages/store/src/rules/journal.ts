import { codeOf, DatabaseError } from "../database/errors.ts";
import { inChunks } from "../database/statements.ts";
import { type Edit, findEdits, triggered } from "./edits.ts";
import type { Entry, RuleDatabase } from "./tables.ts";

export type Signature = Pick<Entry, "author" | "note" | "drain" | "origin">;

const BY_PLAIN_SQL: Signature = { author: null, note: null, drain: 0, origin: "sql" };

/** A deadlock with another program's transaction, or a row that it inserted first. */
const WORTH_REPEATING = new Set(["40P01", "23505", "ER_LOCK_DEADLOCK", "ER_DUP_ENTRY"]);
const ATTEMPTS = 5;

export async function readClock({ db, dialect }: RuleDatabase, lock = false) {
  const query = db.selectFrom("weir_rule_clock").select(["revision", "time"]);
  const clock = await (lock && dialect !== "sqlite" ? query.forUpdate() : query).executeTakeFirst();
  if (!clock)
    throw new DatabaseError("The table weir_rule_clock has lost its row. Restore it from a backup.");
  return clock;
}

/**
 * Runs `work` as the only writer, once the history has caught up with `weir_rules`. The rows that it may write
 * are locked first, so that no edit slips in between.
 */
export async function asWriter<Value>(
  database: RuleDatabase,
  ids: readonly string[] | "all",
  work: (transaction: RuleDatabase) => Promise<Value>,
): Promise<Value> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await database.db.transaction().execute(async (db) => {
        const transaction = { ...database, db };
        await readClock(transaction, true);
        await lockRows(transaction, ids);
        if ((await triggered(transaction)) !== false)
          await append(transaction, await findEdits(transaction), BY_PLAIN_SQL);
        const value = await work(transaction);
        if (database.dialect === "sqlite")
          await db.updateTable("weir_rule_clock").set({ dirty: 0 }).execute();
        return value;
      });
    } catch (error) {
      if (attempt === ATTEMPTS || !WORTH_REPEATING.has(codeOf(error) ?? "")) throw error;
    }
  }
}

async function lockRows({ db, dialect }: RuleDatabase, ids: readonly string[] | "all"): Promise<void> {
  if (dialect === "sqlite") return;
  const rows = db.selectFrom("weir_rules").select("id").forUpdate();
  if (ids === "all") await rows.execute();
  else for (const chunk of inChunks(ids)) await rows.where("id", "in", chunk).execute();
}

/** Gives each change by plain SQL its entry. Takes no lock when there is none. */
export async function recordEdits(database: RuleDatabase): Promise<void> {
  const edited = (await triggered(database)) ?? (await findEdits(database)).length > 0;
  if (edited) await asWriter(database, [], async () => {});
}

/** Records `edits` as one revision. Only for a writer. */
export async function append(
  transaction: RuleDatabase,
  edits: readonly Edit[],
  signature: Signature,
): Promise<void> {
  if (edits.length === 0) return;
  const { db, upsert } = transaction;
  const clock = { revision: (await readClock(transaction)).revision + 1, time: Date.now() };
  const entries = edits.map(
    ({ id, version, document }): Entry => ({ id, version, document, ...clock, ...signature }),
  );
  const noteLength = (signature.note?.length ?? 0) + (signature.author?.length ?? 0);
  for (const chunk of inChunks(entries, (entry) => documentLength(entry) + noteLength)) {
    await db.insertInto("weir_rule_history").values(chunk).execute();
    await upsert("weir_rule_latest", ["id"], chunk).execute(db);
  }
  await db.updateTable("weir_rule_clock").set(clock).execute();
}

export function documentLength({ document }: Edit): number {
  return document?.length ?? 0;
}
