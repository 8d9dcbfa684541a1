import { expect, test } from "vitest";
import {
  checkDocument,
  conditionSites,
  DEFAULT_RULE_LIMITS,
  exceedsLimits,
  stepNames,
} from "../src/index.ts";
import { a, faultsOf, ruleOf, ruleWhere, textsOf } from "./documents.ts";

function nest(levels, innermost, wrap) {
  let value = innermost;
  for (let level = 0; level < levels; level++) value = wrap(value);
  return value;
}

const named = (count) => Array.from({ length: count }, (_, at) => ({ name: `s${at}` }));
const negated = (member) => ({ type: "composite", detail: { type: "not", expressions: [member] } });

const SIZED = {
  groupDepth: [
    "nested-too-deeply /pattern/0",
    (n) => ruleOf(nest(n, [{ anyOrder: [a] }], (group) => [{ group }])),
  ],
  conditionDepth: ["nested-too-deeply /pattern/0/where", (n) => ruleWhere(nest(n, "x", negated))],
  dataDepth: ["nested-too-deeply /meta", (n) => ruleOf([a], { meta: nest(n, 1, (inner) => ({ inner })) })],
  steps: ["too-many-steps /pattern", (n) => ruleOf(named(n))],
  anyOrderSteps: ["too-many-steps /pattern/0/anyOrder", (n) => ruleOf([{ anyOrder: named(n) }])],
};

test.each(Object.entries(SIZED))("%s holds exactly, and can be raised", (name, [fault, documentOf]) => {
  const limit = DEFAULT_RULE_LIMITS[name];
  expect(faultsOf(documentOf(limit))).toEqual([]);
  expect(faultsOf(documentOf(limit + 1))).toEqual([fault]);
  expect(faultsOf(documentOf(limit + 1), { [name]: limit + 1 })).toEqual([]);
  expect(faultsOf(documentOf(50_000))).toEqual([fault]);
  expect(textsOf(documentOf(limit + 1))[0]).toMatch(new RegExp(`more than ${limit} .* the limit "${name}"`));
  expect(exceedsLimits(checkDocument(documentOf(limit + 1)))).toBe(true);
});

test("ruleSize is about the length of the JSON", () => {
  const document = ruleOf(named(20), { description: "x".repeat(500) });
  const { length } = JSON.stringify(document);
  expect(faultsOf(document, { ruleSize: length * 1.05 })).toEqual([]);
  expect(faultsOf(document, { ruleSize: length * 0.95 })).toEqual(["rule-too-large"]);
});

test.each([
  ["arrays as steps", ruleOf(nest(50_000, [], (inner) => [inner]))],
  ["details", ruleWhere(nest(50_000, {}, (detail) => ({ type: "composite", detail })))],
  ["anyOrders", ruleOf(nest(50_000, [a], (anyOrder) => [{ anyOrder }]))],
  ["an unknown property", ruleOf([a], { extra: nest(50_000, [], (inner) => [inner]) })],
  ["the document itself", nest(50_000, [], (inner) => [inner])],
])("deep nesting of %s is refused by a limit", (_, document) => {
  expect(textsOf(document)).toEqual([expect.stringContaining("levels deep")]);
  expect(() => conditionSites(document)).not.toThrow();
});

test("an object that is shared 2^60 times over is refused by its size", () => {
  expect(faultsOf(ruleOf([a], { meta: nest(60, 1, (half) => ({ half, other: half })) }))).toEqual([
    "rule-too-large",
  ]);
});

test("a step may be shared, but may not contain itself", () => {
  const where = { type: "and", expressions: ["x"] };
  expect(
    faultsOf(
      ruleOf([
        { ...a, where },
        { name: "b", where },
      ]),
    ),
  ).toEqual([]);

  const group = { group: [a] };
  group.group.push(group, group);
  expect(faultsOf(ruleOf([group]))).toEqual(["not-json /pattern/0/group/1"]);
  expect(stepNames(ruleOf([group]))).toEqual(["a"]);
});

test("what JSON cannot hold is refused", () => {
  expect(faultsOf(ruleWhere(() => true))).toEqual(["not-json /pattern/0/where"]);
  expect(faultsOf(ruleOf([a], { meta: { big: 1n } }))).toEqual(["not-json /meta/big"]);
  expect(faultsOf(ruleOf([a], { within: Number.POSITIVE_INFINITY }))).toEqual(["invalid-duration /within"]);
  expect(faultsOf(ruleOf([a], { select: new Map() }))).toEqual(["invalid-value /select"]);
});

test("nothing is thrown by a getter, or by limits that the stack cannot hold", () => {
  const hostile = Object.defineProperty({}, "id", { enumerable: true, get: () => JSON.parse("{") });
  expect(faultsOf(hostile)).toEqual(["not-json"]);
  const limits = { conditionDepth: Number.POSITIVE_INFINITY };
  expect(faultsOf(ruleWhere(nest(50_000, "x", negated)), limits)).toEqual(["nested-too-deeply"]);
});
