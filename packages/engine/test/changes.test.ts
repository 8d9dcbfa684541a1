import { describe, expect, test } from "vitest";
import { createEngine, keepsPartialMatches } from "../src/index.ts";
import { brief, pushAll, step } from "./support.ts";

const pair = { id: "pair", within: "1m", pattern: [step("a"), step("b")] };
const changed = { ...pair, pattern: [step("a"), step("c")] };
const reader = { id: "reader", from: "pair", pattern: [{ name: "e" }] };

function started(rules = [pair]) {
  const engine = createEngine({ rules });
  pushAll(engine, "a1 a2");
  return engine;
}

describe("setRule", () => {
  test("keeps partial matches when the rule means what it did", () => {
    const tree = {
      type: "single",
      detail: { fieldName: "kind", fieldType: "enum", operation: "==", values: ["b"] },
    };
    const pattern = [step("a"), { name: "b", where: tree, contiguity: "followedBy" }];
    const respelt = { ...pair, within: 60_000, afterMatch: "noSkip", pattern, select: { first: "$a.id" } };
    const engine = started();
    expect(engine.setRule(respelt)).toEqual({ id: "pair", outcome: "updated", dropped: 0, draining: 0 });
    expect(pushAll(engine, "b3").map(({ output }) => output.first)).toEqual(["a1", "a2"]);
  });

  test.each([
    { pattern: changed.pattern },
    { keyBy: "k" },
    { filter: "v > 1" },
    { within: "2m" },
    { afterMatch: "skipToNext" },
  ])("starts afresh on %j", (change) => {
    const engine = started();
    expect(keepsPartialMatches(pair, { ...pair, ...change })).toBe(false);
    expect(engine.setRule({ ...pair, ...change })).toMatchObject({ outcome: "restarted", dropped: 2 });
    expect(pushAll(engine, "b3 c4")).toEqual([]);
  });

  test("with drain lets the old version finish, and start nothing", () => {
    const engine = started();
    expect(engine.setRule(changed, { drain: true })).toMatchObject({ dropped: 0, draining: 2 });
    expect(brief(pushAll(engine, "a3 b4 c5"))).toEqual(["a1 b4", "a2 b4", "a3 c5"]);
    expect(engine.ruleCounters("pair")).toMatchObject({ matches: 3, partialMatches: 0 });
  });

  test("changes nothing if the rule is invalid or closes a cycle", () => {
    const engine = started([pair, reader]);
    expect(() => engine.setRule({ ...pair, within: "soon" })).toThrow("soon");
    expect(() => engine.setRule({ ...pair, from: "reader" })).toThrow("reader");
    expect(() => engine.changeRules({ set: [changed, { ...reader, from: "nobody" }] })).toThrow("nobody");
    expect(pushAll(engine, "b3")).toHaveLength(4);
  });

  test("is safe from later changes to the document", () => {
    const rule = structuredClone({ ...pair, meta: { level: 1 } });
    const engine = started([rule]);
    rule.meta.level = 2;
    expect(pushAll(engine, "b3")[0].meta).toEqual({ level: 1 });
  });
});

test("a disabled rule reports and starts nothing, but misses no event of the matches that it has", () => {
  const absence = { ...pair, keyBy: "k", pattern: [step("a"), step("b", { contiguity: "notFollowedBy" })] };
  const engine = createEngine({ rules: [absence] });
  pushAll(engine, "a1", { k: "paid" });
  pushAll(engine, "a2", { k: "unpaid" });
  engine.setRule({ ...absence, enabled: false });
  pushAll(engine, "b3 a4", { k: "paid" });
  engine.setRule(absence);
  expect(brief(engine.end())).toEqual(["a2"]);
});

