import { expect, test } from "vitest";
import {
  anyOf,
  begin,
  checkDocument,
  documentKind,
  readKey,
  readPatternTree,
  readSuppression,
  readWindows,
  sharedKeyParts,
} from "../src/index.ts";
import { a, b, c, faultsOf, loop, not, ruleOf, ruleWhere, single, textsOf } from "./documents.ts";

const either = (...anyOf) => ({ anyOf });
const withWindows = (windows, more) => ruleOf([a], { windows, ...more });
const testing = (type, operation, detail) =>
  ruleWhere({ type: "single", detail: { ...single(type, operation).detail, ...detail } });
const DETAIL = "/pattern/0/where/detail";

// biome-ignore format: a table
test.each([
  ["invalid-alternative /pattern/0/anyOf", ruleOf([either(a)])],
  ["invalid-alternative /pattern/0/anyOf/1/optional", ruleOf([either(a, { ...b, optional: true })])],
  ["invalid-alternative /pattern/0/anyOf/1/times", ruleOf([either(a, { ...b, times: { min: 0 } })])],
  ["invalid-alternative /pattern/1/anyOf/1/contiguity", ruleOf([c, either(a, not)])],
  ["invalid-alternative /pattern/1/anyOf/0/contiguity", ruleOf([c, either({ ...a, contiguity: "next" }, b)])],
  ["invalid-alternative /pattern/0/anyOf/1/anyOf", ruleOf([either(a, either(b, c))])],
  ["misplaced-property /pattern/0/times", ruleOf([{ ...either(a, b), ...loop }])],
  ["negation-of-group /pattern/1/contiguity", ruleOf([c, { ...either(a, b), contiguity: "notNext" }])],
  ["within-on-first-step /pattern/0/anyOf/1/within", ruleOf([either(a, { ...b, within: 5 })])],
  ["optional-after-greedy /pattern/1/optional", ruleOf([either(a, { ...b, ...loop, greedy: true }), { ...c, optional: true }])],
  ["negation-without-window /pattern/0/anyOf/1/group/1/contiguity", ruleOf([either(a, { group: [b, not] })])],
  ["needs-times /pattern/0/anyOf/0/gap", ruleOf([either({ ...a, gap: 1 }, b)])],
  ["missing-property /windows/w", withWindows({ w: {} })],
  ["unknown-property /windows/w/size", withWindows({ w: { size: 3 } })],
  ["invalid-value /windows/w/last", withWindows({ w: { last: 0 } })],
  ["duplicate-step-name /windows/a", withWindows({ a: { last: 1 } })],
  ["invalid-step-name /windows/x:y", withWindows({ "x:y": { last: 1 } })],
  ["values-mismatch /windows/a~1b/where/detail/values/0", withWindows({ "a/b": { last: 1, where: single("number", "==", ["x"]) } })],
  ["too-many-windows /windows", withWindows(Object.fromEntries(Array.from({ length: 101 }, (_, at) => [`w${at}`, { last: 1 }])))],
  ["invalid-value /keyBy", ruleOf([a], { keyBy: [] })],
  ["missing-property /keyBy/1", ruleOf([a], { keyBy: ["x", {}] })],
  ["missing-property /suppress", ruleOf([a], { suppress: {} })],
  ["invalid-duration /suppress", ruleOf([a], { suppress: "5 min" })],
  [`values-mismatch ${DETAIL}/list`, testing("string", "in", { list: "l", values: ["x"] })],
  [`values-mismatch ${DETAIL}/list`, testing("number", "<", { list: "l" })],
  [`values-mismatch ${DETAIL}/values`, testing("number", "contains", { values: [1, 2] })],
  [`operation-mismatch ${DETAIL}/ignoreCase`, testing("number", "==", { values: [1], ignoreCase: true })],
  ["wrong-type /list/1", { id: "l", list: ["x", null] }],
  ["invalid-value /list/0", { id: "l", list: [Number.NaN] }],
  ["unknown-property /keyBy", { id: "c", condition: "x", keyBy: "k" }],
  ["not-needs-one-member /condition/expressions", { id: "c", condition: { type: "not", expressions: ["x", "y"] } }],
])("%s", (fault, document) => {
  expect(faultsOf(document)).toEqual([fault]);
});

