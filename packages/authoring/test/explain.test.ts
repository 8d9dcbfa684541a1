import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { displayWidth, explain, renderExplanation } from "../src/index.ts";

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

describe("refusals that matter", () => {
  const pattern = [step("a"), { name: "b", where: "kind == b and v > 100" }];
  const relevant = (rule, input) =>
    explained(rule, input).refusals.flatMap(({ condition, relevant }) =>
      relevant ? `${relevant.events} ${condition}` : [],
    );

  test("are not those of other kinds of event", () => {
    const input = [...events("a1 x2 x3", { v: 99 }), ...events("b4", { v: 7 }), ...events("b5", { v: 60 })];
    expect(relevant({ pattern }, input)).toEqual(["2 v > 100"]);
    expect(renderExplanation(explain([{ id: "r", pattern }], input))).toContain("closest: v is 60 (#5)");
  });

  test("unless no event was of the kind", () => {
    expect(relevant({ pattern }, events("A1 x2"))).toEqual(['2 kind == "a"']);
  });

  test("the same goes for a subtype and for the filter", () => {
    const rule = {
      filter: "kind in [a, b] and v > 0",
      pattern: [{ name: "s", subtype: "auth", where: "v > 5" }],
    };
    const input = [
      { kind: "x", v: 0 },
      { kind: "a", type: "other", v: 1 },
      { kind: "a", type: "auth.login", v: 2 },
    ];
    expect(relevant(rule, input)).toEqual(["1 v > 5"]);
  });

  test("are not those of a first step whose event a later step took", () => {
    const rule = {
      pattern: [
        { name: "low", where: "v < 5" },
        { name: "high", where: "v > 50" },
      ],
    };
    expect(relevant(rule, [...events("a1", { v: 1 }), ...events("a2", { v: 60 })])).toEqual([]);
  });

  test("an event that did nothing still has its reason in the story", () => {
    const text = renderExplanation(explain([{ id: "r", pattern }], events("a1 x2"), { event: 2 }));
    expect(text).toContain('does not fit "a": kind == "a" (kind is "x")');
  });
});

test("the text form fits a width, and loses nothing but the end of an event's data", () => {
  const rule = {
    id: "r",
    keyBy: "user",
    within: 9,
    pattern: [step("a"), { name: "b", where: `note == "${"長".repeat(60)}"` }],
  };
  const explanation = explain([rule], events("a1 b2", { user: "u", note: "word ".repeat(40) }), { key: "u" });
  const lines = renderExplanation(explanation, { width: 50 }).split("\n");
  expect(Math.max(...lines.map(displayWidth))).toBe(50);
  const compact = (text) => text.replace(/^ +#\d \(time.*/gm, "").replace(/\s/g, "");
  expect(compact(lines.join("\n"))).toBe(compact(renderExplanation(explanation)));
});

describe("windows and shared documents", () => {
  const burst = {
    id: "r",
    keyBy: { expression: "lower(user)" },
    windows: { w: { within: 10 } },
    pattern: [{ name: "a", where: "kind == a and count($w, it.kind == a) > 4" }],
  };

  test("says how near a window came, and where", () => {
    const input = [...events("a1 a2", { user: "U" }), ...events("a3 a4 x5 a30", { user: "u" })];
    const text = renderExplanation(explain([burst], input, { key: "u" }));
    expect(text).toContain("closest: 4 of the 5 needed (#4, key u)");
    expect(text).toContain('does not fit "a": count($w, it.kind == "a") > 4 (2 of the 5 needed)');
  });

  test("names a field that only a window reads", () => {
    const rule = {
      windows: { w: { last: 2, keyBy: "usr" } },
      pattern: [{ name: "a", where: "sum($w, it.amout) > 1" }],
    };
    const { missingFields } = explained(rule, events("a1", { user: 1, amount: 1 }));
    expect(missingFields.map(({ nearest }) => nearest).sort()).toEqual(["amount", "user"]);
  });

  test("reads lists and conditions, explains only rules, and sees matches that are not reported", () => {
    const rules = [
      { id: "kinds", list: ["a"] },
      { id: "known", condition: "kind in list('kinds')" },
      { id: "r", report: false, pattern: [{ name: "a", where: "condition('known')" }] },
    ];
    expect(explain(rules, events("a1 b2")).rules).toMatchObject([
      { rule: "r", funnel: { events: 2, matches: 1 } },
    ]);
  });

  test("counts each member of an anyOf", () => {
    const rule = {
      within: 9,
      afterMatch: "skipPastLastEvent",
      pattern: [step("a"), { anyOf: [step("b"), step("c")] }],
    };
    const { funnel, endings } = explained(rule, events("a1 c2 a3"));
    expect(funnel.steps.map(({ reached, alternative }) => [reached, alternative])).toEqual([
      [2, undefined],
      [0, true],
      [1, true],
    ]);
    expect(endings).toMatchObject([{ reason: "window", attempts: 1 }]);
  });
});

test("a budget holds, and is named as the cause", () => {
  const pattern = [step("a", { times: { min: 2 }, repeat: "allowCombinations" }), step("b")];
  const input = Array.from({ length: 60 }, (_, timestamp) => ({ timestamp, kind: "a" }));
  const explanation = explain([{ id: "r", within: "1m", pattern }], input, { limits: { workPerEvent: 500 } });
  expect(explanation.errors).toMatchObject([{ code: "budget-exceeded" }]);
  expect(renderExplanation(explanation)).toMatch(/went over the rule's budget.*workPerEvent/s);
});

test("on a key too busy to trace, the matches are still those of a run", () => {
  const pattern = [step("a", { times: { min: 3 } }), step("b")];
  const input = Array.from({ length: 151 }, (_, timestamp) => ({
    timestamp,
    kind: timestamp < 150 ? "a" : "b",
  }));
  const explanation = explain([{ id: "r", within: "1m", pattern }], input);
  expect(explanation).toMatchObject({
    errors: [],
    rules: [{ tooBusyToTrace: true, funnel: { matches: (148 * 149) / 2 } }],
  });
  expect(renderExplanation(explanation)).toContain("The number of matches above is exact.");
});

test("with matchLateEvents, the funnel counts every late event, but advises lateness only for wanted ones", () => {
  const rules = [
    { id: "pair", ...ab, within: 9 },
    { id: "single", pattern: [step("x")] },
  ];
  const summary = (input) =>
    explain(rules, events(input), { matchLateEvents: true }).rules.map(({ funnel, latenessNeeded }) => [
      funnel.events,
      funnel.late,
      latenessNeeded,
    ]);
  expect(summary("a9 x1")).toEqual([
    [2, 1, undefined],
    [2, 0, undefined],
  ]);
  expect(summary("a9 x1 a7")).toEqual([
    [3, 2, 2],
    [3, 0, undefined],
  ]);
});
