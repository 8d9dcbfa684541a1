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
};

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

/** An empty database, as `{ url, drop }`. `dialect` is `sqlite`, `postgres` or `mysql`. */
export async function createDatabase(dialect) {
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
  await runSql(SERVERS[dialect], `create database ${name}`);
  const force = dialect === "postgres" ? " with (force)" : "";
  return { url: url.href, drop: () => runSql(SERVERS[dialect], `drop database if exists ${name}${force}`) };
}

/** The URL of an empty database that is dropped when the test ends, after what the test opened later is closed. */
export async function scratchDatabase(dialect) {
  const { url, drop } = await createDatabase(dialect);
  onTestFinished(async () => void (await drop()));
  return url;
}

async function availability(dialect, variable) {
  const answers = await runSql(SERVERS[dialect], "select 1").then(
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
