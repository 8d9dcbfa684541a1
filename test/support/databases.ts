import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { connect } from "../../packages/store/src/database/connect.ts";
import { requireOrSkip } from "./availability.ts";

/** Each names an account that may create databases. */
const SERVERS = {
  postgres: process.env.WEIR_TEST_POSTGRES ?? `postgres://${userInfo().username}@127.0.0.1:5432/postgres`,
  mysql: process.env.WEIR_TEST_MYSQL ?? "mysql://root@127.0.0.1:3306/mysql",
  mysql8: process.env.WEIR_TEST_MYSQL8 ?? "mysql://root:weir@127.0.0.1:3308/mysql",
};

/** Stands before the `postgres` server, and gives the users weir_session and weir_transaction those modes. */
const PGBOUNCER = process.env.WEIR_TEST_PGBOUNCER ?? "postgres://weir_session@127.0.0.1:6438/postgres";

/** Runs statements one after another on a connection of its own, as another program would. Gives the last one's rows. */
export async function runSql(url, ...statements) {
  const { db, sql, close } = await connect(url);
  try {
    return await db.connection().execute(async (connection) => {
      let rows = [];
      for (const statement of statements) {
        ({ rows } = await (typeof statement === "string" ? sql.raw(statement) : statement(sql)).execute(
          connection,
        ));
      }
      return rows;
    });
  } finally {
    await close();
  }
}

/** An empty database, as `{ url, drop }`. `dialect` is `sqlite`, `postgres`, `mysql` (MariaDB) or `mysql8`. */
export async function createDatabase(dialect, clauses = "") {
  if (dialect === "sqlite") {
    const folder = mkdtempSync(join(tmpdir(), "weir-db-"));
    return {
      url: join(folder, "weir.db"),
      drop: async () => rmSync(folder, { recursive: true, force: true }),
    };
  }
  const name = `weir_test_${randomBytes(6).toString("hex")}`;
  const url = new URL(SERVERS[dialect]);
  url.pathname = `/${name}`;
  await runSql(SERVERS[dialect], `create database ${name} ${clauses}`);
  const force = dialect === "postgres" ? " with (force)" : "";
  return { url: url.href, drop: () => runSql(SERVERS[dialect], `drop database if exists ${name}${force}`) };
}

/** The URL of an empty database that is dropped when the test ends, after what the test opened later is closed. */
export async function scratchDatabase(dialect, clauses = "") {
  const { url, drop } = await createDatabase(dialect, clauses);
  onTestFinished(async () => void (await drop()));
  return url;
}

/** As `scratchDatabase`, through PgBouncer. `mode` is `session` or `transaction`. */
export async function pooledDatabase(mode) {
  const { pathname } = new URL(await scratchDatabase("postgres", `owner weir_${mode}`));
  return Object.assign(new URL(PGBOUNCER), { username: `weir_${mode}`, pathname }).href;
}

async function availability(dialect, variable, url = SERVERS[dialect]) {
  const answers = await runSql(url, "select 1").then(
    () => true,
    () => false,
  );
  return { dialect, skip: requireOrSkip(`a ${dialect} server (${variable})`, answers) };
}

/** For `for (const { dialect, skip } of DATABASES) describe.skipIf(skip)(dialect, …)`. */
export const DATABASES = [
  { dialect: "sqlite", skip: false },
  await availability("postgres", "WEIR_TEST_POSTGRES"),
  await availability("mysql", "WEIR_TEST_MYSQL"),
];

export const MYSQL8 = await availability("mysql8", "WEIR_TEST_MYSQL8");
export const POOLER = await availability("PgBouncer", "WEIR_TEST_PGBOUNCER", PGBOUNCER);

/** For the tests that reach every kind of statement. MySQL 8 is too slow at making tables to run them all. */
export const ALL_DATABASES = [...DATABASES, MYSQL8];
