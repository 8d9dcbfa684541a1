import { describe, expect, test } from "vitest";
import { compileCondition, keyText, parsePlainPath, plainPathReader } from "../src/index.ts";
import { evaluate, passes, scopeOf } from "./support.ts";

function cases(name, rows, taken) {
  describe(name, () => {
    test.each(rows)("%s on %o is %o", (text, event, expected) => {
      expect(evaluate(text, event, taken)).toEqual(expected);
    });
  });
}

cases("logic", [
  ["not a == 1", { a: 2 }, true],
  ["!a == 1", { a: 2 }, true],
  ["NOT a AND b Or c", { a: false, b: true }, true],
  ["a || b && c", { a: true }, true],
  ["(a || b) && c", { a: true }, false],
  ["not verified", {}, true],
  ["a and b", { a: 1, b: "true" }, false],
  ["notes == a and order == b and android", { notes: "a", order: "b", android: true }, true],
  ["a == !b", { a: true, b: false }, true],
  ["a > 1 ? 1 : a > 0 ? 2 : 3", { a: 1 }, 2],
  ["a ? 1 : 2", { a: 1 }, 2],
]);

cases("comparisons", [
  ["18 < age < 60", { age: 60 }, false],
  ["18 <= age <= 60", { age: "60" }, true],
  ["60 > age", { age: 5 }, true],
  ["c in [DE, FR]", { c: "FR" }, true],
  ["c not in [DE, FR]", {}, true],
  ["c NOT IN [IN, OR, NOT]", { c: "NOT" }, false],
  ["state == OR or state == IN", { state: "IN" }, true],
  ["c in [1, $.d]", { c: 5, d: "5" }, true],
  ["c in tags", { c: 5, tags: ["5"] }, true],
  ["c in tags", { c: "a", tags: "abc" }, false],
  ['name contains "SB"', { name: "aSBc" }, true],
  ["tags contains vip", { tags: ["vip"] }, true],
  ["tags contains vi", { tags: ["vip"] }, false],
  ["name startsWith foo and name endsWith bar", { name: "foobar" }, true],
  ['name matches "b+c"', { name: "abbcd" }, true],
  ['name matches "^b"', { name: "ab" }, false],
  [String.raw`name matches "^\d\\d\b"`, { name: "12 a" }, true],
  ['name matches "(?i)^AB"', { name: "ab" }, true],
  ["name matches pattern", { name: "ab", pattern: "^a" }, true],
  ["name matches pattern", { name: "(", pattern: "(" }, false],
  ['day >= "2025-10-11"', { day: "2025-10-12" }, true],
  ["tags == [a, 1]", { tags: ["a", 1] }, true],
  ["a == $.b", { a: { x: 1, y: 2 }, b: { y: 2, x: 1 } }, true],
]);

cases("arithmetic", [
  ["1 + 2 * 3 - 8 / 4 % 3", {}, 5],
  ["10 - 2 - 3", {}, 5],
  ["-a * -2", { a: "3" }, 6],
  ["5 / 2", {}, 2.5],
  ["a / 0", { a: 1 }, null],
  ["a % 0", { a: 1 }, null],
  ["a + 1", {}, null],
  ["a + b", { a: "x", b: "y" }, null],
  ["a + 1", { a: true }, null],
  ["1e3 + .5", {}, 1000.5],
]);

cases("fields", [
  ["user.address.city", { user: { address: { city: "Bonn" } } }, "Bonn"],
  ["items[0].sku", { items: [{ sku: 7 }] }, 7],
  ["items[len(items) - 1]", { items: [1, 2] }, 2],
  ["金额 > 5 and 类型 == 转账", { 金额: 6, 类型: "转账" }, true],
  ['$["Case ID"] == A', { "Case ID": "A" }, true],
  ['field("http.status")', { "http.status": 1, http: { status: 2 } }, 1],
  ['field("http.status")', { http: { status: 2 } }, 2],
  ["http.status", { "http.status": 1 }, null],
  ["this", { this: 1 }, 1],
  ["a == b", { a: "b", b: 1 }, true],
  ["a == $.b", { a: 1, b: 1 }, true],
  ["1 == b", { b: 1 }, true],
  ["a < b", { a: 1, b: 2 }, true],
  ["a == b - c", { a: 1, b: 3, c: 2 }, true],
  ["a == true", { a: "true" }, false],
]);

cases("only own data", [
  ["constructor", {}, null],
  ["__proto__", {}, null],
  ["__proto__ == 1", JSON.parse('{"__proto__":1}'), true],
  ["a.toString", { a: {} }, null],
  ["a[b]", { a: {}, b: "constructor" }, null],
  ["a.length", { a: [1] }, null],
  ["a.length", { a: "text" }, null],
  ["a.length", { a: { length: 3 } }, 3],
  ["a[0]", { a: "text" }, null],
  ["a == 1 or a > 0 or a in [1]", Object.create({ a: 1 }), false],
  ["f", { f() {} }, null],
  ["globalThis", {}, null],
]);

