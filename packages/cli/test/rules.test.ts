import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { scratch, WEIR, weir } from "../../../test/support/weir.ts";

const rule = (id, where = "x > 1", rest = {}) => ({ id, pattern: [{ name: "s", where }], ...rest });

/** A folder with `files`, and `weir rules` run in it on its default database. */
function project(files) {
  const cwd = scratch(files);
  const rules = (...args) => weir(["rules", ...args], { cwd, env: { PATH: process.env.PATH } });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  return { cwd, rules, read, pulled: () => JSON.parse(rules("pull").stdout) };
}

for (const { dialect, skip } of DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    test("processes that start at once on an empty database all push", async () => {
      const url = await scratchDatabase(dialect);
      const ids = ["a", "b", "c"];
      const cwd = scratch(Object.fromEntries(ids.map((id) => [`${id}.json`, rule(id)])));
      const push = (id) =>
        promisify(execFile)(process.execPath, [WEIR, "rules", "push", `${id}.json`, "--db", url], { cwd });
      await Promise.all(ids.map(push));
      const { stdout } = weir(["rules", "pull"], { env: { ...process.env, WEIR_DB: url } });
      expect(JSON.parse(stdout)).toEqual(ids.map((id) => rule(id)));
    });
  });
}

test("push, history, rollback, remove and list on weir.db", () => {
  const { cwd, rules } = project({ "v1/a.json": [rule("a"), rule("b")], "v2/a.json": rule("a", "x > 2") });
  expect(rules("push", "v1", "--author", "ci").stdout).toContain("2 created, 0 updated");
  expect(existsSync(join(cwd, "weir.db"))).toBe(true);
  const plan = [
    "updated a (version 2)",
    '  - /pattern/0/where: "x > 1"',
    '  + /pattern/0/where: "x > 2"',
    "removed b (version 2)",
    "0 created, 1 updated, 1 removed, 0 unchanged.",
  ].join("\n");
  expect(rules("push", "v2", "--prune", "--dry-run").stdout).toBe(`${plan} Dry run: nothing was written.\n`);
  expect(rules("push", "v2", "--prune", "--note", "raise\n\u001b[2J", "--drain").stdout).toBe(`${plan}\n`);

  const history = rules("history", "a").stdout;
  expect(history).toMatch(
    /^version 2 {2}updated .* drain\n {2}raise\\n\\u001b\[2J\n {2}- .*\n {2}\+ .*\n\nversion 1 {2}created .*Z {2}ci\n/,
  );
  expect(JSON.parse(rules("history", "a", "--last", "1", "--format", "json").stdout)).toMatchObject([
    { version: 2 },
  ]);
  expect(rules("rollback", "b", "1").stdout).toBe("created b (version 3)\n");
  expect(rules("remove", "a", "--expect-version", "1")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("at version 2"),
  });
  expect(rules("remove", "a", "--expect-version", "2").status).toBe(0);
  expect(JSON.parse(rules("list", "--format", "json").stdout)).toMatchObject([
    { id: "b", version: 3, valid: true },
  ]);
});

test("a push with a fault shows its place and stores nothing", () => {
  const tests = [{ name: "small", events: [{ x: 0, timestamp: 1 }], matches: [{ s: [0] }] }];
  const { rules, pulled } = project({
    "good.json": rule("good"),
    "invalid.json": rule("invalid", "x >"),
    "failing.json": rule("failing", "x > 1", { tests }),
    "orphan.json": rule("orphan", "true", { from: "missing" }),
  });
  for (const name of ["invalid", "failing", "orphan"]) {
    const { status, stderr } = rules("push", "good.json", `${name}.json`);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(new RegExp(`^${name}.json:\\d+:\\d+: error`)),
    ]);
  }
  expect(pulled()).toEqual([]);
});

test("a rule may read one that is only in the store, which then cannot be removed", () => {
  const { rules } = project({
    "source.json": rule("source"),
    "reader.json": rule("reader", "risky(x)", { from: "source" }),
    "functions.mjs": "export const risky = () => true;",
  });
  rules("push", "source.json");
  expect(rules("push", "reader.json", "--functions", "functions.mjs").status).toBe(0);
  expect(rules("remove", "source")).toMatchObject({ status: 1, stderr: expect.stringContaining('"reader"') });
});

test("pull into a folder gives back what was pushed, whatever the ids", () => {
  const ids = ["../escape", ".hidden", "A", "a", "con", "金".repeat(200)];
  const { cwd, rules } = project({ "in.json": ids.map((id) => rule(id)) });
  rules("push", "in.json");
  expect(rules("pull", "out").status).toBe(0);
  expect(new Set(readdirSync(join(cwd, "out")).map((name) => name.toLowerCase())).size).toBe(ids.length);
  expect(rules("push", "out", "--prune").stdout).toBe("0 created, 0 updated, 0 removed, 6 unchanged.\n");
});

