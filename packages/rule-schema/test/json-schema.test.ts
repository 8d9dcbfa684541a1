import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { testOf } from "../src/checks/quick-shape.ts";
import { Report } from "../src/checks/report.ts";
import { checkShape } from "../src/checks/shape.ts";
import { rule } from "../src/document/rule.ts";
import { definition } from "../src/format/format.ts";
import { checkDocument, DIAGNOSTIC_CODES, ruleJsonSchema } from "../src/index.ts";
import { mutatedRules, wellShapedRules } from "./arbitraries.ts";
import { a, ruleOf } from "./documents.ts";

const schema = ruleJsonSchema();
const ajv = new Ajv({ strict: true }).addSchema(schema, "file");
const isFile = ajv.getSchema("file");
const isRule = ajv.getSchema("file#/definitions/Rule");

function verdicts(document) {
  const report = new Report(document);
  checkShape(document, report);
  return {
    zod: z.safeParse(rule, document).success,
    ajv: isRule(document),
    weir: report.diagnostics.length === 0,
  };
}

test("a file holds one rule or an array of them", () => {
  expect(
    [{ id: "l", list: [1] }, [{ id: "c", condition: "x" }, ruleOf([a])]].every((file) => isFile(file)),
  ).toBe(true);
  expect([ruleOf([a]), [ruleOf([a])], [[ruleOf([a])]], [{}]].map((file) => isFile(file))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("every property is described", () => {
  const properties = [];
  JSON.stringify(schema, (key, value) => {
    if (key === "properties") properties.push(...Object.entries(value));
    return value;
  });
  expect(properties.length).toBeGreaterThan(60);
  expect(properties.filter(([, { description }]) => !description)).toEqual([]);
});

test("zod, ajv and the diagnostics accept every well-shaped rule", () => {
  const accepted = (document) => expect(verdicts(document)).toEqual({ zod: true, ajv: true, weir: true });
  fc.assert(
    fc.property(wellShapedRules, (document) => void accepted(document)),
    { seed: 2, numRuns: 500 },
  );
});

test("zod, ajv and the diagnostics agree on every mutated rule", () => {
  const seen = { true: 0, false: 0 };
  const agree = (document) => {
    const found = verdicts(document);
    expect(found).toEqual({ zod: found.ajv, ajv: found.ajv, weir: found.ajv });
    seen[found.ajv]++;
  };
  fc.assert(fc.property(mutatedRules, agree), { seed: 3, numRuns: 2000 });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(100);
});

test("the quick test of a shape agrees with ajv, so that only faulty rules take the slow walk", () => {
  const agree = (document) => testOf(definition("Rule"))(document) === isRule(document);
  fc.assert(fc.property(fc.oneof(wellShapedRules, mutatedRules), agree), { seed: 5, numRuns: 1000 });
});

test("each diagnostic has a listed code, a place that exists and a fix", () => {
  const sound = (document) => {
    for (const { code, path, message, fix } of checkDocument(document)) {
      expect(Object.keys(DIAGNOSTIC_CODES)).toContain(code);
      expect(code).not.toBe("not-json");
      expect(`${message} ${fix}`).toMatch(/^\S.*[.?] \S.*[.?]$/s);
      expect(`${message} ${fix}`).not.toContain("undefined");
      const parts = path
        .split("/")
        .slice(1)
        .map((part) => part.replaceAll("~1", "/").replaceAll("~0", "~"));
      expect(parts.reduce((value, part) => value[part], document)).toBeDefined();
    }
  };
  fc.assert(fc.property(mutatedRules, sound), { seed: 4, numRuns: 500 });
});