test("a list has limits of its own, far above a rule's", () => {
  const list = Array.from({ length: 1_000_000 }, (_, at) => `item ${at}`);
  expect(faultsOf({ id: "l", list })).toEqual([]);
  expect(faultsOf({ id: "l", list: [...list, 0] })).toEqual(["list-too-large /list"]);
  expect(faultsOf({ id: "l", list }, { listSize: 1000 })).toEqual(["list-too-large"]);
  expect(checkDocument({ id: "l", list: list.fill(null) })).toHaveLength(1000);
});

test("a rule that would read several is told that it reads one", () => {
  expect(textsOf(ruleOf([a], { from: ["x", "y"] }))).toEqual([
    expect.stringMatching(/^"from" must be one id, as text, not an array. A rule reads one other rule/),
  ]);
});

test("a document is a rule unless it is clearly a list or a condition", () => {
  const documents = [
    { list: [] },
    { condition: "x" },
    { pattern: [], condition: "x" },
    { patern: [], list: [] },
    {},
    5,
  ];
  expect(documents.map(documentKind)).toEqual(["list", "condition", "rule", "rule", "rule", "rule"]);
});

test("the pattern tree fills in defaults, and passes over what is faulty", () => {
  const { elements, steps } = readPatternTree(
    ruleOf([
      { ...a, where: "x", times: { min: 0 }, gap: "1s" },
      null,
      { contiguity: "next", anyOf: [{ ...b, times: "many", where: 5 }, { group: [{}] }] },
    ]),
  );
  expect(elements.map(({ kind, position }) => `${kind} ${position}`)).toEqual(["step 0", "anyOf 2"]);
  expect(steps).toMatchObject([
    { where: "/pattern/0/where", min: 1, max: Infinity, optional: true, gap: 1000, within: Infinity },
    { path: "/pattern/2/anyOf/0", where: undefined, contiguity: "next", min: 1, max: 1 },
    { path: "/pattern/2/anyOf/1/group/0", name: "", index: 2, contiguity: "followedBy" },
  ]);
});

test("a window has its rule's key unless it names one, and all share the parts that each has", () => {
  const day = { expression: "date(timeOf($))" };
  const rule = withWindows(
    { own: { last: 2, keyBy: [day, "ip"] }, same: { within: "1s" } },
    { keyBy: ["user", day] },
  );
  expect(readWindows(rule)).toMatchObject([
    {
      name: "own",
      last: 2,
      within: Infinity,
      key: { parts: [{ path: "/windows/own/keyBy/0/expression" }, { text: "ip" }] },
    },
    { name: "same", last: Infinity, within: 1000, key: readKey(rule) },
  ]);
  expect(sharedKeyParts(rule)).toEqual([
    { kind: "expression", text: day.expression, path: "/keyBy/1/expression" },
  ]);
  expect([{ suppress: "1s" }, { suppress: { until: "x" } }, {}].map(readSuppression)).toEqual([
    { for: 1000, until: undefined },
    { for: Infinity, until: "/suppress/until" },
    undefined,
  ]);
});

test("the builder writes windows, alternatives, computed keys and recovery", () => {
  const rule = begin("a")
    .next(anyOf(begin("b").times(2), begin("c").next("d")))
    .optional()
    .window("w", { within: "5m" })
    .keyBy({ expression: "lower(u)" })
    .suppress({ until: "v < 1" })
    .report(false)
    .build("r");
  const members = [{ ...b, times: 2 }, { group: [c, { name: "d", contiguity: "next" }] }];
  expect(rule).toEqual({
    id: "r",
    keyBy: { expression: "lower(u)" },
    windows: { w: { within: "5m" } },
    pattern: [a, { contiguity: "next", group: [{ anyOf: members }], optional: true }],
    suppress: { until: "v < 1" },
    report: false,
  });
  expect(faultsOf(rule)).toEqual([]);
  expect(() => begin("a").window("w", { last: 1 }).window("w", { last: 2 })).toThrow("already has a window");
});

test("the duration of an optional loop is only its gap, in whichever order it is said", () => {
  const second = begin("a").followedBy("b");
  const stepOf = (builder) => builder.build("r").pattern[1];
  const expected = { ...b, times: 2, gap: "5s", optional: true };
  expect(stepOf(second.times(2, "5s").keyBy("k").optional())).toEqual(expected);
  expect(stepOf(second.optional().times(2, "5s"))).toEqual(expected);
  expect(stepOf(second.times(0, 2, "5s"))).toEqual({ ...b, times: { min: 0, max: 2 }, gap: "5s" });
  expect(stepOf(second.within("1s", "PREVIOUS_AND_CURRENT").optional())).toHaveProperty("within", "1s");
});
