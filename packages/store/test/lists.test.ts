import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALL_DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { deleteRow, insertRow, open, recordStore, rule, updateRow } from "./support/rules.ts";

const addresses = (count, first = 0) => Array.from({ length: count }, (_, at) => `address-${first + at}`);
const LONG = { id: "blocked", list: addresses(3000) };
const READER = rule("reader", "ip in list('blocked')");

async function storedBytes(url) {
  const sizes = ["length(data) as n from weir_list_items", "length(document) from weir_rule_history"];
  const [{ bytes }] = await runSql(
    url,
    `select sum(n) as bytes from (select ${sizes.join(" union all select ")}) sizes`,
  );
  return Number(bytes);
}

for (const { dialect, skip } of ALL_DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    test("a small change of a long list stores, and hands over, only what it changes", async () => {
      const url = await scratchDatabase(dialect);
      const store = await open(url);
      const list = [...addresses(60_000), "金\u0000\ud800", 7, true];
      expect(await store.put({ id: "blocked", list })).toMatchObject({
        items: 60_003,
        added: 60_003,
        removed: 0,
      });
      const other = await open(url);
      const [sparing, plain] = [await recordStore(other, { listChanges: true }), await recordStore(other)];
      const before = await storedBytes(url);

      const change = { add: ["new", "address-1", "7"], remove: ["address-0", "absent", "true"] };
      expect(await store.changeList("blocked", change, { author: "ada" })).toMatchObject({
        version: 2,
        added: 1,
        removed: 1,
      });
      const pushed = ["first", ...list.slice(1), "new"];
      expect((await store.put({ id: "blocked", list: pushed })).differences).toEqual([
        { path: "/list/-", after: "first" },
      ]);
      expect((await store.put({ id: "blocked", list: pushed.toReversed() })).outcome).toBe("unchanged");
      await store.changeList("blocked", { remove: ["7", "new"] });
      await store.rollback("blocked", 3);
      expect((await storedBytes(url)) - before).toBeLessThan(2000);

      await sparing.look();
      expect(sparing.batches.slice(1)).toMatchObject([
        { set: [], lists: [{ id: "blocked", add: ["first", "new"], remove: ["address-0"] }] },
      ]);
      expect(new Set((await plain.look())[0].list).size).toBe(pushed.length);
      expect((await other.get("blocked")).document.list.toSorted().join()).toBe(pushed.toSorted().join());
      expect(await other.history("blocked")).toMatchObject([
        { version: 5, added: 2, removed: 0, document: { list: { items: 60_004 } } },
        { version: 4, added: 0, removed: 2 },
        { version: 3, added: 1 },
        { version: 2, author: "ada", differences: [{ before: "address-0" }, { after: "new" }] },
        { version: 1, action: "created", items: 60_003 },
      ]);
    });

    test("plain SQL can write a list, and edit the rest of a long one", async () => {
      const url = await scratchDatabase(dialect);
      const store = await open(url);
      await runSql(url, insertRow("blocked", { list: LONG.list }));
      expect((await store.get("blocked", { abridge: true })).document.list).toEqual({ items: 3000 });
      await store.changeList("blocked", { add: ["new"] });
      const { document } = await store.get("blocked", { abridge: true });
      await runSql(
        url,
        updateRow("blocked", { ...document, description: "By hand" }),
        insertRow("copy", { list: document.list }),
      );
      expect(await (await open(url)).documents()).toEqual([
        { ...LONG, list: [...LONG.list, "new"], description: "By hand" },
      ]);
      expect(await store.get("copy")).toMatchObject({
        valid: false,
        diagnostics: [{ code: "unknown-list" }],
      });
    });
  });
}

