import { fdatasync, fstatSync, readFileSync, statfsSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { ALL_DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { scratch } from "../../../test/support/weir.ts";
import { connect } from "../src/database/connect.ts";
import { DatabaseError, NewerDatabaseError } from "../src/database/errors.ts";
import { locate } from "../src/database/location.ts";
import { proxyFor } from "./support/proxy.ts";
import { closing } from "./support/rules.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, fdatasync: vi.fn(fs.fdatasync), statfsSync: vi.fn(fs.statfsSync) };
});

const THINGS = {
  name: "things",
  statements: ({ id, integer, text, bytes, tableOptions }) => [
    `create table things (id ${id} primary key, n ${integer}, body ${text}, data ${bytes}) ${tableOptions}`,
  ],
};

async function withThings(url, options) {
  const database = closing(await connect(url, options));
  await database.migrate("test", [THINGS]);
  const insert = (row) => database.db.insertInto("things").values(row).execute();
  const all = () => database.db.selectFrom("things").selectAll().orderBy("id").execute();
  return { ...database, insert, all };
}

for (const { dialect, skip } of ALL_DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    test("values come back as they went in", async () => {
      const { insert, all } = await withThings(await scratchDatabase(dialect));
      const row = {
        id: "é😀",
        n: 2 ** 53 - 1,
        body: `?'"\\ $1 ${"金".repeat(100_000)}`,
        data: Buffer.from([0, 255, 39]),
      };
      await insert(row);
      expect(await all()).toEqual([row]);
    });

    test("ids that differ in letter case, accent or trailing space are different", async () => {
      const { insert, all } = await withThings(await scratchDatabase(dialect));
      const ids = ["A", "a", "a ", "á"];
      await insert(ids.map((id) => ({ id })));
      expect((await all()).map(({ id }) => id)).toEqual(ids);
    });

    test("text with NUL is refused, not cut short", async () => {
      const { insert, all } = await withThings(await scratchDatabase(dialect));
      await expect(insert({ id: "a", body: "x\0y" })).rejects.toThrow(/NUL/);
      expect(await all()).toEqual([]);
    });

    test("upsert inserts and overwrites", async () => {
      const { db, upsert, insert, all } = await withThings(await scratchDatabase(dialect));
      await insert({ id: "a", n: 1, body: "kept" });
      await upsert(
        "things",
        ["id"],
        [
          { id: "a", n: 2 },
          { id: "b", n: 3 },
        ],
      ).execute(db);
      expect(await all()).toMatchObject([
        { id: "a", n: 2, body: "kept" },
        { id: "b", n: 3 },
      ]);
    });

    test("a transaction that fails leaves nothing, and its statement works again", async () => {
      const { db, insert, all } = await withThings(await scratchDatabase(dialect));
      const twice = db.transaction().execute(async (transaction) => {
        for (const id of ["a", "a"]) await transaction.insertInto("things").values({ id }).execute();
      });
      await expect(twice).rejects.toBeInstanceOf(DatabaseError);
      await insert({ id: "b" });
      expect(await all()).toMatchObject([{ id: "b" }]);
    });

    test("many connections migrate at once, and each migration runs once", async () => {
      const url = await scratchDatabase(dialect);
      const seed = { name: "seed", statements: () => ["insert into things (id) values ('once')"] };
      const databases = await Promise.all([1, 2, 3, 4].map(async () => closing(await connect(url))));
      await Promise.all(databases.map((database) => database.migrate("test", [THINGS, seed])));
      expect(await runSql(url, "select id from things")).toEqual([{ id: "once" }]);
    });

    test("a migration that failed halfway runs again", async () => {
      const url = await scratchDatabase(dialect);
      const database = await withThings(url);
      const ending = (last) => ({
        name: "more",
        statements: () => [
          "alter table things add column extra integer",
          "create index by_n on things (n)",
          last,
        ],
      });
      await expect(database.migrate("test", [THINGS, ending("not sql")])).rejects.toThrow(/syntax/);
      await database.migrate("test", [THINGS, ending("insert into things (id, extra) values ('a', 7)")]);
      expect(await database.all()).toMatchObject([{ id: "a", extra: 7 }]);
    });

    test("a newer component is refused, and does not concern another", async () => {
      const database = await withThings(await scratchDatabase(dialect));
      await expect(database.migrate("test", [])).rejects.toBeInstanceOf(NewerDatabaseError);
      await database.migrate("other", [{ name: "nothing", statements: () => [] }]);
    });

    test.skipIf(dialect === "sqlite")(
      "a connection lost in a transaction is an error, and the next one works",
      async () => {
        const proxy = await proxyFor(await scratchDatabase(dialect));
        const { db, insert, all } = await withThings(proxy.url);
        const lost = db.transaction().execute(async (transaction) => {
          await transaction.insertInto("things").values({ id: "a" }).execute();
          proxy.cut();
          await sleep(50);
        });
        await expect(lost).rejects.toBeInstanceOf(DatabaseError);
        proxy.state = "up";
        await insert({ id: "b" });
        expect(await all()).toMatchObject([{ id: "b" }]);
      },
    );

    test.skipIf(dialect === "sqlite")(
      "a network that falls silent is an error after the timeout",
      async () => {
        const url = await scratchDatabase(dialect);
        await withThings(url);
        const proxy = await proxyFor(url);
        const { all } = await withThings(proxy.url, { timeout: 1_500 });
        proxy.state = "silent";
        await expect(all()).rejects.toThrow(/no answer within/);
        proxy.state = "up";
        await expect.poll(all, { timeout: 60_000 }).toEqual([]);
      },
    );

    test.skipIf(dialect === "sqlite")("no password reaches an error", async () => {
      const proxy = await proxyFor(await scratchDatabase(dialect));
      proxy.cut();
      const url = Object.assign(new URL(proxy.url), { password: "hunter%402", search: "password=hunter3" });
      const error = await connect(url.href).catch((thrown) => thrown);
      expect(error.message).toContain(`@${url.host}${url.pathname}: `);
      expect(inspect(error, { depth: 10, showHidden: true })).not.toContain("hunter");
    });
  });
}

