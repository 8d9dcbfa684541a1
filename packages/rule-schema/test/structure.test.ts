import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkDocument, checkRuleSet, InvalidRulesError } from "../src/index.ts";
import { a, b, c, faultsOf, loop, not, ruleOf, ruleWhere, single } from "./documents.ts";

const window = { within: 10 };
const optional = { optional: true };

// biome-ignore format: a table
const REFUSED = [
  ["duplicate-step-name /pattern/1/group/0/name", ruleOf([a, { group: [a] }])],
  ["duplicate-step-name /pattern/0/anyOrder/1/name", ruleOf([{ anyOrder: [a, a] }])],
  ["invalid-step-name /pattern/0/name", ruleOf([{ name: "a:b" }])],
  ["unknown-step /afterMatch/step", ruleOf([a], { afterMatch: { strategy: "skipToLast", step: "z" } })],
  ["contiguity-on-first-step /pattern/0/contiguity", ruleOf([{ ...a, contiguity: "next" }])],
  ["contiguity-on-first-step /pattern/1/group/0/contiguity", ruleOf([a, { group: [{ ...b, contiguity: "next" }] }])],
  ["within-on-first-step /pattern/0/within", ruleOf([{ ...a, ...window }])],
  ["within-on-first-step /pattern/1/group/0/within", ruleOf([a, { group: [{ ...b, ...window }] }])],
  ["negation-first /pattern/0/contiguity", ruleOf([not, a])],
  ["negation-first /pattern/1/group/0/contiguity", ruleOf([a, { group: [{ ...b, contiguity: "notNext" }, c] }])],
  ["negation-optional /pattern/1/optional", ruleOf([a, { ...not, ...optional }, b])],
  ["negation-repeated /pattern/1/times", ruleOf([a, { ...not, times: 2 }, b])],
  ["negation-of-group /pattern/1/contiguity", ruleOf([a, { contiguity: "notNext", group: [b] }, c])],
  ["negation-of-group /pattern/1/contiguity", ruleOf([a, { contiguity: "notNext", anyOrder: [b, c] }])],
  ["negation-after-optional /pattern/1/contiguity", ruleOf([{ ...a, ...optional }, not, b])],
  ["negation-after-optional /pattern/1/contiguity", ruleOf([{ ...a, times: { min: 0 } }, not, b])],
  ["negation-after-optional /pattern/1/contiguity", ruleOf([{ group: [a], ...optional }, not, b])],
  ["within-on-negation /pattern/1/within", ruleOf([a, { ...not, ...window }, b])],
  ["within-on-negation /pattern/1/within", ruleOf([a, { ...b, contiguity: "notNext", ...window }])],
  ["within-on-negation /pattern/0/group/1/within", ruleOf([{ group: [a, { ...not, ...window }] }], window)],
  ["negation-without-window /pattern/1/contiguity", ruleOf([a, not])],
  ["negation-without-window /pattern/1/contiguity", ruleOf([a, not, { ...b, contiguity: "notNext" }])],
  ["negation-without-window /pattern/1/contiguity", ruleOf([a, not, { ...b, ...optional, ...window }])],
  ["negation-without-window /pattern/0/group/1/contiguity", ruleOf([{ group: [a, not] }])],
  ["negation-without-window /pattern/1/group/1/contiguity", ruleOf([a, { group: [b, not], ...optional }, { ...c, ...optional }])],
  ["greedy-without-times /pattern/0/greedy", ruleOf([{ ...a, greedy: true }])],
  ["greedy-on-group /pattern/0/greedy", ruleOf([{ group: [a], ...loop, greedy: true }])],
  ["greedy-with-combinations /pattern/0/greedy", ruleOf([{ ...a, ...loop, greedy: true, repeat: "allowCombinations" }])],
  ["optional-after-greedy /pattern/1/optional", ruleOf([{ ...a, ...loop, greedy: true }, { ...b, ...optional }])],
  ["optional-after-greedy /pattern/1/times", ruleOf([{ ...a, ...loop, greedy: true }, { ...b, times: { min: 0 } }])],
  ["needs-times /pattern/0/repeat", ruleOf([{ ...a, repeat: "consecutive" }])],
  ["needs-times /pattern/0/gap", ruleOf([{ group: [a], gap: 5 }])],
  ["needs-times /pattern/0/until", ruleOf([{ ...a, until: "x" }])],
  ["max-below-min /pattern/0/times/max", ruleOf([{ ...a, times: { min: 3, max: 2 } }])],
  ["window-above-rule /pattern/1/within", ruleOf([a, { ...b, within: "61s" }], { within: "PT1M" })],
  ["window-above-rule /pattern/0/group/0/gap", ruleOf([{ group: [{ ...a, ...loop, gap: 11 }] }], window)],
  ["group-all-optional /pattern/0/group", ruleOf([{ group: [{ ...a, ...optional }, { ...b, times: { min: 0 } }] }])],
  ["misplaced-property /pattern/0/anyOrder/1/times", ruleOf([{ anyOrder: [a, { ...b, times: 2 }] }])],
  ["misplaced-property /pattern/0/anyOrder/1/contiguity", ruleOf([{ anyOrder: [a, not] }])],
  ["misplaced-property /pattern/0/optional", ruleOf([{ anyOrder: [a, b], ...optional }])],
  ["misplaced-property /pattern/0/name", ruleOf([{ ...a, group: [b] }])],
  ["from-cycle /from", ruleOf([a], { from: "r" })],
  ["unknown-step /tests/0/timeouts/0/z~1y", ruleOf([a], { tests: [{ name: "t", events: [{}], matches: [], timeouts: [{ "z/y": [0] }] }] })],
  ["test-position-out-of-range /tests/0/matches/0/a/0", ruleOf([a], { tests: [{ name: "t", events: [{}], matches: [{ a: [1] }] }] })],
  ["test-position-out-of-range /tests/0/late/0", ruleOf([a], { tests: [{ name: "t", events: [], matches: [], late: [0] }] })],
  ["not-needs-one-member /pattern/0/where/expressions", ruleWhere({ type: "not", expressions: ["x", "y"] })],
  ["operation-mismatch /pattern/0/where/detail/operation", ruleWhere(single("number", "startsWith", [1]))],
  ["operation-mismatch /filter/detail/operation", ruleOf([a], { filter: single("boolean", "<", [true]) })],
  ["values-mismatch /pattern/0/where/detail/values", ruleWhere(single("number", "range", [1]))],
  ["values-mismatch /pattern/0/where/detail/values", ruleWhere(single("number", "range", [2, 1]))],
  ["values-mismatch /pattern/0/where/detail/values", ruleWhere(single("date", "range", ["2025-02-01", "2025-01-31 23:00"]))],
  ["values-mismatch /pattern/0/where/detail/values", ruleWhere(single("number", ">", [1, 2]))],
  ["values-mismatch /pattern/0/where/detail/values", ruleWhere(single("string", "exists", ["x"]))],
  ["values-mismatch /pattern/0/where/detail/values", ruleWhere(single("string", "in", []))],
  ["values-mismatch /pattern/0/where/detail", ruleWhere(single("string", "=="))],
  ["values-mismatch /pattern/0/where/detail/values/1", ruleWhere(single("number", "==", [1, "old"]))],
  ["values-mismatch /pattern/0/where/detail/values/0", ruleWhere(single("date", "<", ["2025-02-30"]))],
  ["values-mismatch /having/expressions/0/detail/expressions/0/detail/values/0", ruleOf([a], {
    having: { type: "or", expressions: [{ type: "composite", detail: { type: "not", expressions: [single("boolean", "==", ["true"])] } }] },
  })],
];

