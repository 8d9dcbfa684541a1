import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  DATABASES,
  MYSQL8,
  POOLER,
  pooledDatabase,
  runSql,
  scratchDatabase,
} from "../../../test/support/databases.ts";
import { scratch } from "../../../test/support/weir.ts";
import { connect } from "../src/database/connect.ts";
import { open, rule } from "./support/rules.ts";

const [, POSTGRES, MARIADB] = DATABASES;

const mysqlIsEncrypted = async (url) =>
  (await runSql(url, "show session status like 'Ssl_cipher'"))[0].Value !== "";
const postgresIsEncrypted = async (url) =>
  (await runSql(url, "select ssl from pg_stat_ssl where pid = pg_backend_pid()"))[0].ssl;

describe.skipIf(MYSQL8.skip)("MySQL 8", () => {
  test("a password that the server has not seen since its start is taken, with TLS and without", async () => {
    const admin = await scratchDatabase("mysql8");
    for (const search of ["", "ssl-mode=DISABLED", "ssl-mode=REQUIRED"]) {
      // The server's cache of passwords is as empty for a new user as it is after a restart.
      const username = `weir_${randomBytes(6).toString("hex")}`;
      const grant = `grant all on ${new URL(admin).pathname.slice(1)}.* to ${username}`;
      await runSql(admin, `create user ${username} identified with caching_sha2_password by 'p@ss'`, grant);
      onTestFinished(async () => void (await runSql(admin, `drop user ${username}`)));
      const url = Object.assign(new URL(admin), { username, password: "p%40ss", search });
      expect(await mysqlIsEncrypted(url.href)).toBe(search !== "ssl-mode=DISABLED");
    }
  });

  test("a certificate is checked where the URL asks for that", async () => {
    const url = await scratchDatabase("mysql8");
    for (const search of ["sslmode=require", "sslMode=REQUIRED", 'ssl={"rejectUnauthorized":false}'])
      expect(await mysqlIsEncrypted(`${url}?${search}`)).toBe(true);
    for (const search of ["ssl-mode=VERIFY_CA", "ssl-mode=VERIFY_IDENTITY", "ssl=true"])
      await expect(connect(`${url}?${search}`)).rejects.toThrow(/certificate/);

    const [{ folder }] = await runSql(url, "select @@datadir as folder");
    const authority = `ssl-ca=${join(folder, "ca.pem")}`;
    expect(await mysqlIsEncrypted(`${url}?ssl-mode=VERIFY_CA&${authority}`)).toBe(true);
    await expect(connect(`${url}?ssl-mode=VERIFY_IDENTITY&${authority}`)).rejects.toThrow(
      /Hostname|altnames/,
    );
  });
});

for (const [{ dialect, skip }, isEncrypted] of [
  [POSTGRES, postgresIsEncrypted],
  [MARIADB, mysqlIsEncrypted],
]) {
  test.skipIf(skip)(
    `${dialect}: a URL that asks for TLS, in any spelling, gets it or is refused`,
    async () => {
      const url = await scratchDatabase(dialect);
      const spellings =
        "ssl-mode=REQUIRED sslmode=require sslmode=no-verify sslMode=verify-full ssl=true ssl=required tls=true " +
        "useSSL=true requiressl=1 sslaccept=strict channel_binding=require ssl=true&sslmode=disable ssl-mode=requierd";
      for (const search of spellings.split(" ")) {
        const outcome = await isEncrypted(`${url}?${search}`).catch(({ message }) => message);
        expect(`${search}: ${outcome}`).toMatch(/: (true$|.*(TLS|SSL|certificate|secure connection))/);
      }
      expect(await isEncrypted(`${url}?sslmode=disable`)).toBe(false);
    },
  );
}

test.skipIf(POSTGRES.skip)(
  "a database that is not UTF-8 is refused, unless it has Weir's tables",
  async () => {
    const url = await scratchDatabase("postgres", "encoding 'LATIN1' locale 'C' template template0");
    await expect(open(url)).rejects.toThrow(/has the encoding LATIN1, but Weir needs UTF-8/);
    expect(await runSql(url, "select tablename from pg_tables where tablename like 'weir%'")).toEqual([]);

    await runSql(url, "create table weir_migrations (component text, version bigint, name text)");
    const warning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warning.mockRestore());
    await (await open(url)).put(rule("a", "city == '東京'"));
    expect(warning.mock.calls[0][0]).toContain("LATIN1");
    expect(await (await open(url)).documents()).toEqual([rule("a", "city == '東京'")]);
  },
);

test("a SQLite file in UTF-16 is refused", async () => {
  const url = join(scratch(), "other.db");
  const { db, sql, close } = await connect(url);
  await sql`pragma encoding = 'UTF-16le'`.execute(db);
  await sql`create table theirs (n)`.execute(db);
  await close();
  await expect(open(url)).rejects.toThrow(/has the encoding UTF-16le/);
});

test.skipIf(POOLER.skip)("the store works through a pooler in transaction mode", async () => {
  const store = await open(await pooledDatabase("transaction"));
  await store.put(rule("a"));
  expect(await store.documents()).toEqual([rule("a")]);
});
