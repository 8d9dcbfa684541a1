import { expect, test } from "vitest";
import { decodeText, terminalSafe } from "../src/index.ts";
import { ENCODERS } from "./support/encode.ts";
import { read } from "./support/read.ts";

test.each([
  ...Object.keys(ENCODERS)
    .slice(0, -2)
    .map((name) => [name, "name\nZoë 北京 🙂\n"]),
  ["windows1252", "price\n5 € “œuf” Ÿ\n"],
  ["windows1252", "name\nMüller\n"],
  ["windows1252", "name\nação\n"],
  ["gb18030", "用户,金额\n张三,5\n"],
  ["gb18030", "name\n王\n"],
])("finds %s in %j", (encoding, text) => {
  expect(decodeText(ENCODERS[encoding](text))).toBe(text);
});

test("an encoding is found however late the first sign of it comes, and the guess is told", async () => {
  const { events, warnings } = await read(
    ENCODERS.windows1252(`a,b\n${"1,plain\n".repeat(20_000)}2,Köln €\n`),
  );
  expect(events.at(-1)).toEqual({ a: 2, b: "Köln €" });
  expect(warnings).toEqual([expect.stringMatching(/windows-1252.*--encoding/)]);
});

test("a named encoding overrules the guess", async () => {
  const bytes = Buffer.from([...Buffer.from("a,b\n1,"), 0xcc, 0xe8, 0xf0]);
  expect(await read(bytes, { encoding: "windows-1251" })).toMatchObject({
    events: [{ b: "Мир" }],
    warnings: [],
  });
});

test("invalid bytes in UTF-8 make their line an error, since two names could become one", async () => {
  const bytes = Buffer.concat([
    Buffer.from('{"n":"Zoë Müller Köln São Ålen"}\n'),
    Buffer.from('{"n":"Zoé"}\n{"n":3}', "latin1"),
  ]);
  expect(() => decodeText(bytes)).toThrow("line 2 holds bytes that are not UTF-8");
  const { events, errors } = await read(bytes);
  expect([events.length, errors[0].message]).toEqual([
    2,
    expect.stringMatching(/^input:2: .*not UTF-8.*--encoding/),
  ]);
  expect((await read(Buffer.from('{"n":"\ufffd"}'))).events).toEqual([{ n: "\ufffd" }]);
});

test.each([
  [
    "PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!\x00b\xee\x9dh^\x01\x00\x00\x90\x04\x00\x00",
    /Excel workbook/,
  ],
  ["\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", /not text/],
])("a binary file is refused by name", async (text, message) => {
  expect((await read(Buffer.from(text, "latin1"))).refusal).toMatch(message);
});

test("terminalSafe escapes what a terminal obeys, as JSON would", () => {
  const text = "a\x1b[2J\x07\x7f\x9b\n\u202eé北";
  expect(terminalSafe(text)).toBe("a\\u001b[2J\\u0007\\u007f\\u009b\\n\\u202eé北");
  expect(JSON.parse(`"${terminalSafe(text)}"`)).toBe(text);
});
