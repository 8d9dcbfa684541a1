import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readPlainNumber } from "../src/csv/numbers.ts";
import { RowSplitter } from "../src/csv/row-splitter.ts";
import { DEFAULT_READ_LIMITS } from "../src/index.ts";
import { inChunks, read, ruleWhere } from "./support/read.ts";

const column = async (cells, options = {}, delimiter = ";") => {
  const { events, refusal } = await read(
    `v${delimiter}w\n${cells.map((cell) => `${cell}${delimiter}x\n`).join("")}`,
    options,
  );
  return refusal ?? events.map(({ v }) => v);
};
const counting = { rules: [ruleWhere("v > 1")] };

test("well-formed text is cut as csv-parse cuts it", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab,"\n 1') });
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell, cell), { minLength: 1 }), (table) => {
      const written = (text) => (/^[ab1]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
      const text = table.map((row) => row.map(written).join(",")).join("\n");
      const rows = [];
      const splitter = new RowSplitter(",", DEFAULT_READ_LIMITS, (row) => rows.push(row.cells));
      for (const line of text.split("\n")) splitter.line(line, 1);
      expect(rows).toEqual(parse(text));
    }),
    { seed: 5, numRuns: 500 },
  );
});

describe("cells", () => {
  test("keep their identity", async () => {
    const codes = [
      "007",
      "9007199254740993",
      "NA",
      "null",
      "12E3",
      "+4915112345",
      "192.168.100.200",
      "1.2.3",
    ];
    expect(await column([...codes, "7", "", '""', '="0042"', "1,5"])).toEqual([
      ...codes,
      7,
      undefined,
      undefined,
      "0042",
      1.5,
    ]);
  });

  test("become numbers and booleans", async () => {
    expect(
      await column(["12.50", "-3", "0", "1.5e3", "1E-05", "9007199254740991", "TRUE", "false", "True"]),
    ).toEqual([12.5, -3, 0, 1500, 0.00001, 9007199254740991, true, false, true]);
    expect(await column(["+5", ".5", "−2", "5.", "(7.5)", "3-", "１２"], counting)).toEqual([
      5, 0.5, -2, 5, -7.5, -3, 12,
    ]);
  });

  test("that rules count with, and that hold digits but no number, are told of", async () => {
    expect((await read("v,w\n1,x\nNA,x\n5 kg,x\n6 kg,x\n", counting)).warnings).toEqual([
      'input:4: Rules use "v" as a number, but "5 kg" is read as text.',
    ]);
  });

  test("the quick reading of a number equals Number's", () => {
    fc.assert(
      fc.property(
        fc.stringMatching(/^[1-9]\d{0,6}\.\d{4,7}$/),
        (text) => readPlainNumber(text) === Number(text),
      ),
      { seed: 5, numRuns: 2000 },
    );
  });

  test.each([
    ["a key", ruleWhere("w == x", { keyBy: "v" }), ["1.10", 1.1, "1,234", 138]],
    ["a text operator's operand", ruleWhere('v startsWith "13"'), ["1.10", "1.1", "1,234", "138"]],
    ["compared with such a text", ruleWhere('v in ["1.10"]'), ["1.10", "1.1", "1,234", "138"]],
  ])("keep their spelling as %s", async (_, rule, expected) => {
    expect(await column(["1.10", "1.1", "1,234", "138"], { rules: [rule] })).toEqual(expected);
  });

  test("keep spaces only inside quotes, and quotes that are part of the text", async () => {
    expect(await column(["  a b ", ' " a " ', '5" disk', '"Big" Joe'])).toEqual([
      "a b",
      " a ",
      '5" disk',
      '"Big" Joe',
    ]);
  });
});

