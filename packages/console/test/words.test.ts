import { lintRule } from "@weir/authoring";
import { validateRule } from "@weir/conditions";
import { createEngine } from "@weir/engine";
import { describe, expect, test } from "vitest";
import { describeChanges } from "../src/model/change-words.ts";
import { FIRST_ANSWERS, GOALS, MEASURES, ruleFor } from "../src/model/goals.ts";
import { RULE_LABELS, STEP_LABELS } from "../src/model/labels.ts";
import { withValue } from "../src/model/paths.ts";
import { inFormWords } from "../src/model/problem-words.ts";
import { durationOrText, typedNumber, withPlainNumbers } from "../src/model/typed-values.ts";
import { historyOf, redone, undone, withEdit, withFollowUp } from "../src/model/undo.ts";
import { LANGUAGE_RULE } from "./documents.ts";
import { ALL_RULES, UNPAID } from "./scenarios.ts";

test("numbers and lengths of time are read as people type them", () => {
  const numbers = ["10,000", "1 234 567.5", "-2,500", "0.5", "1,5", "0,500", "12,34,567", ""];
  expect(numbers.map(typedNumber)).toEqual([
    10000,
    1234567.5,
    -2500,
    0.5,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
  const lengths = [
    "1 hour",
    "an hour",
    "half an hour",
    "1 hour and 30 minutes",
    "1,000 seconds",
    "600s",
    "2 Weeks",
    "1 month",
  ];
  expect(lengths.map(durationOrText)).toEqual([
    "1h",
    "1h",
    "30m",
    "1h30m",
    "16m40s",
    "600s",
    "14d",
    "1 month",
  ]);
  expect(withPlainNumbers("amount > 10,000 and code in [1,200] and a == '1,000'")).toBe(
    "amount > 10000 and code in [1,200] and a == '1,000'",
  );
  expect(withPlainNumbers("greatest(1,200) > 1")).toBe("greatest(1,200) > 1");
});

test("typing in one input is one step to undo, and so is an edit with what follows from it", () => {
  const edits = [
    ["a", "name", 0],
    ["ab", "name", 100],
    ["abc", "name", 5000],
    ["abc1", "key", 5100],
  ];
  const typed = edits.reduce(
    (history, [text, input, time]) => withEdit(history, text, { input, time }),
    historyOf(""),
  );
  const history = withFollowUp(typed, "abc1!");
  expect(history.past).toEqual(["", "ab", "abc"]);
  expect(redone(undone(history)).present).toBe("abc1!");
  expect(withEdit(undone(history), "other").future).toEqual([]);
});

describe("a change as sentences", () => {
  test.each([
    [
      ["pattern", 0, "times", "min"],
      5,
      "In step 1 (orders), “How often” changes from at least 3 to at least 5.",
    ],
    [["within"], "1h", "“Time window” changes from 10 minutes to 1 hour."],
    [["within"], "600s", "It is written in another way. The JSON shows how."],
    [["enabled"], false, "“Enabled” is turned off."],
    [["keyBy"], undefined, "“For each” is cleared. It was userId."],
    [["pattern", 1, "name"], "paid", "In step 2 (paid), “Step name” changes from “payment” to “paid”."],
    [["pattern", 1], undefined, "Step 2 (payment) is removed."],
    [["pattern", 2], { name: "x", where: "v > 1" }, "Step 3 (x) is added: then x (v is above 1)."],
    [["pattern"], UNPAID.pattern.toReversed(), "The steps are rearranged: 1 payment, 2 orders."],
    [["windows"], { w: { last: 5 } }, "The window “w” is added: the latest 5 events."],
    [["suppress"], { until: "ok" }, "“Stay silent until” is set to (ok)."],
    [["select", "total"], undefined, "The reported value “total” is removed."],
    [["meta"], { a: 1 }, "“meta” changes, which only the JSON shows."],
  ])("of %j", (path, value, sentence) => {
    expect(describeChanges(UNPAID, withValue(UNPAID, path, value))).toEqual([sentence]);
  });

  test("of a window and of a list", () => {
    expect(
      describeChanges(LANGUAGE_RULE, withValue(LANGUAGE_RULE, ["windows", "recent", "keyBy"], [])),
    ).toEqual(["In the window “recent”, “One window” changes from ip to all keys together."]);
    expect(describeChanges({ list: ["a", "b"] }, { list: ["b", 1, 2, 3, 4, 5, 6] })).toEqual([
      "6 items are added: “1”, “2”, “3”, “4”, “5”, and 1 other.",
      "1 item is removed: “a”.",
    ]);
  });
});

describe("problems in the form's words", () => {
  const JSON_NAMES = new RegExp(
    `"(${[...Object.keys({ ...RULE_LABELS, ...STEP_LABELS }), "skip\\w+", "notFollowedBy", "followedBy\\w*"].join("|")})"`,
  );
  const wordsOf = (rule) => inFormWords(lintRule({ id: "r", ...rule }), { id: "r", ...rule });

  test.each([
    [[{ name: "a", where: "v > 1", times: { min: 3 } }], "Step 1, How often"],
    [[{ name: "a" }, { name: "b", where: "v > 1" }], "Time window"],
    [[{ name: "a" }, { name: "b", contiguity: "notFollowedBy" }], "Step 2"],
    [[{ name: "a", times: { min: 2 }, greedy: true }], "Time window"],
    [[{ name: "a", times: { min: 2 }, repeat: "allowCombinations" }], "Step 1, Between repeats"],
    [[{ name: "a", gap: "1m" }], "Step 1, Longest gap"],
    [[{ name: "a", within: "1m" }], "Step 1, Comes within"],
    [[{ name: "a", times: { min: 3, max: 2 } }], "Step 1, How often"],
    [[{ name: "a" }, { group: [{ name: "a" }] }], "Step 2.1, Step name"],
    [
      [
        { name: "a", times: { min: 1 }, greedy: true },
        { name: "b", optional: true },
      ],
      "Step 2, A match may skip",
    ],
  ])("%j names a control, and no property", (pattern, control) => {
    const problems = wordsOf({ pattern });
    expect(problems.map((it) => it.control).join()).toContain(control);
    for (const { message, fix, edit } of problems)
      expect(`${message} ${fix} ${edit?.title}`).not.toMatch(JSON_NAMES);
  });

  test("a step that is named like a property keeps its name", () => {
    expect(wordsOf({ pattern: [{ name: "filter" }, { name: "filter" }] })[0].message).toContain('"filter"');
  });
});

describe("a new rule", () => {
  const answers = {
    ...FIRST_ANSWERS,
    keyBy: "user",
    first: "action == transfer",
    second: "failed",
    field: "amount",
  };

  test("is valid and gets no warning, whatever is wanted", () => {
    for (const goal of Object.keys(GOALS)) {
      expect(validateRule(ruleFor(goal, FIRST_ANSWERS)).diagnostics).toEqual([]);
      for (const measure of Object.keys(MEASURES))
        expect(lintRule(ruleFor(goal, { ...answers, measure }))).toEqual([]);
    }
  });

  test.each([
    ["count", 5, { count: 5 }],
    ["sum", 600, { total: 600 }],
    ["avg", 150, { average: 150 }],
    ["countDistinct", 2, { count: 2 }],
    ["rate", 40, { percent: 40 }],
  ])("that measures by %s alerts once, on reaching %d", (measure, threshold, output) => {
    const engine = createEngine({ rules: [ruleFor("total", { ...answers, measure, threshold })] });
    const events = [1, 2, 3, 4, 5, 6].map((at) => ({
      timestamp: at,
      user: "u",
      action: "transfer",
      amount: 100 * at,
      failed: at > 3,
    }));
    expect(events.flatMap((event) => engine.push(event)).map((match) => match.output)).toEqual([output]);
  });
});

test("no template mentions a flag of the command line", () => {
  expect(ALL_RULES.filter((rule) => /--[a-z]/.test(JSON.stringify(rule))).map(({ id }) => id)).toEqual([]);
});
