import { runRuleTests } from "@weir/authoring";
import { readKey } from "@weir/rule-schema";
import { expect, test } from "vitest";
import { carryTests, emptiedTests } from "../src/model/carry-tests.ts";
import { withValue } from "../src/model/paths.ts";
import { ALL_RULES, SHARED, UNPAID } from "./scenarios.ts";

const edited = (rule, path, value) => {
  const next = withValue(rule, path, value);
  return { ...next, tests: carryTests(rule, next).tests };
};
const failing = (rule) => runRuleTests(rule, { shared: SHARED }).filter(({ passed }) => !passed);

test("each template's tests pass after its key is renamed", () => {
  const keyed = ALL_RULES.filter((rule) => typeof rule.keyBy === "string");
  expect(keyed.length).toBeGreaterThan(10);
  for (const rule of keyed) {
    const renamed = edited(rule, ["keyBy"], "customer.number");
    expect(readKey(renamed).parts[0].text).toBe("customer.number");
    expect([rule.id, failing(renamed), emptiedTests(rule, renamed).size]).toEqual([rule.id, [], 0]);
  }
});

test("a field that two steps read is renamed one step at a time, and then its values", () => {
  const half = edited(UNPAID, ["pattern", 0, "where"], "kind == order");
  expect(half.tests[0].events[0]).toMatchObject({ action: "order", kind: "order" });
  const whole = edited(
    edited(half, ["pattern", 1, "where"], "kind == pay"),
    ["pattern", 0, "where"],
    "kind == purchase",
  );
  expect(whole.tests[0].events[0]).toEqual({
    ...UNPAID.tests[0].events[0],
    action: undefined,
    kind: "purchase",
  });
  expect([failing(half), failing(whole)]).toEqual([[], []]);
});

test("a change to another field that the events have is no rename", () => {
  expect(carryTests(UNPAID, { ...UNPAID, keyBy: "amount" })).toEqual({ tests: UNPAID.tests, renames: [] });
});

test("a test that expects no match is out of date once the rule needs a field that its events lack", () => {
  const silent = UNPAID.tests
    .filter(({ matches }) => matches.length === 0)
    .map(({ name }) => [name, "country"]);
  expect(silent.length).toBeGreaterThan(0);
  expect([...emptiedTests(UNPAID, { ...UNPAID, filter: "country == DE" })]).toEqual(silent);
  expect(emptiedTests(UNPAID, withValue(UNPAID, ["select", "where"], "country")).size).toBe(0);
});
