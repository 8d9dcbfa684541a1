import { expect, test } from "vitest";
import { FieldSurvey } from "../src/index.ts";
import { ruleWhere } from "./support/read.ts";

function findings(rules, events, options = {}) {
  const survey = new FieldSurvey(rules, options);
  for (const event of events) survey.see(event);
  return survey.findings();
}

test("names a field or key that no event had, with the nearest that some did", () => {
  const rules = [ruleWhere("amout > 5 and user.cty == Oslo and zzz", { keyBy: "user_id" })];
  expect(findings(rules, [{ amount: 1, userId: 2, user: { city: "Oslo" } }])).toEqual([
    'No event had "user_id", which the rule rule keys by. Did you mean "userId"?',
    'No event had "amout", which the rule rule reads. Did you mean "amount"?',
    'No event had "user.cty", which the rule rule reads. Did you mean "user.city"?',
    'No event had "zzz", which the rule rule reads.',
  ]);
});

test("names a field that is used as a number and never held one", () => {
  const rules = [ruleWhere("price > 5 and 3 == size and n * 2 > 1")];
  expect(findings(rules, [{ price: "$7", size: "M", n: "x" }, { size: "3" }, { n: 2 }])).toEqual([
    '"price" never held a number, though the rule rule uses it as one. Its first value was "$7".',
  ]);
});

test("names a value that differs from a tested text only in its letter case or width", () => {
  const rules = [ruleWhere("action in [order, pay] and kind == a and kind != A")];
  expect(findings(rules, [{ action: "pay", kind: "A" }, { action: "Ｏrder" }, { action: "PAY" }])).toEqual([
    '"action" held "Ｏrder", which does not equal the "order" that rules test for.',
  ]);
});

test("covers earlier events, select, subtype, the tie-breaker and a dotted name", () => {
  const rule = {
    id: "r",
    pattern: [
      { name: "a", subtype: "x" },
      { name: "b", where: "$a.left == $.http.status" },
    ],
    select: { total: "sum($a.cost)" },
  };
  const found = findings([rule], [{ "http.status": 200 }], { tieBreaker: "seq" });
  expect(found.map((text) => /"(.*?)"/.exec(text)[1])).toEqual([
    "seq",
    "type",
    "left",
    "http.status",
    "cost",
  ]);
  expect(found[3]).toContain('write $["http.status"]');
});

test("is silent about a field that one late event had, about derived and disabled rules, and without events", () => {
  const rules = [
    ruleWhere("rare > 1"),
    ruleWhere("x", { id: "b", from: "rule" }),
    ruleWhere("y", { id: "c", enabled: false }),
  ];
  expect(findings(rules, [...Array(5000).fill({ a: 1 }), { rare: 0 }])).toEqual([]);
  expect(findings(rules, [])).toEqual([]);
});

test("knows the fields of windows, computed keys, per-item expressions and shared conditions", () => {
  const rule = ruleWhere("condition('adult') and sum($w, it.price * 2) > 1 and any(items, it.sku == x)", {
    keyBy: { expression: "lower(login)" },
    windows: { w: { within: "1m", keyBy: "shop", where: "paid" } },
  });
  const documents = [
    rule,
    { id: "adult", condition: "age >= 18" },
    { id: "unused", condition: "other" },
    { id: "l", list: [1] },
  ];
  const named = findings(documents, [{}]).map((finding) => /"(\w+)", which the rule rule/.exec(finding)[1]);
  expect(named.toSorted()).toEqual(["age", "items", "login", "paid", "price", "shop"]);
});
