import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseJson } from "../src/index.ts";
import { read } from "./support/read.ts";

const outline = async (text, options) =>
  (await read(text, options)).records.map((record) =>
    record.type === "event" ? record.event.n : `${record.line} ${record.code}`,
  );

describe("parseJson", () => {
  test("equals JSON.parse where no integer is too large", () => {
    const safe = (value) => !/(?<![.\d])\d{16,}/.test(JSON.stringify(value));
    fc.assert(
      fc.property(fc.jsonValue().filter(safe), (value) => {
        expect(parseJson(JSON.stringify(value))).toEqual(JSON.parse(JSON.stringify(value)));
      }),
      { seed: 5, numRuns: 500 },
    );
  });

  test("keeps every digit of an integer, wherever it stands", () => {
    const integers = fc.oneof(
      fc.bigInt(),
      fc.bigInt(2n ** 53n - 3n, 2n ** 53n + 3n),
      fc.bigInt(-(10n ** 17n), 10n ** 17n),
    );
    const padding = fc.string({ unit: fc.constantFrom(...'1234567890"\\. '), maxLength: 40 });
    fc.assert(
      fc.property(padding, integers, integers, (text, a, b) => {
        const expected = [a, b].map((each) =>
          Number.isSafeInteger(Number(each)) ? Number(each) : String(each),
        );
        expect(parseJson(`[${JSON.stringify(text)},${a},${b}]`)).toEqual([text, ...expected]);
      }),
      { seed: 5, numRuns: 2000 },
    );
    expect(parseJson("[0.12345678901234567890, 12345678901234567890.5]")).toEqual([
      expect.any(Number),
      expect.any(Number),
    ]);
    expect(() => parseJson("{12345678901234567890:1}")).toThrow(SyntaxError);
  });

  test("limits nesting, and counts no bracket inside a text", () => {
    const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
    expect(() => parseJson(nested(256))).not.toThrow();
    expect(() => parseJson(nested(257))).toThrow(/256 levels.*eventDepth/);
    expect(parseJson(JSON.stringify([nested(300), ...Array(300).fill({})]))).toHaveLength(301);
  });
});

describe("NDJSON", () => {
  test("goes on after a line that is broken or no object, the first too", async () => {
    expect(await outline('n":0}\n{"n":1}\n{"n":\n42\n[1]\nnull\n\n\ufeff{"n":2}')).toEqual([
      "1 unreadable-event",
      1,
      "3 unreadable-event",
      "4 not-an-object",
      "5 not-an-object",
      "6 not-an-object",
      2,
    ]);
    expect(await outline('[1,2]\n{"n":1}\n')).toEqual(["1 not-an-object", 1]);
    expect(await outline('{"n":0,\n{"n":1}\n')).toEqual(["1 unreadable-event", 1]);
  });

  test("never lets broken lines mend one another", async () => {
    for (const broken of [
      '{"a":[{}\n{}]}\n{},{}',
      '{"a":[{}\n{}]}\n{},1',
      '{"a":"\n{"}\n{},{}',
      '{"a":1\n"b":2}\n{},{}',
    ]) {
      const { events, errors } = await read(`{"n":1}\n${broken}\n{"n":5}\n`);
      expect([events, errors.map(({ line }) => line)]).toEqual([
        [{ n: 1 }, { n: 5 }],
        [2, 3, 4],
      ]);
    }
  });

  test("passes over a line past the limit, and gives up on one without end", async () => {
    const options = { limits: { eventSize: 100 } };
    expect(await outline(`{"n":1}\n{"n":"${"x".repeat(200)}"}\n{"n":3}`, options)).toEqual([
      1,
      "2 unreadable-event",
      3,
    ]);
    expect((await read(`{"n":1}\n${"x".repeat(2000)}`, options)).refusal).toMatch(
      /^input:2: .*no end.*eventSize/,
    );
  });

  test("reads lines that share a shape, or nearly do, as parseJson reads each", async () => {
    const odd = [
      "-0",
      "01",
      "1.",
      ".5",
      "-",
      "1e3",
      "1.2.3",
      "1234567890123456789",
      "0.10",
      "nul",
      "truer",
      '"a\\n"',
      '"\t"',
      '"é',
      "{}",
      "[1]",
      " 1",
      "",
    ];
    const value = fc.oneof(
      fc.constantFrom(...odd, "true", "false", "null"),
      fc.stringMatching(/^-?(0|[1-9]\d{0,12})(\.\d{1,6})?$/),
      fc.string().map((text) => JSON.stringify(text)),
    );
    const name = fc.constantFrom("b", "b", "b", "b", "a", "1", "__proto__");
    const line = fc
      .tuple(value, name, value, fc.constantFrom("}", "}", "}", "}}", "} ", ""))
      .map(([a, other, b, end]) => `{"a":${a},"${other}":${b}${end}`);
    const parsed = (text) => {
      try {
        return parseJson(text);
      } catch {
        return undefined;
      }
    };
    const property = fc.asyncProperty(fc.array(line, { maxLength: 30, size: "max" }), async (drawn) => {
      const lines = ['{"a":1,"b":2}', '{"a":1,"b":2}', ...drawn];
      expect((await read(`${lines.join("\n")}\n`)).records.map(({ event }) => event)).toEqual(
        lines.map(parsed),
      );
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test("keeps __proto__ as a field", async () => {
    const [event] = (await read('{"__proto__":{"admin":true}}')).events;
    expect([Object.keys(event), event.admin]).toEqual([["__proto__"], undefined]);
  });
});

describe("a JSON array", () => {
  test("gives its events before it ends", async () => {
    const seen = [];
    function* source() {
      yield '[{"n":1},';
      seen.push("second chunk");
      yield '{"n":2}]';
    }
    await read(source(), { check: (event) => void seen.push(event.n) });
    expect(seen).toEqual([1, "second chunk", 2]);
  });

  test("may hold brackets in texts, end in a comma, and be followed by more", async () => {
    expect(await outline('[{"n":"]}\\"\\\\"},\n{"n":[{}]},]\n[]{"n":3}')).toEqual([']}"\\', [{}], 3]);
    expect(await outline('{\n "n": 1\n}\n{\n "n": 2\n}\n')).toEqual([1, 2]);
  });

  test("loses only the element that is broken", async () => {
    const text = '[\n{"n":1},\n{"n":"open},\n{"n":3},\n{"n":4,\n{"n":5},\n7,\n{"n":8}\n]';
    expect(await outline(text)).toEqual([
      1,
      "3 unreadable-event",
      3,
      "5 unreadable-event",
      5,
      "7 not-an-object",
      8,
    ]);
  });

  test("is found under a comment or a code fence", async () => {
    expect(await outline('// export\n[\n {\n  "n": 1\n }\n]\n')).toEqual(["1 unreadable-event", 1]);
  });

  test("that was cut short says so", async () => {
    expect((await read('[{"n":1},\n{"n":2}')).errors[0].message).toMatch(/^input:2: .*cut short/);
    expect(await outline('[{"n":1},\n{"n":')).toEqual([1, "2 unreadable-event"]);
  });
});
