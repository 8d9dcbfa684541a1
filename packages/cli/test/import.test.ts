import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, weir } from "../../../test/support/weir.ts";

const FIXTURES = join(ROOT, "fixtures/import");
const source = (name) => readFileSync(join(FIXTURES, name), "utf8");
const SHIPPING = source("json-rules-engine-shipping.json");

test("prints a rule that runs, named after its file", () => {
  const events = [1, 1, 1, 900].map((amount, timestamp) =>
    JSON.stringify({ card: 7, action: "pay", amount, timestamp }),
  );
  const cwd = scratch({ "events.ndjson": events.join("\n") });
  const imported = weir(["import", join(FIXTURES, "flink-card-testing.json"), "--key-by", "card"]);
  expect([imported.status, imported.stderr]).toEqual([0, ""]);
  writeFileSync(join(cwd, "rule.json"), imported.stdout);
  const run = weir(["run", "rule.json", "--events", "events.ndjson"], { cwd });
  expect(JSON.parse(run.stdout)).toMatchObject({ type: "match", rule: "flink-card-testing", key: 7 });
});

test("reads standard input in any encoding, and takes an id and several keys", () => {
  const input = Buffer.from(`\uFEFF// a comment\r\n${source("flink-restart-loop.json")}`, "utf16le");
  const { stdout } = weir(["import", "-", "--id", "restarts", "--key-by", "a", "--key-by", "b"], { input });
  expect(JSON.parse(stdout)).toMatchObject({ id: "restarts", keyBy: ["a", "b"] });
});

test("names what it cannot convert at its place, prints nothing, and exits with 1", () => {
  const { status, stdout, stderr } = weir(["import", "flink-java-class.json"], { cwd: FIXTURES });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatchInlineSnapshot(`
    "flink-java-class.json:7:52: error[import-unsupported]: The Java class "com.example.RiskCondition" cannot be converted.
      7 | "condition": { "type": "CLASS", "className": "com.example.RiskCondition" }
        |                                              ^^^^^^^^^^^^^^^^^^^^^^^^^^^
      in: rule "flink-java-class", step "risky"
      fix: Write it as an AVIATOR expression, or as a function of your own in the converted rule.

    weir: The import has 1 error.
    "
  `);
});

test("prints the rest of a list only when asked", () => {
  const cwd = scratch({ "both.json": `[${SHIPPING},\n${source("flink-java-class.json")}]` });
  expect(weir(["import", "both.json"], { cwd })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("both.json:19:52"),
  });
  const { status, stdout } = weir(["import", "both.json", "--partial"], { cwd });
  expect([status, JSON.parse(stdout).id]).toEqual([1, "free-shipping"]);
});

test("control characters stay escaped", () => {
  const { stdout } = weir(["import", "-"], { input: SHIPPING.replace("discount", "\u009b2J") });
  expect(stdout).toContain(String.raw`"\u009b2J"`);
});

test.each([
  [["import", "absent.json"], 1, "Cannot read absent.json: no such file"],
  [["import", "broken.json"], 1, "broken.json:1:"],
  [["import", "empty.json"], 1, "empty.json"],
  [["import"], 2, "missing required argument"],
])("%j exits with %i", (args, status, message) => {
  const cwd = scratch({ "broken.json": '{"nodes": [', "empty.json": "" });
  expect(weir(args, { cwd })).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
});
