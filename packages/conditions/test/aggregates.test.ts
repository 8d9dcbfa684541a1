import fc from "fast-check";
import { expect, test } from "vitest";
import {
  compileValue,
  createAggregate,
  explainFailure,
  printExpression,
  referencesOf,
  renameReferences,
} from "../src/index.ts";
import { evaluate, history, parsed, scopeOf } from "./support.ts";

const SETTINGS = { seed: 13, numRuns: Number(process.env.WEIR_CASES ?? 300) };
const timed = (v, time = 0) => ({ event: { v }, time });
const over = (text, values) => evaluate(text, {}, { w: values.map((v) => ({ v })) });

/** The oracle counts in units of 10^-400, and lets the runtime round the digits that it prints. */
const SCALE = 400;
function unitsOf(value) {
  const [, whole, fraction = "", exponent = "0"] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(value));
  return BigInt(whole + fraction) * 10n ** BigInt(SCALE + Number(exponent) - fraction.length);
}
const rounded = (units, scale = SCALE) => Number(`${units}e-${scale}`) + 0;
const isShort = (units) => /^-?\d{1,15}0*$/.test(String(units));

const decimal = (digits, least, most) =>
  fc
    .tuple(fc.bigInt(-(10n ** digits), 10n ** digits), fc.integer({ min: least, max: most }))
    .map(([units, exponent]) => Number(`${units}e${exponent}`) + 0);
const number = fc.oneof(
  fc.integer({ min: -5, max: 5 }),
  decimal(4n, -2, 0),
  decimal(8n, -8, 0),
  decimal(15n, -18, 3),
  decimal(17n, -20, 0),
  decimal(2n, -40, 40),
);
const numbers = fc.oneof(fc.array(number), fc.array(decimal(7n, -2, -2)), fc.array(fc.integer()));
const anything = fc.oneof(
  number,
  fc.constantFrom(
    null,
    undefined,
    "a",
    "b",
    "7",
    7,
    "07",
    "1.50",
    "9007199254740993",
    true,
    [1],
    Infinity,
    Number.NaN,
  ),
  fc.constant(new Date(5)),
);

test("+, - and * give the nearest to the decimal result where all is short, and the binary one otherwise", () => {
  const operations = ["+", "-", "*"].map((operator) => compileValue(parsed(`a ${operator} b`)));
  const holds = fc.property(number, number, (a, b) => {
    const [x, y] = [unitsOf(a), unitsOf(b)];
    const exact = [(x + y) * 10n ** 400n, (x - y) * 10n ** 400n, x * y];
    const expected = [a + b, a - b, a * b].map((binary, at) =>
      [x, y, exact[at]].every(isShort) ? rounded(exact[at], 2 * SCALE) : binary + 0,
    );
    expect(operations.map((operation) => operation(scopeOf({ a, b })))).toEqual(expected);
  });
  fc.assert(holds, { ...SETTINGS, numRuns: SETTINGS.numRuns * 10 });
});

test("sum, avg and stddev are exact, and rounded once", () => {
  const holds = fc.property(numbers, (values) => {
    const units = values.map(unitsOf);
    const n = BigInt(values.length);
    const total = units.reduce((sum, each) => sum + each, 0n);
    const squares = units.reduce((sum, each) => sum + each * each, 0n);
    expect(["sum", "avg", "stddev"].map((name) => over(`${name}($w.v)`, values))).toEqual([
      rounded(total),
      n === 0n ? null : rounded(total / n),
      n < 2n ? null : Math.sqrt(rounded((n * squares - total * total) / (n * (n - 1n)), 2 * SCALE)),
    ]);
  });
  fc.assert(holds, SETTINGS);
});

// biome-ignore format: a list
const AGGREGATES = [
  "count($w.v)", "count($w, it.v > 1)", "countDistinct($w.v)", "sum($w.v)", "sum($w, it.v * 2)", "avg($w.v)",
  "stddev($w.v)", "min($w.v)", "max($w.v)", "minBy($w.v)", "maxBy($w.v)", "median($w.v)", "percentile($w.v, 90)",
  "first($w, it.v)", "last($w, it.v)",
];

test.each(AGGREGATES)("%s is the same when it slides, when it is folded and from running totals", (text) => {
  const { fold, sliding, running } = createAggregate(parsed(text));
  const values = fc.oneof(fc.array(anything, { size: "medium", maxLength: 40 }), numbers);
  const holds = fc.property(values, fc.integer({ min: 1, max: 12 }), (all, size) => {
    const events = all.map(timed);
    const window = sliding();
    const totals = [running?.empty];
    events.forEach((event, at) => {
      const start = Math.max(0, at + 1 - size);
      window.add(event);
      if (start > 0) window.evict(events[start - 1]);
      const expected = fold.result(
        events.slice(start, at + 1).reduce((state, next) => fold.add(state, next), fold.empty),
      );
      expect(window.result()).toEqual(expected);
      totals.push(running?.plus(totals[at], event));
      if (running) expect(running.between(totals[start], totals[at + 1])).toEqual(expected);
    });
  });
  fc.assert(holds, { ...SETTINGS, numRuns: SETTINGS.numRuns / 3 });
});

