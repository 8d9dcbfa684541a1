import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch, WEIR, weir } from "../../../test/support/weir.ts";

const rule = (where, id = "r") => ({
  id,
  pattern: [{ name: "a", where }],
  tests: [{ name: "five", events: [{ v: 5 }], matches: [{ a: [0] }] }],
});

test("passes, and names a rule without tests, which only --strict fails", () => {
  const cwd = scratch({
    "a.json": rule("v > 1"),
    "b.json": { id: "bare", from: "elsewhere", pattern: [{ name: "a" }] },
  });
  const { status, stdout } = weir(["test", "."], { cwd });
  expect([status, stdout]).toEqual([
    0,
    "r\n  ✓ five\nbare\n  ! no tests\n\n1 passed, 0 failed; 1 rule without tests\n",
  ]);
  expect(weir(["test", ".", "--strict"], { cwd }).status).toBe(1);
  expect(weir(["test", ".", "--strict", "--rule", "r"], { cwd }).status).toBe(0);
  expect(weir(["test", ".", "--rule", "baer"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "bare"?'),
  });
});

test("shows a failure with its line, and writes JUnit XML", () => {
  const cwd = scratch({ "a.json": rule("v > 9") });
  const { status, stdout } = weir(["test", "a.json", "--junit", "reports/weir.xml"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /✗ five {2}a.json:10\n.*expected matches +actual matches\n.*\{ "a": \[0\] \} +\(none\)\n.*no test reaches the step "a"/,
  );
  expect(readFileSync(join(cwd, "reports/weir.xml"), "utf8")).toMatch(
    /<testcase name="five" classname="r" file="a.json" line="10">\s+<failure /,
  );
  expect(JSON.parse(weir(["test", "a.json", "--format", "json"], { cwd }).stdout)).toMatchObject({
    passed: false,
    rules: [{ rule: "r", unreachedSteps: ["a"], tests: [{ passed: false }] }],
  });
});

test("reports an invalid rule as a failure in JUnit XML too", () => {
  const { status, stdout, stderr } = weir(["test", ".", "--format", "junit"], {
    cwd: scratch({ "a.json": rule("v = 1") }),
  });
  expect(status).toBe(1);
  expect(stderr).toContain("a.json:6:19: error[unknown-operator]");
  expect(stdout).toContain('failures="1"');
});

test("--watch runs again after an editor's save, a change of functions, and a new file", async () => {
  const cwd = scratch({ "rules/a.json": rule("v > least()"), "f.mjs": "export const least = () => 1;" });
  const child = spawn(process.execPath, [WEIR, "test", "rules", "--watch", "--functions", "f.mjs"], { cwd });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  async function after(change, expected) {
    output = "";
    change();
    await vi.waitFor(() => expect(output).toContain(expected), { timeout: 60_000 });
  }
  function save(name, text) {
    writeFileSync(join(cwd, "draft"), text);
    renameSync(join(cwd, "draft"), join(cwd, name));
  }

  await after(() => {}, "1 passed, 0 failed");
  await after(() => save("f.mjs", "export const least = () => 9;"), "0 passed, 1 failed");
  await after(() => save("rules/a.json", "{"), "invalid-json");
  await after(() => save("rules/a.json", JSON.stringify(rule("v > 1"))), "1 passed, 0 failed");
  await after(() => save("rules/b.json", JSON.stringify(rule("v > 1", "b"))), "2 passed, 0 failed");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
