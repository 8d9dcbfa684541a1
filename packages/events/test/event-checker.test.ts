import { expect, test } from "vitest";
import { createEventChecker } from "../src/node/index.ts";

const schema = {
  type: "object",
  required: ["constructor"],
  additionalProperties: false,
  properties: {
    constructor: {},
    at: { format: "date-time" },
    user: { properties: { age: { type: "integer" } } },
  },
};

test.each([
  undefined,
  "http://json-schema.org/draft-07/schema#",
  "https://json-schema.org/draft/2020-12/schema",
])("names the field and the fault, under the draft %s", ($schema) => {
  const check = createEventChecker({ $schema, ...schema });
  expect(check({ constructor: 1, user: { age: 3 } })).toBeUndefined();
  expect(check({})).toMatch(/must have required property 'constructor'/);
  expect(check({ constructor: 1, user: { age: "x" } })).toMatch(/user\.age must be integer, but is "x"/);
  expect(check({ constructor: 1, at: "soon" })).toMatch(/at must match format/);
  expect(check({ constructor: 1, more: 1 })).toMatch(/must not have "more"/);
});

test("a row's cell passes as any type that it can be read as, and stays as it was", () => {
  const check = createEventChecker({ properties: { zip: { type: "string" }, n: { type: "number" } } });
  const row = { zip: 10115, n: "1.10" };
  expect([check(row, true), row]).toEqual([undefined, { zip: 10115, n: "1.10" }]);
  expect(check({ n: "many" }, true)).toMatch(/n must be number/);
  expect(check(row)).toMatch(/zip must be string/);
});

test("takes older schemas' ids and patterns", () => {
  const check = createEventChecker({ id: "old", properties: { code: { pattern: "^a\\-\\_$" } } });
  expect([check({ code: "a-_" }), check({ code: "b" })]).toEqual([
    undefined,
    expect.stringContaining("pattern"),
  ]);
});

test("a faulty schema is refused", () => {
  expect(() => createEventChecker({ type: "thing" })).toThrow(
    /^The event schema is not valid: type must be one of .*"string".*, but is "thing"\.$/,
  );
  expect(() => createEventChecker({ properties: { a: { type: ["strin"] } } })).toThrow(
    /: properties\.a\.type\.0 must be one of .*, but is "strin"\.$/,
  );
  expect(() => createEventChecker({ pattern: "(" })).toThrow(/not valid: Invalid regular expression/);
  expect(() => createEventChecker([])).toThrow(/must be a JSON object/);
});
