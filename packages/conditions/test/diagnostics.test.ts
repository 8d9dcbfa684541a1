import { describe, expect, test } from "vitest";
import {
  CONDITION_CODES,
  checkRule,
  fieldsRead,
  needsTime,
  parseExpression,
  readsTaken,
  spanOf,
  validateRule,
} from "../src/index.ts";
import { parsed, passes } from "./support.ts";

const ruleWith = (where, rest) => ({
  id: "r",
  pattern: [{ name: "login" }, { name: "pay", where }, { name: "leave" }],
  ...rest,
});

/** The expression, the code, the text that the span marks, and a part of the fix. */
const FAULTS = [
  ["a = 1", "unknown-operator", "=", "`==`"],
  ["a === 1", "unknown-operator", "===", "`==`"],
  ["a <> 1", "unknown-operator", "<>", "`!=`"],
  ["a => 1", "unknown-operator", "=>", "`>=`"],
  ["a & b", "unknown-operator", "&", "`and`"],
  ["a ?? 1", "unknown-operator", "??", "coalesce"],
  ["a =~ /x/", "unknown-operator", "=~", "matches"],
  ["a is null", "unknown-operator", "is", "x == null"],
  ["a BETWEEN 1 AND 2", "unknown-operator", "BETWEEN", "chain"],
  ['a startswith "x"', "unknown-operator", "startswith", "`startsWith`"],
  ["a > 1 adn b > 1", "unknown-operator", "adn", "`and`"],
  ["a not contains b", "unknown-operator", "not", "not (a contains b)"],
  ["a > 1 b > 1", "missing-operator", "b", "`and`"],
  ["a > 1 not b", "missing-operator", "not", "`and`"],
  ["a > 1 !b", "missing-operator", "!", "`and`"],
  ["Case ID == 1", "missing-operator", "ID", '$["Case ID"]'],
  ["a in [x y]", "missing-operator", "y", "`,`"],
  ["max(1 2)", "missing-operator", "2", "`,`"],
  ["a > 1, b > 1", "expression-syntax", ",", "`and`"],
  ["a in (1, 2)", "expression-syntax", ",", "square brackets"],
  ["a > 1; b", "expression-syntax", ";", "`and`"],
  ["a >", "expression-syntax", ">", "Add the value"],
  ["a and or", "expression-syntax", "or", "Add the value"],
  ["a in [1,,2]", "expression-syntax", ",", "Add the value"],
  ["(a > 1", "expression-syntax", "(", "`)`"],
  ["a in [1)", "expression-syntax", "[", "`]`"],
  ["a > 1)", "expression-syntax", ")", "Remove"],
  ['a == "x', "expression-syntax", '"x', "closing"],
  ["a ? 1", "expression-syntax", "?", "test ? a : b"],
  ["a.0", "expression-syntax", "0", "items[0]"],
  ["$login[1.5].a", "expression-syntax", "$login[1.5]", "-1"],
  ["amount >= 10,000", "invalid-number", "10,000", "`10000`"],
  ["amount in [1,250,000.5]", "invalid-number", "1,250,000.5", "`1250000.5`"],
  ["(amount > 10 000)", "invalid-number", "10 000", "`10000`"],
  ["amount > 10_000", "invalid-number", "10_000", "`10000`"],
  ["amount > 1,5", "invalid-number", "1,5", "`1.5`"],
  [
    String.raw`a == "C:\Windows\notepad.exe"`,
    "suspect-escape",
    String.raw`"C:\Windows\notepad.exe"`,
    "backticks",
  ],
  [String.raw`a in ["C:\temp"]`, "suspect-escape", String.raw`"C:\temp"`, "backticks"],
  [String.raw`a endsWith '\reg.exe'`, "suspect-escape", String.raw`'\reg.exe'`, "backticks"],
  [String.raw`a == "\\host\share"`, "suspect-escape", String.raw`"\\host\share"`, "backticks"],
  [String.raw`a == "C:\dir\"`, "expression-syntax", String.raw`"C:\dir\"`, "backticks"],
  ["a == `x", "expression-syntax", "`x", "closing `"],
  ['a matches ["x", "(y"]', "invalid-regex", '"(y"', "backslash"],
  ["max(a, b)", "invalid-argument", "b", "greatest"],
  ["count($login, status > 1)", "invalid-argument", "status > 1", "it.field"],
  ["percentile($login.a, 101)", "invalid-argument", "101", "95"],
  ["a in list(b)", "invalid-argument", "b", 'list("id")'],
  ['time(a, "Europe/Berlin")', "invalid-argument", '"Europe/Berlin"', "yyyy"],
  ["substring(a, -1)", "invalid-argument", "-1", "2"],
  ['a.includes("x")', "expression-syntax", "includes", "operator"],
  ["a matches /x/", "expression-syntax", "/", "quotes"],
  [" ", "expression-syntax", "", "leave"],
  ["a == “x”", "look-alike-character", "“", 'plain "'],
  ['a == "x”', "look-alike-character", "”", 'plain "'],
  ["a ＞ 1", "look-alike-character", "＞", "plain >"],
  ["金额＞＝1", "look-alike-character", "＞", "plain >"],
  ["a =＝ 1", "look-alike-character", "＝", "plain ="],
  ["(a > 1）", "look-alike-character", "）", "plain )"],
  ["a in [x，y]", "look-alike-character", "，", "plain ,"],
  ["a > １０", "look-alike-character", "１", "plain 1"],
  ["a ≥ 1", "look-alike-character", "≥", "plain >="],
  ["a\u00a0> 1", "look-alike-character", "\u00a0", "plain space"],
  ["a == x\u200b", "look-alike-character", "\u200b", "Delete"],
  ["a == x\u200d", "look-alike-character", "\u200d", "Delete"],
  ["a > 5m", "invalid-number", "5m", 'duration("5m")'],
  ["a == 007", "invalid-number", "007", '"007"'],
  ["a == 10.0.0.1", "invalid-number", "10.0.0.1", '"10.0.0.1"'],
  ["a > 2025-10-11", "invalid-number", "2025-10-11", "time("],
  ["a > 1e999", "invalid-number", "1e999", "text"],
  ["a == b == c", "invalid-chain", "a == b == c", "`and`"],
  ["1 < (1 < a < 2) < 2", "invalid-chain", "1 < a < 2", "`and`"],
  ["$login.ip != ip", "ambiguous-word", "ip", '`"ip"` for the text, or `$.ip`'],
  ["lower(a) == bob", "ambiguous-word", "bob", '"bob"'],
  ["type == auth.login", "ambiguous-word", "auth.login", '`"auth.login"` for the text, or `$.auth.login`'],
  ["a in [us-east-1a]", "ambiguous-word", "us-east-1a", '$["us-east-1a"]'],
  ["a in [not-found]", "ambiguous-word", "not-found", '"not-found"'],
  ["a == known", "bare-word-is-field", "known", "$.known"],
  ["a == TRUE", "bare-word-like-literal", "TRUE", "`true`"],
  ["lowr(a)", "unknown-function", "lowr", "`lower`"],
  ["riskScor(a)", "unknown-function", "riskScor", "`riskScore`"],
  ["length(a)", "unknown-function", "length", "`len`"],
  ["constructor(a)", "unknown-function", "constructor", "--functions"],
  ["now() > 1", "unknown-function", "now", "timeOf"],
  ["len(a, b)", "wrong-argument-count", "len(a, b)", "len(value)"],
  ["any(a)", "wrong-argument-count", "any(a)", "it"],
  ["coalesce()", "wrong-argument-count", "coalesce()", "…"],
  ["sum(a + 1)", "invalid-argument", "a + 1", "sum($step.field)"],
  ["sum($login)", "invalid-argument", "$login", "sum($step.field)"],
  ["timeOf(at)", "invalid-argument", "at", "time(field)"],
  ["step(login)", "invalid-argument", "login", 'step("name")'],
  ["has(1)", "invalid-argument", "1", "has(field)"],
  ['inCidr(ip, "10.0.0.0/33")', "invalid-argument", '"10.0.0.0/33"', "10.0.0.0/8"],
  ['hour(t, "Mars/Base")', "invalid-argument", '"Mars/Base"', "Europe/Berlin"],
  ['duration("5 minutes")', "invalid-argument", '"5 minutes"', "30s"],
  ['time("2025-02-30")', "invalid-argument", '"2025-02-30"', "2025-10-11"],
  ['a in "x"', "invalid-operand", '"x"', '["x"]'],
  ["a startsWith 138", "invalid-operand", "138", '"138"'],
  ["$logn.a", "unknown-step-reference", "$logn", "`$login`"],
  ["$amount > 1", "unknown-step-reference", "$amount", "$.amount"],
  ['count(step("leave"))', "later-step-reference", 'step("leave")', "having"],
  ['a matches "(x"', "invalid-regex", '"(x"', "backslash"],
  ['a matches "(?=x)"', "invalid-regex", '"(?=x)"', "Lookaround"],
  [String.raw`a matches "(x)\1"`, "invalid-regex", String.raw`"(x)\1"`, "back-reference"],
  ['a matches "*.png"', "invalid-regex", '"*.png"', "`.*`"],
];

