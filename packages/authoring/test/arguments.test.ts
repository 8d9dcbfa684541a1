import { expect, test } from "vitest";
import { explain, graphRules, runRuleTests } from "../src/index.ts";

const rule = { id: "r", pattern: [{ name: "a" }] };

test("one rule in place of an array is refused, and so is the reverse", () => {
  expect(() => explain(rule, [])).toThrow("rules must be an array");
  expect(() => graphRules(rule)).toThrow("rules must be an array");
  expect(() => runRuleTests([rule])).toThrow("takes one rule document");
});

test("an unknown notation is refused", () => {
  expect(() => graphRules([rule], { format: "svg" })).toThrow(
    'format must be "mermaid" or "dot", not "svg".',
  );
});