test("pull updates a rule in its own file, and leaves a current file as it is", () => {
  const commented = `// Why.\n${JSON.stringify(rule("c"))}`;
  const { cwd, rules, read } = project({
    "rules/both.json": [rule("a"), rule("local")],
    "rules/c.jsonc": commented,
    "next.json": [rule("a", "x > 2"), rule("both"), rule("c")],
  });
  rules("push", "next.json");
  rules("pull", "rules");
  expect(JSON.parse(read("rules/both.json"))).toEqual([rule("a", "x > 2"), rule("local")]);
  expect(JSON.parse(read("rules/both-2.json"))).toEqual(rule("both"));
  expect(read("rules/c.jsonc")).toBe(commented);

  writeFileSync(join(cwd, "rules/both.json"), "{ half edited");
  expect(rules("pull", "rules").status).toBe(1);
  expect(read("rules/both.json")).toBe("{ half edited");
});

test("list names an invalid row and what runs in its place", async () => {
  const { cwd, rules, pulled } = project({ "a.json": rule("a") });
  rules("push", "a.json");
  await runSql(join(cwd, "weir.db"), "update weir_rules set document = '{'");
  const { stdout, stderr } = rules("list");
  expect(stdout).toMatch(/\na +2 +invalid, runs 1 .*\(plain SQL\)\n$/);
  expect(stderr).toContain("error[not-json]");
  expect(pulled()).toEqual([rule("a")]);
});

test.each([
  [["history", "nothing"], 1, 'There is no rule "nothing".'],
  [["rollback", "a", "latest"], 2, "whole number"],
  [["push", "two.json", "--expect-version", "1"], 2, "one rule"],
  [["push", "empty", "--prune"], 1, "holds no rule"],
  [["list", "--db", "mongodb://me:hunter2@localhost/db"], 2, "no known kind"],
  [["list", "--db", "two.json"], 1, "not a database"],
])("%j exits with %i", (args, status, message) => {
  const { stderr, ...result } = project({ "two.json": [rule("a"), rule("b")], "empty/README.md": "" }).rules(
    ...args,
  );
  expect([result.status, stderr]).toEqual([status, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/hunter2|\n +at /);
});

test("--limit reaches the store", () => {
  const { rules } = project({ "a.json": rule("a") });
  rules("push", "a.json");
  expect(rules("list", "--limit", "ruleSize=5").stdout).toMatch(/\na +1 +invalid /);
});

test("reading a database file that is missing says so, and makes none", () => {
  const { cwd, rules } = project({ "a.json": rule("a") });
  for (const args of [["list"], ["push", "a.json", "--dry-run"]]) {
    expect(rules(...args, "--db", "typo/weir.db")).toMatchObject({
      status: 0,
      stderr: "warning: There is no database at typo/weir.db yet.\n",
    });
  }
  expect(readdirSync(cwd)).toEqual(["a.json"]);
});

describe("lists from files", () => {
  test("a text file is a list named after it, and a later push keeps its description and shows the change", () => {
    const { rules, pulled, cwd } = project({
      "blocked.json": { id: "blocked", description: "Bad", list: ["old", "007"] },
      "blocked.txt": "\uFEFF# Updated daily\r\n 007 \r\n\r\n#tag\r\n[::1]\r\n007\r\n",
      "reader.json": rule("reader", "ip in list('blocked')"),
    });
    rules("push", "blocked.json");
    expect(rules("push", "blocked.txt", "reader.json").stdout).toContain(
      'updated blocked (version 2)\n  3 items: 2 added, 1 removed\n  - /list/-: "old"\n  + /list/-: "#tag"\n',
    );
    rules("items", "blocked", "--add", "a", "b", "--remove", "#tag");
    expect(pulled()[0]).toEqual({ id: "blocked", description: "Bad", list: ["007", "[::1]", "a", "b"] });
    expect(rules("list").stdout).toMatch(/^blocked +3 +list of 4/m);
    expect(rules("remove", "blocked").stderr).toContain('it is read by "reader"');
    writeFileSync(join(cwd, "reader.txt"), "a\n");
    expect(rules("push", "reader.txt").stderr).toContain('"reader" is a rule, not a list.');
  });

  test("a column of a table is a list, with its cells as they are written", () => {
    const { rules, pulled } = project({
      "export.csv": 'Customers\nName;User ID\n"Doe; J.";007\nRoe;1.10\nPoe;\nZoe;TRUE\n',
      "bare.csv": "a\nb\n",
    });
    expect(rules("push", "export.csv").stderr).toContain("--column NAME");
    expect(rules("push", "export.csv", "--column", "UserID").stderr).toContain('Did you mean "User ID"?');
    rules("push", "export.csv", "--list", "users", "--column", "user id");
    rules("push", "bare.csv", "--columns", "name");
    expect(pulled()).toEqual([
      { id: "bare", list: ["a", "b"] },
      { id: "users", list: ["007", "1.10", "TRUE"] },
    ]);
  });

  test("a file that is empty, broken or no text stores nothing, and rules in a .txt file stay rules", () => {
    const { rules, pulled } = project({
      "empty.txt": "# Nothing today\n",
      "broken.csv": "ip,note\na,x\nb,y,z\nc,w\n",
      "packed.txt": Uint8Array.from([0x1f, 0x8b, 8, 0, 1, 2, 3]),
      "rule.txt": JSON.stringify(rule("r")),
    });
    expect(rules("push", "empty.txt").stderr).toContain("holds no item");
    expect(rules("push", "broken.csv", "--column", "ip").stderr).toContain("broken.csv:3");
    expect(rules("push", "packed.txt").status).toBe(1);
    rules("push", "rule.txt");
    expect(pulled()).toEqual([rule("r")]);
  });
});