test.each(FAULTS)("%s is %s", (text, code, marked, fix) => {
  const { diagnostics } = validateRule(ruleWith(text), {
    functions: { riskScore() {} },
    knownFields: ["known"],
  });
  expect(diagnostics).toMatchObject([
    { code, rule: "r", step: "pay", path: "/pattern/1/where", fix: expect.stringContaining(fix) },
  ]);
  expect(text.slice(diagnostics[0].span.start, diagnostics[0].span.end)).toBe(marked);
});

test("every code has a case", () => {
  const seen = new Set([...FAULTS.map(([, code]) => code), "expression-too-deep", "regex-too-large"]);
  expect(seen).toEqual(new Set(Object.keys(CONDITION_CODES)));
});

test("a look-alike is named, and is ordinary inside quotes", () => {
  expect(parseExpression("a == “x”").diagnostics[0].message).toBe(
    "The curly quote “ (U+201C) cannot stand here.",
  );
  expect(passes('a == "“＞”"', { a: "“＞”" })).toBe(true);
});

test("all faults come at once, also from a tree whose shape is wrong", () => {
  const single = (detail) => ({ type: "single", detail: { fieldName: "a", fieldType: "string", ...detail } });
  const tree = {
    type: "and",
    expressions: ["a = 1", single({ operation: "??" }), single({ operation: "matches", values: ["("] })],
  };
  const { valid, diagnostics } = validateRule(
    ruleWith(tree, { filter: "$pay.a", select: { x: "lowr($no.a)" } }),
  );
  expect(valid).toBe(false);
  expect(diagnostics.map(({ code, path }) => `${code} ${path}`).sort()).toEqual([
    "invalid-regex /pattern/1/where/expressions/2/detail/values/0",
    "invalid-value /pattern/1/where/expressions/1/detail/operation",
    "later-step-reference /filter",
    "unknown-function /select/x",
    "unknown-operator /pattern/1/where/expressions/0",
    "unknown-step-reference /select/x",
  ]);
});

