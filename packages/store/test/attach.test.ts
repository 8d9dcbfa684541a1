import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createEngine } from "@weir/engine";
import { describe, expect, test } from "vitest";
import { DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { ROOT, scratch } from "../../../test/support/weir.ts";
import { attachRules, openStore } from "../src/index.ts";
import { closing, insertRow, open, PATIENTLY, pair, rule } from "./support/rules.ts";

const matched = (engine, kind, timestamp) =>
  [...engine.push({ kind, timestamp }), ...engine.advanceTo(timestamp + 1)]
    .map((result) => result.rule)
    .sort();

for (const { dialect, skip } of DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    test("a change goes live by itself, and other rules keep their partial matches", async () => {
      const url = await scratchDatabase(dialect);
      const writer = await open(url);
      await writer.push([pair("untouched"), pair("dropped"), pair("drained")]);
      const engine = createEngine({ rules: [pair("own")] });
      await attachRules(engine, await open(url));
      expect(matched(engine, "a", 10)).toEqual([]);

      await writer.remove("dropped");
      await writer.remove("drained", { drain: true });
      await runSql(url, insertRow("new", rule("new", "kind == b")));
      await expect.poll(() => engine.ruleIds(), PATIENTLY).toContain("new");
      expect(matched(engine, "b", 20)).toEqual(["drained", "new", "own", "untouched"]);
    });
  });
}

test("a rule that the engine refuses is reported, and holds up no other", async () => {
  const store = await open(await scratchDatabase("sqlite"), { functions: { risky: () => true } });
  await store.push([
    rule("a-reader", "true", { from: "source" }),
    rule("exotic", "risky(x)"),
    rule("source"),
  ]);
  const engine = createEngine({});
  const invalid = [];
  await attachRules(engine, store, { onInvalid: ({ id }) => invalid.push(id) });
  expect([engine.ruleIds().sort(), invalid]).toEqual([["a-reader", "source"], ["exotic"]]);
});

test("an engine follows a folder", async () => {
  const folder = scratch({ "rules.json": [pair("untouched"), pair("changed")] });
  const engine = createEngine({});
  const outcomes = [];
  closing(await attachRules(engine, folder, { onApplied: (changes) => outcomes.push(...changes) }));
  matched(engine, "a", 10);
  writeFileSync(
    join(folder, "rules.json"),
    JSON.stringify([pair("untouched"), rule("changed", "kind == c")]),
  );
  await expect
    .poll(() => outcomes.slice(2), PATIENTLY)
    .toMatchObject([{ id: "changed", outcome: "restarted", dropped: 1 }]);
  expect([matched(engine, "b", 20), matched(engine, "c", 30)]).toEqual([["untouched"], ["changed"]]);
});

test("a folder loads no database driver, and SQLite only its own", () => {
  const script = `
    import { createRequire } from "node:module";
    const { openStore, watchFolder } = await import(${JSON.stringify(pathToFileURL(join(ROOT, "dist/store.js")).href)});
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).join().replaceAll("\\\\", "/");
    const drivers = () => ["@photostructure/sqlite", "pg", "mysql2"].filter((name) => loaded().includes("node_modules/" + name + "/"));
    await (await watchFolder(".", { onChange() {} })).close();
    console.log(drivers());
    await (await openStore()).close();
    console.log(drivers());`;
  const cwd = scratch({ "a.json": rule("a"), "main.mjs": script });
  const { stdout, stderr } = spawnSync(process.execPath, ["main.mjs"], {
    cwd,
    encoding: "utf8",
    env: { NO_COLOR: "1" },
  });
  expect(stderr + stdout).toBe("[]\n[ '@photostructure/sqlite' ]\n");
});

test("an argument of the wrong kind is refused with what is wanted", async () => {
  const opening = open(await scratchDatabase("sqlite"));
  await expect(attachRules(createEngine({ rules: [] }), opening)).rejects.toThrow(/openStore resolves to/);
  await expect((await opening).push(pair("one"))).rejects.toThrow(/^push takes an array/);
  await expect(openStore({ url: "weir.db" })).rejects.toThrow(/^openStore takes a file path/);
});

test("an engine follows the items of a stored list", async () => {
  const store = await open(await scratchDatabase("sqlite"));
  const list = Array.from({ length: 3000 }, (_, at) => `kind-${at}`);
  await store.push([{ id: "kinds", list }, rule("r", "kind in list('kinds')")]);
  const engine = createEngine({ rules: [] });
  const watcher = closing(await attachRules(engine, store));
  await store.changeList("kinds", { add: ["new"], remove: ["kind-0"] });
  await watcher.refresh();
  expect(["new", "kind-0", "kind-1"].map((kind, at) => matched(engine, kind, 10 * at))).toEqual([
    ["r"],
    [],
    ["r"],
  ]);
});
