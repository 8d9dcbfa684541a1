import { type Kysely, sql } from "kysely";
import type { ColumnTypes } from "./column-types.ts";
import type { Database } from "./connect.ts";
import { encodingRefusal } from "./encoding.ts";
import { codeOf, DatabaseError, NewerDatabaseError } from "./errors.ts";
import type { Dialect } from "./location.ts";

export interface Migration {
  name: string;
  /**
   * MySQL commits each `create` and `alter` at once, so a migration that was cut short runs again from its
   * start. What exists already is passed over; a statement that changes rows must itself bear repeating.
   */
  statements(types: ColumnTypes, dialect: Dialect): string[];
}

const ALREADY_APPLIED = new Set(["ER_TABLE_EXISTS_ERROR", "ER_DUP_FIELDNAME", "ER_DUP_KEYNAME"]);

/** "weir" in ASCII. */
const POSTGRES_LOCK = sql.raw(String(0x77656972));
/** MySQL's named locks span the server, and their names are short. */
const MYSQL_LOCK = sql`concat('weir_migrations_', crc32(database()))`;
const MYSQL_LOCK_WAIT_S = 25;

const LEDGER_EXISTS = {
  sqlite: sql`select 1 from sqlite_master where type = 'table' and name = 'weir_migrations'`,
  postgres: sql`select 1 from pg_tables where schemaname = any(current_schemas(false)) and tablename = 'weir_migrations'`,
  mysql: sql`select 1 from information_schema.tables where table_schema = database() and table_name = 'weir_migrations'`,
};

/**
 * Applies those of `migrations` that `component` lacks. A list only ever grows at its end. A database that is
 * up to date, or ahead, is only read.
 */
export async function migrate<Tables>(
  database: Database<Tables>,
  component: string,
  migrations: readonly Migration[],
): Promise<void> {
  const { dialect, types, label, foreignEncoding } = database;

  async function countApplied(db: Kysely<Tables>): Promise<number> {
    if ((await LEDGER_EXISTS[dialect].execute(db)).rows.length === 0) {
      if (foreignEncoding) throw new DatabaseError(encodingRefusal(label, dialect, foreignEncoding));
      return 0;
    }
    const { rows } = await sql<{ version: number | null }>`
      select max(version) as version from weir_migrations where component = ${component}`.execute(db);
    const version = rows[0]?.version ?? 0;
    if (version <= migrations.length) return version;
    throw new NewerDatabaseError(
      `Database ${label} was written by a newer Weir: its "${component}" tables are at version ${version}, ` +
        `and this release knows up to ${migrations.length}. Upgrade Weir. Nothing was changed.`,
    );
  }

  async function run(db: Kysely<Tables>, statement: string): Promise<void> {
    try {
      await sql.raw(statement).execute(db);
    } catch (error) {
      if (!ALREADY_APPLIED.has(codeOf(error) ?? "")) throw error;
    }
  }

  if ((await countApplied(database.db)) === migrations.length) return;
  await exclusively(database, async (db) => {
    let version = await countApplied(db);
    await run(
      db,
      `create table if not exists weir_migrations (component ${types.id} not null,
        version ${types.integer} not null, name ${types.text} not null,
        primary key (component, version)) ${types.tableOptions}`,
    );
    for (const { name, statements } of migrations.slice(version)) {
      for (const statement of statements(types, dialect)) await run(db, statement);
      await sql`insert into weir_migrations (component, version, name)
        values (${component}, ${++version}, ${name})`.execute(db);
    }
  });
}

/** Each lock ends with its connection, so a process that dies while migrating holds up nobody. */
function exclusively<Tables>(
  { db, dialect, label }: Database<Tables>,
  work: (db: Kysely<Tables>) => Promise<void>,
): Promise<void> {
  if (dialect !== "mysql") {
    return db.transaction().execute(async (transaction) => {
      if (dialect === "postgres")
        await sql`select pg_advisory_xact_lock(${POSTGRES_LOCK})`.execute(transaction);
      await work(transaction);
    });
  }
  return db.connection().execute(async (connection) => {
    const { rows } = await sql<{ held: number | null }>`
      select get_lock(${MYSQL_LOCK}, ${MYSQL_LOCK_WAIT_S}) as held`.execute(connection);
    if (rows[0]?.held !== 1) {
      throw new DatabaseError(
        `Database ${label}: its URL names no database, or another process is migrating it.`,
      );
    }
    try {
      await work(connection);
    } finally {
      await sql`select release_lock(${MYSQL_LOCK})`.execute(connection);
    }
  });
}