cases("missing values", [
  ["x == null", {}, true],
  ["x == null", { x: null }, true],
  ["null != x", { x: 0 }, true],
  ["x == $.y", {}, false],
  ["x != $.y", { x: null, y: null }, true],
  ["x < 1 or x <= 1 or x > 1 or x >= 1 or x >= y", {}, false],
  ['x contains "" or x startsWith "" or x endsWith "" or x matches ""', {}, false],
  ["x in [1, null]", {}, true],
  ["x != 1", {}, true],
]);

cases("types", [
  ["x == 43", { x: "43" }, true],
  ['x == "43"', { x: 43 }, true],
  ['x == "43"', { x: "43.0" }, false],
  ['x in ["43"]', { x: 43 }, true],
  ['x in ["43", 1]', { x: "43.0" }, false],
  ["x in [43]", { x: "43.0" }, true],
  ["x == 7", { x: "007" }, false],
  ["x == 0 or x <= 0", { x: "" }, false],
  ["x == 16 or x > 0", { x: "0x10" }, false],
  ["x == 1", { x: true }, false],
  ["x < y", { x: "9", y: "10" }, true],
  ['x > "100"', { x: "NA" }, false],
  ["x == 5", { x: 5n }, true],
  ['x startsWith "1"', { x: 12 }, false],
]);

const LOW = "9007199254740992";
const HIGH = "9007199254740993";
cases("integers above 2^53", [
  [`id == ${HIGH}`, { id: HIGH }, true],
  [`id == ${HIGH}`, { id: LOW }, false],
  [`id == ${HIGH}`, { id: 2 ** 53 }, false],
  [`id == ${LOW}`, { id: 2 ** 53 }, true],
  [`id == ${HIGH}`, { id: BigInt(HIGH) }, true],
  [`id == -${HIGH}`, { id: `-${HIGH}` }, true],
  [`id in [${HIGH}, 1]`, { id: LOW }, false],
  [`id in [${HIGH}]`, { id: 2 ** 53 }, false],
  [`id > ${LOW}`, { id: HIGH }, true],
  ["a < b", { a: "9".repeat(400), b: `1${"0".repeat(400)}` }, true],
  ["b - a", { a: LOW, b: HIGH }, 1],
  ["b % 2", { b: HIGH }, 1],
  ["abs(b)", { b: `-${HIGH}` }, HIGH],
  ["round(b)", { b: HIGH }, HIGH],
]);

cases("functions", [
  ["[len(a), len(b), len(c)]", { a: "a😀", b: [1, 2, 3], c: 5 }, [2, 3, null]],
  ["[lower(a), upper(a), trim(a), lower(b)]", { a: " Ab " }, [" ab ", " AB ", "Ab", null]],
  ['concat(a, "-", 1, true)', { a: "x" }, "x-1true"],
  ['concat(a, "-")', {}, null],
  ["[abs(a), round(a), floor(a), ceil(a)]", { a: "-2.5" }, [2.5, -3, -3, -2]],
  ["[round(1.005, 2), round(1250, -2), round(1, 0.5), ceil(-0.5)]", {}, [1.01, 1300, null, 0]],
  ["coalesce(a, b, 3)", { a: null, b: false }, false],
  ["[exists(a), exists(b), exists(c)]", { a: 0, b: null }, [true, false, false]],
  ["[has(a), has(b), has(c), has(b.c)]", { a: 0, b: null }, [true, true, false, false]],
  ["any(items, it.price > 5)", { items: [{ price: 1 }, { price: 6 }] }, true],
  ["all(items, it.price > limit)", { items: [{ price: 1 }, { price: 6 }], limit: 2 }, false],
  ["[all(a, it), any(a, it), all(b, it)]", { a: [] }, [true, false, false]],
  ["any(a, any(it.b, it == 2) and it.c == x)", { a: [{ b: [2], c: "x" }] }, true],
  ["it", { it: 1 }, 1],
  ['inCidr(ip, "10.0.0.0/8")', { ip: "10.255.0.1" }, true],
  ['inCidr(ip, "10.0.0.0/9")', { ip: "10.128.0.1" }, false],
  ['inCidr(ip, "10.0.0.0/8")', { ip: "::ffff:10.0.0.1" }, true],
  ['inCidr(ip, "0.0.0.0/0")', { ip: "10.0.0.256" }, false],
  ['inCidr(ip, "0.0.0.0/0")', { ip: "::1" }, false],
  ['inCidr(ip, ["10.0.0.1", "2001:db8::/32"])', { ip: "2001:DB8:0:1::5" }, true],
  ['inCidr(ip, "::/0")', { ip: "1::2::3" }, false],
  ["round(distanceKm(0, 0, 0, 90))", {}, 10008],
  ["round(distanceKm(a, b, 48.8566, 2.3522))", { a: "51.5074", b: -0.1278 }, 344],
  ["distanceKm(a, 0, 0, 0)", {}, null],
  ["[time(a), time(b), time(c)]", { a: "1970-01-01 00:00:01", b: "5", c: "soon" }, [1000, 5, null]],
  ['[hour(a), hour(a, "Asia/Shanghai"), hour(a, z)]', { a: "2025-10-11T20:30:00Z", z: "?" }, [20, 4, null]],
  ['[dayOfWeek(a), dayOfWeek(a, "+08:00")]', { a: "2025-10-12T20:30:00Z" }, [7, 1]],
  ["[hour(-1), dayOfWeek(-1)]", {}, [23, 3]],
  ['[duration("5m"), duration(d), duration(e)]', { d: "1h30m" }, [300_000, 5_400_000, null]],
]);

