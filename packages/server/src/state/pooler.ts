import { randomUUID } from "node:crypto";
import { DatabaseError } from "@weir/store";
import { sql } from "kysely";
import type { Connection, StateDatabase } from "./tables.ts";

/** A pooler may hand out the same server connection again by chance, but hardly this often. */
const ROUNDS = 5;

/**
 * A pooler in transaction mode lends one PostgreSQL session to many clients, so a session's lock would belong
 * to all of them. It shows when a mark set through `own` is missing there, or turns up on another connection.
 */
export async function refuseTransactionPooler(own: Connection, database: StateDatabase): Promise<void> {
  const mark = randomUUID();
  const isMarked = async (connection: Connection) => {
    const { rows } = await sql<{ mark: string | null }>`
      select current_setting('weir.session', true) as mark`.execute(connection);
    return rows[0]?.mark === mark;
  };

  await sql`select set_config('weir.session', ${mark}, false)`.execute(own);
  for (let round = 0; round < ROUNDS; round++) {
    // The open transaction holds on to whichever session it was given.
    const shared = await database.db
      .transaction()
      .execute(async (other) => (await isMarked(other)) || !(await isMarked(own)));
    if (shared || !(await isMarked(own))) {
      throw new DatabaseError(
        `Database ${database.label} is behind a pooler in transaction mode, which cannot hold the lock that ` +
          "gives a service one owner. Connect directly, or set the pooler's pool_mode to session.",
      );
    }
  }
}
