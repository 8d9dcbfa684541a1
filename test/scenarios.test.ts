import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { runRuleTests } from "../packages/authoring/src/index.ts";
import { ROOT, weir } from "./support/weir.ts";

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));
const fitsShippedSchema = new Ajv({ strict: true }).compile(readJson("dist/rule.schema.json"));

describe.each(["fixtures/scenarios", "fixtures/demo/rules"])("%s", (folder) => {
  test("validates with no warning", () => {
    const { status, stdout, stderr } = weir(["validate", "--strict", folder], { cwd: ROOT });
    expect(status, stdout + stderr).toBe(0);
  });

  describe.each(readdirSync(join(ROOT, folder)))("%s", (file) => {
    const documents = [readJson(folder, file)].flat();
    const rules = documents.filter(({ pattern }) => pattern);

    test("fits the JSON Schema that it names, and needs no other file", () => {
      expect(fitsShippedSchema(documents)).toBe(true);
      for (const { $schema, from, id } of documents) {
        expect(join(ROOT, folder, $schema)).toBe(join(ROOT, "dist/rule.schema.json"));
        expect(documents.map((document) => document.id)).toContain(from ?? id);
      }
    });

    test.each(rules)("$id passes its tests, a match and a near miss among them", (rule) => {
      expect(rule.tests.some(({ matches }) => matches.length > 0)).toBe(true);
      expect(
        rule.tests.some(({ name, matches }) => name.startsWith("near miss") && matches.length === 0),
      ).toBe(true);
      const results = runRuleTests(rule, { shared: documents });
      expect(results.filter(({ passed }) => !passed)).toEqual([]);
      expect(results).toHaveLength(rule.tests.length);
    });
  });
});

test("there is a file for each of the 28 scenarios", () => {
  const numbers = readdirSync(join(ROOT, "fixtures/scenarios")).map((file) => Number.parseInt(file, 10));
  expect(numbers).toEqual(Array.from({ length: 28 }, (_, index) => index + 1));
});

/** `[rule, key, output]` of each result of `weir run`. */
function run(args, events = []) {
  const input = events.map((event) => JSON.stringify(event)).join("\n");
  const { status, stdout, stderr } = weir(["run", ...args], { cwd: ROOT, input });
  expect(status, stderr).toBe(0);
  const results = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return results.map(({ rule, key, output }) => [rule, key, output]);
}

// A rule's own tests cannot show that it understands what its source selects.
describe("rules that read other rules", () => {
  const outputsOf = (id, results) => results.filter(([rule]) => rule === id).map(([, , output]) => output);

  test("both ways find the same fake buyer", () => {
    const file = "fixtures/scenarios/05-fake-buyer.json";
    const results = run([file], readJson(file)[0].tests[0].events);
    expect(outputsOf("fake-buyer-group", results)).toEqual([{ orders: 30, total: 1200 }]);
    expect(outputsOf("fake-buyer-chain", results)).toEqual([{ orders: 30, total: 1200 }]);
  });

  test("only the sliding window sees a jump in the middle of a block", () => {
    const days = [100, 200, 150, 600, 900, 100, 100, 100].map((gmv, day) => ({
      date: `${20251011 + day}`,
      gmv,
    }));
    const results = run(
      ["fixtures/scenarios/10-sales-jump.json", "--time-field", "date", "--time-format", "yyyyMMdd"],
      days,
    );
    expect(outputsOf("sales-jump-sliding", results).map(({ date }) => date)).toEqual([
      "20251014",
      "20251015",
    ]);
    expect(outputsOf("sales-block", results)).toEqual([]);
    expect(outputsOf("sales-jump-tumbling", results)).toEqual([{ date: "20251014", gmv: 600, mean: 150 }]);
  });

  test("two warnings become a critical alarm", () => {
    const readings = [105, 102, 110, 120].map((temperature, at) => ({
      timestamp: at * 5000,
      warehouse: "w",
      temperature,
    }));
    const results = run(["fixtures/scenarios/12-warehouse-heat.json"], readings);
    expect(outputsOf("heat-critical", results)).toEqual([{ temperature: 120, rise: 15 }]);
  });
});

test("the demo finds one case for each rule, and leaves the user with the near misses alone", () => {
  expect(run(["fixtures/demo/rules", "--events", "fixtures/demo/events.ndjson"])).toEqual([
    ["account-takeover", "mia", { attempts: 4, amount: 4800 }],
    ["orders-never-paid", "noah", { orders: 3, total: 100 }],
    ["two-places-at-once", "ada", { from: "Lisbon", to: "Singapore" }],
  ]);
});
