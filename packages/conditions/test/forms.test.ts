import { InvalidRulesError } from "@weir/rule-schema";
import jsep from "jsep";
import { expect, onTestFinished, test } from "vitest";
import { conditionToExpression, conditionToTree, explainFailure, printExpression } from "../src/index.ts";
import { history, parsed, passes, scopeOf } from "./support.ts";

test.each([
  ["a&&(b&&(c))||d", "a and b and c or d"],
  ["18 < age < 60", "age > 18 and age < 60"],
  ["$.action == pay", 'action == "pay"'],
  ["!(a == 'x')", 'a != "x"'],
  ["not a in [1,b,]", 'a not in [1, "b"]'],
  ['x > -(-5) * duration("1s")', "x > 5 * 1000"],
  ["1 == b and a == $.b", "b == 1 and a == $.b"],
  ["a - (b - c) * (d + 1)", "a - (b - c) * (d + 1)"],
  ['step("a")["b"] > step("c d")[0].e', '$a.b > step("c d")[0].e'],
])("%s has the canonical text %s", (text, canonical) => {
  expect(printExpression(parsed(text))).toBe(canonical);
});

test("an expression becomes field tests where it can, and strings elsewhere", () => {
  const single = (fieldName, fieldType, operation, ...values) => ({
    type: "single",
    detail: { fieldName, fieldType, operation, values },
  });
  expect(
    conditionToTree("18 <= user.age <= 60 and c not in [DE, 1] and (risk(a) > $s.b or not vip or d == true)"),
  ).toEqual({
    type: "and",
    expressions: [
      single("user.age", "number", "range", 18, 60),
      single("c", "enum", "not in", "DE", 1),
      {
        type: "composite",
        detail: {
          type: "or",
          expressions: ["risk(a) > $s.b", "not vip", single("d", "boolean", "==", true)],
        },
      },
    ],
  });
});

test.each(["a = 1", "", { type: "and", expressions: [] }, null])(
  "converting %j throws its diagnostics",
  (condition) => {
    expect(() => conditionToExpression(condition)).toThrow(InvalidRulesError);
  },
);

test("a failure names the parts that failed, and the values that they read", () => {
  const expression = parsed(
    "ok and (len(name) > 3 or v > avg($a.v)) and kind != x and any(l, it > v) and not (ok or no)",
  );
  const scope = scopeOf({ ok: true, name: "ab", v: 1, kind: "x" }, { a: [{ v: 4 }] });
  expect(explainFailure(expression, scope, { history })).toEqual([
    { condition: "len(name) > 3", values: { name: "ab", "len(name)": 2 } },
    { condition: "v > avg($a.v)", values: { v: 1, "avg($a.v)": 4 } },
    { condition: 'kind != "x"', values: { kind: "x" } },
    { condition: "any(l, it > v)", values: { l: null, v: 1 } },
    { condition: "not ok", values: { ok: true } },
  ]);
});

test("the host's jsep and Weir's parser leave each other alone", () => {
  expect(passes("a and not b", { a: true })).toBe(true);
  expect(jsep("a and b").type).toBe("Compound");

  const before = { ...jsep.Jsep.hooks };
  onTestFinished(() => {
    jsep.addBinaryOp("+", 9).removeIdentifierChar("-");
    jsep.Jsep.hooks["gobble-spaces"] = before["gobble-spaces"];
  });
  jsep.addBinaryOp("+", 20).addIdentifierChar("-");
  jsep.hooks.add("gobble-spaces", () => {
    throw new Error("The host's hook ran.");
  });
  expect(passes("a-1 + 2 * 3 == 7", { a: 2 })).toBe(true);
});
