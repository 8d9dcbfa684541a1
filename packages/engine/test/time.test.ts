import { describe, expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { brief, events, pushAll, run, step } from "./support.ts";

const pair = { id: "pair", pattern: [step("a"), step("b", { contiguity: "next" })] };
const each = { id: "each", pattern: [{ name: "e" }] };

describe("event time", () => {
  test("an event waits until lateness has passed, and is late after that", () => {
    const engine = createEngine({ rules: [pair], lateness: 5 });
    expect(pushAll(engine, "b3 a2 c7")).toEqual([]);
    expect(brief(pushAll(engine, "c8 a3"))).toEqual(["a2 b3"]);
    expect(pushAll(engine, "a1")).toMatchObject([{ type: "late", time: 1, lateBy: 2 }]);
    expect(engine.watermark).toBe(3);
  });

  test.each([["seq"], [(a, b) => a.seq - b.seq]])("a tie-breaker orders equal times", (tieBreaker) => {
    const input = [...events("b1", { seq: "10" }), ...events("a1", { seq: 9 })];
    expect(brief(run(pair, input))).toEqual([]);
    expect(brief(run(pair, input, { tieBreaker }))).toEqual(["a1 b1"]);
  });

  test("advanceTo fires deadlines on a silent key, and makes earlier events late", () => {
    const rule = { id: "r", within: 10, pattern: [step("a"), step("b", { contiguity: "notFollowedBy" })] };
    const engine = createEngine({ rules: [rule], lateness: Infinity });
    pushAll(engine, "a1");
    expect(engine.advanceTo(10)).toEqual([]);
    expect(engine.advanceTo(11)).toMatchObject([{ type: "match", end: 11 }]);
    expect(brief(pushAll(engine, "b10"))).toEqual(["late b10"]);
    expect(() => engine.advanceTo("soon")).toThrow("milliseconds");
  });

  test.each([
    [{ timestamp: "1500" }, {}, 1500],
    [{ timestamp: 1.5 }, { timeUnit: "s" }, 1500],
    [{ timestamp: new Date(1500) }, {}, 1500],
    [{ timestamp: "1970-01-01 01:00:01" }, { timeZone: "Europe/Berlin" }, 1000],
    [{ timestamp: "19700102" }, { timeFormat: "yyyyMMdd" }, 86_400_000],
    [{ at: null, meta: { at: 7 } }, { timeField: ["at", "meta.at"] }, 7],
  ])("reads %j with %j", (event, options, start) => {
    expect(run(each, [event], options)).toMatchObject([{ start }]);
  });
});

test("processing time stamps each event, and never runs backwards", () => {
  const clock = [100, 90];
  const results = run(pair, events("a9 b1"), { processingTime: () => clock.shift() });
  expect(results).toMatchObject([{ type: "match", start: 100, end: 100 }]);
});

describe("a record with no time", () => {
  test("goes at once to the stateless rules", () => {
    const engine = createEngine({ rules: [each, { ...pair, enabled: false }], lateness: "1h" });
    expect(engine.push({ id: "x" })).toMatchObject([{ type: "match", start: null, end: null }]);
  });

  test("is an error as well if another rule needs a time", () => {
    const results = run([each, pair], [{ id: "x", kind: "a" }, ...events("b1")]);
    expect(brief(results)).toEqual(["x", "error missing-time", "b1"]);
    expect(results[1].message).toMatch(/"timestamp".*"pair"/);
  });
});
