import { describe, expect, test, vi } from "vitest";
import { DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { connect, openStoreOn } from "../src/index.ts";
import { proxyFor } from "./support/proxy.ts";
import { closing, insertRow, open, PATIENTLY, recordStore, rule, updateRow } from "./support/rules.ts";

const summary = ({ set, remove, drain }) => [set.map(({ id }) => id).join(), remove.join(), drain];

for (const { dialect, skip } of DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    async function twoStores() {
      const url = await scratchDatabase(dialect);
      return { url, writer: await open(url), reader: await open(url) };
    }

    test("a push is one batch, and each change keeps its own drain", async () => {
      const { writer, reader } = await twoStores();
      await writer.push([rule("a"), rule("b")], { drain: true });
      const { batches, look } = await recordStore(reader);
      await writer.push([rule("a", "x > 1"), rule("c")], { prune: true, drain: true });
      await writer.put(rule("c", "x > 2"));
      await writer.remove("a", { drain: true });
      await look();
      await look();
      expect(batches.map(summary)).toEqual([
        ["a,b", "", false],
        ["a,c", "b", true],
        ["c", "", false],
        ["", "a", true],
      ]);
      expect(batches[1]).toMatchObject({ revision: 2, versions: [2, 1] });
    });

    test("a host that comes back gets what it missed, with its drain", async () => {
      const { writer, reader } = await twoStores();
      await writer.push([rule("a"), rule("b")]);
      const [{ set: current, revision: after }] = (await recordStore(reader)).batches;
      await writer.put(rule("a", "x > 1"), { drain: true });
      await writer.remove("b");
      expect((await recordStore(reader, { current, after })).batches.map(summary)).toEqual([
        ["a", "", true],
        ["", "b", false],
      ]);
      expect((await recordStore(reader, { current })).batches.map(summary)).toEqual([["a", "b", false]]);
    });

    test("a batch that the host fails comes again", async () => {
      const { writer, reader } = await twoStores();
      const onChange = vi.fn().mockRejectedValueOnce(new Error("disk full"));
      const onRecover = vi.fn();
      const { watcher, errors } = await recordStore(reader, { onChange, onRecover });
      await writer.put(rule("a"));
      await expect(watcher.refresh()).rejects.toThrow("disk full");
      await watcher.refresh();
      expect(onChange.mock.calls.map(([{ set }]) => set)).toEqual([[rule("a")], [rule("a")]]);
      expect([errors.length, onRecover.mock.calls.length, watcher.error]).toEqual([1, 1, undefined]);
    });

    test("nothing is handed over once the store is closed", async () => {
      const { writer, reader } = await twoStores();
      const { look, errors } = await recordStore(reader);
      await reader.close();
      await writer.put(rule("a"));
      expect([await look(), errors]).toEqual([[], []]);
      await expect(reader.list()).rejects.toThrow("closed");
    });

    test("amid writers of both kinds, a watcher ends with what the table holds", async () => {
      const { url, writer, reader } = await twoStores();
      const ids = ["a", "b", "c"];
      await writer.push(ids.map((id) => rule(id)));
      const { look, errors } = await recordStore(reader, { interval: 1 });
      const rounds = [...Array(12).keys()];
      const throughWeir = async (store, base) => {
        for (const n of rounds) await store.put(rule(ids[n % 3], `x > ${base + n}`));
      };
      const bySql = (base) =>
        runSql(url, ...rounds.map((n) => updateRow(ids[n % 3], rule(ids[n % 3], `x > ${base + n}`))));
      await Promise.all([
        throughWeir(writer, 100),
        throughWeir(await open(url), 200),
        bySql(300),
        bySql(400),
      ]);

      const rows = await runSql(url, "select document from weir_rules order by id");
      expect(await look()).toEqual(rows.map(({ document }) => JSON.parse(document)));
      expect(errors).toEqual([]);
      const history = await writer.history("a");
      expect(history.map(({ version }) => history.length + 1 - version)).toEqual(
        history.map((_, index) => index + 1),
      );
      expect(history.filter(({ origin }) => origin === "weir")).toHaveLength(9);
    });

    test("a database that was put back to an earlier state is followed", async () => {
      const { url, writer, reader } = await twoStores();
      await writer.put(rule("lost"));
      const { look } = await recordStore(reader);
      const tables = ["weir_rules", "weir_rule_history", "weir_rule_latest"];
      await runSql(
        url,
        ...tables.map((table) => `delete from ${table}`),
        "update weir_rule_clock set revision = 0, time = 0",
      );
      await writer.put(rule("a"));
      await writer.put(rule("b"));
      expect(await look()).toEqual([rule("a"), rule("b")]);
    });

    test("watching 10,000 unchanged rules fetches no document", async () => {
      const url = await scratchDatabase(dialect);
      const database = closing(await connect(url));
      let fetched = 0;
      const counting = {
        transformQuery: ({ node }) => node,
        async transformResult({ result }) {
          fetched += JSON.stringify(result.rows).length;
          return result;
        },
      };
      const store = closing(await openStoreOn({ ...database, db: database.db.withPlugin(counting) }));
      await store.push(Array.from({ length: 10_000 }, (_, n) => rule(`rule-${n}`, `x == ${n}`)));
      const { watcher, batches } = await recordStore(store);
      expect([batches[0].set.length, fetched > 1_000_000]).toEqual([10_000, true]);

      fetched = 0;
      await watcher.refresh();
      expect(fetched).toBeLessThan(100);
      await runSql(url, updateRow("rule-7", rule("rule-7", "x == 8")));
      await watcher.refresh();
      expect(batches.slice(1).map(summary)).toEqual([["rule-7", "", false]]);
      expect(fetched).toBeLessThan(2_000);
    });

    test.skipIf(dialect === "sqlite")("the watcher outlives the database, and catches up", async () => {
      const url = await scratchDatabase(dialect);
      const proxy = await proxyFor(url);
      const store = await open(proxy.url);
      await store.put(rule("a"));
      const { watcher, running, errors } = await recordStore(store, { interval: 10 });
      proxy.cut();
      await expect.poll(() => errors.length, PATIENTLY).toBeGreaterThan(0);
      await runSql(url, insertRow("b", rule("b")));
      expect([...running.keys()]).toEqual(["a"]);
      proxy.state = "up";
      await expect
        .poll(() => [[...running.keys()], watcher.error], PATIENTLY)
        .toEqual([["a", "b"], undefined]);
    });
  });
}
