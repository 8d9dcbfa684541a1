import * as kysely from "kysely";
import { type ColumnTypes, columnTypes } from "./column-types.ts";
import { createDriver, type SessionPool } from "./driver.ts";
import { encodingWarning, foreignEncoding } from "./encoding.ts";
import { DEFAULT_DATABASE, type Dialect, failureAt, type Location, locate } from "./location.ts";
import { type Migration, migrate } from "./migrate.ts";
import { upsert } from "./statements.ts";

const DEFAULT_TIMEOUT_MS = 30_000;

export interface DatabaseOptions {
  /** How long a statement may wait for an answer or a lock, in milliseconds. Default 30,000. */
  timeout?: number;
  /** When it aborts, a server's connections are cut, and their statements fail with its reason. */
  signal?: AbortSignal;
}

/**
 * The same on every dialect: `bigint` columns come as numbers and bytes as Buffers, text with NUL is refused,
 * and each failure is a `DatabaseError`. A transaction reads what others have committed; in SQLite it holds
 * the write lock and the only connection, so inside it use only the transaction.
 */
export interface Database<Tables = unknown> {
  readonly dialect: Dialect;
  /** The URL without its password, or the file's path. */
  readonly label: string;
  readonly types: ColumnTypes;
  /** Set where the encoding is not UTF-8. Such a database is refused unless it holds Weir's tables already. */
  readonly foreignEncoding: string | undefined;
  /** What its operator should know, once `migrate` has accepted it. */
  readonly warning: string | undefined;
  readonly db: kysely.Kysely<Tables>;
  /** Kysely's template tag. */
  readonly sql: kysely.Sql;
  /** A statement that inserts `rows`, overwriting any whose `key` columns are there already. */
  upsert(table: string, key: readonly string[], rows: readonly object[]): kysely.RawBuilder<unknown>;
  migrate(component: string, migrations: readonly Migration[]): Promise<void>;
  close(): Promise<void>;
}

const SYNTAX = {
  sqlite: [kysely.SqliteAdapter, kysely.SqliteQueryCompiler, kysely.SqliteIntrospector],
  postgres: [kysely.PostgresAdapter, kysely.PostgresQueryCompiler, kysely.PostgresIntrospector],
  mysql: [kysely.MysqlAdapter, kysely.MysqlQueryCompiler, kysely.MysqlIntrospector],
} as const;

export async function connect<Tables>(
  url: string = DEFAULT_DATABASE,
  { timeout = DEFAULT_TIMEOUT_MS, signal }: DatabaseOptions = {},
): Promise<Database<Tables>> {
  const location = locate(url);
  const pool = await openPool(location, timeout, signal).catch((error) => {
    throw failureAt(location, error);
  });
  const [Adapter, Compiler, Introspector] = SYNTAX[location.dialect];
  const db = new kysely.Kysely<Tables>({
    dialect: {
      createDriver: () => createDriver(location, pool),
      createAdapter: () => new Adapter(),
      createQueryCompiler: () => new Compiler(),
      createIntrospector: (inspected) => new Introspector(inspected),
    },
  });
  try {
    const types = await columnTypes(db, location.dialect);
    const encoding = await foreignEncoding(db, location.dialect);
    const database: Database<Tables> = {
      dialect: location.dialect,
      label: location.label,
      types,
      foreignEncoding: encoding,
      warning: encoding && encodingWarning(location.label, encoding),
      db,
      sql: kysely.sql,
      upsert: (table, key, rows) => upsert(location.dialect, table, key, rows),
      migrate: (component, migrations) => migrate(database, component, migrations),
      close: () => db.destroy(),
    };
    return database;
  } catch (error) {
    await db.destroy();
    throw error;
  }
}

async function openPool(
  { dialect, address }: Location,
  timeout: number,
  signal?: AbortSignal,
): Promise<SessionPool> {
  if (dialect === "postgres") return (await import("./postgres.ts")).openPostgres(address, timeout, signal);
  if (dialect === "mysql") return (await import("./mysql.ts")).openMysql(address, timeout, signal);
  return (await import("./sqlite.ts")).openSqlite(address, timeout);
}
