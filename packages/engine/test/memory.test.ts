// Enough keys and rules to make the engine's tables grow, shrink and move what is left.
import { expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { brief, events, pushAll, run, step } from "./support.ts";

const keys = (count, name) => Array.from({ length: count }, (_, at) => `${name}${at}`);

test("every key is found again while others come and go", () => {
  const engine = createEngine({ rules: [{ id: "r", keyBy: "k", pattern: [step("a"), step("b")] }] });
  const all = keys(5000, "k");
  for (const k of all) pushAll(engine, "a1", { k });
  const order = all.map((_, at) => all[(at * 1237) % all.length]);
  expect(order.flatMap((k) => pushAll(engine, "b2 b2", { k })).map(({ key }) => key)).toEqual(order);
});

test("a key that many rules wait on serves each of them", () => {
  const rules = keys(40, "r").map((id, at) => ({
    id,
    keyBy: "k",
    pattern: [step("a"), { name: "b", where: `v == ${at % 20}` }],
  }));
  const engine = createEngine({ rules });
  pushAll(engine, "a1 a1", { k: 1 });
  engine.removeRule("r0");
  const matched = (v) => pushAll(engine, "c2", { k: 1, v }).map(({ rule }) => rule);
  expect(matched(0)).toEqual(["r20", "r20"]);
  for (let v = 1; v < 20; v++) expect(matched(v)).toEqual([`r${v}`, `r${v}`, `r${v + 20}`, `r${v + 20}`]);
  expect(engine.counters().partialMatches).toBe(0);
  pushAll(engine, "a2", { k: 1 });
  expect(matched(5)).toEqual(["r5", "r25"]);
});

test("partial matches outlive the end of a peak, which moves them", () => {
  const rules = [
    {
      id: "run",
      within: 500,
      afterMatch: "skipPastLastEvent",
      pattern: [step("a", { times: { min: 4 }, greedy: true, gap: 300 })],
    },
    {
      id: "late",
      within: 400,
      timeouts: true,
      pattern: [step("a"), step("b", { where: "kind == b and v > $a.v" })],
    },
    { id: "quiet", suppress: 300, pattern: [step("a")] },
  ].map((rule) => ({ ...rule, keyBy: "k" }));
  const peak = { id: "peak", keyBy: "k", within: 100, pattern: [step("x"), step("y")] };
  const before = events("a1 a2 a3 a4 a5", { k: 1, v: 1 });
  const after = [
    ...events("a200 a201", { k: 1, v: 5 }),
    ...events("b202", { k: 1, v: 3 }),
    ...events("a900", { k: 1 }),
  ];
  const crowd = keys(20_000, "x").flatMap((k) => events("x10", { k }));
  const expected = run(rules, [...before, ...after]);
  expect(brief(expected)).toContain("a1 a2 a3 a4 a5 a200 a201");
  expect(run([...rules, peak], [...before, ...crowd, ...after])).toEqual(expected);
});

test("a pattern with more places than a lane has waits matches as a short one does", () => {
  const optional = keys(9, "").map((at) => ({ name: `o${at}`, where: `v == ${at}`, optional: true }));
  const input = [...events("a1"), ...events("c2", { v: 2 }), ...events("c3", { v: 7 }), ...events("b4")];
  const results = run({ id: "r", pattern: [step("a"), ...optional, step("b")] }, input);
  expect(brief(results)).toEqual(["a1 c2 c3 b4", "a1 c2 b4", "a1 c3 b4", "a1 b4"]);
});