test("a warning leaves the rule valid, and can be switched off", () => {
  expect(validateRule(ruleWith("a == None"))).toMatchObject({
    valid: true,
    diagnostics: [{ severity: "warning" }],
  });
  expect(
    validateRule(ruleWith("a == None", { ignoreWarnings: ["bare-word-like-literal"] })).diagnostics,
  ).toEqual([]);
});

test("nodes know their place on request", () => {
  const where = "not (1 + a) * 2 > b and c != x";
  const expression = checkRule(ruleWith(where), { positions: true }).expressions.get("/pattern/1/where");
  const source = (node) => where.slice(spanOf(node).span.start, spanOf(node).span.end);
  const [first, second] = expression.operands;
  expect([first.operand.left, second, second.operand, second.operand.right].map(source)).toEqual([
    "(1 + a) * 2",
    "c != x",
    "c != x",
    "x",
  ]);
  expect(spanOf(checkRule(ruleWith(where)).expressions.get("/pattern/1/where"))).toBeUndefined();
});

test("what an expression reads", () => {
  const expression = parsed('a.b > $x.c and field("d.e") and sum($x.c) and maxBy($x.f).g.h and any(l, it.z)');
  expect(fieldsRead(expression)).toEqual([
    { path: ["a", "b"] },
    { path: ["c"] },
    { path: ["d", "e"], literalName: "d.e" },
    { path: ["g"] },
    { path: ["f"] },
    { path: ["l"] },
  ]);
  expect(
    ["a > 1", "count($x) > 1", "timeOf($) > 1"].map((text) => [
      readsTaken(parsed(text)),
      needsTime(parsed(text)),
    ]),
  ).toEqual([
    [false, false],
    [true, false],
    [false, true],
  ]);
});

