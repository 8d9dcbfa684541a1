import { describe, expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { brief, events, pushAll, run, step } from "./support.ts";

const DAY = 86_400_000;
const pair = { id: "pair", within: 10, pattern: [step("a"), step("b")] };
const absence = {
  id: "absence",
  within: 10,
  pattern: [step("a"), step("b", { contiguity: "notFollowedBy" })],
};
const single = (kind) => ({ id: kind, pattern: [step(kind)] });

describe("idleTo", () => {
  test("fires deadlines, and an earlier event is still matched at its own time", () => {
    const engine = createEngine({ rules: [absence] });
    pushAll(engine, "a1");
    expect(brief(engine.idleTo(100))).toEqual(["a1"]);
    expect(pushAll(engine, "a20 b25 a26")).toEqual([]);
    expect(engine.idleTo(101)).toMatchObject([{ start: 26, end: 36 }]);
    expect(engine.nextDeadline).toBe(Infinity);
  });

  test("keeps deadlines in order when an event comes behind those that it released", () => {
    const engine = createEngine({ rules: [absence], lateness: 100 });
    pushAll(engine, "a50");
    engine.idleTo(55);
    pushAll(engine, "a47");
    expect(brief(engine.idleTo(58))).toEqual(["a47"]);
    expect(brief(engine.idleTo(60))).toEqual(["a50"]);
  });
});

test("rewindTo lets events in again after one that was dated ahead", () => {
  const engine = createEngine({ rules: [pair] });
  expect(brief(pushAll(engine, "a9000 a1"))).toEqual(["late a1"]);
  engine.rewindTo(2);
  expect(brief(pushAll(engine, "a2 c12 a13 b14"))).toEqual(["a9000 b14", "a13 b14"]);
});

test("with matchLateEvents, a late event reaches the rules that need no time, and is late only if another wanted it", () => {
  const results = run([pair, single("b"), single("c")], events("c1 c9 c1 b2 d3"), { matchLateEvents: true });
  expect(brief(results)).toEqual(["c1", "c9", "c1", "b2", "late b2"]);
  expect(results[2]).toMatchObject({ start: 1, end: 1 });
  expect(results[2].id).not.toBe(results[0].id);
});

test("with matchLateEvents and only rules that need a time, every late event is reported", () => {
  expect(brief(run(pair, events("c9 b2 d3"), { matchLateEvents: true }))).toEqual(["late b2", "late d3"]);
});

test("digits below the millisecond order the events that wait", () => {
  const input = [
    { id: "b", kind: "b", timestamp: "2025-01-01T00:00:00.000900Z" },
    { id: "a", kind: "a", timestamp: "2025-01-01T00:00:00.000100Z" },
  ];
  expect(run(pair, input, { lateness: 5 })).toMatchObject([{ start: 1735689600000, end: 1735689600000 }]);
});

describe("guardFuture", () => {
  const options = { guardFuture: () => 0 };
  const far = 9 * DAY;

  test.each([
    ["a lone event ahead is refused", `a1 c${far} b2`, ["error future-event", "a1 b2"]],
    ["so is a last one", `a1 b2 c${far}`, ["a1 b2", "error future-event"]],
    ["a stream that is all ahead runs", `a${far} b${far + 1}`, [`a${far} b${far + 1}`]],
    ["so does one after a long gap", `a1 a${far} b${far + 1}`, [`a${far} b${far + 1}`]],
  ])("%s", (_, input, expected) => {
    expect(brief(run(pair, events(input), options))).toEqual(expected);
  });

  test("the event that waits is in a snapshot", () => {
    const first = createEngine({ rules: [pair], ...options });
    pushAll(first, `a${far}`);
    const snapshot = JSON.parse(JSON.stringify(first.snapshot()));
    expect(run(pair, events(`b${far + 1}`), { ...options, snapshot })).toHaveLength(1);
  });
});

test("a version that has drained does not need a late event, even before its memory is swept", () => {
  const pattern = [
    { name: "a", where: "kind == a" },
    { name: "d", where: "kind == d" },
  ];
  const rules = [
    { id: "single", pattern: [{ name: "x", where: "kind == x" }] },
    { id: "pair", within: 10, pattern },
  ];
  const engine = createEngine({ matchLateEvents: true, rules });
  engine.push({ timestamp: 1, kind: "a" });
  engine.removeRule("pair", { drain: true });
  engine.push({ timestamp: 10, kind: "z" });
  expect(engine.push({ timestamp: 9, kind: "d" })).toMatchObject([{ type: "late" }]);
  engine.push({ timestamp: 20, kind: "z" });
  expect(engine.push({ timestamp: 19, kind: "d" })).toEqual([]);
});
