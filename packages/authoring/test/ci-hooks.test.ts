import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, scratch, weir } from "../../../test/support/weir.ts";

const read = (name) => parse(readFileSync(join(ROOT, name), "utf8"));
const rule = (where, id = "r") => ({
  id,
  pattern: [{ name: "a", where }],
  tests: [{ name: "five", events: [{ v: 5 }], matches: [{ a: [0] }] }],
});

describe.skipIf(process.platform === "win32")("the GitHub Action", () => {
  const action = read("action.yml");
  const [build, check] = action.runs.steps;

  /** As the runner does: inputs fill the step's variables, and bash runs its script. */
  function runStep({ env = {}, run }, cwd, inputs = {}) {
    const fill = (text) =>
      text.replace(/\$\{\{ inputs\.(\S+) \}\}/, (_, name) => inputs[name] ?? action.inputs[name].default);
    const variables = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, fill(value)]));
    return spawnSync("bash", ["--noprofile", "--norc", "-eo", "pipefail", "-c", run], {
      cwd,
      encoding: "utf8",
      env: { ...process.env, GITHUB_ACTION_PATH: ROOT, GITHUB_WORKSPACE: cwd, ...variables },
    });
  }

  test("builds, and passes good rules with its defaults", () => {
    const cwd = scratch({ "rules/a.json": rule("v > 1") });
    expect(runStep(build, cwd).status).toBe(0);
    const { status, stdout } = runStep(check, cwd);
    expect(status).toBe(0);
    expect(stdout).toMatch(/no faults\.\n::stop-commands::(\S+)\n.*1 passed, 0 failed\n::\1::\n$/s);
  });

  test("annotates a fault, fails, and still writes its reports", () => {
    const cwd = scratch({ "rules/a.json": rule("w > 1"), "rules/events.json": { properties: { v: {} } } });
    const { status, stdout } = runStep(check, cwd, {
      "event-schema": "rules/events.json",
      sarif: "out/a.sarif",
      junit: "a.xml",
    });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^::error file=rules\/a.json,line=6,.*title=unknown-field::/);
    expect(JSON.parse(readFileSync(join(cwd, "out/a.sarif"), "utf8")).runs[0].results).toHaveLength(1);
    expect(readFileSync(join(cwd, "a.xml"), "utf8")).toContain('failures="1"');
  });

  test("fails on a failed test, and on a warning when strict", () => {
    const cwd = scratch({ "rules/a.json": rule("v > 9 and v < 1") });
    const statuses = [{}, { test: "false" }, { test: "false", strict: "true" }].map(
      (inputs) => runStep(check, cwd, inputs).status,
    );
    expect(statuses).toEqual([1, 0, 1]);
  });

  test("takes its inputs as text, never as shell code or flags", () => {
    const odd = 'my $(touch ran) "rules"';
    const cwd = scratch({
      [`${odd}/a.json`]: rule("v > one()"),
      "--b.json": rule("v > 1", "b"),
      "f; g.mjs": "export const one = () => 1;",
    });
    const { status, stdout } = runStep(check, cwd, {
      rules: `  ${odd}\r\n\n--b.json\n`,
      functions: "f; g.mjs",
    });
    expect([status, stdout]).toEqual([0, expect.stringContaining("2 passed")]);
    expect(existsSync(join(cwd, "ran"))).toBe(false);
    expect(build.run + check.run).not.toContain("${{");
  });
});

test.each(read(".pre-commit-hooks.yaml"))(
  "the hook $id passes good rules and fails bad ones",
  ({ entry, args, files }) => {
    const [command, ...words] = entry.split(" ");
    expect(read("package.json").bin).toHaveProperty(command);
    expect(["rules/a.json", "rules/a.jsonc"].every((name) => new RegExp(files).test(name))).toBe(true);
    const statusOn = (where) =>
      weir([...words, ...args], { cwd: scratch({ "rules/a.json": rule(where) }) }).status;
    expect([statusOn("v > 1"), statusOn("v = 1")]).toEqual([0, 1]);
  },
);

test("npm pack prints only the tarball's name, which is how pre-commit finds it", () => {
  // As from a shell: an outer `npm test` hands its own settings down.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
  const { stdout } = spawnSync("npm pack --dry-run", { cwd: ROOT, env, encoding: "utf8", shell: true });
  expect(stdout).toMatch(/^weir-cep-\S+\.tgz\s*$/);
});

test("the manual's workflow and hooks pass a new project, and fail a faulty one", () => {
  const blocks = readFileSync(join(ROOT, "docs/ci.md"), "utf8").matchAll(/^```yaml\n(.*?)^```/gms);
  const [workflow, hooks] = [...blocks].map(([, text]) => parse(text));
  const commands = [
    ...workflow.jobs.rules.steps.map(({ run }) => run),
    ...hooks.repos[0].hooks.map(({ entry }) => entry),
  ];
  const statusesIn = (cwd) =>
    commands
      .filter((command) => command?.startsWith("npx weir "))
      .map((command) => weir(command.split(" ").slice(2), { cwd }).status);
  const fresh = scratch();
  weir(["init"], { cwd: fresh });
  expect(statusesIn(fresh)).toEqual([0, 0, 0, 0]);
  expect(statusesIn(scratch({ "rules/a.json": rule("v = 1") }))).toEqual([1, 1, 1, 1]);
});
