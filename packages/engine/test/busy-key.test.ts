// Ordinary rules on one busy key, with the default limits.
import { describe, expect, test } from "vitest";
import { createEngine } from "../src/index.ts";

const fails = (more) => ({ name: "f", where: "kind == fail", times: { min: 3 }, ...more });
const ok = { name: "ok", where: "kind == ok" };
const rule = (pattern, more) => ({
  id: "r",
  keyBy: "u",
  within: "1h",
  afterMatch: "skipPastLastEvent",
  pattern,
  ...more,
});
const event = (n, kind = "fail") => ({
  timestamp: n,
  u: "x",
  kind,
  n,
  amount: 0.1,
  port: n % 2 === 0 ? n + 2 : n,
});

function flooded(document, count, options) {
  const engine = createEngine({ rules: [document].flat(), ...options });
  const results = Array.from({ length: count }, (_, n) => engine.push(event(n))).flat();
  return { engine, results };
}

describe("a loop holds ten times as much for ten times the events", () => {
  test.each([
    ["that is greedy", rule([fails({ greedy: true })])],
    ["with having", rule([fails()], { having: "sum($f.amount) > 1e6" })],
    ["with a distinct count", rule([fails()], { having: "countDistinct($f.n) > 1e6" })],
    ["with suppress", rule([fails()], { afterMatch: "noSkip", suppress: "1h" })],
    ["with until", rule([fails({ until: "kind == ok" }), ok])],
    ["with a maximum", rule([fails({ times: { min: 3, max: 40 } }), ok])],
    ["with a NOT behind it", rule([fails(), { ...ok, contiguity: "notFollowedBy" }])],
    ["behind a step", rule([{ name: "first" }, fails(), ok])],
    ["before a step that reads it", rule([fails(), { name: "ok", where: "kind == ok and count($f) > 5" }])],
    ["that reads its latest event", rule([fails({ where: "count($f) == 0 or n > $f.n" }), ok])],
    ["whose starts take different events", rule([fails({ where: "not exists($f) or port > $f.port" }), ok])],
  ])("%s", (_, document) => {
    const [small, large] = [100, 1000].map((count) => {
      const { engine, results } = flooded(document, count);
      expect(results.filter(({ type }) => type === "error")).toEqual([]);
      return engine.ruleCost("r").held + engine.counters().partialMatches;
    });
    expect(large).toBeLessThanOrEqual(12 * small);
  });
});

test("20,000 failures and a success are one match", () => {
  const { engine, results } = flooded(rule([fails(), ok], { select: { total: "sum($f.amount)" } }), 20_000);
  const [match, ...others] = engine.push(event(20_000, "ok"));
  expect([...results, ...others]).toEqual([]);
  expect(match.events.f.map(({ n }) => n)).toEqual([...Array(20_000).keys()]);
  expect(match.output.total).toBe(2000);
  expect(engine.counters().partialMatches).toBe(0);
});

test.each(["sum($f.amount) > 1e6", "countDistinct($f.u) >= 2", "avg($f.amount) > 0 and kind == other"])(
  "a loop that falls short of %s is not tried from every start",
  (having) => {
    const { engine, results } = flooded(
      [rule([fails()], { having }), rule([fails(), ok], { id: "then", having })],
      20_000,
    );
    expect([...results, ...engine.push(event(20_000, "ok"))]).toEqual([]);
    for (const id of ["r", "then"]) expect(engine.ruleCost(id).work).toBeLessThan(100 * 20_000);
  },
);

test.each([
  ["a last step that counts them", rule([fails(), { name: "ok", where: "kind == ok and count($f) >= 5" }])],
  ["a last step that reads the first", rule([fails(), { name: "ok", where: "kind == ok and u == $f[0].u" }])],
  [
    "having and suppress",
    rule([fails(), ok], { afterMatch: "noSkip", suppress: "1h", having: "count($f) >= 5" }),
  ],
])("5,000 failures and a success are one match, with %s", (_, document) => {
  const { engine } = flooded(document, 5000);
  expect(engine.push(event(5000, "ok")).map(({ events }) => events?.f.length)).toEqual([5000]);
});

