import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { firstReleaseOptions, LIVE_OPTIONS, Runtime } from "../src/index.ts";

const step = (kind, more = {}) => ({ name: kind, where: `kind == ${kind}`, ...more });
const ABSENT = {
  id: "absent",
  keyBy: "key",
  within: 10,
  pattern: [step("a"), step("b", { contiguity: "notFollowedBy" })],
};
/** n events and a last one give n(n+1)/2 matches. */
const CUBIC = { id: "cubic", keyBy: "key", pattern: [step("a", { times: { min: 1 } }), step("b")] };

const running = (rules, options = {}) => new Runtime({ ...LIVE_OPTIONS, ...options }, { rules });
const burst = (key, count, more = {}) => [..."a".repeat(count), "b"].map((kind) => ({ key, kind, ...more }));
const pushAll = (runtime, events, time = 1) => events.flatMap((event) => runtime.pushAt(event, time));
const matchesIn = (results) => results.filter(({ type }) => type === "match");

async function reopened(runtime, options = {}) {
  const { saved, pieces } = runtime.save();
  async function* lines() {
    yield* pieces;
  }
  return Runtime.restore({ ...LIVE_OPTIONS, ...options }, JSON.parse(JSON.stringify(saved)), lines());
}

describe("time", () => {
  test("an event that only the idle clock has passed keeps its time, and starts the silence over", async () => {
    const first = running([ABSENT]);
    first.pushAt({ key: 1, kind: "a" }, 100);
    expect(first.idleTo(500)).toMatchObject([{ key: 1, end: 110 }]);
    const runtime = await reopened(first);
    expect(runtime.time).toBe(500);
    expect(pushAll(runtime, [{ key: 2, kind: "a" }], 105)).toEqual([]);
    expect(runtime.time).toBe(105);
    expect(runtime.idleTo(115)).toMatchObject([{ key: 2, start: 105, end: 115 }]);
  });

  test("steps give the results of one leap", () => {
    const event = fc.record({
      key: fc.nat(3),
      kind: fc.constantFrom("a", "b"),
      gap: fc.integer({ min: -6, max: 14 }),
    });
    const options = fc.record({ lateness: fc.nat(8), tieBreaker: fc.constantFrom(undefined, "key") });
    const property = fc.property(fc.array(event, { size: "medium" }), options, (events, options) => {
      const engine = createEngine({ ...LIVE_OPTIONS, ...options, rules: [ABSENT] });
      const runtime = running([ABSENT], options);
      const stepsTo = (time, idle) => {
        const results = runtime.stepToward(time, idle);
        return results ? [...results, ...stepsTo(time, idle)] : [];
      };
      let time = 0;
      for (const event of events) {
        time += event.gap;
        expect([...stepsTo(time), ...runtime.pushAt(event, time)]).toEqual(engine.pushAt(event, time));
      }
      expect([...stepsTo(1e9, true), ...runtime.idleTo(1e9)]).toEqual(engine.idleTo(1e9));
    });
    fc.assert(property, { seed: 15, numRuns: 200 });
  });

  test("a step fires the deadlines of one millisecond", () => {
    const runtime = running([ABSENT]);
    for (const key of [1, 2, 3]) runtime.pushAt({ key, kind: "a" }, key);
    const steps = [];
    for (let results = runtime.stepToward(99); results; results = runtime.stepToward(99)) steps.push(results);
    expect(steps.filter(({ length }) => length > 0)).toMatchObject([
      [{ key: 1 }],
      [{ key: 2 }],
      [{ key: 3 }],
    ]);
  });

  test("a late event reaches a stateless rule, but not in a log of the first release", () => {
    const rules = [{ id: "one", pattern: [step("a")] }];
    const typesUnder = (options) => {
      const runtime = new Runtime(options, { rules });
      runtime.pushAt({}, 100);
      return runtime.pushAt({ kind: "a" }, 1).map(({ type }) => type);
    };
    expect(typesUnder(LIVE_OPTIONS)).toEqual(["match"]);
    expect(typesUnder(firstReleaseOptions(LIVE_OPTIONS))).toEqual(["late"]);
  });
});

describe("the bound on output", () => {
  const text = "x".repeat(1000);

  test("cuts the key that repeats the most, and spares its neighbour in the same call", () => {
    const runtime = running([CUBIC], { outputBytes: 100_000, lateness: 5 });
    pushAll(runtime, [...burst("loud", 20, { text }), ...burst("quiet", 3, { text })]);
    const results = runtime.advanceTo(9);
    const loud = matchesIn(results).filter(({ key }) => key === "loud");
    expect(matchesIn(results).length - loud.length).toBe(6);
    expect(results.at(-1)).toMatchObject({ code: "budget-exceeded", key: "loud", count: 210 - loud.length });
    expect(JSON.stringify(results).length).toBeLessThan(150_000);
  });

  test("lets any number of deadlines through that repeat nothing", () => {
    const runtime = running([ABSENT], { outputBytes: 1000 });
    for (let key = 0; key < 500; key++) runtime.pushAt({ key, kind: "a", text }, 1);
    expect(runtime.advanceTo(99).map(({ type }) => type)).toEqual(Array(500).fill("match"));
  });
});

