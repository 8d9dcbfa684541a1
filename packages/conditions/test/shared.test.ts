import fc from "fast-check";
import { expect, test } from "vitest";
import { inCidr } from "../src/functions/cidr.ts";
import {
  checkDocumentSet,
  checkRule,
  compileCondition,
  conditionToExpression,
  conditionToTree,
  equals,
  explainFailure,
  parseExpression,
  Shared,
  sharedIdsRead,
  ValueList,
  validateRule,
} from "../src/index.ts";
import { parsed, scopeOf } from "./support.ts";

const ruleReading = (where, id = "r") => ({ id, pattern: [{ name: "a", where }] });
const word = (letters) => fc.array(fc.constantFrom(...letters), { maxLength: 7 }).map((all) => all.join(""));
const scalar = fc.constantFrom(
  7,
  "7",
  "7.0",
  "07",
  0,
  true,
  "true",
  "",
  2 ** 53,
  "9007199254740993",
  "9007199254740992",
);
const address = fc.constantFrom("10.0.0.1", "10.0.1.9", "10.128.0.0", "::ffff:10.0.0.1", "fd00::1", "x");
const range = fc
  .tuple(address, fc.constantFrom("", "/0", "/8", "/9", "/23", "/24", "/32", "/120"))
  .map((all) => all.join(""));
const wildcardFits = (text, pattern) =>
  new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "su").test(text);

test.each([
  ["x in list('l')", scalar, fc.oneof(scalar, fc.constantFrom(null, 7n, 9007199254740993n, [7])), equals],
  ["x contains list('l')", word("ab"), word("ab"), (x, item) => x.includes(item)],
  ["x startsWith list('l')", word("ab"), word("ab"), (x, item) => x.startsWith(item)],
  ["x endsWith list('l')", word("ab"), word("ab"), (x, item) => x.endsWith(item)],
  ["x matches list('l')", word("ab.^"), word("ab"), (x, item) => new RegExp(item).test(x)],
  ["wildcard(x, list('l'))", word("ab*?😀"), word("ab😀"), wildcardFits],
  ["inCidr(x, list('l'))", range, address, inCidr],
  ["x in map(list('l'), lower(it))", word("aA"), word("a"), (x, item) => x === item.toLowerCase()],
])("%s follows every change, and agrees with the list written out", (text, item, value, fits) => {
  const change = fc.record({
    add: fc.array(item, { maxLength: 4 }),
    drop: fc.nat(3),
    replaces: fc.nat(5),
    xs: fc.array(value),
  });
  const holds = fc.property(fc.array(change), (changes) => {
    const shared = new Shared();
    const passes = compileCondition(parsed(text), { shared });
    let items = [];
    for (const { add, drop, replaces, xs } of changes) {
      const dropped = items.slice(0, drop);
      items = [...new Set([...items.slice(drop), ...add])];
      if (replaces === 0) shared.list("l").replace(items);
      else shared.list("l").remove(dropped);
      shared.list("l").add(add);
      const expected = xs.map((x) => items.some((each) => fits(x, each)));
      expect(xs.map((x) => passes(scopeOf({ x })))).toEqual(expected);
      const written = items.map((each) => (each === 2 ** 53 ? "9.007199254740992e15" : JSON.stringify(each)));
      // A written list is refused if it holds an invalid range.
      const { expression } = parseExpression(text.replace("list('l')", `[${written}]`));
      if (expression) expect(xs.map((x) => compileCondition(expression)(scopeOf({ x })))).toEqual(expected);
    }
  });
  fc.assert(holds, { seed: 13, numRuns: 100 });
});

test("a list counts what changed, and leaves the items that it gave out as they were", () => {
  const list = new ValueList(["a", 7, "a"]);
  const before = list.items();
  expect([list.add(["a", "b"]), list.remove(["7", "a"]), list.size]).toEqual([1, 1, 2]);
  expect([before, list.items()]).toEqual([
    ["a", 7],
    [7, "b"],
  ]);
});

test("a changed condition holds at once, through the conditions that read it", () => {
  const shared = new Shared();
  const reader = parsed("condition('outer')");
  const passes = compileCondition(reader, { shared });
  shared.setCondition("outer", parsed("condition('adult') and verified"));
  const scope = scopeOf({ age: 19, verified: true });
  const answers = ["age >= 18", "age >= 21"].map((text) => {
    shared.setCondition("adult", parsed(text));
    return passes(scope);
  });
  expect(answers).toEqual([true, false]);
  expect(explainFailure(reader, scope, { shared })).toEqual([
    { condition: "age >= 21", values: { age: 19 } },
  ]);
});