test("through any writes, watchers and readers hold the items that a plain set does", async () => {
  const item = fc.nat(40).map((n) => `item-${n}`);
  const items = fc.uniqueArray(item, { maxLength: 8 });
  const move = fc.oneof(
    { weight: 6, arbitrary: fc.record({ add: items, remove: items }) },
    { weight: 2, arbitrary: fc.record({ list: items, long: fc.boolean() }) },
    { weight: 1, arbitrary: fc.record({ back: fc.nat() }) },
  );
  // Few items, but long ones, so that the changes soon outweigh the list and it is written whole again.
  const padding = addresses(400).map((text) => text.repeat(5));
  const property = fc.asyncProperty(
    fc.array(fc.tuple(move, fc.boolean()), { minLength: 25, maxLength: 40 }),
    async (moves) => {
      const url = await scratchDatabase("sqlite");
      const [store, other] = [await open(url), await open(url)];
      await store.put({ id: "l", list: padding });
      const versions = new Map([[1, new Set(padding)]]);
      let expected = new Set(padding);
      let watched = new Set();
      const { watcher } = await recordStore(other, {
        listChanges: true,
        onChange({ set, lists = [] }) {
          for (const { list } of set) watched = new Set(list);
          for (const { add, remove } of lists)
            watched = new Set([...watched].filter((it) => !remove.includes(it)).concat(add));
        },
      });
      for (const [{ add, remove, list, long, back }, look] of moves) {
        const target = back === undefined ? 0 : 1 + (back % versions.size);
        if (add) expected = new Set([...expected].filter((it) => !remove.includes(it)).concat(add));
        else expected = list ? new Set([...list, ...(long ? padding : [])]) : versions.get(target);
        const written = await (add
          ? store.changeList("l", { add, remove })
          : list
            ? store.put({ id: "l", list: [...expected] })
            : store.rollback("l", target));
        versions.set(written.version, expected);
        expect(written.items).toBe(expected.size);
        if (!look) continue;
        await watcher.refresh();
        const sorted = (all) => [...all].sort().join();
        expect(sorted(watched)).toBe(sorted(expected));
        expect(sorted((await other.listItems("l")).items)).toBe(sorted(expected));
      }
      await Promise.all([store.close(), other.close()]);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 8 });
});

test("a host that runs a long list already is not handed it again", async () => {
  const store = await open(await scratchDatabase("sqlite"));
  await store.put(LONG);
  expect((await recordStore(store, { current: [LONG] })).batches).toEqual([]);
  const behind = await recordStore(store, {
    current: [{ ...LONG, list: addresses(3000, 1) }],
    listChanges: true,
  });
  expect(behind.batches[0].lists).toEqual([{ id: "blocked", add: ["address-0"], remove: ["address-3000"] }]);
});

test("an abridged list is put back with its items, and they are searched page by page", async () => {
  const store = await open(await scratchDatabase("sqlite"));
  await store.put(LONG);
  const { document } = await store.get("blocked", { abridge: true });
  expect(await store.put({ ...document, description: "Bad" })).toMatchObject({
    items: 3000,
    differences: [{ path: "/description", after: "Bad" }],
  });
  await expect(store.put({ ...document, id: "other" })).rejects.toThrow(/no such items/);
  expect(await store.listItems("blocked", { search: "SS-299", offset: 1, limit: 2 })).toEqual({
    items: ["address-2990", "address-2991"],
    matching: 11,
    total: 3000,
    version: 2,
  });
});

test("a change of items is refused past the limit, with a wrong item, and of what is no list", async () => {
  const store = await open(await scratchDatabase("sqlite"), { limits: { listItems: 3001 } });
  await store.push([LONG, rule("r")]);
  const refusal = (...call) => store.changeList(...call).catch((error) => error);
  expect((await refusal("blocked", { add: ["a", "b"] })).diagnostics).toMatchObject([
    { code: "list-too-large" },
  ]);
  expect((await refusal("blocked", { remove: ["a", null] })).diagnostics).toMatchObject([
    { path: "/remove/1" },
  ]);
  expect((await refusal("blocked", { add: [Number.NaN] })).name).toBe("InvalidRulesError");
  expect((await refusal("blocked", { add: ["a"] }, { expectedVersion: 9 })).name).toBe(
    "VersionConflictError",
  );
  expect((await refusal("r", { add: ["a"] })).message).toBe('"r" is a rule, not a list.');
  expect((await refusal("none", { add: ["a"] })).message).toBe('There is no list "none".');
  expect(await store.changeList("blocked", { add: ["a", "b"], remove: ["address-0"] })).toMatchObject({
    version: 2,
    items: 3001,
  });
});