// biome-ignore format: a table
const ACCEPTED = [
  ["a pattern of optional steps", ruleOf([{ ...a, ...optional }, { ...b, ...optional }])],
  ["a final NOT with a window above the rule's", ruleOf([a, { ...not, within: 99 }], window)],
  ["two final NOT steps under the last one's window", ruleOf([a, not, { ...not, name: "nor", ...window }])],
  ["a NOT that a required step ends", ruleOf([a, not, { ...b, ...optional }, c])],
  ["a NOT inside a group that a required step ends", ruleOf([{ group: [a, not, b] }])],
  ["a NOT after a group that ends in an optional step", ruleOf([{ group: [a, { ...b, ...optional }] }, not, c])],
  ["a final notNext with no window", ruleOf([a, { ...b, contiguity: "notNext" }])],
  ["a step's window equal to the rule's", ruleOf([a, { ...b, ...window }], window)],
  ["switches that are off", ruleOf([{ ...a, greedy: false }, { ...not, optional: false }, b])],
  ["names in any script", ruleOf([{ name: "第一 步" }], { id: "规则 😀" })],
  ["dates as text and as milliseconds", ruleWhere(single("date", "in", ["2024-02-29", "2025-10-14T09:00:00+02:00", 0]))],
  ["exists with no values", ruleWhere(single("number", "exists"))],
];

