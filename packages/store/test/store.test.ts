import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import {
  FailedTestsError,
  InvalidRulesError,
  NewerDatabaseError,
  openStore,
  RuleInUseError,
  RuleNotFoundError,
  VersionConflictError,
} from "../src/index.ts";
import { open, rule, storedIds } from "./support/rules.ts";

const tested = (matches) =>
  rule("r", "kind == a", { tests: [{ name: "one", events: [{ kind: "a", timestamp: 1 }], matches }] });

for (const { dialect, skip } of ALL_DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    async function fresh(options) {
      const url = await scratchDatabase(dialect);
      return { url, store: await open(url, options) };
    }

    test("keeps every version with its time, author, note and differences", async () => {
      const { url, store } = await fresh();
      const began = Date.now();
      expect(await store.put(rule("r"), { author: "ci", note: "first" })).toMatchObject({
        version: 1,
        outcome: "created",
      });
      expect(await store.put(rule("r"))).toMatchObject({ version: 1, outcome: "unchanged" });
      await store.put(rule("r", "kind == b"), { author: "金", note: "it's \\ \0", drain: true });
      expect(await store.rollback("r", 1)).toMatchObject({ version: 3, outcome: "updated" });
      await store.remove("r", { note: "gone" });
      expect(await store.get("r")).toBeUndefined();
      expect(await store.rollback("r", 2)).toMatchObject({ version: 5, outcome: "created" });

      const history = await (await open(url)).history("r");
      const where = (before, after) => [{ path: "/pattern/0/where", before, after }];
      expect(history).toMatchObject([
        {
          version: 5,
          action: "created",
          document: rule("r", "kind == b"),
          note: "Rolled back to version 2.",
        },
        { version: 4, action: "removed", document: null, note: "gone" },
        { version: 3, action: "updated", differences: where("kind == b", "kind == a") },
        {
          version: 2,
          author: "金",
          note: "it's \\ \uFFFD",
          drain: true,
          differences: where("kind == a", "kind == b"),
        },
        { version: 1, action: "created", author: "ci", note: "first", drain: false, origin: "weir" },
      ]);
      for (const { time } of history) expect(time >= began && time <= Date.now()).toBe(true);
      expect(await store.history("r", { limit: 3 })).toEqual(history.slice(0, 3));
      expect(await runSql(url, "select * from weir_rules")).toEqual([
        { id: "r", version: 5, document: JSON.stringify(rule("r", "kind == b")) },
      ]);
    });

    test("refuses a rule that is invalid, is not JSON or fails its tests", async () => {
      const { url, store } = await fresh();
      for (const document of [
        rule("r", "kind =="),
        null,
        undefined,
        rule("r", "true", { meta: { n: Number.NaN } }),
      ]) {
        await expect(store.put(document)).rejects.toBeInstanceOf(InvalidRulesError);
      }
      const failure = await store.put(tested([])).catch((error) => error);
      expect(failure).toBeInstanceOf(FailedTestsError);
      expect(failure.diagnostics).toMatchObject([{ code: "test-failed", rule: "r", path: "/tests/0" }]);
      expect(failure.message).toContain('expected nothing and got {"first":[0]}');
      expect(await storedIds(url)).toEqual([]);
      expect(await store.put(tested([{ first: [0] }]))).toMatchObject({ version: 1 });
    });

    test("names what is not there", async () => {
      const { store } = await fresh();
      await store.put(rule("r"));
      await store.remove("r");
      for (const id of ["r", "never", "nul\0"])
        await expect(store.remove(id)).rejects.toBeInstanceOf(RuleNotFoundError);
      for (const version of [2, 9, 1.5])
        await expect(store.rollback("r", version)).rejects.toBeInstanceOf(RuleNotFoundError);
      expect(await store.history("nul\0")).toEqual([]);
    });

    test("of editors who expect the same version, one wins", async () => {
      const url = await scratchDatabase(dialect);
      const stores = await Promise.all([1, 2, 3, 4].map(() => open(url)));
      for (const expectedVersion of [0, 1]) {
        const outcomes = await Promise.allSettled(
          stores.map((store, n) =>
            store.put(rule("r", `n == ${n} + ${expectedVersion}`), { expectedVersion }),
          ),
        );
        const refusals = outcomes.flatMap(({ reason }) => reason ?? []);
        expect(refusals).toEqual(
          Array(3).fill(new VersionConflictError("r", expectedVersion, expectedVersion + 1)),
        );
      }
      await expect(stores[0].remove("r", { expectedVersion: 1 })).rejects.toMatchObject({ actual: 2 });
      await expect(stores[0].rollback("r", 1, { expectedVersion: 1 })).rejects.toMatchObject({ actual: 2 });
    });

    test("a push is all or nothing, can be tried dry, and prunes", async () => {
      const { url, store } = await fresh();
      await store.push([rule("a"), rule("b"), rule("c")]);
      for (const bad of [rule("e", "x =="), rule("d"), rule("e", "true", { from: "missing" }), tested([])]) {
        await expect(store.push([rule("d"), bad], { prune: true })).rejects.toBeInstanceOf(InvalidRulesError);
      }
      const next = [rule("a"), rule("b", "x > 1"), rule("d")];
      const tried = await store.push(next, { prune: true, dryRun: true });
      expect(tried.map(({ id, outcome }) => `${id} ${outcome}`)).toEqual([
        "a unchanged",
        "b updated",
        "d created",
        "c removed",
      ]);
      expect(await storedIds(url)).toEqual(["a", "b", "c"]);
      expect(await store.push(next, { prune: true })).toEqual(tried);
      expect(await store.documents()).toEqual(next);
    });

    test("a push that the database fails halfway leaves nothing", async () => {
      const { url, store } = await fresh();
      await store.put(rule("a"));
      await runSql(url, "alter table weir_rule_latest rename column note to hidden");
      await expect(store.push([rule("a", "x > 1"), rule("b")])).rejects.toThrow(/note/);
      await runSql(url, "alter table weir_rule_latest rename column hidden to note");
      expect(await store.documents()).toEqual([rule("a")]);
      expect(await store.history("a")).toHaveLength(1);
    });

    test("a rule that another reads cannot be removed, and none can close a cycle", async () => {
      const { url, store } = await fresh({ functions: { risky: () => true } });
      const reader = rule("reader", "risky(x)", { from: "source" });
      await store.push([reader, rule("source")]);
      await expect(store.remove("source")).rejects.toEqual(new RuleInUseError("source", ["reader"]));
      await expect(store.push([reader], { prune: true })).rejects.toBeInstanceOf(RuleInUseError);
      await expect(store.put(rule("source", "true", { from: "reader" }))).rejects.toThrow(/circle/);

      const withoutFunctions = await open(url);
      await expect(withoutFunctions.remove("source")).rejects.toBeInstanceOf(RuleInUseError);
      expect(await store.push([], { prune: true })).toHaveLength(2);
    });

    test("any id and any text come back exactly", async () => {
      const { url, store } = await fresh();
      const meta = JSON.parse('{"z":1,"__proto__":{"a":"\\u0000 \\ud800 \\ufffd \\\\ \' ?"},"a":1e21}');
      const ids = ["'; drop table weir_rules; --", "A", "__proto__", "a", "a ", "😀".repeat(200)];
      const documents = ids.map((id) => rule(id, "true", { meta, description: "é".repeat(40_000) }));
      await store.push(documents);
      expect(JSON.stringify(await (await open(url)).documents())).toBe(JSON.stringify(documents));
    });

    test("changing a document that was read changes nothing until it is written", async () => {
      const { store } = await fresh();
      await store.put(rule("r"));
      const { document } = await store.get("r");
      document.description = "edited";
      expect((await store.get("r")).document).toEqual(rule("r"));
      expect(await store.put(document)).toMatchObject({ outcome: "updated" });
    });

    test("a database from a newer Weir is refused, untouched", async () => {
      const url = await scratchDatabase(dialect);
      await runSql(
        url,
        "create table weir_migrations (component varchar(20), version integer)",
        "insert into weir_migrations values ('rules', 999)",
      );
      const bytes = () => (dialect === "sqlite" ? readFileSync(url) : undefined);
      const before = bytes();
      await expect(openStore(url)).rejects.toBeInstanceOf(NewerDatabaseError);
      expect(bytes()).toEqual(before);
      await expect(storedIds(url)).rejects.toThrow(/_rules/);
    });
  });
}