describe("limits", () => {
  const codesOf = (text, limits) =>
    validateRule(ruleWith(text), { limits }).diagnostics.map(({ code }) => code);
  const SHAPES = {
    brackets: (n) => `${"(".repeat(n)}a${")".repeat(n)}`,
    "open brackets": (n) => `${"(".repeat(n)}a${")".repeat(Math.min(n, 200))}`,
    lists: (n) => `${"[".repeat(n)}1${"]".repeat(n)}`,
    calls: (n) => `${"abs(".repeat(n)}a${")".repeat(n)}`,
    nots: (n) => `${"not ".repeat(n)}a`,
    signs: (n) => `${"-".repeat(n)}a`,
    sums: (n) => `a${"+a".repeat(n)}`,
    dots: (n) => `a${".a".repeat(n)}`,
    indexes: (n) => `a${"[a]".repeat(n)}`,
    conditionals: (n) => `${"a ? 1 : ".repeat(n)}2`,
  };

  test.each(Object.entries(SHAPES))("%s: 200 are read and 50,000 refused", (_, shape) => {
    expect(codesOf(shape(200))).toEqual([]);
    expect(codesOf(shape(50_000))).toEqual(["expression-too-deep"]);
    expect(codesOf(shape(50_000), { expressionDepth: 1e9 })).toEqual(["expression-too-deep"]);
  });

  test("the depth can be raised", () => {
    expect([codesOf(SHAPES.sums(300)), codesOf(SHAPES.sums(300), { expressionDepth: 400 })]).toEqual([
      ["expression-too-deep"],
      [],
    ]);
  });

  test("long runs of or, and long lists, are not deep", () => {
    const values = Array.from({ length: 50_000 }, (_, index) => index);
    expect(passes(values.map((value) => `a == ${value}`).join(" or "), { a: 49_999 })).toBe(true);
    expect(passes(`a in [${values}]`, { a: "49999" })).toBe(true);
  });

  test("a call has no more arguments than the stack holds, and its text no more than a string", () => {
    expect(codesOf(`concat(${"a,".repeat(1001)})`)).toEqual(["wrong-argument-count"]);
    expect(passes(`concat(${"a,".repeat(1000)}) == null`, { a: "x".repeat(2 ** 20) })).toBe(true);
  });

  test("a flood of faults is cut short", () => {
    const { valid, diagnostics } = validateRule(ruleWith(Array(50_000).fill("lowr(a)").join(" or ")));
    expect([valid, diagnostics.length]).toEqual([false, 100]);
  });

  test("a pattern is limited in length and in what its counts make of it", () => {
    const long = `a matches "${"ab|".repeat(2000)}c"`;
    expect([codesOf(long), codesOf(long, { regexSize: 10_000 })]).toEqual([["regex-too-large"], []]);
    expect(codesOf(`a matches "${"[ab]{1000}x".repeat(50)}"`)).toEqual(["regex-too-large"]);
  });
});