describe("one rule", () => {
  test.each(REFUSED)("refuses with %s", (fault, document) => {
    expect(faultsOf(document)).toEqual([fault]);
    expect(checkDocument(document)[0]).toMatchObject({
      severity: "error",
      rule: "r",
      fix: expect.any(String),
    });
  });

  test.each(ACCEPTED)("accepts %s", (_, document) => expect(faultsOf(document)).toEqual([]));

  test.each(["agreed", "decided", "differences"])("accepts each rule of the %s conformance cases", (name) => {
    const lines = readFileSync(
      new URL(`../../../fixtures/conformance/${name}.ndjson`, import.meta.url),
      "utf8",
    );
    const diagnostics = lines
      .trim()
      .split("\n")
      .flatMap((line) => checkDocument(JSON.parse(line).rule));
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  });

  test("warns of greedy with a fixed count, unless told not to", () => {
    const document = ruleOf([{ ...a, times: 3, greedy: true }]);
    expect(checkDocument(document)).toMatchObject([
      { severity: "warning", code: "greedy-fixed-count", fix: 'For 3 or more, write "times": { "min": 3 }.' },
    ]);
    expect(faultsOf({ ...document, ignoreWarnings: ["greedy-fixed-count"] })).toEqual([]);
  });

  test("does not let a rule switch an error off", () => {
    expect(faultsOf(ruleOf([not, a], { ignoreWarnings: ["negation-first"] }))).toHaveLength(1);
  });

  test("reports faults of shape and of structure at once, each with its step", () => {
    const document = ruleOf([{ ...a, wher: "x" }, 5, { group: [{ ...a, gap: "5x" }] }, not], { keyBy: 7 });
    expect(checkDocument(document).map(({ code, step, at }) => [code, step, at])).toEqual([
      ["unknown-property", "a", "key"],
      ["wrong-type", undefined, undefined],
      ["invalid-duration", "a", undefined],
      ["wrong-type", undefined, undefined],
      ["duplicate-step-name", "a", undefined],
      ["needs-times", "a", "key"],
      ["negation-without-window", "no", undefined],
    ]);
  });
});

describe("a set of rules", () => {
  const faultsOfSet = (documents) => checkRuleSet(documents).map(({ index, code }) => [index, code]);

  test("has each repeated id reported at the repeat", () => {
    expect(faultsOfSet([{ id: "__proto__" }, null, { id: "b" }, { id: "__proto__" }])).toEqual([
      [3, "duplicate-id"],
    ]);
  });

  test("has the nearest id suggested for an unknown source", () => {
    expect(checkRuleSet([{ id: "orders" }, { id: "x", from: "order" }])).toMatchObject([
      { index: 1, rule: "x", code: "unknown-from", path: "/from", fix: 'Did you mean "orders"?' },
    ]);
  });

  test("has a circle reported at its members, and not at a rule that reads one", () => {
    const found = checkRuleSet([
      { id: "tail", from: "a" },
      { id: "a", from: "b" },
      { id: "b", from: "a" },
    ]);
    expect(found.map(({ rule, message }) => [rule, message])).toEqual([
      ["a", 'Rules read each other in a circle: "a" reads "b" reads "a".'],
      ["b", 'Rules read each other in a circle: "b" reads "a" reads "b".'],
    ]);
  });

  test("may be a chain of 50,000", () => {
    const chain = Array.from({ length: 50_000 }, (_, at) => ({ id: `r${at}`, from: `r${at + 1}` }));
    expect(faultsOfSet([...chain, { id: "r50000" }])).toEqual([]);
    expect(faultsOfSet([...chain, { id: "r50000", from: "r0" }])).toHaveLength(50_001);
  });
});

test("InvalidRulesError lists the errors and carries everything", () => {
  const diagnostics = checkDocument(ruleOf([{ ...a, times: 2, greedy: true }], { withn: 5 }));
  const error = new InvalidRulesError(diagnostics);
  expect(error.diagnostics).toHaveLength(2);
  expect(error.message).toBe(
    'Invalid rules (1 error):\n  "r" at /withn: A rule has no property "withn". Did you mean "within"? [unknown-property]',
  );
});
