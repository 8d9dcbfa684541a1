import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { Engine } from "json-rules-engine";
import { describe, expect, test } from "vitest";
import { importRules } from "../../src/import/index.ts";

const number = fc.constantFrom(-1, 0, 1, 2, 2.5, 10);
const text = fc.constantFrom(
  "",
  "a",
  "ab",
  "B",
  "1",
  "1.0",
  "10",
  "9",
  "007",
  "2025-01-02",
  "2025-10-01",
  'q"\\',
  "null",
);
const date = fc.constantFrom("2025-01-02", "2025-10-01", "2026-01-01");
const listOf = (item) => fc.array(item, { maxLength: 3 });
const some = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });

const facts = some({
  n: number,
  m: number,
  "Case ID": text,
  "a.b": text,
  and: fc.boolean(),
  day: date,
  other: date,
  nullable: fc.option(number),
  mixed: fc.oneof(number, text),
  numbers: listOf(number),
  texts: listOf(text),
  user: some({
    age: number,
    "first name": text,
    scores: listOf(number),
    items: listOf(some({ sku: text, price: number })),
  }),
}).map((record) => ({ ...record, always: [1, 2] }));

const at = (fact, path) => ({ fact, ...(path && { path }) });
const numberFact = fc.constantFrom(
  at("n"),
  at("m"),
  at("user", "$.age"),
  at("numbers", "$[0]"),
  at("numbers", "$.length"),
  at("user", "$.items[1].price"),
);
const textFact = fc.constantFrom(
  at("Case ID"),
  at("a.b"),
  at("user", "$['first name']"),
  at("user", "items[0].sku"),
);
const numbersFact = fc.constantFrom(at("numbers"), at("user", "$.scores"), at("user", "$.items[*].price"));
const textsFact = fc.constantFrom(at("texts"), at("user", "$.items[*].sku"));
const equality = fc.constantFrom("equal", "notEqual", "not:equal", "swap:equal");
const order = fc.constantFrom("lessThan", "lessThanInclusive", "greaterThan", "greaterThanInclusive");
const ordering = fc.tuple(fc.constantFrom("", "", "not:", "swap:"), order).map((parts) => parts.join(""));
const decorated = (decorators, operator) =>
  fc.tuple(fc.constantFrom(...decorators), operator).map((parts) => parts.join(":"));
const comparing = fc.oneof(equality, ordering);
const membership = fc.constantFrom("in", "notIn", "swap:contains", "swap:doesNotContain");
const holding = fc.constantFrom("contains", "doesNotContain", "not:contains");
const overFacts = ["someFact", "everyFact", "not:someFact"];
const overValues = ["someValue", "everyValue"];
const leafOf = (fact, operator, value) =>
  fc.tuple(fact, operator, value).map(([fact, operator, value]) => ({ ...fact, operator, value }));

const leaf = fc.oneof(
  leafOf(numberFact, comparing, fc.oneof(number, numberFact)),
  leafOf(textFact, equality, fc.oneof(text, textFact)),
  leafOf(fc.oneof(textFact, numberFact), ordering, text),
  leafOf(fc.constant(at("day")), comparing, fc.oneof(date, fc.constant(at("other")))),
  leafOf(fc.constant(at("and")), equality, fc.boolean()),
  leafOf(fc.constant(at("nullable")), equality, fc.oneof(fc.option(number, { freq: 2 }), numberFact)),
  leafOf(fc.constant(at("nullable")), order, number),
  leafOf(fc.constant(at("nullable")), membership, listOf(fc.option(number, { freq: 2 }))),
  leafOf(
    fc.constant(at("mixed")),
    fc.constantFrom("in", "notIn"),
    fc.tuple(number, fc.constantFrom("1", "10"), text),
  ),
  leafOf(numberFact, membership, fc.oneof(listOf(number), fc.constant(at("always")))),
  leafOf(textFact, membership, listOf(text)),
  leafOf(textFact, fc.constantFrom("in", "notIn"), fc.constantFrom("ab10", "undefined")),
  leafOf(numbersFact, holding, fc.oneof(number, numberFact)),
  leafOf(fc.oneof(textsFact, textFact), holding, fc.oneof(text, textFact)),
  leafOf(numbersFact, decorated(overFacts, comparing), fc.oneof(number, numberFact)),
  leafOf(textsFact, decorated(overFacts, membership), listOf(text)),
  leafOf(fc.constant(at("numbers")), decorated(overFacts, membership), fc.constant(at("always"))),
  leafOf(numberFact, decorated(overValues, comparing), fc.oneof(listOf(number), fc.constant(at("always")))),
  leafOf(numbersFact, decorated(overFacts, decorated(overValues, comparing)), listOf(number)),
  leafOf(numbersFact, decorated(overValues, holding), listOf(number)),
);

const { group: conditions } = fc.letrec((tie) => ({
  member: fc.oneof({ maxDepth: 2 }, leaf, leaf, tie("group")),
  group: fc.oneof(
    listOf(tie("member")).map((all) => ({ all })),
    listOf(tie("member")).map((any) => ({ any })),
    tie("member").map((not) => ({ not })),
  ),
}));

async function expectSameFiring(condition, samples) {
  const source = JSON.stringify({ conditions: condition, event: { type: "fired" } });
  const { rules, diagnostics } = importRules(JSON.parse(source));
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const theirs = new Engine([JSON.parse(source)], { allowUndefinedFacts: true });
  const ours = createEngine({ rules });
  for (const sample of samples) {
    const { events } = await theirs.run(structuredClone(sample));
    expect(
      ours.push(sample).map(({ type }) => type),
      `${rules[0].pattern[0].where} on ${JSON.stringify(sample)}`,
    ).toEqual(events.map(() => "match"));
  }
}

