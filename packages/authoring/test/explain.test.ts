import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { explain, renderExplanation } from "../src/index.ts";

/** "a1" is an event of kind a at time 1. */
const events = (text, more = {}) =>
  text.split(" ").map((word) => ({ kind: word[0], timestamp: Number(word.slice(1)), ...more }));
const step = (name, more = {}) => ({ name, where: `kind == ${name}`, ...more });
const explained = (rule, input, options) => explain([{ id: "r", ...rule }], input, options).rules[0];
const ab = { pattern: [step("a"), step("b")] };

describe("why an attempt ended", () => {
  test.each([
    ["contiguity", "b", { pattern: [step("a"), step("b", { contiguity: "next" })] }, "a1 x2 b3"],
    [
      "forbidden",
      "b",
      { pattern: [step("a"), step("x", { contiguity: "notFollowedBy" }), step("b")] },
      "a1 x2 b3",
    ],
    [
      "forbidden",
      undefined,
      { within: 9, pattern: [step("a"), step("x", { contiguity: "notFollowedBy" })] },
      "a1 x2",
    ],
    ["window", "b", { ...ab, within: 5 }, "a1 b6"],
    ["stepWindow", "b", { pattern: [step("a"), step("b", { within: 5 })] }, "a1 b6"],
    ["gap", "b", { pattern: [step("a"), step("b", { times: 2, gap: 5 })] }, "a1 b2 b7"],
    ["until", "b", { pattern: [step("a"), step("b", { times: 2, until: "kind == x" })] }, "a1 b2 x3 b4"],
    ["skip", undefined, { ...ab, afterMatch: "skipPastLastEvent" }, "a1 a2 b3"],
    ["having", undefined, { ...ab, having: "count($a) > 1" }, "a1 b2"],
    ["suppress", undefined, { ...ab, suppress: 9 }, "a1 b2 a3 b4"],
    ["endOfInput", "b", ab, "a1"],
  ])("%s at %s", (reason, step, rule, input) => {
    const { endings } = explained(rule, events(input));
    expect(endings.map((ending) => [ending.reason, ending.step, ending.attempts])).toEqual([
      [reason, step, 1],
    ]);
  });

  test("names the part that failed, and on which value", () => {
    const rule = { within: 9, pattern: [step("a"), { name: "b", where: "kind == b and v > $a.v" }] };
    const input = [...events("a1", { v: 5 }), ...events("x2 x3", { v: 0 }), ...events("b4", { v: 3 })];
    const { endings, refusals } = explained(rule, input);
    expect(endings[0].nearMisses[0].refused[0]).toMatchObject({
      event: { number: 4 },
      failures: [{ condition: "v > $a.v", values: { v: 3, "$a.v": 5 } }],
    });
    expect(refusals).toContainEqual(expect.objectContaining({ step: "b", condition: "v > $a.v", events: 3 }));
  });

  test("gives the values that having read", () => {
    const [ending] = explained({ ...ab, having: "count($a) > 1" }, events("a1 b2")).endings;
    expect(ending.nearMisses[0].failures).toEqual([
      { condition: "count($a) > 1", values: { "count($a)": 1 } },
    ]);
  });
});

test("the funnel accounts for every event", () => {
  const rule = {
    keyBy: "user",
    filter: "kind != x",
    within: 9,
    pattern: [step("a", { times: 2 }), step("b")],
  };
  const input = [...events("a1 a2 x3 b4 a5 a3", { user: "u" }), ...events("a6")];
  const { funnel, latenessNeeded } = explained(rule, input);
  expect(funnel).toMatchObject({
    events: 7,
    late: 1,
    filtered: 1,
    keyless: 1,
    offered: 4,
    attempts: 3,
    matched: 1,
    matches: 1,
  });
  expect(funnel.steps).toMatchObject([
    { reached: 3, completed: 2, most: 2 },
    { reached: 1, completed: 1 },
  ]);
  expect(latenessNeeded).toBe(2);
});

