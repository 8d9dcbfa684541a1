import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { createEngine, InvalidSnapshotError, restoreEngine } from "../src/index.ts";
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

test("instances of classes come back so that they read, compare and serialise as they did", () => {
  class Id {
    #text;
    kind = "user";
    constructor(text) {
      this.#text = text;
    }
    toJSON() {
      return this.#text;
    }
  }
  const odd = {
    who: new Id("alice"),
    url: new URL("https://a.example/"),
    body: Buffer.from("hi"),
    tags: new Set(["x"]),
  };
  const rule = {
    ...pair,
    keyBy: "who",
    pattern: [step("a"), { name: "b", where: "who == $a.who and $a.who.kind == 'user'" }],
  };
  const first = createEngine({ rules: [rule] });
  pushAll(first, "a1", odd);
  const engine = createEngine({ rules: [rule], snapshot: stored(first) });
  expect(pushAll(engine, "b2", { who: new Id("bob") })).toEqual([]);
  const [restored] = pushAll(engine, "b3", { who: new Id("alice") })[0].events.a;
  expect(JSON.stringify(restored)).toBe(JSON.stringify(events("a1", odd)[0]));
  expect(restored).toMatchObject({ url: odd.url, body: odd.body, tags: odd.tags });
});

describe("in pieces", () => {
  const rules = [{ ...pair, keyBy: "k" }];
  const engine = createEngine({ rules });
  for (let k = 0; k < 6000; k++) pushAll(engine, "a1", { k });
  const lines = [...engine.snapshotPieces()];

  test("it is read from a stream", async () => {
    expect(lines.length).toBeGreaterThan(3);
    const restored = await restoreEngine({ rules }, Readable.from(lines));
    expect(restored.counters()).toEqual(engine.counters());
  });

  test.each([
    ["its end", lines.slice(0, -1)],
    ["its middle", lines.toSpliced(2, 1)],
    ["half a line", [...lines.slice(0, -1), lines.at(-1).slice(0, 99)]],
  ])("one that lacks %s is refused", (_, snapshot) => {
    expect(() => createEngine({ rules, snapshot })).toThrow("damaged");
  });

  test("one that is left unfinished spoils no later one", () => {
    const unfinished = engine.snapshotPieces();
    unfinished.next();
    unfinished.next();
    unfinished.return();
    expect(createEngine({ rules, snapshot: engine.snapshotPieces() }).counters()).toEqual(engine.counters());
  });
});

// It holds cohorts, shared starts, windows with a later view, anyOf, silences, gathered errors and buffered events.
test("a stored snapshot of version 2 goes on as the engine that wrote it did", () => {
  const read = (name) =>
    readFileSync(new URL(`../../../fixtures/stored/snapshot-v2/${name}`, import.meta.url), "utf8");
  const { options, rules, events: sequel, results } = JSON.parse(read("sequel.json"));
  const actual = run(rules, sequel, { ...options, snapshot: read("snapshot.ndjson").split("\n") });
  const brieflyStored = ({ type, id, rule, code, count, output, events = {} }) => ({
    type,
    id,
    rule,
    code,
    count,
    output,
    taken: Object.values(events)
      .flat()
      .map(({ n }) => n),
  });
  expect(actual.map(brieflyStored)).toEqual(results);
});