describe("an imported rule fires exactly when json-rules-engine does", () => {
  const samples = fc.array(facts, { minLength: 8, maxLength: 8 });
  const scale = Number(process.env.WEIR_RUNS ?? 1);

  test("for each operator", { timeout: 120_000 * Math.max(1, scale) }, async () => {
    const property = fc.asyncProperty(leaf, samples, (each, drawn) =>
      expectSameFiring({ all: [each] }, drawn),
    );
    await fc.assert(property, { seed: 11, numRuns: Math.ceil(700 * scale) });
  });

  test("for nested conditions", { timeout: 120_000 * Math.max(1, scale) }, async () => {
    await fc.assert(fc.asyncProperty(conditions, samples, expectSameFiring), {
      seed: 12,
      numRuns: Math.ceil(200 * scale),
    });
  });
});

const isAdult = { fact: "age", operator: "greaterThan", value: 17 };
const ruleWith = (condition, rest) => ({ conditions: { all: [condition] }, event: { type: "hit" }, ...rest });

test("the event stands in meta, and the facts that it names in the output", () => {
  const event = { type: "greet", params: { who: { fact: "user", path: "$.name" }, tone: "warm" } };
  const { rules } = importRules(ruleWith(isAdult, { event, priority: 5 }));
  expect(createEngine({ rules }).push({ age: 18, user: { name: "N" } })).toMatchObject([
    { rule: "greet", meta: { event, priority: 5 }, output: { who: "N" } },
  ]);
});

test("ids come from names, and are made unique", () => {
  const names = ["a", "a", "a-2", 0, "__proto__", "x\ny", "z".repeat(300), undefined];
  const { rules } = importRules(names.map((name) => ruleWith(isAdult, { name })));
  expect(rules.map(({ id }) => id)).toEqual([
    "a",
    "a-2",
    "a-2-2",
    "0",
    "__proto__",
    "x y",
    "z".repeat(190),
    "hit",
  ]);
});

test("reads what the engine's own toJSON writes", () => {
  const written = JSON.stringify(new Engine([ruleWith(isAdult)]).rules);
  expect(importRules(JSON.parse(written)).rules[0].pattern).toEqual([{ name: "facts", where: "age > 17" }]);
});

test("shared conditions are written in", () => {
  const source = {
    conditions: { adult: { all: [isAdult] } },
    rules: [ruleWith({ not: { condition: "adult" } })],
  };
  expect(importRules(source).rules[0].pattern[0].where).toBe("not (age > 17)");
});

test.each([
  ["a custom operator", { ...isAdult, operator: "isPrime" }, "/operator", "import-unsupported"],
  ["a custom decorator", { ...isAdult, operator: "caseless:equal" }, "/operator", "import-unsupported"],
  [
    "an operator named as a prototype's method",
    { ...isAdult, operator: "constructor" },
    "/operator",
    "import-unsupported",
  ],
  ["a computed fact", { ...isAdult, params: { id: 1 } }, "/params", "import-unsupported"],
  ["a filter in a path", { ...isAdult, path: "$.a[?(@.b)]" }, "/path", "import-unsupported"],
  ["a recursive path", { ...isAdult, path: "$..a" }, "/path", "import-unsupported"],
  [
    "two facts at once",
    { fact: "a", operator: "someFact:someValue:equal", value: { fact: "b" } },
    "/operator",
    "import-unsupported",
  ],
  ["in without a list", { fact: "a", operator: "in", value: 5 }, "/operator", "import-unsupported"],
  ["a condition registered in code", { condition: "vip" }, "/condition", "import-unsupported"],
  ["a test without a value", { fact: "a", operator: "equal" }, "", "import-invalid-source"],
  ["two kinds in one", { all: [], any: [] }, "", "import-invalid-source"],
  ["null", null, "", "import-invalid-source"],
])("%s is refused at its place, and the other rules are still converted", (_, condition, path, code) => {
  const { rules, diagnostics, valid } = importRules([
    ruleWith(isAdult, { name: "good" }),
    ruleWith({ any: [isAdult, condition] }),
  ]);
  expect(diagnostics).toMatchObject([{ severity: "error", code, path: `/1/conditions/all/0/any/1${path}` }]);
  expect([valid, rules.map(({ id }) => id)]).toEqual([false, ["good"]]);
});

test("depth, circles and shared conditions that multiply are refused", () => {
  let deep = isAdult;
  for (let level = 0; level < 50_000; level++) deep = { not: deep };
  const doubling = { c0: { all: [isAdult] } };
  for (let level = 1; level < 60; level++) {
    doubling[`c${level}`] = { all: [{ condition: `c${level - 1}` }, { condition: `c${level - 1}` }] };
  }
  const messages = [
    ruleWith(deep),
    { conditions: { a: { not: { condition: "a" } } }, rules: [ruleWith({ condition: "a" })] },
    { conditions: doubling, rules: [ruleWith({ condition: "c59" })] },
  ].map((source) => importRules(source).diagnostics.map(({ message }) => message));
  expect(messages).toEqual([
    ["This is nested more than 200 deep."],
    ['The shared condition "a" refers to itself.'],
    ["Converted, this would have more than 100000 parts."],
  ]);
});
