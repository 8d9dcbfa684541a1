import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch, WEIR, weir } from "../../../test/support/weir.ts";

const rule = (where, id = "r") => ({ id, pattern: [{ name: "a", where }] });
const validate = (files, args, options) => weir(["validate", ...args], { cwd: scratch(files), ...options });

test("passes good rules, from files and from standard input", () => {
  const input = JSON.stringify(rule("v > 1", "piped"));
  const { status, stdout } = validate({ "rules/a.json": rule("v > 1") }, ["rules", "-"], { input });
  expect([status, stdout]).toEqual([0, "Checked 2 rules in 2 files: no faults.\n"]);
});

test("shows every fault at its place, and exits with 1", () => {
  const { status, stdout, stderr } = validate({ "a.json": rule("v = 1"), "b.json": rule("v > 1") }, [
    "*.json",
    "gone",
  ]);
  expect([status, stderr]).toEqual([1, ""]);
  expect(stdout.match(/^\S.*?\]/gm)).toEqual([
    "a.json:6:19: error[unknown-operator]",
    "b.json:2:9: error[duplicate-id]",
    "gone: error[no-rules]",
  ]);
  expect(stdout).toMatch(/Checked 2 rules in 2 files: 3 errors, 0 warnings.\n$/);
});

test("fails on a warning only with --strict", () => {
  const files = { "a.json": rule("v > 9 and v < 1") };
  expect(validate(files, ["a.json"]).status).toBe(0);
  const { status, stdout } = validate(files, ["a.json", "--strict", "--format", "json"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    valid: false,
    warnings: 1,
    diagnostics: [
      {
        severity: "warning",
        code: "never-true",
        file: "a.json",
        line: 6,
        column: 17,
        path: "/pattern/0/where",
      },
    ],
  });
});

test("gives code hosts the path from the repository's root", () => {
  const root = scratch({ "service/rules/a.json": rule("v = 1") });
  const run = (format) =>
    weir(["validate", "./rules", "--format", format], {
      cwd: join(root, "service"),
      env: { ...process.env, GITHUB_WORKSPACE: root },
    }).stdout;
  expect(run("github")).toMatch(/^::error file=service\/rules\/a.json,line=6,/);
  const [{ results, tool }] = JSON.parse(run("sarif")).runs;
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("service/rules/a.json");
  expect(tool.driver.version).toMatch(/^\d+\.\d+/);
});

test("holds rules against an event schema that stands among them", () => {
  const files = {
    "a.json": rule("amout > 1"),
    "events.json": { properties: { amount: { type: "number" } } },
  };
  const { status, stdout } = validate(files, [".", "--event-schema", "events.json"]);
  expect(status).toBe(1);
  expect(stdout).toContain('Did you mean "amount"?');
  expect(stdout).toContain("1 rule in 1 file: 1 error");
});

test("refuses a faulty event schema without a stack", () => {
  const files = { "a.json": rule("v > 1"), "s.json": { properties: { v: { type: "numbr" } } } };
  const { status, stderr } = validate(files, ["a.json", "--event-schema", "s.json"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^weir: s.json: The event schema is not valid[^\n]*\n$/);
});

test("takes --functions and --limit", () => {
  const files = {
    "a.json": rule("isRisky(country)"),
    "f.cjs": "module.exports = { isRisky: (c) => c === 'XX' };",
  };
  const statusWith = (...args) => validate(files, ["a.json", ...args]).status;
  expect([
    statusWith(),
    statusWith("--functions", "f.cjs"),
    statusWith("--functions", "f.cjs", "--limit", "ruleSize=10"),
  ]).toEqual([1, 0, 1]);
});

test("--watch checks again after each change", async () => {
  const cwd = scratch({ "rules/a.json": rule("v = 1") });
  const child = spawn(process.execPath, [WEIR, "validate", "rules", "--watch"], { cwd });
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  await vi.waitFor(() => expect(output).toContain("1 error"), { timeout: 60_000 });
  writeFileSync(join(cwd, "rules/a.json"), JSON.stringify(rule("v == 1")));
  await vi.waitFor(() => expect(output).toContain("no faults"), { timeout: 60_000 });
});

test("exits with 2 on wrong usage", () => {
  expect([validate({}, []).status, validate({}, ["a", "--format", "xml"]).status]).toEqual([2, 2]);
});

test("loads neither the engine nor ajv", () => {
  const folder = scratch({
    "a.json": rule("v > 1"),
    "hooks.mjs": `import { appendFileSync } from "node:fs";
      export const load = (url, context, next) => (appendFileSync("loaded.txt", url + "\\n"), next(url, context));`,
  });
  const env = {
    ...process.env,
    NODE_OPTIONS: `--no-warnings --loader ${pathToFileURL(join(folder, "hooks.mjs"))}`,
  };
  expect(weir(["validate", "a.json"], { cwd: folder, env }).status).toBe(0);
  const files = readFileSync(join(folder, "loaded.txt"), "utf8").match(/^file:.*/gm);
  const own = files.filter((url) => dirname(url).endsWith("/dist") && !url.includes("/node_modules/"));
  const code = own.map((url) => readFileSync(new URL(url), "utf8")).join("");
  expect(code.includes("function checkRule(")).toBe(true);
  expect(code.match(/function createEngine\(|function createEventChecker\(/)?.[0]).toBeUndefined();
  expect(files.filter((url) => /ajv|tinyglobby|csv-parse/.test(url))).toEqual([]);
});
