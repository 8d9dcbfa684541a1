import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, weir } from "../../../test/support/weir.ts";

const env = { ...process.env, npm_command: "" };
const read = (...path) => readFileSync(join(...path), "utf8");
const schemaOf = (folder) => JSON.parse(read(folder, "rules/failed-logins.json")).$schema;

test("writes a project in which every printed command works", () => {
  const cwd = scratch();
  const commands = [...weir(["init"], { cwd, env }).stdout.matchAll(/^ {2}weir (.*?) +#/gm)];
  const [run, tested, explained] = commands.map(([, args]) => weir(args.split(" "), { cwd }));
  expect([run.status, tested.status, explained.status]).toEqual([0, 0, 0]);
  expect(JSON.parse(run.stdout)).toMatchObject({ key: "u1", output: { ip: "192.0.2.7" } });
  expect(tested.stdout).toContain("2 passed, 0 failed");
  expect(explained.stdout).toContain("key u2: 0 matches");
  expect(weir(["validate", "rules", "--strict"], { cwd }).status).toBe(0);
  expect(JSON.parse(read(cwd, "rules", schemaOf(cwd)))).toEqual(
    JSON.parse(read(ROOT, "dist/rule.schema.json")),
  );
});

test("points to the schema of an installed package, also from a folder below it", () => {
  const cwd = scratch();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/weir-cep"));
  expect(weir(["init", "fraud"], { cwd, env }).stdout).toContain("Next, in fraud:\n  npx weir run rules");
  expect(schemaOf(join(cwd, "fraud"))).toBe("../../node_modules/weir-cep/dist/rule.schema.json");
  expect(existsSync(join(cwd, "fraud/rule.schema.json"))).toBe(false);
});

test("overwrites nothing", () => {
  const files = { "events.ndjson": "mine", "rules/failed-logins.json": "mine", "rule.schema.json": "mine" };
  const cwd = scratch(files);
  const { status, stdout } = weir(["init"], { cwd, env });
  expect([status, stdout.match(/^Kept /gm).length]).toEqual([0, 3]);
  expect(Object.keys(files).map((name) => read(cwd, name))).toEqual(["mine", "mine", "mine"]);
});

test("names what is in the way", () => {
  const { status, stderr } = weir(["init"], { cwd: scratch({ rules: "a file" }), env });
  expect([status, stderr]).toEqual([1, expect.stringContaining("rules is not a folder")]);
});