describe("SQLite", () => {
  test("it is 3.51.3 or later, before which two writers of one file could lose commits", async () => {
    const [{ version }] = await runSql(":memory:", "select sqlite_version() as version");
    expect(version.localeCompare("3.51.3", "en", { numeric: true })).toBeGreaterThanOrEqual(0);
  });

  test("a write is answered only once the write-ahead log is synced", async () => {
    const url = await scratchDatabase("sqlite");
    const { insert, all } = await withThings(url);
    const synced = [];
    vi.mocked(fdatasync).mockImplementationOnce((descriptor, done) =>
      setTimeout(() => done(null, synced.push(fstatSync(descriptor).ino)), 20),
    );
    await insert({ id: "a" });
    expect(synced).toEqual([statSync(`${url}-wal`).ino]);

    vi.mocked(fdatasync).mockImplementationOnce((_, done) => done(new Error("EIO: i/o error")));
    await expect(insert({ id: "b" })).rejects.toThrow(/EIO/);
    const doubtful = statSync(`${url}-wal`).size;
    await insert({ id: "c" });
    expect(statSync(`${url}-wal`).size).toBeLessThan(doubtful);
    expect((await all()).at(-1).id).toBe("c");
  });

  test("on a disk that is nearly full the file stops growing, and deleting makes room", async () => {
    const { db, insert, all } = await withThings(await scratchDatabase("sqlite"));
    const body = "x".repeat(500_000);
    await insert({ id: "old", body });
    vi.mocked(statfsSync).mockReturnValue({ bsize: 4096, blocks: 1e6, bavail: 1000 });
    await expect(insert({ id: "refused", body })).rejects.toMatchObject({ code: "SQLITE_FULL" });
    await db.deleteFrom("things").execute();
    await insert({ id: "reusing", body });
    vi.mocked(statfsSync).mockReset();
    await insert({ id: "with room", body });
    expect((await all()).map(({ id }) => id)).toEqual(["reusing", "with room"]);
  });

  test("a value of another type is converted or refused", async () => {
    const { db, sql, insert, all } = await withThings(await scratchDatabase("sqlite"));
    await insert({ id: "a", n: true, body: 5 });
    expect(await all()).toMatchObject([{ n: 1, body: "5" }]);
    for (const value of [{}, new Date(), 2n ** 64n]) {
      await expect(sql`select ${value}`.execute(db)).rejects.toThrow(/cannot be stored/);
    }
  });

  test("a write after one that met a lock is committed", async () => {
    const url = await scratchDatabase("sqlite");
    const holder = await withThings(url);
    const impatient = await withThings(url, { timeout: 20 });
    await holder.db.transaction().execute(async () => {
      await expect(impatient.insert({ id: "refused" })).rejects.toMatchObject({ code: "SQLITE_BUSY" });
    });
    await impatient.insert({ id: "kept" });
    expect(await runSql(url, "select id from things")).toEqual([{ id: "kept" }]);
  });

  test("waiting for a lock lets its holder in the same process go on", async () => {
    const url = await scratchDatabase("sqlite");
    const [holder, waiter] = [await withThings(url), await withThings(url)];
    let waiting = Promise.resolve();
    await holder.db.transaction().execute(async (transaction) => {
      waiting = waiter.insert({ id: "second" });
      await sleep(50);
      await transaction.insertInto("things").values({ id: "first" }).execute();
    });
    await waiting;
    expect(await waiter.all()).toMatchObject([{ id: "first" }, { id: "second" }]);
  });

  test("a full disk is reported as such, and writing goes on when there is room", async () => {
    const { db, sql, insert, all } = await withThings(await scratchDatabase("sqlite"));
    await sql`pragma max_page_count = 20`.execute(db);
    await expect(insert({ id: "a", body: "x".repeat(500_000) })).rejects.toMatchObject({
      code: "SQLITE_FULL",
    });
    await insert({ id: "b", body: "x" });
    expect(await all()).toMatchObject([{ id: "b" }]);
  });

  test("a file that is no database is refused and left alone", async () => {
    const content = "These are somebody's notes.\n".repeat(100);
    const folder = scratch({ "notes.txt": content });
    await expect(connect(join(folder, "notes.txt"))).rejects.toThrow(/notes.txt: file is not a database/);
    await expect(connect(folder)).rejects.toThrow(/is a folder/);
    expect(readFileSync(join(folder, "notes.txt"), "utf8")).toBe(content);
  });
});