test("what is read can be neither removed nor turned into something else", async () => {
  const store = await open(await scratchDatabase("sqlite"));
  const bad = { id: "bad", condition: "ip in list('blocked')" };
  await expect(store.put(READER)).rejects.toMatchObject({ diagnostics: [{ code: "unknown-list" }] });
  await store.push([READER, bad, LONG, rule("user", "condition('bad')")]);
  await expect(store.remove("blocked")).rejects.toMatchObject({
    name: "RuleInUseError",
    readers: ["bad", "reader"],
  });
  await expect(store.push([rule("user", "condition('bad')")], { prune: true })).rejects.toThrow(
    /condition "bad" cannot be removed/,
  );
  await expect(store.put(rule("blocked"))).rejects.toThrow(/is a rule, not a list/);
  await expect(store.put({ id: "bad", condition: "condition('bad')" })).rejects.toThrow(/cannot read itself/);
  expect(await store.get("bad")).toMatchObject({ kind: "condition", readers: ["user"] });
  expect(await store.push([], { prune: true })).toHaveLength(4);
  await store.rollback("blocked", 1);
  expect(await store.documents()).toEqual([LONG]);
});

test("a list that plain SQL deletes runs on for its readers, and for no new one", async () => {
  const url = await scratchDatabase("sqlite");
  const store = await open(url);
  await store.push([LONG, READER]);
  const { look, invalid } = await recordStore(store);
  await runSql(url, deleteRow("blocked"));
  expect(await look()).toEqual([LONG, READER]);
  expect(invalid[0].message).toMatch(/Version 1 runs on.*"blocked" is gone, but "reader" reads it/s);
  expect(await (await open(url)).documents()).toEqual([LONG, READER]);
  await expect(store.put({ ...READER, id: "second" })).rejects.toThrow(/no list "blocked"/);
  await store.put(rule("unrelated"));
  await store.remove("reader");
  expect(await look()).toEqual([rule("unrelated")]);
});

test("of a circle of conditions written by SQL, the row that closed it falls back", async () => {
  const url = await scratchDatabase("sqlite");
  const store = await open(url);
  const good = [
    { id: "a", condition: "x > 1" },
    { id: "b", condition: "condition('a')" },
  ];
  await store.push(good);
  await runSql(url, updateRow("a", { condition: "condition('b')" }));
  expect(await store.documents()).toEqual(good);
  expect(await store.list()).toMatchObject([
    { valid: false, diagnostics: [{ code: "condition-cycle" }] },
    { valid: true },
  ]);
});

test("several rules are enabled or disabled in one batch, or none is", async () => {
  const store = await open(await scratchDatabase("sqlite"));
  await store.push([rule("a"), rule("b", "true", { enabled: false }), rule("c"), LONG]);
  const { batches, look } = await recordStore(store);
  await expect(store.setEnabled(["a", "blocked"], false)).rejects.toThrow(/is a list, not a rule/);
  const outcomes = (await store.setEnabled(["a", "b", "c", "a"], false)).map(({ outcome }) => outcome);
  expect(outcomes).toEqual(["updated", "unchanged", "updated"]);
  await look();
  expect(batches.slice(1)).toMatchObject([
    {
      set: [
        { id: "a", enabled: false },
        { id: "c", enabled: false },
      ],
    },
  ]);
  await store.setEnabled(["a"], true);
  expect((await store.get("a")).document).toEqual(rule("a"));
});