test("a median stays right in a long window of rising values", () => {
  const window = createAggregate(parsed("median($w.v)")).sliding();
  for (let v = 0; v < 60_000; v++) {
    window.add(timed(v));
    if (v >= 40_000) window.evict(timed(v - 40_000));
  }
  expect(window.result()).toBe(39_999.5);
});

test.each([
  ["sum($w.v)", [1.1, 2.2], 3.3],
  ["sum($w.v)", [1e20, 0.1, -1e20], 0.1],
  ["sum($w.v)", ["0.10", "x", null, 0.2], 0.3],
  ["sum($w.v)", ["9007199254740993", 1], "9007199254740994"],
  ["sum($w.v)", [1e308, 1e308], null],
  ["avg($w.v)", [0.1, 0.1, 0.1], 0.1],
  ["stddev($w.v)", [1e9 + 0.1, 1e9 + 0.1], 0],
  ["stddev($w.v)", [1, 3, 5], 2],
  ["stddev($w.v)", [1, "x"], null],
  ["median($w.v)", [2.2, 1.1], 1.65],
  ["percentile($w.v, 95)", [40, 10, 30, 20], 38.5],
  ["percentile($w, it.v * 2, 100)", [1, 3], 6],
  ["percentile($w.v, 20 + 30)", [1, 3], 2],
  ["percentile($w.v, 90 + 30)", [1, 3], null],
  ["count($w, it.v)", [true, 1, "true", false], 1],
  ["count($w, it.v > avg($w.v))", [1, 2, 6], 1],
  ["count($w, it.v > avg($w.v))", [], 0],
  ["countDistinct($w, lower(it.v))", ["A", "a", "b", 1], 2],
  ["first($w.v)", [null, 1], null],
  ["first($w, it.v)", [null, 1], 1],
  ["map($w, it.v + 1)", [1, null, 1], [2, 2]],
  ["map($w, it.v)", [], []],
  ["distinct($w.v)", ["b", 7, "a", "7", null, "b"], ["b", 7, "a"]],
  ["distinct($w.v)", [["a", "b", "a"]], ["a", "b"]],
  ["$w[-1].v + $w[-3].v", [1, 2, 4], 5],
  ["$w[-4]", [1, 2, 4], null],
  ["count($w.v)", [[1], [1, 2, 3]], 2],
  ["sum($w.v, it)", [[1], [1, 2, 3]], 6],
])("%s over %j is %j", (text, values, expected) => {
  expect(over(text, values)).toEqual(expected);
});

const ORDER = {
  rate: 2,
  readings: [3, null, "9", 1],
  items: [
    { price: 0.1, quantity: 3, parts: [1, 2] },
    { price: 19.99, quantity: 1, parts: [5] },
  ],
};

test.each([
  ["sum(items, it.price * it.quantity)", 20.29],
  ["sum(items, it.quantity * rate)", 8],
  ["max(readings)", 9],
  ["count(readings)", 3],
  ["median(readings)", 3],
  ["maxBy(items, it.price).quantity", 1],
  ["count(items, sum(it.parts, it * 2) > it.quantity * 2)", 1],
  ["items[-1].parts[-1]", 5],
  ["items[0 - 1]", null],
  ["items[-3]", null],
  ["sum([])", 0],
  ["sum(rate)", null],
  ["count(missing)", null],
])("of an event's list, %s is %j", (text, expected) => {
  expect(evaluate(text, ORDER)).toEqual(expected);
});

test("everything is null of a window whose key the event lacks", () => {
  const keyless = {
    event: () => () => undefined,
    events: () => () => undefined,
    aggregate: () => () => null,
  };
  const reads = [
    "$w",
    "$w.v",
    "count($w)",
    "len($w)",
    "count($w, it.v > x)",
    "map($w, it.v)",
    "maxBy($w.v)",
    "distinct($w.v)",
  ];
  expect(reads.map((text) => compileValue(parsed(text), { history: keyless })(scopeOf({})))).toEqual(
    reads.map(() => null),
  );
});

test("references say what they need, and can be renamed", () => {
  const expression = parsed("$a.x + first($b.x) + $c[-2].x + sum($d, it.x) + sum($e, it.x * y) + timeOf($f)");
  expect(referencesOf(expression).map(({ step, needs, index }) => `${step} ${needs}${index ?? ""}`)).toEqual([
    "a latest",
    "b position0",
    "c position-2",
    "d aggregate",
    "e events",
    "f latest",
  ]);
  expect(printExpression(renameReferences(expression, (name) => `${name}2`))).toBe(
    "$a2.x + first($b2.x) + $c2[-2].x + sum($d2.x) + sum($e2, it.x * y) + timeOf($f2)",
  );
});

test("a failure shows the value of each aggregate, and not the events", () => {
  const scope = scopeOf({ least: 1 }, { w: [{ v: 1 }, { v: 2 }] });
  const [{ values }] = explainFailure(parsed("count($w, it.v > 0) + count($w, it.v > least) >= 5"), scope, {
    history,
  });
  expect(values).toEqual({ "count($w, it.v > 0)": 2, least: 1, "count($w, it.v > least)": 1 });
});
