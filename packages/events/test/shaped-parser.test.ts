import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson } from "../src/json/parse-json.ts";
import { ShapedParser } from "../src/json/shaped-parser.ts";

const number = fc.oneof(
  fc.integer().map(String),
  fc.constantFrom(
    "-0",
    "0.10",
    "1e3",
    "01",
    "1.",
    "9007199254740993",
    "1767225600000",
    "true",
    "null",
    "[1]",
  ),
);
const text = fc
  .oneof(fc.string(), fc.constantFrom("}", "},{", '"', "é😀", "\n"))
  .map((it) => JSON.stringify(it));
const event = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(number, text).map(([v, key]) => `{"v":${v},"key":${key}}`) },
  fc.tuple(text, number).map(([name, v]) => `{${name}: ${v}, "__proto__": 1}`),
  fc.constantFrom("{}", "7", '{"v":1,"key":"a"} ', '{"v":1,"key":"a"}}', '{"v":1,"key":"a","v":2}'),
);
const array = fc
  .tuple(
    fc.array(event, { maxLength: 4 }),
    fc.constantFrom(",", ", ", ",\n"),
    fc.constantFrom("]", "]", ",]", "", "]]"),
  )
  .map(([items, separator, end]) => `[${items.join(separator)}${end}`);

function outcomeOf(parse) {
  try {
    return { value: parse() };
  } catch (error) {
    return { error: String(error) };
  }
}

test("gives what parseJson gives, errors included, whatever shape it has learnt", () => {
  let flat = 0;
  const property = fc.property(
    fc.array(fc.oneof(event, array), { minLength: 10, maxLength: 40 }),
    (texts) => {
      const parser = new ShapedParser();
      for (const json of texts) {
        const outcome = outcomeOf(() => {
          if (!json.startsWith("[")) return parser.parse(json);
          const { values, isFlat } = parser.parseArray(json);
          flat += Number(isFlat);
          return values;
        });
        expect(outcome, json).toEqual(outcomeOf(() => parseJson(json)));
      }
    },
  );
  fc.assert(property, { seed: 15, numRuns: 300 });
  expect(flat).toBeGreaterThan(20);
});

test("follows a stream to its new shape", () => {
  const parser = new ShapedParser();
  const flatness = (json) => Array.from({ length: 4 }, () => parser.parseArray(json).isFlat);
  expect(flatness('[{"a":1},{"a":2}]')).toEqual([false, true, true, true]);
  expect(flatness('[{"b":"x"}, {"b":"y"}]')).toEqual([false, false, true, true]);
});
