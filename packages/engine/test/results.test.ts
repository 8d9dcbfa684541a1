import { describe, expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { brief, events, pushAll, run, step } from "./support.ts";

const pair = { id: "pair", pattern: [step("a"), step("b")] };

describe("a result", () => {
  test("has the documented shape", () => {
    const rule = {
      id: "unpaid",
      keyBy: "user",
      within: "10m",
      meta: { team: "risk" },
      pattern: [
        step("a", { times: 2 }),
        step("c", { optional: true }),
        step("d"),
        step("b", { contiguity: "notFollowedBy" }),
      ],
      select: { orders: "count($a)" },
    };
    const input = events("a1000 a2000 d3000", { user: "u1" });
    expect(run(rule, input)).toEqual([
      {
        type: "match",
        id: expect.stringMatching(/^[0-9a-z]{16}$/),
        rule: "unpaid",
        key: "u1",
        start: 1000,
        end: 601_000,
        events: { a: input.slice(0, 2), d: [input[2]] },
        output: { orders: 2 },
        meta: { team: "risk" },
      },
    ]);
  });

  test("shows the key as the first event holds it, and keys compare by their text", () => {
    const input = [...events("a1", { k: 7 }), ...events("b2", { k: "007" }), ...events("b3", { k: "7" })];
    expect(run({ ...pair, keyBy: "k" }, input)).toMatchObject([{ key: 7, end: 3 }]);
    expect(run({ ...pair, keyBy: ["k"] }, input)).toMatchObject([{ key: [7], end: 3 }]);
    expect(run(pair, input)).toMatchObject([{ key: null, end: 2 }]);
  });

  test("of several key fields never mixes their texts", () => {
    const input = [...events("a1", { x: "1,2", y: "3" }), ...events("b2", { x: "1", y: "2,3" })];
    expect(run({ ...pair, keyBy: ["x", "y"] }, input)).toEqual([]);
  });

  test("has another id for another event at the same time, even in another engine", () => {
    const rule = { id: "any", pattern: [{ name: "e" }] };
    const ids = [{ timestamp: 1, v: 1 }, { timestamp: 1, v: 2 }, { v: 1 }, { v: 2 }].map(
      (event) => run(rule, [event])[0].id,
    );
    expect(new Set(ids).size).toBe(4);
    expect(
      new Set(run(rule, [{ v: 1 }, { v: 1 }, { timestamp: 1 }, { timestamp: 1 }]).map(({ id }) => id)).size,
    ).toBe(4);
  });

  test("takes __proto__ as a name like any other", () => {
    const rule = JSON.parse(`{ "id": "__proto__", "keyBy": "__proto__", "select": { "__proto__": "v" },
      "pattern": [{ "name": "__proto__" }, { "name": "constructor" }] }`);
    const input = [1, 2].map((time) =>
      JSON.parse(`{ "__proto__": "__proto__", "v": 5, "timestamp": ${time} }`),
    );
    const [match] = run(rule, input);
    expect(Object.keys(match.events)).toEqual(["__proto__", "constructor"]);
    expect(JSON.stringify([match.key, match.output])).toBe('["__proto__",{"__proto__":5}]');
  });
});

test("results of one moment come in the order of the rules, timeouts first", () => {
  const absence = { id: "z", within: 5, pattern: [step("a"), step("b", { contiguity: "notFollowedBy" })] };
  const rules = [absence, { ...pair, within: 5, timeouts: true }, { ...absence, id: "y" }];
  expect(run(rules, events("a1")).map(({ rule }) => rule)).toEqual(["pair", "z", "y"]);
});

test("only an event's own data is read", () => {
  const rules = [{ id: "r", keyBy: "k", pattern: [{ name: "e", where: "kind == a and v > 1" }] }];
  const own = { kind: "a", v: 2, k: 1 };
  expect(run(rules, [own])).toHaveLength(1);
  for (const [name, value] of Object.entries(own)) {
    const event = Object.assign(Object.create({ [name]: value }), own);
    delete event[name];
    expect(run(rules, [event])).toEqual([]);
  }
});

test("counters follow each rule", () => {
  const rule = { ...pair, keyBy: "k", filter: "kind != x", within: 10, timeouts: true, suppress: 100 };
  const engine = createEngine({ rules: [rule] });
  pushAll(engine, "a1 a2 b3 a4 a20", { k: 1 });
  pushAll(engine, "c21 x22 a5");
  expect(engine.ruleCounters("pair")).toEqual({
    events: 5,
    matches: 1,
    suppressed: 1,
    timeouts: 1,
    missingKey: 1,
    dropped: 0,
    partialMatches: 1,
  });
  expect(engine.counters()).toEqual({ events: 8, late: 1, errors: 0, buffered: 0, partialMatches: 1 });
});

describe("a derived event", () => {
  test("holds the key fields where the same paths find them, and the selected values", () => {
    const source = { ...pair, keyBy: ["user.id", "http.host"], select: { last: "$b.id" } };
    const reader = { id: "reader", from: "pair", pattern: [{ name: "e" }] };
    const [, match] = run(
      [source, reader],
      events("a1 b2", { user: { id: 1, name: "x" }, "http.host": "h" }),
    );
    expect(match).toMatchObject({ start: 2 });
    expect(match.events.e).toEqual([{ user: { id: 1 }, "http.host": "h", last: "b2" }]);
  });

  test("has a finite time when only the end of input releases its match", () => {
    const source = {
      id: "run",
      pattern: [step("a", { times: { min: 1 }, greedy: true })],
      afterMatch: "skipPastLastEvent",
    };
    const results = run(
      [source, { id: "reader", from: "run", pattern: [{ name: "e" }] }],
      events("a1 a2 c7"),
    );
    expect(results.map(({ end }) => end)).toEqual([2, 7]);
  });
});

describe("a long loop", () => {
  const burst = Array.from({ length: 30_000 }, (_, at) => ({ kind: "a", timestamp: at }));

  test("slides its window over a fixed count", () => {
    const rule = {
      id: "r",
      within: 1000,
      pattern: [step("a", { times: 1000 })],
      afterMatch: "skipPastLastEvent",
    };
    const sparse = burst
      .slice(0, 3000)
      .map((event) => ({ ...event, timestamp: 2 * event.timestamp - 10_000 }));
    const results = run(rule, [...sparse, ...burst]);
    expect(results.map(({ start }) => start)).toEqual(Array.from({ length: 30 }, (_, at) => at * 1000));
    expect(results[7].events.a).toEqual(burst.slice(7000, 8000));
  });

  // Apart, these partial matches would hold 450 million events between them.
  test("shares one list when it is greedy", () => {
    const pattern = [step("a", { times: { min: 5 }, greedy: true })];
    const rule = { id: "r", pattern, afterMatch: "skipPastLastEvent", select: { n: "count($a)" } };
    expect(run(rule, burst).map(({ output }) => output.n)).toEqual([30_000]);
  });
});

test("(a+)+ has one fork for each place", () => {
  const rule = {
    id: "r",
    pattern: [
      step("c"),
      { group: [step("a", { times: { min: 1 } })], times: { min: 1 } },
      step("b", { contiguity: "next" }),
    ],
  };
  const engine = createEngine({ rules: [rule] });
  pushAll(engine, ["c0", ...Array(200).fill("a1")].join(" "));
  expect(engine.counters().partialMatches).toBe(3);
  expect(brief(pushAll(engine, "b2"))).toHaveLength(1);
});