const a = [
  { v: 3, id: "x", t: 10 },
  { v: "9", id: 7, t: 20 },
  { v: "NA", id: "7", t: 30 },
  { v: 6, t: 40 },
];
cases(
  "earlier events",
  [
    ["[$a.v, $a[0].v, $a[1].id, $a[9].v]", {}, [6, 3, 7, null]],
    ['step("first alert").v + $步.v', {}, 3],
    ["[count($a), count($a.id), countDistinct($a.id), len($a)]", {}, [4, 3, 2, 4]],
    ["[sum($a.v), avg($a.v), min($a.v), max($a.v)]", {}, [18, 6, 3, 9]],
    ["[first($a.v), last($a.id), first($a).id, last($a)]", {}, [3, null, "x", a[3]]],
    ["[maxBy($a.v).id, minBy($a.v).id]", {}, [7, "x"]],
    ["[count($no), countDistinct($no.v), sum($no.v)]", {}, [0, 0, 0]],
    [
      "[avg($no.v), min($no.v), max($no.v), first($no.v), last($no), maxBy($no.v), $no.v]",
      {},
      Array(7).fill(null),
    ],
    [
      "[timeOf($), timeOf($a), timeOf($a[1]), timeOf(first($a)), timeOf(maxBy($a.v))]",
      { t: 50 },
      [50, 40, 20, 10, 20],
    ],
    ["[timeOf($), timeOf($no)]", {}, [null, null]],
    ["$a", {}, a],
    ["[any($a, it.v == 9), all($no, false), exists($a), exists($no)]", {}, [true, true, true, false]],
    ["$a[count($a) - 2].v", {}, "NA"],
    ["[countDistinct($big.v), max($big.v), sum($big.v)]", {}, [2, HIGH, "18014398509481985"]],
    ["[min($days.v), max($days.v)]", {}, ["2025-01-01", "2025-02-01"]],
  ],
  {
    a,
    "first alert": [{ v: 1 }],
    步: [{ v: 2 }],
    big: [{ v: LOW }, { v: HIGH }],
    days: [{ v: "2025-02-01" }, { v: "2025-01-01" }],
  },
);

test("only true passes as a condition", () => {
  expect([true, 1, "true", {}, null].map((x) => passes("x", { x }))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
  const alone = compileCondition({ kind: "and", operands: [{ kind: "field", path: ["x"] }] });
  expect(alone(scopeOf({ x: 1 }))).toBe(false);
});

test("a host's function gets null for what is missing, and its exception passes through", () => {
  const functions = {
    pair: (...args) => args,
    nothing() {},
    broken() {
      throw new Error("no risk score");
    },
  };
  expect(evaluate("[pair(a, b), pair(), pair(1, 2, 3, 4, b), nothing()]", { a: 1 }, {}, functions)).toEqual([
    [1, null],
    [],
    [1, 2, 3, 4, null],
    null,
  ]);
  expect(() => evaluate("broken()", {}, {}, functions)).toThrow("no risk score");
});

test("a prototype's getter is never run", () => {
  class Event {
    get a() {
      throw new Error("ran");
    }
  }
  expect(passes("a == x or a > 1 or a.b == 1 or a in [1] or a", new Event())).toBe(false);
});

test("a pattern that backtracks elsewhere runs on a long text", () => {
  expect(passes('s matches "(a+)+$"', { s: `${"a".repeat(200_000)}!` })).toBe(false);
});

test("keys compare by their text", () => {
  const cyclic = {};
  cyclic.self = cyclic;
  expect([7, "7", 7n, "007", "", -0, true].map(keyText)).toEqual(["7", "7", "7", "007", "", "0", "true"]);
  expect(keyText({ b: [1n], a: null })).toBe('{"a":null,"b":[1]}');
  expect([null, undefined, Number.NaN, Symbol(), cyclic, new Date(Number.NaN)].map(keyText)).toEqual(
    Array(6).fill(undefined),
  );
});

test("a plain path is tried as one name first", () => {
  expect(["a.b[0].c", "Case ID", "a..b", "a.", "size [mm]", "$.a"].map(parsePlainPath)).toEqual([
    ["a", "b", 0, "c"],
    ["Case ID"],
    ["a..b"],
    ["a."],
    ["size [mm]"],
    ["a"],
  ]);
  const read = plainPathReader("http.status");
  expect([{ "http.status": 1, http: { status: 2 } }, { http: { status: 2 } }, {}].map(read)).toEqual([
    1,
    2,
    undefined,
  ]);
});
