import { symlinkSync, truncateSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../test/support/weir.ts";
import { loadEventSchema, loadFunctions, loadRuleFiles } from "../src/node/index.ts";

const rule = (id, more = {}) => ({ id, pattern: [{ name: "a" }], ...more });
const load = (folder, ...patterns) => loadRuleFiles(patterns.map((pattern) => join(folder, pattern)));
const faults = ({ diagnostics }) => diagnostics.map(({ code, file }) => `${code} ${basename(file)}`);

test("finds the rule files of folders and globs, each once and in order", async () => {
  const folder = scratch({
    "b.json": [rule("b1"), rule("b2")],
    "a.JSONC": rule("a"),
    "deep/[c].json": rule("c"),
    "notes.md": "no rule",
    ".hidden/x.json": "{",
    "node_modules/x.json": "{",
  });
  symlinkSync(folder, join(folder, "deep/up"));
  const ids = async (...patterns) =>
    (await load(folder, ...patterns)).rules.map(({ document }) => document.id);
  expect(await ids(".", "b.json")).toEqual(["a", "b1", "b2", "c"]);
  expect(await ids("*", "deep/[c].json")).toEqual(["a", "b1", "b2", "c"]);
});

const text = JSON.stringify(rule("Zürich"), null, 2).replaceAll("\n", "\r\n");
test.each([
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16 LE", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
  ["Windows-1252", Buffer.from(text, "latin1")],
])("reads %s", async (_, bytes) => {
  const { rules, diagnostics } = await load(scratch({ "r.json": bytes }), "r.json");
  expect([rules[0].document, diagnostics]).toEqual([rule("Zürich"), []]);
});

test("fails for each path that finds no rule", async () => {
  const folder = scratch({ "ok.json": rule("a"), "none.json": [], "blank/x.json": " ", "other/x.txt": "" });
  const loaded = await load(folder, "ok.json", "gone.json", "*.yaml", "none.json", "blank", "other");
  expect(faults(loaded)).toEqual(
    ["*.yaml", "x.json", "gone.json", "none.json", "other"].map((name) => `no-rules ${name}`),
  );
  expect(loaded.valid).toBe(false);
});

test("finds faults across files", async () => {
  const folder = scratch({
    "a.json": rule("same"),
    "b.json": rule("same"),
    "c.json": rule("c", { from: "sane" }),
  });
  const loaded = await load(folder, ".");
  expect(faults(loaded)).toEqual(["duplicate-id b.json", "unknown-from c.json"]);
  expect(loaded.diagnostics[0].fix).toContain("a.json:2");
});

test("does not blame a from whose rule may stand in a broken file", async () => {
  expect(faults(await load(scratch({ "a.json": "{", "b.json": rule("b", { from: "a" }) }), "."))).toEqual([
    "invalid-json a.json",
  ]);
});

test("reports a file that is too large or cannot be read, and goes on", async () => {
  const folder = scratch({ "big.json": "", "ok.json": rule("a") });
  truncateSync(join(folder, "big.json"), 2 ** 26 + 1);
  symlinkSync(join(folder, "gone"), join(folder, "link.json"));
  const loaded = await load(folder, ".");
  expect([faults(loaded), loaded.rules.length]).toEqual([
    ["file-too-large big.json", "unreadable-file link.json"],
    1,
  ]);
});

test("loads functions, and names what is wrong with a module", async () => {
  const folder = scratch({
    "a.mjs":
      "export const twice = (n) => 2 * n; export const limit = 5; export default { half: (n) => n / 2 };",
    "none.mjs": "export default () => 1;",
    "throws.mjs": 'throw new Error("no database");',
  });
  expect(Object.keys(await loadFunctions(join(folder, "a.mjs"))).sort()).toEqual(["half", "twice"]);
  await expect(loadFunctions(join(folder, "none.mjs"))).rejects.toThrow("exports no named function");
  await expect(loadFunctions(join(folder, "throws.mjs"))).rejects.toThrow("failed to load: no database");
  await expect(loadFunctions(join(folder, "gone.mjs"))).rejects.toThrow("There is no functions module");
});

test("loads an event schema as people save it, and refuses what is none", async () => {
  const folder = scratch({
    "a.json": '\uFEFF{ "properties": {}, // none\r\n}',
    "event.json": { type: "login" },
    "cut.json": "{\n[",
  });
  expect(await loadEventSchema(join(folder, "a.json"))).toEqual({ properties: {} });
  await expect(loadEventSchema(join(folder, "event.json"))).rejects.toThrow(
    "is not the JSON Schema of an event",
  );
  await expect(loadEventSchema(join(folder, "cut.json"))).rejects.toThrow("cut.json:2:1");
});
