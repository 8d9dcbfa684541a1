import { readFileSync } from "node:fs";
import { validateRule } from "@weir/conditions";
import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sharedFile } from "../../../../test/support/availability.ts";
import { importRules, importRuleText } from "../../src/import/index.ts";
import { aviator, graph, node, time } from "./graphs.ts";

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../../../../fixtures/import/${name}.json`, import.meta.url), "utf8"));
const convert = (source) => importRules(source, { keyBy: "k" });
const patternOf = (source) => convert(source).rules[0]?.pattern;
const placesOf = (source) => convert(source).diagnostics.map(({ code, path }) => `${code} ${path}`);
const whole = (size) => ({ window: { type: "FIRST_AND_LAST", time: time(size) } });
const stepwise = (size) => ({ window: { type: "PREVIOUS_AND_CURRENT", time: time(size) } });

test("a graph with its settings at the root converts and matches", () => {
  const { rules, diagnostics } = convert(fixture("flink-card-testing"));
  expect(diagnostics).toEqual([]);
  const engine = createEngine({ rules });
  const results = [1, 1, 1, 1, 900].flatMap((amount, timestamp) =>
    engine.push({ k: 1, action: "pay", amount, timestamp }),
  );
  expect([...results, ...engine.end()].map(({ events }) => events.probes.length)).toEqual([4]);
});

test("a graph with its settings on each node converts", () => {
  expect(convert(fixture("flink-restart-loop"))).toEqual({
    valid: true,
    diagnostics: [],
    rules: [
      {
        id: "imported",
        keyBy: "k",
        within: "1h",
        afterMatch: "skipToNext",
        pattern: [
          {
            times: 2,
            group: [
              {
                name: "crashed",
                where: 'kind matches "^(?:crash|oom)$" and not (pod.name startsWith "test-")',
              },
              { name: "started", where: 'kind == "start"', within: "1m30s" },
            ],
          },
          { name: "acknowledged", contiguity: "notFollowedBy", where: 'kind == "ack"' },
        ],
      },
    ],
  });
});

test("edges give the order and the contiguity", () => {
  const types = ["STRICT", "NOT_NEXT", "SKIP_TILL_ANY", "NOT_FOLLOW", "SKIP_TILL_NEXT"];
  expect(
    patternOf(
      graph(
        [..."abcdef"].map((name) => node(name)),
        {},
        types,
      ),
    ),
  ).toEqual([
    { name: "a" },
    { name: "b", contiguity: "next" },
    { name: "c", contiguity: "notNext" },
    { name: "d", contiguity: "followedByAny" },
    { name: "e", contiguity: "notFollowedBy" },
    { name: "f" },
  ]);
});

const range = (from, to, windowTime = null) => ({ times: { from, to, windowTime } });

test.each([
  [{ properties: ["LOOPING"] }, {}, { times: { min: 1 } }],
  [{ properties: ["LOOPING"], ...range(3, 3) }, {}, { times: { min: 3 } }],
  [{ properties: ["TIMES"], ...range(3, 3) }, {}, { times: 3 }],
  [
    { properties: ["TIMES", "GREEDY", "OPTIONAL"], ...range(2, 4) },
    {},
    { times: { min: 2, max: 4 }, greedy: true, optional: true },
  ],
  [{ properties: ["TIMES"], ...range(2, 2, time(5)) }, {}, { times: 2, within: "5s", gap: "5s" }],
  [
    { properties: ["TIMES", "OPTIONAL"], ...range(2, 2, time(5)) },
    {},
    { times: 2, optional: true, gap: "5s" },
  ],
  [{ properties: ["TIMES"], ...range(0, 2, time(5)) }, {}, { times: { min: 0, max: 2 }, gap: "5s" }],
  [
    { properties: ["LOOPING"], consumingStrategy: "STRICT", untilCondition: aviator("x > 1") },
    {},
    { times: { min: 1 }, repeat: "consecutive", until: "x > 1" },
  ],
  [{ properties: ["SINGLE"], consumingStrategy: "STRICT" }, {}, {}],
  [{ properties: ["TIMES"], consumingStrategy: "STRICT" }, range(2, 2), { times: 2 }],
  [
    { properties: ["LOOPING"], innerConsumingStrategy: "SKIP_TILL_ANY" },
    { untilCondition: aviator("x") },
    { times: { min: 1 }, repeat: "allowCombinations", until: "x" },
  ],
  [{}, stepwise(7), { within: "7s" }],
])("the quantifier %j with %j gives %j", (quantifier, rest, expected) => {
  expect(patternOf(graph([node("a"), node("b", quantifier, rest), node("c")]))[1]).toEqual({
    name: "b",
    ...expected,
  });
});

test("a quantifier's time is only a gap on the first step, and is left out above the rule's window", () => {
  const timed = (name, size) => node(name, { properties: ["TIMES"], ...range(2, 2, time(size)) });
  expect(patternOf(graph([timed("a", 5), timed("b", 99)], whole(10)))).toEqual([
    { name: "a", times: 2, gap: "5s" },
    { name: "b", times: 2 },
  ]);
});

test("a nested graph is a group, whose quantifier counts unless it copies its last step's", () => {
  const twice = { properties: ["TIMES"], ...range(2, 2) };
  const nested = (name) =>
    graph([
      node("a"),
      node(name, twice, { type: "COMPOSITE", ...graph([node("b", {}, stepwise(3)), node("c", twice)]) }),
    ]);
  const group = [{ name: "b" }, { name: "c", times: 2 }];
  expect(patternOf(nested("pair"))[1]).toEqual({ times: 2, within: "3s", gap: "3s", group });
  expect(patternOf(nested("c"))[1]).toEqual({ within: "3s", group });
  expect(placesOf(nested("c"))).toEqual(["import-differs /nodes/0/quantifier"]);
});

test("a skip strategy names its step", () => {
  const source = (patternName) =>
    graph([node("a"), node("b")], { afterMatchStrategy: { type: "SKIP_TO_LAST", patternName } });
  expect(convert(source("b")).rules[0].afterMatch).toEqual({ strategy: "skipToLast", step: "b" });
  expect(placesOf(source("z"))).toEqual(["unknown-step /afterMatchStrategy"]);
});

test("a table's row gives its id, and its graph as text", () => {
  const row = {
    id: 7,
    version: 1,
    pattern: JSON.stringify(graph([node("a")])),
    function: "com.example.Handler",
  };
  expect(convert([row])).toMatchObject({
    rules: [{ id: "7" }],
    diagnostics: [{ severity: "warning", path: "/0/function" }],
  });
});

const skipping = (type) => ({ afterMatchSkipStrategy: { type } });

test.each([
  ["a larger window", graph([node("a", {}, whole(9)), node("b", {}, whole(5))]), "/nodes/1/window"],
  ["a window before the first step", graph([node("a", {}, stepwise(9)), node("b")]), "/nodes/1/window"],
  ["the root's window between steps", graph([node("a"), node("b"), node("c")], stepwise(9)), "/window"],
  [
    "the upper end of LOOPING",
    graph([node("a", { properties: ["LOOPING"], ...range(1, 5) })]),
    "/nodes/0/quantifier/times/to",
  ],
  ["times on a single step", graph([node("a", range(2, 2))]), "/nodes/0/quantifier/times"],
  ["GREEDY at the end", graph([node("a", { properties: ["LOOPING", "GREEDY"] })]), "/nodes/0/quantifier"],
  ["the root's quantifier", graph([node("a")], { quantifier: { properties: ["LOOPING"] } }), "/quantifier"],
  [
    "a second skip strategy",
    graph([node("a", {}, skipping("NO_SKIP")), node("b", {}, skipping("SKIP_TO_NEXT"))]),
    "/nodes/0/afterMatchSkipStrategy",
  ],
])("%s is converted with a warning", (_, source, path) => {
  expect([convert(source).valid, placesOf(source)]).toEqual([true, [`import-differs ${path}`]]);
});

test("a pattern without a key gets a warning", () => {
  expect(importRules(graph([node("a"), node("b")])).diagnostics).toMatchObject([
    { severity: "warning", fix: expect.stringContaining("--key-by") },
  ]);
});

const withCondition = (condition) => graph([node("a", {}, { condition })]);
const edge = (source, target) => ({ source, target, type: "STRICT" });
const three = [node("a"), node("b"), node("c")];

test.each([
  ["a Java class", fixture("flink-java-class"), "import-unsupported /nodes/0/condition/className"],
  [
    "a class inside an or",
    withCondition({
      type: "CLASS",
      className: "a.RichOrCondition",
      nestedConditions: [aviator("true"), { type: "CLASS", className: "a.B" }],
    }),
    "import-unsupported /nodes/0/condition/nestedConditions/1/className",
  ],
  [
    "a subtype",
    withCondition({ type: "CLASS", className: "a.SubtypeCondition", subClassName: "a.B" }),
    "import-unsupported /nodes/0/condition/subClassName",
  ],
  [
    "Groovy",
    withCondition({ type: "GROOVY", expression: "a > 1" }),
    "import-unsupported /nodes/0/condition/expression",
  ],
  [
    "a class as until",
    graph([node("a", { properties: ["LOOPING"], untilCondition: { type: "CLASS", className: "a.B" } })]),
    "import-unsupported /nodes/0/quantifier/untilCondition/className",
  ],
  [
    "an empty and",
    withCondition({ type: "CLASS", className: "RichAndCondition", nestedConditions: [] }),
    "import-invalid-source /nodes/0/condition",
  ],
  ["an empty expression", withCondition(aviator("")), "import-invalid-source /nodes/0/condition/expression"],
  [
    "a condition on the root",
    graph([node("a")], { condition: aviator("x") }),
    "import-unsupported /condition",
  ],
  ["a stray node", { nodes: three, edges: [edge("b", "c")] }, "import-invalid-source /nodes/0/name"],
  [
    "a branch",
    { nodes: three, edges: [edge("a", "b"), edge("b", "c"), edge("a", "c")] },
    "import-invalid-source /edges/2",
  ],
  ["a circle", { nodes: [node("a")], edges: [edge("a", "a")] }, "import-invalid-source /nodes/0/name"],
  [
    "an edge to nowhere",
    { nodes: [node("a")], edges: [edge("a", "z")] },
    "import-invalid-source /edges/0/target",
  ],
  [
    "an unknown unit",
    graph([node("a")], { window: { type: "FIRST_AND_LAST", time: time(1, "MINUTE") } }),
    "import-invalid-source /window/time/unit",
  ],
  [
    "TIMES without times",
    graph([node("a", { properties: ["TIMES"] })]),
    "import-invalid-source /nodes/0/quantifier/times",
  ],
  [
    "what Weir refuses",
    graph([node("a"), node("b")], {}, ["NOT_FOLLOW"]),
    "negation-without-window /edges/0/type",
  ],
  ["another format", { rule: "x" }, "import-unknown-format "],
  ["an empty list", [], "import-unknown-format "],
])("%s is refused at its place", (_, source, place) => {
  expect(convert(source)).toMatchObject({ valid: false, rules: [] });
  expect(placesOf(source)).toEqual([place]);
});

test("a source with any one value replaced gives valid rules or errors", () => {
  const pathsOf = (value) =>
    typeof value === "object" && value
      ? Object.entries(value).flatMap(([key, inner]) => [
          [key],
          ...pathsOf(inner).map((path) => [key, ...path]),
        ])
      : [];
  const sources = ["flink-card-testing", "flink-restart-loop", "json-rules-engine-shipping"].map(fixture);
  const paths = pathsOf(sources);
  fc.assert(
    fc.property(fc.constantFrom(...paths), fc.jsonValue({ maxDepth: 1 }), (path, value) => {
      const copy = structuredClone(sources);
      path.slice(0, -1).reduce((holder, key) => holder[key], copy)[path.at(-1)] = value;
      const { rules, valid } = convert(copy[path[0]]);
      expect(rules.map((rule) => validateRule(rule).valid)).toEqual(valid ? [true] : []);
    }),
    { seed: 14, numRuns: 1500 },
  );
});

const shared = sharedFile("dynamic-cep");

describe.skipIf(shared.skip)("real rule files", () => {
  const imported = (name) => importRuleText(readFileSync(`${shared.path}/${name}.json`, "utf8"));

  test.each([
    ["rengine-log-alarm", { pattern: [{ name: "start" }, { name: "middle", within: "5m" }] }],
    [
      "scenemesh-example",
      {
        within: "10s",
        afterMatch: "skipPastLastEvent",
        pattern: ["start", "followed", "followed2"].map((name) => ({ name, optional: true })),
      },
    ],
    [
      "scenemesh-shopping-nested-groups",
      {
        within: "15m",
        pattern: [
          { group: [{ group: [{}, { times: { min: 3 } }, {}] }, {}, {}] },
          { times: { min: 1, max: 5 } },
        ],
      },
    ],
  ])("%s imports and validates", (name, expected) => {
    const { rules } = imported(name);
    expect(rules).toMatchObject([expected]);
    expect(validateRule(rules[0])).toEqual({ valid: true, diagnostics: [] });
  });

  test("the invalid one is refused for all its faults", () => {
    const { valid, diagnostics } = imported("scenemesh-when-then-invalid");
    const marked = diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ excerpt }) => excerpt.marked);
    expect([valid, new Set(marked)]).toEqual([
      false,
      new Set(["===", '"SKIP_TILL_NEXT"', '"qif0bnzrecry1pqcpmracrg7"']),
    ]);
  });
});