describe("URLs", () => {
  test.each([
    ["weir.db", "sqlite", "weir.db"],
    ["C:\\rules\\me@home.db", "sqlite", "C:\\rules\\me@home.db"],
    ["sqlite:///var/weir.db", "sqlite", "/var/weir.db"],
    ["file:///var/my%20weir.db", "sqlite", "/var/my weir.db"],
    ["postgresql://me:p%40ss@host:1/db?sslmode=require", "postgres", "postgresql://me@host:1/db"],
    ["postgres://me:pass@/db?host=/run/postgresql", "postgres", "postgres://me@localhost/db"],
    [" mariadb://me:p@ss@host/db\n", "mysql", "mariadb://me@host/db"],
  ])("%j", (url, dialect, label) => {
    expect(locate(url)).toMatchObject({ dialect, label });
  });

  test.each([
    "",
    "postgres://me:hunter/2@host/db",
    "postgres://me:12/hunter@host/db",
    "postgres://me:12#hunter@host/db",
    "postgres://me:12?hunter@host/db",
    "mysql://me:hunter%zz@host/db",
    "postgres:/me:hunter@host/db",
    "postgre://me:hunter@host/db",
    "jdbc:mysql://host/db?password=hunter",
    "me:hunter@host/db",
    "host=db password=hunter",
    "db.example.com/weir?sslmode=require",
  ])("%j is refused without being quoted", (url) => {
    expect(() => locate(url)).toThrow(/^(?!.*hunter).*URL/);
  });
});
