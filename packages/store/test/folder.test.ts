import { mkdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../test/support/weir.ts";
import { watchFolder } from "../src/index.ts";
import { record, rule } from "./support/rules.ts";

async function watched(files, options, pattern = "") {
  const root = scratch(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [`rules/${name}`, content])),
  );
  const path = (name = "") => join(root, "rules", name);
  const write = (name, content) =>
    writeFileSync(path(name), typeof content === "string" ? content : JSON.stringify(content));
  return { path, write, ...(await record((all) => watchFolder(path(pattern), all), options)) };
}

test("files that come, change and go are handed over, and nothing else", async () => {
  const { path, write, look, batches } = await watched(
    { "a.json": [rule("a"), rule("b")], "c.json": rule("c") },
    { drain: true },
  );
  write("a.json", [rule("a"), rule("b", "x > 1")]);
  mkdirSync(path("deep"));
  write("deep/d.jsonc", `// A comment.\n${JSON.stringify(rule("d"))}`);
  write(".a.json.swp", "editor's own");
  rmSync(path("c.json"));
  await look();
  renameSync(path("a.json"), path("moved.json"));
  await look();
  expect(batches.slice(1)).toEqual([{ set: [rule("b", "x > 1"), rule("d")], remove: ["c"], drain: true }]);
});

test("a change that keeps the size and the time is seen", async () => {
  const { path, write, look } = await watched({ "a.json": JSON.stringify(rule("a")) }, {}, "*.json");
  const { atime, mtime } = statSync(path("a.json"));
  write("a.json", rule("a", "kind == b"));
  utimesSync(path("a.json"), atime, mtime);
  expect(await look()).toEqual([rule("a", "kind == b")]);
});

test.each([
  ["cut short", '{ "id": "a", "pat'],
  ["empty", ""],
  ["invalid", rule("a", "x >")],
  ["without its id", rule(undefined)],
  ["reading an unknown rule", rule("a", "true", { from: "missing" })],
])("a file that is %s is reported once, while its rule runs on and others change", async (_, content) => {
  const { path, write, look, invalid } = await watched({
    "a.json": rule("a"),
    "b.json": rule("b"),
    "c.json": rule("c"),
  });
  write("a.json", content);
  await look();
  write("b.json", rule("b", "x > 1"));
  rmSync(path("c.json"));
  expect(await look()).toEqual([rule("a"), rule("b", "x > 1")]);
  expect(invalid).toMatchObject([{ file: path("a.json"), message: expect.stringContaining("runs on") }]);
  write("a.json", rule("a", "x > 2"));
  expect(await look()).toEqual([rule("a", "x > 2"), rule("b", "x > 1")]);
});

test("a copy that repeats an id changes nothing until one of the two goes", async () => {
  const { path, write, look, invalid } = await watched({ "b.json": rule("r") });
  write("a.json", rule("r", "x > 1"));
  expect(await look()).toEqual([rule("r")]);
  expect(invalid).toMatchObject([{ id: "r", diagnostics: [{ code: "duplicate-id" }] }]);
  rmSync(path("b.json"));
  expect(await look()).toEqual([rule("r", "x > 1")]);
});

test("a cycle is refused, and a rule stops while its source is gone", async () => {
  const reader = rule("reader", "true", { from: "source" });
  const { path, write, look, invalid } = await watched({
    "reader.json": reader,
    "source.json": rule("source"),
  });
  write("source.json", rule("source", "true", { from: "reader" }));
  expect(await look()).toEqual([reader, rule("source")]);
  rmSync(path("source.json"));
  expect(await look()).toEqual([]);
  expect(invalid.map(({ id }) => id)).toEqual(["source", "reader"]);
  write("source.json", rule("source"));
  expect(await look()).toEqual([reader, rule("source")]);
});

test("a file that an editor moves away while saving removes nothing", async () => {
  const { path, write, look, batches } = await watched({ "a.json": rule("a") });
  renameSync(path("a.json"), path("a.json~"));
  setTimeout(() => write("a.json", rule("a")), 10);
  await look();
  expect(batches).toHaveLength(1);
});

test("a ConfigMap's swap of links is followed", async () => {
  const { path, look } = await watched({ "..1/a.json": rule("a"), "..2/a.json": rule("a", "x > 1") });
  symlinkSync("..1", path("..data"));
  symlinkSync("..data/a.json", path("a.json"));
  expect(await look()).toEqual([rule("a")]);
  symlinkSync("..2", path("..next"));
  renameSync(path("..next"), path("..data"));
  expect(await look()).toEqual([rule("a", "x > 1")]);
});

test("a folder that is missing is an error, and removes no rule", async () => {
  const { path, look, running, errors } = await watched({ "a.json": rule("a") });
  renameSync(path(), path("../away"));
  await expect(look()).rejects.toThrow("no file or folder");
  await expect(look()).rejects.toThrow("no file or folder");
  await expect(watchFolder(path(), { onChange() {} })).rejects.toThrow("no file or folder");
  expect([running.size, errors.length]).toEqual([1, 1]);
});

test("the first batch holds only what differs from the host's rules", async () => {
  const { batches } = await watched(
    { "a.json": [rule("a"), rule("b")] },
    { current: [rule("a"), rule("old")] },
  );
  expect(batches).toEqual([{ set: [rule("b")], remove: ["old"], drain: false }]);
});

test("an excluded file is neither read nor reported", async () => {
  const folder = scratch({ "a.json": rule("a"), "state.json": { format: "weir-snapshot" } });
  const exclude = [join(folder, "state.json")];
  const { look, invalid } = await record((all) => watchFolder(folder, all), { exclude });
  expect([await look(), invalid]).toEqual([[rule("a")], []]);
});

test("a list comes and changes like a rule, and stays while a rule reads it", async () => {
  const list = { id: "blocked", list: ["a"] };
  const reader = rule("reader", "ip in list('blocked')");
  const { path, write, look, invalid } = await watched({ "reader.json": reader });
  expect(invalid.splice(0)).toMatchObject([{ id: "reader", diagnostics: [{ code: "unknown-list" }] }]);
  write("list.json", list);
  expect(await look()).toEqual([list, reader]);
  write("list.json", rule("blocked"));
  expect(await look()).toEqual([list, reader]);
  rmSync(path("list.json"));
  expect(await look()).toEqual([list, reader]);
  expect(invalid).toMatchObject([{ id: "blocked", message: expect.stringContaining('"reader" reads it') }]);
  rmSync(path("reader.json"));
  expect(await look()).toEqual([]);
});
