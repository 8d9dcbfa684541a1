import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEngine, InvalidSnapshotError } from "../src/index.ts";
import { brief, events, pushAll, run, step } from "./support.ts";

const pair = { id: "pair", within: "1m", pattern: [step("a"), step("b")] };
const changed = { ...pair, pattern: [step("a"), step("c")] };
const stored = (engine) => JSON.parse(JSON.stringify(engine.snapshot()));

function started(more) {
  const engine = createEngine({ rules: [pair] });
  pushAll(engine, "a1 a2", more);
  return engine;
}

test.each([
  [[{ ...pair, description: "new" }], { outcome: "updated", dropped: 0 }, 2],
  [[changed], { outcome: "restarted", dropped: 2 }, 0],
  [[], { outcome: "removed", dropped: 2 }, 0],
])("opened with the rules %j, it behaves as a change does", (rules, change, matches) => {
  const engine = createEngine({ rules, snapshot: stored(started()) });
  expect(engine.restored).toMatchObject([change]);
  expect(pushAll(engine, "b3 c4")).toHaveLength(matches);
});

test("a draining version goes on draining", () => {
  const first = started();
  first.setRule(changed, { drain: true });
  const engine = createEngine({ rules: [changed], snapshot: stored(first) });
  expect(brief(pushAll(engine, "a3 b4 c5"))).toEqual(["a1 b4", "a2 b4", "a3 c5"]);
});

test("values that JSON lacks come back as they were", () => {
  const odd = {
    at: new Date(5),
    big: 2n ** 70n,
    list: [Number.NaN, undefined, -Infinity],
    tagged: { $weir: "date" },
  };
  const engine = createEngine({ rules: [pair], snapshot: stored(started(odd)) });
  expect(pushAll(engine, "b3")[0].events.a).toStrictEqual(events("a1", odd));
});

test("a later event does not change a snapshot that was taken", () => {
  const engine = createEngine({ rules: [{ id: "r", pattern: [step("a", { times: 6 })] }] });
  pushAll(engine, "a1 a2 a3");
  const snapshot = engine.snapshot();
  const before = JSON.stringify(snapshot);
  pushAll(engine, "a4 a5 a6");
  pushAll(createEngine({ rules: [{ id: "r", pattern: [step("a", { times: 6 })] }], snapshot }), "a4 a5 a6");
  expect(JSON.stringify(snapshot)).toBe(before);
});

test.each([
  ["text", () => "{}", "not a Weir snapshot"],
  ["a newer one", (snapshot) => ({ ...snapshot, version: 99 }), "Upgrade Weir"],
  ["one without its events", (snapshot) => ({ ...snapshot, events: [] }), "damaged"],
  ["one without its rules", ({ rules: _, ...rest }) => rest, "damaged"],
])("%s is refused", (_, damage, message) => {
  const open = () => createEngine({ rules: [pair], snapshot: damage(stored(started())) });
  expect(open).toThrow(InvalidSnapshotError);
  expect(open).toThrow(message);
});

// It holds every kind of state: convoys, rivals, rounds, held matches, silences, a draining rule and buffered events.
test("a stored snapshot of version 1 goes on as the engine that wrote it did", () => {
  const read = (name) =>
    JSON.parse(
      readFileSync(new URL(`../../../fixtures/stored/snapshot-v1/${name}`, import.meta.url), "utf8"),
    );
  const { options, rules, events: sequel, results } = read("sequel.json");
  const numbered = (byStep) =>
    Object.fromEntries(
      Object.entries(byStep).map(([name, list]) => [name, list.map((event) => event.n ?? event)]),
    );
  const actual = run(rules, sequel, { ...options, snapshot: read("snapshot.json") });
  expect(actual.map((result) => ({ ...result, events: numbered(result.events) }))).toEqual(results);
});