test("on the conformance cases, each attempt matches or has one ending, and matches are the engine's", () => {
  const lines = ["agreed", "decided"].flatMap((name) =>
    readFileSync(new URL(`../../../fixtures/conformance/${name}.ndjson`, import.meta.url), "utf8")
      .trim()
      .split("\n"),
  );
  for (const line of lines) {
    const { rule, events, matches } = JSON.parse(line);
    const { funnel, endings } = explain([rule], events).rules[0];
    const ended = endings.reduce((sum, ending) => sum + ending.attempts, 0);
    expect([funnel.matches, funnel.matched + ended], line).toEqual([matches.length, funnel.attempts]);
  }
});

test("names a field that no event had, with the nearest", () => {
  const rule = { keyBy: "usr", pattern: [{ name: "a", where: "order.amout > 5 and kind == a" }] };
  expect(explained(rule, events("a1", { user: 1, order: { amount: 9 } })).missingFields).toEqual([
    { field: "order.amout", nearest: "order.amount" },
    { field: "usr", nearest: "user" },
  ]);
});

describe("stories", () => {
  const rule = { ...ab, keyBy: "user", within: 9 };
  const input = [
    ...events("a1 a2", { user: 7 }),
    ...events("a3", { user: 8 }),
    ...events("x4 b10", { user: "7" }),
  ];
  const told = (options) =>
    explained(rule, input, options).story.entries.map(
      ({ type, event, attempts }) => `${type} ${event?.number ?? "-"} [${attempts}]`,
    );

  test("of a key", () => {
    expect(explained(rule, input, { key: "7" }).funnel).toMatchObject({ events: 4, attempts: 2, matches: 1 });
    expect(told({ key: 8 })).toEqual(["offered 3 []", "took 3 [3]", "ended - [3]"]);
  });

  test("of an event", () =>
    expect(told({ event: 4 })).toEqual(["offered 4 []", "refused 4 [1,2]", "refused 4 []"]));

  test("of a near miss", () => {
    const [{ attempt }] = explained(rule, input).endings[0].nearMisses;
    expect(told({ attempt }).filter((entry) => !entry.includes("2"))).toEqual([
      "took 1 [1]",
      "refused 4 [1]",
      "ended - [1]",
    ]);
  });

  test("of a key of two fields", () => {
    const { funnel } = explained({ ...rule, keyBy: ["user", "kind"] }, input, { key: [7, "a"] });
    expect(funnel.events).toBe(2);
  });
});

test("explains a from rule on its source's matches", () => {
  const rules = [
    { id: "s", ...ab, select: { at: "timestamp" } },
    { id: "r", from: "s", pattern: [{ name: "m", where: "at > 2" }] },
  ];
  const { rules: explainedRules } = explain(rules, events("a1 b2 a3 b4"), { rule: "r" });
  expect(explainedRules).toMatchObject([
    { rule: "r", funnel: { events: 2, matches: 1 }, refusals: [{ examples: [{ at: 2 }] }] },
  ]);
  expect(() => explain(rules, [], { rule: "nope" })).toThrow('There is no rule "nope".');
});

test("its size does not grow with the input, and it can be posted from a worker", () => {
  const rule = { id: "r", ...ab, within: 3 };
  const input = (count) => Array.from({ length: count }, (_, timestamp) => ({ timestamp, kind: "a" }));
  const [small, large] = [500, 5000].map((count) => explain([rule], input(count), { key: "any" }));
  expect(JSON.stringify(large).length).toBeLessThan(1.01 * JSON.stringify(small).length);
  expect(structuredClone(large)).toEqual(large);
});

test("the text form", async () => {
  const pattern = [
    step("a", { times: 2 }),
    step("x", { contiguity: "notFollowedBy" }),
    { name: "b", where: "kind == b and amout > 5" },
  ];
  const input = events("a1 a2 b3 x4 a5 a2", { user: "u\u001b", amount: 9 });
  const text = renderExplanation(
    explain([{ id: "r", keyBy: "user", within: 9, pattern }], input, { key: "u\u001b" }),
  );
  await expect(text).toMatchFileSnapshot("rendered-explanation.txt");
});
