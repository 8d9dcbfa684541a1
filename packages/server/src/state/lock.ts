/**
 * Ownership is a lock that the operating system or the database server frees when its holder dies, so there
 * is no lease to wait out. On a server all writes go through the connection that holds the lock: whoever has
 * lost one has lost the other.
 */
import { realpathSync } from "node:fs";
import { connect, DatabaseError } from "@weir/store";
import { sql } from "kysely";
import { refuseTransactionPooler } from "./pooler.ts";
import type { Connection, StateDatabase, Tables } from "./tables.ts";
import { watchServer } from "./watchdog.ts";

/** After this many seconds without a statement, a server takes the owner's machine for gone. */
export const SILENCE_SECONDS = 60;

export interface Lock {
  /** For the owner's reads and writes. */
  readonly connection: Connection;
  tryAcquire(): Promise<boolean>;
  close(): Promise<void>;
}

export function openLock(
  database: StateDatabase,
  url: string,
  name: string,
  silenceSeconds = SILENCE_SECONDS,
): Promise<Lock> {
  return database.dialect === "sqlite"
    ? fileLock(database, name)
    : serverLock(database, url, name, silenceSeconds);
}

/** Node has no `flock`, but an exclusive transaction on an empty SQLite file is one. */
async function fileLock(database: StateDatabase, name: string): Promise<Lock> {
  const inMemory = database.label === ":memory:";
  const path = inMemory ? database.label : `${realpathSync(database.label)}-${name}.lock`;
  let file: StateDatabase | undefined;
  let held = false;
  return {
    connection: database.db,
    async tryAcquire() {
      try {
        file ??= await connect<Tables>(path, { timeout: 0 });
        await sql`pragma journal_mode = memory`.execute(file.db);
        await sql`begin exclusive`.execute(file.db);
        held = true;
      } catch (error) {
        if (!(error instanceof DatabaseError && error.code?.startsWith("SQLITE_BUSY"))) throw error;
      }
      return held;
    },
    async close() {
      if (file && held) await sql`rollback`.execute(file.db);
      await file?.close();
    },
  };
}

async function serverLock(
  database: StateDatabase,
  url: string,
  name: string,
  silenceSeconds: number,
): Promise<Lock> {
  const lost = new AbortController();
  const own = await connect<Tables>(url, { signal: lost.signal });
  const statements = (own.dialect === "postgres" ? postgresStatements : mysqlStatements)(
    name,
    Math.ceil(silenceSeconds),
  );
  const watchdog = watchServer(database, (reason) => lost.abort(reason));
  let unpin = () => {};
  const close = () => {
    watchdog.stop();
    unpin();
    return own.close();
  };
  try {
    const connection = await new Promise<Connection>((resolve, reject) => {
      const pin = (pinned: Connection) =>
        new Promise<void>((done) => {
          unpin = done;
          resolve(pinned.withPlugin(watchdog.listener));
        });
      own.db.connection().execute(pin).catch(reject);
    });
    if (own.dialect === "postgres") await refuseTransactionPooler(connection, database);
    await statements.prepare.execute(connection);
    const tryAcquire = async () => Boolean((await statements.acquire.execute(connection)).rows[0]?.held);
    return { connection, tryAcquire, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function postgresStatements(name: string, silenceSeconds: number) {
  return {
    // Through pg_settings, since older servers lack the first of these.
    prepare: sql`
      select set_config(name, ${String(silenceSeconds * 1000)}, false) from pg_settings
      where name in ('idle_session_timeout', 'idle_in_transaction_session_timeout')`,
    acquire: sql<{ held: boolean }>`
      select pg_try_advisory_lock(hashtextextended('weir_services'::regclass::oid || ${`/${name}`}::text, 0)) as held`,
  };
}

function mysqlStatements(name: string, silenceSeconds: number) {
  return {
    prepare: sql`set session wait_timeout = ${sql.lit(silenceSeconds)}`,
    // These locks span the server, and their names have at most 64 characters.
    acquire: sql<{
      held: number;
    }>`select get_lock(sha2(concat('weir/', database(), '/', ${name}), 256), 0) as held`,
  };
}