describe("a quarantine", () => {
  const OPTIONS = { limits: { outputPerEvent: 100 } };

  function offend(runtime, keys, { from = 0, apart = 0 } = {}) {
    for (const [index, key] of keys.entries()) {
      pushAll(runtime, burst(key, 12));
      if (runtime.suspicious)
        for (const order of runtime.review(from + index * apart)) runtime.quarantine(order);
    }
    return [...runtime.quarantined.keys()];
  }
  const tenKeys = [..."0123456789"];

  test("follows ten keys in a minute, and neither nine, nor ten over a longer time", () => {
    expect(offend(running([CUBIC, ABSENT], OPTIONS), tenKeys)).toEqual(["cubic"]);
    expect(offend(running([CUBIC], OPTIONS), tenKeys.slice(1))).toEqual([]);
    expect(offend(running([CUBIC], OPTIONS), tenKeys, { apart: 7000 })).toEqual([]);
  });

  test("is never brought about by one key, unless the rule has no others", () => {
    const keyed = running([CUBIC], OPTIONS);
    expect(offend(keyed, Array(50).fill("one"))).toEqual([]);
    expect(matchesIn(pushAll(keyed, burst("other", 1)))).toHaveLength(1);
    const unkeyed = () => running([{ id: "cubic", pattern: CUBIC.pattern }], OPTIONS);
    expect(offend(unkeyed(), tenKeys.slice(1))).toEqual([]);
    expect(offend(unkeyed(), tenKeys)).toEqual(["cubic"]);
  });

  test("frees the rule's partial matches, keeps its readers, and lasts until it is lifted", async () => {
    const reader = { id: "reader", from: "cubic", pattern: [{ name: "match" }] };
    const first = running([CUBIC, reader], OPTIONS);
    pushAll(first, [{ key: "open", kind: "a" }]);
    offend(first, tenKeys, { from: 77 });
    const runtime = await reopened(first, OPTIONS);
    expect(runtime.quarantined.get("cubic")).toEqual({
      since: 77,
      reason: expect.stringContaining("10 keys"),
    });
    expect([runtime.document("cubic"), runtime.engine.counters().partialMatches]).toEqual([CUBIC, 0]);
    expect(pushAll(runtime, burst("new", 1))).toEqual([]);
    expect([runtime.lift("cubic"), runtime.lift("cubic")]).toEqual([true, false]);
    expect(pushAll(runtime, burst("new", 1))).toMatchObject([{ rule: "cubic" }, { rule: "reader" }]);
  });

  test("ends with an edit, and the rule's windows have gone on filling", () => {
    const rule = { ...CUBIC, windows: { all: { last: 9 } }, select: { seen: "count($all)" } };
    const runtime = running([rule], OPTIONS);
    offend(runtime, tenKeys);
    pushAll(runtime, burst("new", 2));
    runtime.changeRules({ set: [{ ...rule, afterMatch: "skipPastLastEvent" }], remove: [] });
    expect(runtime.quarantined.size).toBe(0);
    expect(pushAll(runtime, burst("new", 1))).toMatchObject([{ output: { seen: 5 } }]);
  });
});

describe("a list", () => {
  const LIST = { id: "blocked", list: [1, 2, 3, 4, 5, 6] };
  const READER = { id: "reader", pattern: [{ name: "event", where: 'key in list("blocked")' }] };
  const blockedIn = (runtime) => [1, 2, 7, 8].filter((key) => runtime.pushAt({ key }, 1).length > 0);

  test("is changed in place, and saved as it then stands", async () => {
    const runtime = running([LIST, READER]);
    const lists = [
      { id: "blocked", add: [7, 8, 2], remove: [1] },
      { id: "blocked", remove: [8] },
    ];
    runtime.changeRules({ set: [], remove: [], lists });
    expect(blockedIn(runtime)).toEqual([2, 7]);
    expect(runtime.document("blocked").list).toEqual([2, 3, 4, 5, 6, 7]);
    expect(blockedIn(await reopened(runtime))).toEqual([2, 7]);
  });

  test("is logged as its difference, where that is all that changed and is short", () => {
    const runtime = running([LIST, READER]);
    const shortened = (document) => runtime.shorten({ set: [document], remove: [] });
    expect(shortened({ ...LIST, list: [2, 3, 4, 5, 6, 7] })).toEqual({
      set: [],
      remove: [],
      lists: [{ id: "blocked", add: [7], remove: [1] }],
    });
    for (const whole of [{ ...LIST, list: [9] }, { ...LIST, description: "New" }, READER])
      expect(shortened(whole).set).toEqual([whole]);
  });
});