test("an event whose field throws leaves its window in time", () => {
  const total = {
    id: "r",
    windows: { w: { within: 5 } },
    pattern: [{ name: "e" }],
    select: { sum: "sum($w.n)" },
  };
  const engine = createEngine({ rules: [total] });
  const broken = Object.defineProperty(event(1), "n", { get: () => JSON.parse("{") });
  for (const each of [event(0), broken, event(2)]) engine.push(each);
  expect(engine.push(event(6))).toMatchObject([{ output: { sum: 8 } }]);
});

test("rules that share a window and are edited alike go on sharing it", () => {
  const rules = (within) =>
    ["a", "b", "c"].map((id) => ({
      id,
      windows: { w: { within } },
      pattern: [{ name: "e", where: "count($w) < 0" }],
    }));
  const { engine } = flooded(rules("1h"), 300);
  engine.changeRules({ set: rules("2h") });
  expect(engine.ruleCost("a").held).toBe(100);
});

test("suppressed matches are counted without being made", () => {
  const { engine, results } = flooded(rule([fails()], { afterMatch: "noSkip", suppress: "1h" }), 10_002);
  expect(results).toHaveLength(1);
  expect(engine.ruleCounters("r").suppressed).toBe((10_000 * 10_001) / 2 - 1);
});

test("a total over a greedy loop reads each event once", () => {
  let reads = 0;
  const engine = createEngine({
    rules: [rule([fails({ greedy: true })], { within: 1000, having: "sum($f.amount) > 1e6" })],
  });
  const counting = (n) => Object.defineProperty(event(n), "amount", { get: () => ++reads });
  for (let n = 0; n < 5000; n++) engine.push(counting(n));
  expect(reads).toBeLessThan(5100);
});

test.each(["followedBy", "notFollowedBy"])(
  "%s with an equality looks only at the partial matches with that value",
  (contiguity) => {
    const pattern = [
      fails({ times: 1 }),
      { name: "b", contiguity, where: "kind == ok and u == $f.u and n == $f.n" },
    ];
    const { engine } = flooded(rule(pattern, { afterMatch: "noSkip" }), 5000);
    const { work } = engine.ruleCost("r");
    const results = engine.push({ ...event(5000, "ok"), n: "77" });
    expect(results.map(({ events }) => events.f[0].n)).toEqual(contiguity === "followedBy" ? [77] : []);
    expect(engine.counters().partialMatches).toBe(4999);
    expect(engine.ruleCost("r").work - work).toBeLessThan(100);
  },
);

test("rules with one first step keep each start once, and each answers as it would alone", () => {
  const rules = Array.from({ length: 300 }, (_, shop) =>
    rule([fails({ times: 1 }), { name: "buy", where: `shop == ${shop}` }], {
      id: `r${shop}`,
      afterMatch: "noSkip",
    }),
  );
  const { engine } = flooded(rules, 10);
  expect(engine.counters().partialMatches).toBe(10);
  const buy = (shop) => engine.push({ ...event(20, "buy"), shop }).map((result) => result.rule);
  expect([buy(7), buy(7), buy(8)]).toEqual([Array(10).fill("r7"), [], Array(10).fill("r8")]);
  expect(engine.removeRule("r9")).toMatchObject({ dropped: 10 });
  engine.setRule(rules[9]);
  expect(buy(9)).toEqual([]);
});

