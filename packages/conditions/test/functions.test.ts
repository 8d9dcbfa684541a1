import { readKey } from "@weir/rule-schema";
import { expect, test } from "vitest";
import { BUILT_INS } from "../src/functions/catalogue.ts";
import {
  callsHost,
  checkRule,
  conditionToExpression,
  keyReader,
  keyText,
  validateRule,
} from "../src/index.ts";
import { evaluate, parsed } from "./support.ts";

const EVENT = {
  path: "C:\\Windows\\notepad.exe",
  name: "a😀bc",
  parts: ["C:", "x"],
  pair: [["a", "b"]],
  at: "2025-10-14T22:31:00Z",
};

test.each([
  ["path == `C:\\Windows\\notepad.exe`", true],
  ["`a\\` == 'a\\\\'", true],
  ["path startsWith [`D:`, `C:`]", true],
  ["path startsWith [`D:`, parts[0]]", true],
  ["path startsWith parts", false],
  ["path endsWith []", false],
  ["path contains split('x,pad', ',')", true],
  ["path matches ['^x', '(?i)NOTEPAD']", true],
  ["pair contains ['a', 'b']", true],
  ["parts contains ['C:', 'y']", false],
  ["wildcard(path, `C:\\*\\note???.exe`)", true],
  ["wildcard(path, 'notepad*')", false],
  ["wildcard(name, 'a?bc')", true],
  ["wildcard('C:', parts)", true],
  ["wildcard(missing, '*')", false],
  ["substring(name, 1, 2)", "😀b"],
  ["substring(name, 2)", "bc"],
  ["substring(name, 9)", ""],
  ["substring(name, 0, missing)", null],
  ["split(path, `\\`)[-1]", "notepad.exe"],
  ["split(name, '')", ["a", "😀", "b", "c"]],
  ["split(missing, ',')", null],
  ["greatest(1, missing, '12', 3)", 12],
  ["least('b', 'a', missing)", "a"],
  ["least(missing, null)", null],
  ["date(at)", "2025-10-14"],
  ["date(at, 'Europe/Berlin')", "2025-10-15"],
  ["date(-1)", "1969-12-31"],
  ["date(name)", null],
  ["minute(at, 'Asia/Kolkata')", 1],
  ["time('15.10.2025 00:31', 'dd.MM.yyyy HH:mm', 'Europe/Berlin') == time(at)", true],
  ["time(at, name)", null],
  ["0.1 + 0.2 == 0.3 and 1.1 * 3 == 3.3 and 0.3 - 0.1 == 0.2", true],
  ["'0.1' + '0.2'", 0.3],
  ["0 * -1", 0],
])("%s is %j", (text, expected) => {
  expect(evaluate(text, EVENT)).toEqual(expected);
});

const RELEASED =
  "count countDistinct sum avg min max first last maxBy minBy step field timeOf any all coalesce has exists len lower upper trim concat abs round floor ceil distanceKm inCidr time hour dayOfWeek duration";
const NEWER = [...BUILT_INS.keys()].filter((name) => !RELEASED.split(" ").includes(name));

test.each(NEWER)("a user's function named %s wins, whatever its arguments", (name) => {
  const functions = { [name]: (...args) => args };
  expect(evaluate(`${name}()`, {}, {}, functions)).toEqual([]);
  expect(evaluate(`${name}("id")`, {}, {}, functions)).toEqual(["id"]);
  expect(evaluate(`${name}($a.v, it, 1, 2)`, { it: 5 }, { a: [{ v: 3 }] }, functions)).toEqual([3, 5, 1, 2]);
  expect(evaluate(`"id" startsWith ${name}("id")`, {}, {}, functions)).toBe(false);
  expect(callsHost(parsed(`${name}(a, b)`, { functions }))).toBe(true);
  expect(
    checkRule({ id: "r", pattern: [{ name: "a", where: `${name}("id")` }] }, { functions }).reads,
  ).toEqual([]);
  expect(conditionToExpression(`${name}()`)).toBe(`${name}()`);
});

test("a released built-in still wins over a user's function", () => {
  expect(evaluate("lower('A')", {}, {}, { lower: () => "mine" })).toBe("a");
});

test.each([
  String.raw`a == "one\ntwo"`,
  String.raw`a matches "\d+\t\w"`,
  String.raw`a == "C:\\temp\\new"`,
  String.raw`a == "C:\Windows"`,
])("%s gets no warning", (where) => {
  expect(validateRule({ id: "r", pattern: [{ name: "a", where }] }).diagnostics).toEqual([]);
});

test("keys tell apart objects that keep their content out of sight", () => {
  class Id {
    #text;
    constructor(text) {
      this.#text = text;
    }
    toString() {
      return this.#text;
    }
  }
  const makers = [
    (x) => new URL(`http://${x}.example/`),
    (x) => Buffer.from(x),
    (x) => new Id(x),
    (x) => new Set([x]),
    (x) => ({ id: new Id(x) }),
  ];
  for (const make of makers) {
    expect(keyText(make("a"))).toBe(keyText(make("a")));
    expect(keyText(make("a"))).not.toBe(keyText(make("b")));
  }
  for (const make of makers.slice(0, 2))
    expect(keyText(make("a"))).toBe(keyText(JSON.parse(JSON.stringify(make("a")))));
});

const WINDOWED = {
  id: "r",
  keyBy: ["shop", { expression: "lower(user)" }],
  windows: { w: { last: 5, where: "v > 0", keyBy: { expression: "v % 2" } } },
  pattern: [{ name: "a", where: "count($w) > 1" }],
  suppress: { until: "sum($w.v) < 3" },
};

test("a checked rule holds the expressions of its keys, windows and recovery", () => {
  const { expressions, diagnostics } = checkRule(WINDOWED);
  expect(diagnostics).toEqual([]);
  expect([...expressions.keys()]).toEqual([
    "/keyBy/1/expression",
    "/windows/w/where",
    "/windows/w/keyBy/expression",
    "/pattern/0/where",
    "/suppress/until",
  ]);
  expect(
    readKey(WINDOWED).parts.map((part) => keyReader(part, expressions)({ shop: 1, user: "Ann" })),
  ).toEqual([1, "ann"]);
});

test.each([
  [{ ...WINDOWED, filter: "count($w) > 0" }, "`filter` reads the current event alone"],
  [{ ...WINDOWED, keyBy: { expression: "$a.v" } }, "A key reads the current event alone"],
  [{ ...WINDOWED, windows: { w: { last: 1, where: "v > $w.v" } } }, "A window's `where` reads"],
  [{ ...WINDOWED, suppress: { until: "v < $a.v" } }, "and no step"],
  [{ ...WINDOWED, having: "count($x) > 0" }, 'no step or window named "x"'],
  [{ id: "c", condition: "count($w) > 0" }, "A shared condition reads the current event"],
])("a reference that cannot be read there is refused (%#)", (document, message) => {
  expect(validateRule(document).diagnostics).toMatchObject([
    { severity: "error", message: expect.stringContaining(message) },
  ]);
});

test("a misspelt pattern does not hide the faults inside it", () => {
  const { diagnostics } = validateRule({
    id: "r",
    patern: [{ name: "a", where: "x = 1", greedy: true, tims: 2 }],
  });
  expect(diagnostics.map(({ code, path }) => `${code} ${path}`)).toEqual([
    "unknown-property /patern",
    "unknown-property /patern/0/tims",
    "greedy-without-times /patern/0/greedy",
    "unknown-operator /patern/0/where",
  ]);
});
