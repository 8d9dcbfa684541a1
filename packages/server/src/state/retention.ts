import type { Settings } from "../settings.ts";
import type { Ledger } from "./ledger.ts";

const KEYS_AT_ONCE = 50_000;
/** Deleting more in one transaction would hold up events. */
const BYTES_AT_ONCE = 2 ** 24;

/** Drops the oldest results while they are too old or too many. */
export async function trimResults(ledger: Ledger, { retention, retentionSize }: Settings): Promise<void> {
  for (let bytesAtOnce = BYTES_AT_ONCE; ; ) {
    const cutoff = Date.now() - retention;
    const oldest = await ledger.results.sizes(ledger.connection, ">", ledger.row.trimmed_result);
    let upTo = 0;
    let freed = 0;
    for (const { seq, bytes, writtenAt } of oldest) {
      const due = writtenAt < cutoff || ledger.row.result_bytes - freed > retentionSize;
      if (!due || freed > bytesAtOnce) break;
      upTo = seq;
      freed += bytes;
    }
    if (upTo === 0) return;
    try {
      await dropResults(ledger, upTo);
    } catch (error) {
      // Deleting is a write too, and a full disk may have room for a smaller one.
      if (Object(error).code !== "SQLITE_FULL" || upTo === oldest[0]?.seq) throw error;
      bytesAtOnce = Math.min(bytesAtOnce, freed) / 4;
    }
  }
}

function dropResults(ledger: Ledger, upTo: number): Promise<void> {
  return ledger.write(async (db, { name, result_bytes }) => {
    const bytes = await ledger.results.bytesUpTo(db, upTo);
    await ledger.results.delete(db, "<=", upTo);
    await db
      .deleteFrom("weir_result_summaries")
      .where("service", "=", name)
      .where("last_result", "<=", upTo)
      .execute();
    await db.deleteFrom("weir_set_aside").where("service", "=", name).where("result", "<=", upTo).execute();
    return { trimmed_result: upTo, result_bytes: result_bytes - bytes };
  });
}

/** Forgets the oldest idempotency keys that are past their time. */
export function trimBatches(ledger: Ledger, { keyRetention }: Settings): Promise<void> {
  return ledger.write(async (db, { name }) => {
    const cutoff = Date.now() - keyRetention;
    const tooMany = await db
      .selectFrom("weir_batches")
      .select("written_at")
      .where("service", "=", name)
      .where("written_at", "<=", cutoff)
      .orderBy("written_at")
      .limit(1)
      .offset(KEYS_AT_ONCE)
      .executeTakeFirst();
    await db
      .deleteFrom("weir_batches")
      .where("service", "=", name)
      .where("written_at", "<=", tooMany?.written_at ?? cutoff)
      .execute();
    return {};
  });
}
