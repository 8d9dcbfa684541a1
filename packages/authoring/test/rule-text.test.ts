import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkRuleText, parseRuleText, renderDiagnostics } from "../src/index.ts";

const rendered = (text) => `\n${renderDiagnostics(checkRuleText(text, { file: "r.json" }).diagnostics)}`;
const withWhere = (where) =>
  `{\n  "id": "r",\n  "pattern": [\n    { "name": "a", "where": ${JSON.stringify(where)} }\n  ]\n}`;
const documentOf = (text) => parseRuleText(text).rules[0].document;

describe("reading", () => {
  test("takes comments, trailing commas, a byte-order mark and any line ending", () => {
    const text = '\uFEFF// rules\r\n[{ "id": "a", /* none */ "pattern": [],},\r{ "id": "b" },]';
    const { rules, diagnostics } = parseRuleText(text);
    expect(diagnostics).toEqual([]);
    expect(rules.map((rule) => rule.document)).toEqual([{ id: "a", pattern: [] }, { id: "b" }]);
    expect(rules[1].locate({ path: "/id" })).toMatchObject({ line: 3, column: 9, endColumn: 12 });
  });

  test.each(["", "// a comment\n"])("keeps __proto__ and every digit of a big integer after %j", (start) => {
    const document = documentOf(`${start}{ "__proto__": { "x": 1 }, "n": [9007199254740993, 1e300, 7] }`);
    expect(Object.keys(document)).toEqual(["__proto__", "n"]);
    expect(document.x).toBeUndefined();
    expect(document.n).toEqual(["9007199254740993", 1e300, 7]);
  });

  test("reads any JSON as JSON.parse does, with or without a comment", () => {
    const hasBigInteger = (text) => /\d{16}/.test(text);
    fc.assert(
      fc.property(fc.jsonValue(), fc.constantFrom("", "//\n"), (value, start) => {
        const text = JSON.stringify({ value }, null, 1);
        fc.pre(!hasBigInteger(text));
        expect(JSON.stringify(documentOf(start + text))).toBe(JSON.stringify({ value }));
      }),
      { seed: 1 },
    );
  });

  test.each(['{"a":1,"a":2}', '{"a" :1,"\\u0061"\n:2}', '{"x":"\\":","m":[{"a":{"b":1},"a":2}]}'])(
    "finds the repeated property in %s",
    (text) => expect(parseRuleText(text).diagnostics.map(({ code }) => code)).toEqual(["duplicate-property"]),
  );

  test.each([1001, 2_000_000])("refuses %i levels of nesting", (depth) => {
    const { diagnostics } = checkRuleText("[".repeat(depth) + "]".repeat(depth));
    expect(diagnostics).toMatchObject([{ code: "json-too-deep", column: 1001 }]);
    expect(renderDiagnostics(diagnostics).length).toBeLessThan(500);
  });

  test("gives only diagnostics, inside the text, for a damaged file", () => {
    const text = withWhere('amount > 5 and name == "x"');
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(4),
      fc.constantFrom(...'"\\{}[],:\n“\0/*x', "", "null"),
    );
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
        const damaged = edits.reduce((t, [at, cut, put]) => t.slice(0, at) + put + t.slice(at + cut), text);
        const { diagnostics } = checkRuleText(damaged);
        for (const { from, to } of diagnostics)
          expect(0 <= from && from <= to && to <= damaged.length).toBe(true);
        expect(renderDiagnostics(diagnostics)).not.toMatch(/[^\P{Cc}\n]|undefined/u);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe("places", () => {
  test("counts escapes inside an expression", () => {
    const text = String.raw`{"id":"r","pattern":[{"name":"a","where":"x == \"\u00e9\\\\\" and\n lowr(y) == 1"}]}`;
    const [{ from, to, column, code }] = checkRuleText(text).diagnostics;
    expect([code, text.slice(from, to), column]).toEqual([
      "unknown-function",
      "lowr",
      text.indexOf("lowr") + 1,
    ]);
  });

  test("finds a name with a slash or a tilde, and a member of a tree", () => {
    const where = { type: "and", expressions: ["a > 1", "b = 2"] };
    const text = JSON.stringify({ id: "r", pattern: [{ name: "a", where }], select: { "a/~b": "nope(1)" } });
    expect(checkRuleText(text).diagnostics.map(({ from, to }) => text.slice(from, to))).toEqual([
      "=",
      "nope",
    ]);
  });

  test("shows users' control characters as text", () => {
    const text = JSON.stringify({ id: "r", pattern: [{ name: "a" }], "\u001b[2J\u202e\u009b": 1 });
    expect(rendered(text)).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  });
});

describe("the text form", () => {
  const cases = {
    "= for ==": withWhere("action = pay"),
    "a missing and": withWhere("amount > 5 vip == true"),
    "a misspelt function": withWhere('lowr(name) == "x"'),
    "a misspelt step":
      '{"id": "r", "within": 5, "pattern": [\n{"name": "first"},\n{"name": "b", "where": "v > $frist.v"}]}',
    "a misspelt property": '{\n\t"id": "r",\n\t"keyby": "user",\n\t"pattern": [{ "name": "a" }]\n}',
    "a misspelt unit": '{"id": "r", "within": "10 minuets", "pattern": [{"name": "a"}]}',
    "a bad regular expression": withWhere('path matches "(a"'),
    "values that do not fit": JSON.stringify(
      {
        id: "r",
        pattern: [
          {
            name: "a",
            where: {
              type: "single",
              detail: { fieldName: "age", fieldType: "number", operation: "range", values: [18] },
            },
          },
        ],
      },
      null,
      1,
    ),
    "a full-width operator after wide text": withWhere("金额 ＞ 5"),
    "curly quotes in an expression": withWhere("name == “x”"),
    "a repeated property": '{"id": "r",\n "id": "s", "pattern": [{"name": "a"}]}',
    "curly quotes in JSON": "{ “id”: “r” }",
    "a string closed by a curly quote": '{ "id": "r” }',
    "single quotes": "{ 'id': 'r' }",
    "a full-width colon": '{ "id"："r" }',
    "a no-break space": '{\u00a0"id": "r" }',
    "a name without quotes": '{ id: "r" }',
    "Python's True": '{ "enabled": True }',
    "a missing comma": '{ "id": "r"\n  "pattern": [] }',
    "a quote inside a string": '{ "where": "name == "bob"" }',
    "a single backslash": String.raw`{ "where": "id matches '\d+'" }`,
    "a file cut short": '{ "id": "r", "pattern": [\n',
    "two rules with no array": '{ "id": "a" }\n{ "id": "b" }',
    "a Markdown fence": '```json\n{ "id": "a" }\n```',
    "nothing but a comment": "// soon",
  };

  test("is as kept in the file beside this test", async () => {
    const all = Object.entries(cases).map(([name, text]) => `# ${name}${rendered(text)}`);
    await expect(all.join("\n")).toMatchFileSnapshot("rendered-diagnostics.txt");
  });
});