describe("decimal separators", () => {
  test.each([
    [
      ["1.234", "1.234.567", "2,5"],
      [1234, 1234567, 2.5],
    ],
    [
      ["1,234", "1,234,567", "12,34,567"],
      [1234, 1234567, 1234567],
    ],
    [
      ["1,234", "0,125"],
      [1.234, 0.125],
    ],
    [
      ["1.234", "1234.567"],
      [1.234, 1234.567],
    ],
    [
      ["1 234,5", "1\u00a0234", "1'234.5"],
      [1234.5, 1234, 1234.5],
    ],
  ])("%j are settled by the column itself", async (cells, values) => {
    expect(await column(cells, counting)).toEqual(values);
  });

  test("or by another column, or by a comma as the delimiter", async () => {
    expect((await read("v;w\n1.234;2,5\n", counting)).events).toEqual([{ v: 1234, w: 2.5 }]);
    expect(await column(['"1,234"', "1.234"], counting, ",")).toEqual([1234, 1.234]);
  });

  test("are told of where they go against a comma as the delimiter", async () => {
    expect((await read('v,w\n1.234,"1,2"\n', counting)).warnings).toEqual([
      expect.stringContaining("--decimal-separator"),
    ]);
  });

  test("are asked for where nothing settles a column that a rule reads", async () => {
    expect(await column(["7", "1.234"], counting)).toMatch(
      /^input:3: "1.234" .* 1.234 or 1234\. .*--decimal-separator/,
    );
    expect(await column(["1.234"], { ...counting, decimalSeparator: "," })).toEqual([1234]);
    expect((await read("v;w\n1,234;x\n")).warnings).toEqual([expect.stringContaining("--decimal-separator")]);
  });
});

describe("the header", () => {
  test("is found under a title, with or without rules to go by", async () => {
    const text = "Sales report,,\nAuthor,Bo,\n,,\nday,user,amount\n2024-01-01,ada,5\n";
    for (const options of [{}, { rules: [ruleWhere("amount > 1")] }]) {
      const { records, warnings } = await read(text, options);
      expect(records).toMatchObject([{ line: 5, event: { day: "2024-01-01", user: "ada", amount: 5 } }]);
      expect(warnings).toEqual([expect.stringMatching(/^input:4: Took this line as the header/)]);
    }
  });

  test("takes the rules' spelling, unless a column has it exactly", async () => {
    const rules = [ruleWhere("userId == 1 and amount > 1 and AMOUNT > 1 and id == 1")];
    expect((await read("USERID,Amount,ID,id,Other\n1,2,3,4,5\n", { rules })).events).toEqual([
      { userId: 1, amount: 2, AMOUNT: 2, ID: 3, id: 4, Other: 5 },
    ]);
  });

  test("serves a path from a dotted name", async () => {
    const rules = [ruleWhere("user.id == 1 and $.__proto__.x == 2")];
    const [event] = (await read("user.id,__proto__.x\n1,2\n", { rules })).events;
    expect(JSON.stringify(event)).toBe('{"user.id":1,"user":{"id":1},"__proto__.x":2,"__proto__":{"x":2}}');
    expect({}.x).toBeUndefined();
  });

  test("may have unnamed columns, end in a delimiter and come again", async () => {
    expect((await read(",a,b,\n0,x,y\n\ufeff,a,b,\n1,z,w,\n")).events).toEqual([
      { column1: 0, a: "x", b: "y" },
      { column1: 1, a: "z", b: "w" },
    ]);
  });

  test("may repeat a name only if no rule reads it", async () => {
    expect((await read("v,v\n1,2\n")).events).toEqual([{ v: 1, v_2: 2 }]);
    expect((await read("v,v\n1,2\n", counting)).refusal).toMatch(/Two columns are called "v"/);
  });

  test("is missed aloud", async () => {
    const text = "2024-01-01 10:00:00|ada|5\n2024-01-01 10:00:01|bo|6\n";
    expect((await read(text)).refusal).toMatch(/^input:1: .*--columns/);
    expect((await read(text, { columns: ["timestamp", "user", "n"] })).events).toHaveLength(2);
    expect((await read(`a|b|c\n${text}`, { columns: ["x", "y", "z"], skipLines: 1 })).records[0].line).toBe(
      2,
    );
  });

  test("alone is a file of no events, and so is nothing at all", async () => {
    for (const text of ["a,b\n", "", "\n \n", "\ufeff"]) {
      expect(await read(text)).toMatchObject({ records: [], refusal: undefined });
    }
    expect((await read("hello there\n")).refusal).toMatch(/neither JSON nor a header/);
  });
});