test("a condition that is read many times is evaluated once", () => {
  let calls = 0;
  const functions = { counted: () => ++calls > 0 };
  const shared = new Shared(functions);
  shared.setCondition("c0", parsed("counted()", { functions }));
  for (let level = 1; level < 16; level++)
    shared.setCondition(`c${level}`, parsed(`condition('c${level - 1}') and condition('c${level - 1}')`));
  expect([shared.condition("c15")(scopeOf({})), calls]).toEqual([true, 1]);
});

const single = (detail) => ({ type: "single", detail: { fieldName: "f", fieldType: "string", ...detail } });

test.each([
  [{ operation: "in", list: "l" }, 'f in list("l")'],
  [{ operation: "not in", list: "l", ignoreCase: true }, 'lower(f) not in map(list("l"), lower(it))'],
  [{ operation: "endsWith", values: ["a", "b"] }, 'f endsWith ["a", "b"]'],
  [{ operation: "==", values: ["a"], ignoreCase: true }, 'lower(f) == "a"'],
])("the field test %j is %s, and back", (detail, text) => {
  expect(conditionToExpression(single(detail))).toBe(text);
  expect(conditionToTree(text).expressions).toEqual([single(detail)]);
});

test.each([
  [{ operation: "==", values: ["AB", "c"], ignoreCase: true }, 'lower(f) in ["ab", "c"]'],
  [{ operation: "matches", values: ["^A", "B"], ignoreCase: true }, 'f matches ["(?i)^A", "(?i)B"]'],
  [{ operation: "matches", list: "l", ignoreCase: true }, 'f matches map(list("l"), concat("(?i)", it))'],
  [{ operation: "!=", list: "l" }, 'f not in list("l")'],
])("the field test %j means %s", (detail, text) => {
  expect(conditionToExpression(single(detail))).toBe(text);
});

const faultsOf = (...documents) =>
  checkDocumentSet(documents).map(({ index, code, path, fix }) => `${index} ${code} ${path} ${fix}`);

test("a set names an unknown id and the nearest, while one document leaves ids unchecked", () => {
  const rule = ruleReading("ip in list('blockd') and condition('blocked')");
  expect(validateRule(rule).valid).toBe(true);
  expect(sharedIdsRead(checkRule(rule).expressions.get("/pattern/0/where"))).toEqual([
    { kind: "list", id: "blockd" },
    { kind: "condition", id: "blocked" },
  ]);
  expect(
    faultsOf(
      { id: "blocked", list: [] },
      rule,
      ruleReading(single({ operation: "in", list: "Blocked" }), "t"),
    ),
  ).toEqual([
    '1 unknown-list /pattern/0/where Did you mean "blocked"?',
    expect.stringContaining("1 unknown-condition /pattern/0/where"),
    '2 unknown-list /pattern/0/where/detail/list Did you mean "blocked"?',
  ]);
});

test("circles, long chains and a rule that reads from a list are refused", () => {
  const reading = (id, other) => ({ id, condition: `condition('${other}')` });
  const codesOf = (...documents) => checkDocumentSet(documents).map(({ code }) => code);
  const chain = (length) =>
    Array.from({ length }, (_, at) => (at ? reading(`c${at}`, `c${at - 1}`) : { id: "c0", condition: "x" }));
  expect(codesOf(reading("a", "a"))).toEqual(["condition-cycle"]);
  expect(codesOf(reading("a", "b"), reading("b", "c"), reading("c", "a"))).toEqual(["condition-cycle"]);
  expect(codesOf(...chain(16))).toEqual([]);
  expect(codesOf(...chain(5000).reverse())).toEqual(["nested-too-deeply"]);
  expect(codesOf({ id: "l", list: [] }, { ...ruleReading("x"), from: "l" })).toEqual(["unknown-from"]);
  expect(codesOf({ id: "r", list: [] }, ruleReading("x"))).toEqual(["duplicate-id"]);
});

test("a large list finds every item and no other, also as it grows and shrinks", () => {
  const itemsFrom = (start, length) =>
    Array.from(
      { length },
      (_, at) => [`item ${start + at}`, (start + at) / 4, -(2 ** 40) - start - at][at % 3],
    );
  const list = new ValueList([...itemsFrom(0, 30_000), true]);
  const found = (items) => items.filter((item) => list.has(item)).length;
  expect([found([true, false]), found(itemsFrom(0, 60_000)), found(["0.25"])]).toEqual([1, 30_000, 1]);
  list.add(itemsFrom(30_000, 3000));
  expect(found(itemsFrom(0, 60_000))).toBe(33_000);
  list.add(itemsFrom(33_000, 57_000));
  list.remove(itemsFrom(0, 30_000));
  expect(found(itemsFrom(0, 120_000))).toBe(60_000);
});
