import { describe, expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { brief, events, pushAll, run, step } from "./support.ts";

const pair = { id: "pair", pattern: [step("a"), step("b")] };

const throwing = (name, event) =>
  Object.defineProperty(event, name, {
    enumerable: true,
    get() {
      throw new Error("no");
    },
  });

test.each([
  ["null", null, "not-an-object"],
  ["text", "a", "not-an-object"],
  ["an array", [], "not-an-object"],
  ["no time", {}, "missing-time"],
  ["a word for a time", { timestamp: "noon" }, "unreadable-time"],
  ["NaN for a time", { timestamp: Number.NaN }, "unreadable-time"],
  ["a time that throws", throwing("timestamp", {}), "unreadable-event"],
  ["a field that throws", throwing("kind", { timestamp: 1 }), "unreadable-event"],
])("%s is an error result, and the stream goes on", (_, bad, code) => {
  const [a, b] = events("a1 b2");
  expect(brief(run(pair, [a, bad, b]))).toEqual([`error ${code}`, "a1 b2"]);
});

test("a host function that throws fails its condition, and is named", () => {
  const risky = (id) => {
    if (id === "b2") throw new Error("no score");
    return true;
  };
  const rule = { id: "r", pattern: [step("a"), { name: "b", where: "kind == b and risky(id)" }] };
  const results = run(rule, events("a1 b2 b3"), { functions: { risky } });
  expect(brief(results)).toEqual(["error function-failed", "a1 b3"]);
  expect(results[0].message).toBe("The function risky() threw: no score");
});

test("rules share a test, which runs once an event", () => {
  let calls = 0;
  const rules = ["x", "y", "z"].map((id) => ({
    id,
    pattern: [{ name: "e", where: `kind == a and seen(id) and id != ${id}` }],
  }));
  expect(run(rules, events("a1 b2 a3"), { functions: { seen: () => ++calls > 0 } })).toHaveLength(6);
  expect(calls).toBe(2);
});

test("an event after the end is an error result", () => {
  const engine = createEngine({ rules: [pair] });
  engine.end();
  expect(brief(pushAll(engine, "a1"))).toEqual(["error input-ended"]);
});

test("one error carries the faults of all rules", () => {
  const rules = [{ id: "a", pattern: [] }, { id: "b", pattern: [{ name: "e", where: "x = 1" }] }, pair, pair];
  const rulesAtFault = (error) => [...new Set(error.diagnostics.map(({ rule }) => rule))];
  expect(() => createEngine({ rules })).toThrow(
    expect.toSatisfy((error) => `${rulesAtFault(error)}` === "a,b,pair"),
  );
});

test.each([
  [{ latenes: 1 }, 'Did you mean "lateness"?'],
  [{ lateness: "soon" }, "lateness must be a duration"],
  [{ rules: pair }, "rules must be an array"],
  [{ limits: { partialMatches: 0 } }, "at least 1"],
  [{ timeField: [] }, "timeField"],
])("the options %j are refused", (options, message) => {
  expect(() => createEngine(options)).toThrow(message);
});

describe("past a limit", () => {
  const keyed = { ...pair, keyBy: "k" };

  test("a key loses its oldest partial matches, and other keys go on", () => {
    const input = [
      ...events("a1", { k: "calm" }),
      ...events("a2 a3 a4 b5", { k: "hot" }),
      ...events("b6", { k: "calm" }),
    ];
    const results = run(keyed, input, { limits: { partialMatchesPerKey: 2 } });
    expect(brief(results)).toEqual(["error partial-match-limit", "a3 b5", "a4 b5", "a1 b6"]);
    expect(results[0]).toMatchObject({
      rule: "pair",
      key: "hot",
      count: 1,
      message: expect.stringContaining('"hot"'),
    });
  });

  test("in all, the oldest of any key are lost", () => {
    const input = ["a1", "a2", "a3", "b4", "b5", "b6"].flatMap((id, at) => events(id, { k: at % 3 }));
    const results = run(keyed, input, { limits: { partialMatches: 2 } });
    expect(brief(results)).toEqual(["error partial-match-limit", "a2 b5", "a3 b6"]);
    expect(results[0]).toMatchObject({ key: 0, count: 1 });
  });

  test("combinations stay bounded", () => {
    const pattern = [step("a", { times: { min: 1 }, repeat: "allowCombinations" }), step("b")];
    const engine = createEngine({ rules: [{ id: "r", pattern }], limits: { partialMatchesPerKey: 1000 } });
    pushAll(engine, Array(100).fill("a1").join(" "));
    expect(engine.counters().partialMatches).toBeLessThanOrEqual(1000);
    expect(engine.ruleCounters("r").dropped).toBeGreaterThan(1000);
  });

  test("buffered events are matched early, not lost", () => {
    const results = run(pair, events("a2 b3 c4 a1"), { lateness: "1h", limits: { bufferedEvents: 2 } });
    expect(brief(results)).toEqual(["error buffer-limit", "late a1", "a2 b3"]);
  });
});

test("a host function that calls back is refused, and the match under way is unharmed", () => {
  const calls = [(engine) => engine.push({ timestamp: 3, kind: "x" }), (engine) => engine.removeRule("r")];
  const [pushed, removed] = calls.map((call) => {
    const rule = { id: "r", pattern: [step("a"), { name: "b", where: "kind == b and audit($a.id)" }] };
    const engine = createEngine({ rules: [rule], functions: { audit: () => Boolean(call(engine)) } });
    return brief(pushAll(engine, "a1 b2"));
  });
  expect(pushed).toEqual(["error reentrant-call", "a1 b2"]);
  expect(removed).toEqual(["error function-failed"]);
});