describe("a broken row", () => {
  const outline = async (text, options) =>
    (await read(text, options)).records.map((record) => record.event?.a ?? record.message);

  test("of the wrong width is an error at its line", async () => {
    expect(await outline('a,b\n1,"x\ny"\n2\n3,x,y\n4,x,,\n')).toEqual([
      1,
      expect.stringMatching(/^input:4: The row has 1 cell for 2 columns.*--short-rows/),
      expect.stringMatching(/^input:5: The row has 3 cells.*needs quotes/),
      4,
    ]);
    expect(await outline("a,b\n1,x\n2\n", { shortRows: true })).toEqual([1, 2]);
  });

  test("of more cells than the limit is an error, and as a header a refusal", async () => {
    const options = { limits: { columns: 3 } };
    expect(await outline("a,b\n1,,,,\n2,x\n3,x", options)).toEqual([
      expect.stringContaining("--limit columns"),
      2,
      3,
    ]);
    expect((await read("a,b,c,d\n", options)).refusal).toMatch(/^input:1: .*--limit columns/);
  });

  test("with an unclosed quote costs only its own line", async () => {
    const unclosed = expect.stringMatching(/^input:3: A quote/);
    expect(await outline('a,b\n1,x\n2,"oops\n3,x\n4,x\n')).toEqual([1, unclosed, 3, 4]);
    expect(await outline('a,b\n1,x\n2,"oops\n3,x\n4,"two\nlines"\n5,x')).toEqual([1, unclosed, 3, 4, 5]);
    const many = `a,b\n1,x\n2,"oops\n${"3,x\n".repeat(500)}`;
    expect(await outline(many, { limits: { eventSize: 1000 } })).toEqual([
      1,
      unclosed,
      ...Array(500).fill(3),
    ]);
  });
});

describe("a spreadsheet's habits", () => {
  test("a currency sign is dropped where a rule counts with the column", async () => {
    const cells = ["$103.00", "$1,057.27", "-$5", "($7.50)", "US$ 2", "3 €", "EUR 4", "¥12"];
    expect(await column(cells, counting)).toEqual([103, 1057.27, -5, -7.5, 2, 3, 4, 12]);
    expect(await column(["1.234 €", "2,50 €"], counting)).toEqual([1234, 2.5]);
    expect(await column(["$5"])).toEqual(["$5"]);
  });

  test("a line break in quotes stays as written, wherever the chunks are cut", async () => {
    const bytes = Buffer.from(`${"a".repeat(70)},b\r\n1,"w\r\nx\ny\r\rz"\r\n2,3\r`);
    for (const size of [1, 2, 3, 500]) {
      const { records } = await read(inChunks(bytes, [size]));
      expect(records.map(({ event, line }) => [event.b, line])).toEqual([
        ["w\r\nx\ny\r\rz", 2],
        [3, 7],
      ]);
    }
  });

  test("a units row and a total row are named, and are no events", async () => {
    const { events, warnings } = await read(
      "timestamp,v,w\nUTC,[kg],°C\n2024-03-15,5,1\n2024-03-16,7,2\nTotal,12,\n",
      counting,
    );
    expect(events.map(({ v }) => v)).toEqual([5, 7]);
    expect(warnings).toEqual([
      expect.stringMatching(/^input:2: .*units row/),
      expect.stringMatching(/^input:5: .*total row/),
    ]);
  });

  test("a firm called Total, and a first row of placeholders, are events", async () => {
    expect((await read("firm,v\nShell,5\nTotal,7\n")).events).toHaveLength(2);
    expect((await read("user,v,w\nann,n/a,m\nbo,7,1\n")).events).toHaveLength(2);
  });

  test("short rows are advised only where the cells stand under their likes", async () => {
    const { errors } = await read("n,user,v\n1,ann,5\n2,bo\n3,7\n#close,x\n");
    expect(errors.map(({ advice }) => advice.remedies.length)).toEqual([1, 0, 0]);
  });
});