describe("removeRule", () => {
  test("tells what was lost, and leaves other rules alone", () => {
    const engine = started([pair, { ...pair, id: "other" }]);
    expect(engine.removeRule("pair")).toMatchObject({ outcome: "removed", dropped: 2 });
    expect(engine.removeRule("pair")).toMatchObject({ outcome: "absent" });
    expect(engine.ruleIds()).toEqual(["other"]);
    expect(pushAll(engine, "b3").map(({ rule }) => rule)).toEqual(["other", "other"]);
  });

  test("with drain forgets the rule once its matches are done", () => {
    const engine = started();
    engine.removeRule("pair", { drain: true });
    expect(brief(pushAll(engine, "a3 b4"))).toEqual(["a1 b4", "a2 b4"]);
    expect(engine.ruleCounters("pair")).toBeUndefined();
  });

  test("refuses a rule that another reads, unless both go", () => {
    const engine = started([pair, reader]);
    expect(() => engine.removeRule("pair")).toThrow("reader");
    engine.changeRules({ remove: ["pair", "reader"] });
    expect(engine.ruleIds()).toEqual([]);
  });
});

describe("a version that drains", () => {
  test("is silent while its rule is disabled, also after a snapshot", () => {
    const disabled = { ...changed, enabled: false };
    const engine = started();
    engine.setRule(changed, { drain: true });
    engine.setRule(disabled);
    expect(pushAll(createEngine({ rules: [disabled], snapshot: engine.snapshot() }), "b3")).toEqual([]);
    expect(pushAll(engine, "b3")).toEqual([]);
  });

  test("goes on reporting if its rule was disabled with drain, whatever is set afterwards", () => {
    const disabled = { ...pair, enabled: false };
    const engine = started();
    engine.setRule(disabled, { drain: true });
    engine.setRule({ ...disabled, description: "edited" });
    expect(pushAll(createEngine({ rules: [disabled], snapshot: engine.snapshot() }), "b3")).toHaveLength(2);
    expect(pushAll(engine, "b3")).toHaveLength(2);
  });
});

test.each([[{ timestamp: 5 }], [{}]])("a rule that is removed and added repeats no id, for %j", (time) => {
  const rule = { id: "r", keyBy: "k", pattern: [{ name: "e" }] };
  let engine = createEngine();
  const ids = [false, false, true].map((throughSnapshot) => {
    if (throughSnapshot) engine = createEngine({ snapshot: engine.snapshot() });
    engine.setRule(rule);
    const [{ id }] = engine.push({ k: 1, ...time });
    engine.removeRule("r");
    return id;
  });
  expect(new Set(ids).size).toBe(3);
});

describe("a shared list", () => {
  const list = { id: "blocked", list: ["x"] };
  const rule = { id: "r", pattern: [step("a"), { name: "b", where: "ip in list('blocked')" }] };

  test("changes in place, and restarts no rule", () => {
    const engine = started([rule, list]);
    expect(engine.changeList("blocked", { add: ["y", "z"], remove: ["x"] })).toEqual({
      id: "blocked",
      added: 2,
      removed: 1,
      size: 2,
    });
    expect(pushAll(engine, "b3", { ip: "x" })).toEqual([]);
    expect(pushAll(engine, "b4", { ip: "y" })).toHaveLength(2);
  });

  test("refuses what would break a rule or a limit", () => {
    const engine = createEngine({ rules: [rule, list], limits: { listItems: 2 } });
    expect(() => engine.removeRule("blocked")).toThrow("blocked");
    expect(() => engine.setRule({ ...rule, filter: "ip in list('bloked')" })).toThrow('"blocked"');
    expect(() => engine.changeList("blocked", { add: ["y", "z"] })).toThrow("listItems");
    expect(() => engine.changeList("r", { add: ["y"] })).toThrow("no list");
    expect(engine.changeList("blocked", { add: ["x", "y"] }).size).toBe(2);
  });

  test("keeps its items for a version that drains", () => {
    const engine = started([rule, list]);
    engine.changeRules({ remove: ["r", "blocked"], drain: true });
    expect(pushAll(engine, "b3", { ip: "x" })).toHaveLength(2);
  });
});

test("waitingMatches counts what only waits for time", () => {
  const burst = {
    id: "r",
    within: "1m",
    afterMatch: "skipPastLastEvent",
    pattern: [step("a", { times: { min: 3 }, greedy: true })],
  };
  const engine = started([burst]);
  expect(engine.waitingMatches("r")).toBe(0);
  pushAll(engine, "a3 a4 a5 a6 a7 a8 a9 a10 a11");
  expect(engine.waitingMatches("r")).toBe(1);
});
