import { expect, test } from "vitest";
import { guessLayout, readItems } from "../src/model/list-items.ts";
import { csvCell, ResultCsv } from "../src/model/result-table.ts";

test.each([
  ["=1+1", `"'=1+1"`],
  [" @SUM(A1)", `"' @SUM(A1)"`],
  ["-5", `"'-5"`],
  [-5, "-5"],
  ["007", `"'007"`],
  ["4111111111111111", `"'4111111111111111"`],
  ["1e5", `"'1e5"`],
  ['say "a,b"\n', '"say ""a,b""\n"'],
  [["a"], '"[""a""]"'],
  [null, ""],
])("%j is exported as %s", (value, cell) => {
  expect(csvCell(value)).toBe(cell);
});

test("rows of earlier pages get the columns that later ones bring", () => {
  const csv = new ResultCsv();
  const row = (output) => ({ time: 0, result: { type: "match", rule: "r", key: ["a", 1], id: "x", output } });
  csv.add([row({ total: 1 })]);
  csv.add([row({ key: 2, "=name": 3 })]);
  const own = '"1970-01-01T00:00:00.000Z","match","r","a · 1","x",';
  expect(csv.lines()).toEqual([
    `\uFEFF"time","type","rule","key","id","message","total","output.key","'=name"\r\n`,
    `${own},1,,\r\n`,
    `${own},,2,3\r\n`,
  ]);
});

test.each([
  [" a \r\n\r\nb, c\na", "list.txt", ["a", "b, c"]],
  ["a, b,c", "", ["a", "b", "c"]],
  ["a\rb\r", "list.csv", ["a", "b"]],
  ['code;note\n007;"x;y"\n1.50;z\n12;z', "list.csv", ["007", "1.50", "12"]],
  ["ip\tnote\n10.0.0.1\tx", "", ["10.0.0.1"]],
])("the items of %j", async (text, file, items) => {
  expect((await readItems(text, guessLayout(text, file))).items).toEqual(items);
});

test("a broken row of a table is refused by its line", async () => {
  await expect(readItems("a,b\n1,2\n1,2\n3,4,5\n", "table")).rejects.toThrow(/^Line 4: /);
});
