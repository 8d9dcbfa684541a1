import { parseExpression } from "@weir/conditions";
import fc from "fast-check";
import { expect, test } from "vitest";
import { printFormula } from "../src/model/formula.ts";
import { FUNCTIONS, field, TOTALS, withChoice } from "../src/model/formula-forms.ts";
import { readFormula } from "../src/model/formula-reading.ts";

const meaning = (text) => parseExpression(text).expression ?? expect.fail(`${text} cannot be read`);

test.each([
  "count($w) >= 5 and count($w, it.status >= 500) > 0.3 * count($w)",
  "countDistinct($w.user) >= 20",
  "countDistinct($w, lower(it.user)) >= 20",
  "v > avg($w.v) + 3 * stddev($w.v)",
  "v > $w.v",
  "$a[-2].v < $a[0].v",
  "items[-1] == 'x'",
  "sum(items, it.price * it.quantity) > -1.5",
  "max(readings) > median($w.v)",
  "percentile($w.ms, 95) > percentile(readings, 50)",
  "percentile($w, it.a - it.b, 99.9) > 1",
  "distinct(map($w, it.user))",
  "map(items, it.sku)",
  "$recent",
  "path startsWith ['/etc', '/root']",
  "path endsWith list('kinds')",
  "ip not in list('blocked-ips')",
  "inCidr(ip, list('ranges'))",
  "condition('adult')",
  "path == `C:\\Windows\\notepad.exe`",
  "wildcard(path, ['*.exe', 'a?'])",
  "substring(phone, 0, 3)",
  "split(mail, '@')[-1]",
  "greatest(a, b, 0) - least(a, b)",
  "date(timeOf($), 'Europe/Berlin')",
  "minute(at) == 0",
  "time(day, 'dd.MM.yyyy', 'UTC') < timeOf($)",
  "type == call ? callee : caller",
  "src != $.dst",
  "$['Case ID'] == field('a.b')",
])("%s is held by controls alone, and comes back meaning the same", (text) => {
  const formula = readFormula(text);
  expect(JSON.stringify(formula)).not.toContain('"raw"');
  expect(meaning(printFormula(formula))).toEqual(meaning(text));
});

test("any expression keeps its meaning on the way through the controls", () => {
  const leaves = [
    "a",
    "$.b",
    "2",
    "-3",
    "'x'",
    "true",
    "null",
    "$w.v",
    "count($w)",
    "count($w.v)",
    "first($w).v",
    "has(a)",
    "[]",
    "$",
  ];
  const operators = ["+", "-", "*", "/", "%", "==", "!=", "<", ">=", "in", "not in", "contains", "and", "or"];
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...leaves),
      fc
        .tuple(tie("expression"), fc.constantFrom(...operators), tie("expression"))
        .map(([a, by, b]) => `(${a}) ${by} (${b})`),
      fc
        .tuple(tie("expression"), tie("expression"), tie("expression"))
        .map(([a, b, c]) => `(${a}) ? (${b}) : (${c})`),
      fc
        .tuple(
          fc.constantFrom(
            "not (#)",
            "-(#)",
            "lower(#)",
            "[#, 1]",
            "(#)[-1]",
            "sum($w, it.v + (#))",
            "max(#)",
            "count(a, #)",
          ),
          tie("expression"),
        )
        .map(([form, inner]) => form.replace("#", () => inner)),
    ),
  }));
  const property = fc.property(expression, (text) => {
    fc.pre(parseExpression(text).expression !== undefined);
    expect(meaning(printFormula(readFormula(text)))).toEqual(meaning(text));
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
});

test("an empty control is a syntax error, and the other controls come back around it", () => {
  for (const choice of [
    ...Object.keys(TOTALS),
    ...Object.values(FUNCTIONS).flatMap(Object.keys),
    "arithmetic",
  ]) {
    const text = printFormula(withChoice(field(), choice, "w"));
    expect(printFormula(readFormula(text))).toBe(text);
    expect(readFormula(text).kind, text).not.toBe("raw");
    expect(parseExpression(text).expression === undefined).toBe(text.includes("(?)"));
  }
});
