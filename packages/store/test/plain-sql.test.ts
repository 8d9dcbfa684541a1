import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ALL_DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { connect, DatabaseError, VersionConflictError } from "../src/index.ts";
import { closing, deleteRow, insertRow, open, recordStore, rule, updateRow } from "./support/rules.ts";

/** Runs `meanwhile` while another program's transaction has run `statement` and not committed. */
async function uncommitted(url, statement, meanwhile) {
  const { db, sql } = closing(await connect(url));
  await db.transaction().execute(async (transaction) => {
    await statement(sql).execute(transaction);
    await meanwhile();
  });
}

for (const { dialect, skip } of ALL_DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    async function watched(documents = []) {
      const url = await scratchDatabase(dialect);
      const store = await open(url);
      await store.push(documents);
      return { url, store, ...(await recordStore(store)) };
    }
    const afterRestart = async (url) => (await open(url)).documents();

    test("an insert, an update that leaves the version alone and a delete are seen and recorded", async () => {
      const { url, store, look } = await watched();
      await runSql(url, insertRow("r", rule("r")));
      expect(await look()).toEqual([rule("r")]);
      await runSql(url, updateRow("r", rule("r", "kind == A")));
      expect(await look()).toEqual([rule("r", "kind == A")]);
      await expect(store.put(rule("r"), { expectedVersion: 1 })).rejects.toBeInstanceOf(VersionConflictError);
      await runSql(url, dialect === "sqlite" ? "delete from weir_rules" : "truncate table weir_rules");
      expect(await look()).toEqual([]);
      await runSql(url, insertRow("r", rule("r"), 40));
      expect(await look()).toEqual([rule("r")]);
      expect(
        (await store.history("r")).map(({ version, action, origin }) => [version, action, origin]),
      ).toEqual([
        [40, "created", "sql"],
        [3, "removed", "sql"],
        [2, "updated", "sql"],
        [1, "created", "sql"],
      ]);
    });

    test("several watchers record an edit once, and a write does not lose it", async () => {
      const { url, store } = await watched([rule("r")]);
      const others = await Promise.all([1, 2, 3].map(async () => recordStore(await open(url))));
      await runSql(url, updateRow("r", rule("r", "x > 1")));
      expect(await Promise.all(others.map(({ look }) => look()))).toEqual(
        Array(3).fill([rule("r", "x > 1")]),
      );
      await runSql(url, updateRow("r", rule("r", "x > 2")));
      await store.put(rule("r", "x > 3"));
      const conditions = (await store.history("r")).map(({ document }) => document.pattern[0].where);
      expect(conditions).toEqual(["x > 3", "x > 2", "x > 1", "kind == a"]);
    });

    test("a document may leave out its id, and have a byte-order mark or other spacing", async () => {
      const { url, look, batches } = await watched([rule("same")]);
      const spaced = JSON.stringify(rule("same"), null, 2);
      await runSql(
        url,
        insertRow("bare", `\uFEFF${JSON.stringify(rule(undefined))}`),
        updateRow("same", spaced),
      );
      expect(await look()).toEqual([rule("bare"), rule("same")]);
      expect(batches.at(-1).set).toEqual([rule("bare")]);
    });

    test("an invalid row is reported once, and its last good version runs on, also after a restart", async () => {
      const { url, store, look, invalid } = await watched([rule("r")]);
      await runSql(url, updateRow("r", rule("r", "x > 1")));
      await look();
      const faults = [
        ["{ not json", "not-json"],
        ["", "not-json"],
        [`${"[".repeat(100_000)}${"]".repeat(100_000)}`, "not-json"],
        ["null", expect.any(String)],
        [rule("r", "x >"), expect.any(String)],
        [rule("other"), "id-mismatch"],
        [rule("r", "true", { from: "missing" }), "unknown-from"],
        [
          rule("r", "false", {
            tests: [{ name: "t", events: [{ timestamp: 1 }], matches: [{ first: [0] }] }],
          }),
          "test-failed",
        ],
      ];
      for (const [index, [document, code]] of faults.entries()) {
        await runSql(url, updateRow("r", document));
        expect(await look()).toEqual([rule("r", "x > 1")]);
        await store
          .put(rule("r2", `x > ${index}`))
          .then(look)
          .then(() => store.remove("r2"));
        expect(invalid.splice(0)).toMatchObject([{ id: "r", version: index + 3, diagnostics: [{ code }] }]);
      }
      expect(await afterRestart(url)).toEqual([rule("r", "x > 1")]);
      expect(await store.get("r")).toMatchObject({ version: 10, valid: false, running: { version: 2 } });
      expect(await store.history("r")).toHaveLength(10);
      await expect(store.rollback("r", 3)).rejects.toThrow(/not JSON/);
      await store.rollback("r", 1);
      expect(await look()).toEqual([rule("r")]);
    });

    test("an invalid row holds up no other, and brings back no removed rule", async () => {
      const { url, store, look, invalid } = await watched([rule("r")]);
      await store.remove("r");
      await runSql(url, insertRow("r", "{}"), insertRow("s", rule("s")));
      expect(await look()).toEqual([rule("s")]);
      expect(invalid[0].message).toMatch(/^Rule "r" is invalid at version 3\. It does not run\./);
      expect(await store.list()).toMatchObject([
        { id: "r", valid: false, running: null },
        { id: "s", valid: true },
      ]);
    });

    test("a rule waits for its source, and stops while that is deleted", async () => {
      const reader = rule("reader", "true", { from: "source" });
      const { url, look, invalid } = await watched([rule("reader")]);
      await runSql(url, updateRow("reader", reader));
      expect(await look()).toEqual([rule("reader")]);
      await runSql(url, insertRow("source", rule("source")));
      expect(await look()).toEqual([reader, rule("source")]);

      await runSql(url, updateRow("source", rule("source", "true", { from: "reader" })));
      expect(await look()).toEqual([reader, rule("source")]);
      expect(invalid.at(-1)).toMatchObject({ id: "source", diagnostics: [{ code: "from-cycle" }] });
      expect(await afterRestart(url)).toEqual([reader, rule("source")]);

      await runSql(url, deleteRow("source"));
      expect(await look()).toEqual([]);
      expect(invalid.at(-1)).toMatchObject({ id: "reader", diagnostics: [{ code: "unknown-from" }] });
      expect(await afterRestart(url)).toEqual([]);
    });

    test("a process that lacks a function does not spoil the rule for one that has it", async () => {
      const { url, look } = await watched();
      await runSql(url, insertRow("r", rule("r", "risky(x)")));
      expect(await look()).toEqual([]);
      const equipped = await open(url, { functions: { risky: () => true } });
      expect(await equipped.documents()).toEqual([rule("r", "risky(x)")]);
    });

    test("a table that was made and filled before Weir came is taken over", async () => {
      const url = await scratchDatabase(dialect);
      await runSql(
        url,
        "create table weir_rules (id varchar(100) primary key, version integer, document text)",
        insertRow("r", rule("r"), 7),
      );
      const store = await open(url);
      const { look } = await recordStore(store);
      await runSql(url, updateRow("r", rule("r", "kind == A")));
      expect(await look()).toEqual([rule("r", "kind == A")]);
      expect(await store.put(rule("r"))).toMatchObject({ version: 9 });
    });

    test("a transaction is seen when it commits, even after a later one", async () => {
      const { url, look } = await watched([rule("a"), rule("b")]);
      const b = dialect === "sqlite" ? rule("b") : rule("b", "x > 2");
      await uncommitted(url, updateRow("a", rule("a", "x > 1")), async () => {
        if (dialect !== "sqlite") await runSql(url, updateRow("b", b));
        expect(await look()).toEqual([rule("a"), b]);
      });
      expect(await look()).toEqual([rule("a", "x > 1"), b]);
    });

    test.each([
      ["update", updateRow("r", rule("r", "x > 1")), "r", 1],
      ["insert", insertRow("new", rule("new", "x > 1")), "new", 0],
    ])(
      "a write does not overwrite an %s that commits while it waits",
      async (_, statement, id, expectedVersion) => {
        const { url, store } = await watched([rule("r")]);
        let outcome = Promise.resolve();
        await uncommitted(url, statement, async () => {
          outcome = store.put(rule(id, "x > 2"), { expectedVersion }).catch((error) => error);
          await sleep(100);
        });
        expect(await outcome).toBeInstanceOf(VersionConflictError);
        expect((await store.get(id)).document).toEqual(rule(id, "x > 1"));
      },
    );

    test.skipIf(dialect === "sqlite")("a write that gives up on a locked row holds up no other", async () => {
      const { url, store } = await watched([rule("r")]);
      const impatient = await open(url, { timeout: 1_500 });
      await uncommitted(url, updateRow("r", rule("r", "x > 1")), async () => {
        await expect(impatient.put(rule("r", "x > 2"))).rejects.toBeInstanceOf(DatabaseError);
        expect(await store.put(rule("other"))).toMatchObject({ outcome: "created" });
      });
    });

    test.runIf(dialect === "sqlite")(
      "bytes, NUL and text where a number belongs are recorded once",
      async () => {
        const { url, store, look, invalid } = await watched();
        const bytes = (id, encoding) =>
          Buffer.from(JSON.stringify(rule(id, "city == 'Köln'")), encoding).toString("hex");
        await runSql(
          url,
          `insert into weir_rules values ('blob', 'one', x'${bytes("blob", "utf8")}')`,
          `insert into weir_rules values ('latin', 1e30, cast(x'${bytes("latin", "latin1")}' as text))`,
          `insert into weir_rules values ('nul', 1.5, '{}' || char(0) || 'x'), (cast(x'ff' as text), 1, '{}')`,
        );
        expect(await look()).toEqual([rule("blob", "city == 'Köln'")]);
        expect(invalid.find(({ id }) => id === "latin").diagnostics).toMatchObject([{ code: "not-utf8" }]);
        await runSql(url, "update weir_rules set version = version");
        expect((await store.list()).map(({ version }) => version)).toEqual([1, 1, 1, 1]);
      },
    );

    test.runIf(dialect === "sqlite")("edits are seen after a tool has dropped the triggers", async () => {
      const { url, look } = await watched([rule("r")]);
      await runSql(url, "drop trigger weir_rules_update", updateRow("r", rule("r", "x > 1")));
      expect(await look()).toEqual([rule("r", "x > 1")]);
    });
  });
}
