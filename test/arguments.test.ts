// Slips that a caller of the built package makes.

import { expect, test } from "vitest";
import { begin, validateRule } from "weir-cep";
import { loadRuleFiles } from "weir-cep/authoring";
import { scratch } from "./support/weir.ts";

const rule = { id: "r", pattern: [{ name: "e" }] };

test("validateRule takes null for its options", () => {
  expect(validateRule(rule, null).valid).toBe(true);
});

test("a builder in place of a rule is told to build", () => {
  expect(validateRule(begin("a")).diagnostics).toMatchObject([{ fix: expect.stringContaining(".build(") }]);
});

test("loadRuleFiles takes one path", async () => {
  expect((await loadRuleFiles(scratch({ "r.json": rule }))).rules).toMatchObject([{ document: rule }]);
});