describe("at a limit", () => {
  test("a skip strategy keeps the match that it would report, and errors are gathered", () => {
    const { engine, results } = flooded(rule([fails(), ok]), 3000, { limits: { partialMatchesPerKey: 200 } });
    const [match] = engine.push(event(3000, "ok"));
    expect(match.events.f).toHaveLength(3000);
    const errors = [...results, ...engine.end()];
    expect(errors).toMatchObject(Array(2).fill({ code: "partial-match-limit", rule: "r", key: "x" }));
    expect(errors[0].count + errors[1].count).toBe(engine.ruleCounters("r").dropped);
  });

  test.each([{ partialMatches: 100 }, { heldEvents: 100 }])(
    "of %j, quiet rules and keys lose nothing",
    (limits) => {
      const noisy = rule([fails({ times: 1 }), ok], { afterMatch: "noSkip" });
      const quiet = { ...noisy, id: "quiet", pattern: [{ name: "a", where: "kind == a" }, ok] };
      const engine = createEngine({ rules: [quiet, noisy], limits });
      for (const kind of ["a", "fail"]) engine.push({ ...event(0, kind), u: "calm" });
      for (let n = 0; n < 1000; n++) engine.push(event(n));
      expect(engine.push({ ...event(1000, "ok"), u: "calm" }).map((result) => result.rule)).toEqual([
        "quiet",
        "r",
      ]);
    },
  );

  test.each([{ windowEvents: 64 }, { windowEventsPerKey: 64 }])(
    "of %j, the busy key's window gives way",
    (limits) => {
      const counting = {
        id: "r",
        keyBy: "u",
        windows: { w: { within: "1h" } },
        pattern: [ok],
        select: { seen: "count($w)" },
      };
      const engine = createEngine({ rules: [counting], limits });
      engine.push({ ...event(0), u: "calm" });
      const errors = Array.from({ length: 1000 }, (_, n) => engine.push(event(n))).flat();
      expect(errors).toMatchObject([{ code: "window-limit", key: "x" }]);
      expect(engine.push({ ...event(1000, "ok"), u: "calm" })[0].output.seen).toBe(2);
      expect(engine.ruleCost("r").held).toBeLessThanOrEqual(66);
    },
  );

  test("a loop that cannot be shared is counted as what it holds", () => {
    const group = rule([
      { group: [{ name: "one" }], times: { min: 1 }, repeat: "consecutive" },
      { ...ok, contiguity: "next" },
    ]);
    const { engine, results } = flooded(group, 400, { limits: { heldEventsPerKey: 5000 } });
    expect(results[0].message).toContain("heldEventsPerKey");
    expect(engine.ruleCost("r").held).toBeLessThanOrEqual(5000);
  });
});

describe("past a budget, one key loses its partial matches with one error", () => {
  test("of output", () => {
    const { engine } = flooded(rule([fails(), ok], { afterMatch: "noSkip" }), 2000);
    for (const kind of ["fail", "fail", "fail"]) engine.push({ ...event(2000, kind), u: "calm" });
    expect(engine.push(event(2000, "ok"))).toMatchObject([{ code: "budget-exceeded", key: "x" }]);
    expect(engine.push({ ...event(2000, "ok"), u: "calm" })).toMatchObject([{ type: "match" }]);
    expect(engine.ruleCost("r").overBudget).toBe(1);
  });

  test("of work, which can be raised", () => {
    const combinations = rule([fails({ repeat: "allowCombinations" }), ok]);
    const codes = (workPerEvent) =>
      flooded(combinations, 11, { limits: { workPerEvent } }).results.map(({ code }) => code);
    expect([codes(100_000), codes(1_000_000)]).toEqual([["budget-exceeded"], []]);
  });
});

test("a flood of expired keys is freed over several events, and none of them matches meanwhile", () => {
  const engine = createEngine({
    rules: [rule([fails({ times: 1 }), ok], { afterMatch: "noSkip", within: 10 })],
  });
  for (let u = 0; u < 50_000; u++) engine.push({ ...event(0), u });
  expect(engine.push({ ...event(10, "ok"), u: 49_999 })).toEqual([]);
  expect(engine.ruleCost("r").held).toBeGreaterThan(0);
  expect(engine.counters().partialMatches).toBe(0);
});
