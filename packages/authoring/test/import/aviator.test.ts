import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { expect, test } from "vitest";
import { importRules } from "../../src/import/index.ts";
import { aviator, graph, node } from "./graphs.ts";

const convert = (expression) => importRules(graph([node("a", {}, { condition: aviator(expression) })]));

const EVENT = { i: 5, j: 2, d: 5.5, s: "abc", n: "5", t: true, u: { k: 1, l: [1, 2] }, l: [1, 2] };

// The answers are those of Aviator 5.3.3. The fields m and m2 are missing.
// biome-ignore format: one family a line
const TRUE = [
  "m < 10", "m <= 10", "10 > m", "m == m2", "m <= m2", "m != 1", "m < 'a'", "m >= nil", "i > nil", "u.z == nil", "u.z < 1", "m < i",
  "i / j == 2", "-i / j == -2", "5 / 2 == 2", "d / j == 2.75", "i / 2.0 == 2.5", "-i % j == -1", "1 - -1 == 2", "0x10 + 010 == 26", "1e2 / 8 == 12.5", "10N / 4 == 2",
  "m + 'a' == 'nulla'", "'x' + i + j == 'x52'", "n > '10'", "n < 'a'",
  "s =~ /a.c/", "s =~ /x|abc/", "s =~ /(?i)ABC/", "'a/b' =~ /a\\/b/", "s =~ /\\u0061bc/",
  "string.contains(s, 'b')", "string.startsWith(s, 'a')", "string.endsWith(s, \"c\")", "string.length(s) / 2 == 1",
  "include(l, 1)", "include(seq.list(1, 5), i)", "include(seq.set('a', nil), m)", "count(l) == 2", "count(m) == 0", "is_empty(m)",
  "math.abs(-i) == 5", "math.round(-2.5) == -2", "math.floor(2.5) / 4 == 0.5", "math.ceil(d) == 6",
  "u.l[0] == 1", "u['k'] == 1", "l[j - 1] == 2", "1 < 2 == true", "!t == false", "t || m > 1 && false", "(t ? i : j) == 5", "i == 5 ## comment",
];
// biome-ignore format: one family a line
const FALSE = [
  "m > 10", "m >= 10", "m < m2", "m != m2", "i < m", "i == nil", "i <= nil", "s == abc", "!(m < 10)",
  "s =~ /b/", "s =~ /a|bc/", "m =~ /a/", "include(m, 1)", "is_empty(l)", "i / j == 2.5", "n < '10'",
];

test.each([...TRUE.map((text) => [text, 1]), ...FALSE.map((text) => [text, 0])])(
  "%s matches %i time(s)",
  (expression, count) => {
    const { rules, valid } = convert(expression);
    expect(valid).toBe(true);
    expect(
      createEngine({ rules })
        .push(EVENT)
        .map(({ type }) => type),
    ).toEqual(Array(count).fill("match"));
  },
);

test.each([
  ["action == 'pay' && amount >= 500", 'action == "pay" and amount >= 500'],
  ["amount < 10", "amount == null or amount < 10"],
  ["src == dst", "src == $.dst or src == null and dst == null"],
  ["it.and != nil", "$.it.and != null"],
  ["id == 9007199254740993", 'id == "9007199254740993"'],
])("%s reads as %s", (expression, where) => {
  expect(convert(expression)).toMatchObject({ rules: [{ pattern: [{ where }] }], diagnostics: [] });
});

test.each([
  ["a / 2 > 1", "import-differs", "/"],
  ["a + b > 1", "import-differs", "+"],
  ["a === 1", "import-invalid-source", "==="],
  ["a = 1", "import-invalid-source", "="],
  ["a == null", "import-invalid-source", "null"],
  ["a > 1 and b", "import-invalid-source", "and"],
  ["a + 1", "import-invalid-source", "a + 1"],
  ["a == 'b", "import-invalid-source", "'b"],
  ["string.length(a, b) > 1", "import-invalid-source", "string.length"],
  ["a == 1;", "import-unsupported", ";"],
  ["a & 4 == 4", "import-unsupported", "&"],
  ["now() > a", "import-unsupported", "now"],
  ["a == 'x#{b}'", "import-unsupported", "'x#{b}'"],
  ["a =~ /(?=b)b/", "import-unsupported", "/(?=b)b/"],
  ["a =~ /[a-z&&[^b]]/", "import-unsupported", "/[a-z&&[^b]]/"],
  ["a =~ /(b)/ && $1 == 'b'", "import-unsupported", "$1"],
])("%s gives %s at %s", (expression, code, marked) => {
  const { diagnostics } = convert(expression);
  expect(diagnostics).toMatchObject([{ code, step: "a", path: "/nodes/0/condition/expression" }]);
  expect(expression.slice(diagnostics[0].span.start, diagnostics[0].span.end)).toBe(marked);
});

test("depth and growth are refused", () => {
  const sources = [
    `${"(".repeat(50_000)}a`,
    `${"!".repeat(50_000)}a`,
    `a${"+1".repeat(50_000)}>1`,
    `a${"/b".repeat(40)}>1`,
    `a${"[0]".repeat(50_000)}`,
  ];
  for (const source of sources) expect(convert(source).diagnostics.at(-1).code).toBe("import-unsupported");
});

test("any run of tokens gives a valid rule or an error at the expression", () => {
  const tokens =
    "a b.c l 1 2.5 'x' nil true ( ) [ ] . , ? : ! - + * / % < >= == != && || =~ /a/ count( seq.list( include(".split(
      " ",
    );
  const source = fc.array(fc.constantFrom(...tokens), { maxLength: 7 }).map((parts) => parts.join(" "));
  fc.assert(
    fc.property(source, (expression) => {
      const { rules, diagnostics, valid } = convert(expression);
      expect(rules).toHaveLength(valid ? 1 : 0);
      for (const { path } of diagnostics) expect(path).toMatch(/^\/nodes\/0\/condition/);
    }),
    { seed: 13, numRuns: 3000 },
  );
});
