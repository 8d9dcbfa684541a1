import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { differences } from "../src/differences.ts";

test("names what was changed, added and taken out", () => {
  expect(differences({ a: 1, "b/c": [1], d: null }, { "b/c": [2], d: null, constructor: 1 })).toEqual([
    { path: "/a", before: 1 },
    { path: "/b~1c/0", before: 1, after: 2 },
    { path: "/constructor", after: 1 },
  ]);
});

test("a step put in the middle or taken from it is one difference", () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => ({ name }));
  expect(differences([a, c], [a, b, c])).toEqual([{ path: "/1", after: b }]);
  expect(differences([a, b, c], [b, c])).toEqual([{ path: "/0", before: a }]);
});

test("there is none exactly when the values are equal", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      fc.constantFrom(null, 1, "1"),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom("a", "__proto__"), tie("value"), { maxKeys: 2 }),
    ),
  }));
  const json = value.map((made) => JSON.parse(JSON.stringify(made)));
  fc.assert(
    fc.property(json, json, (a, b) => {
      expect(differences(a, b).length === 0).toBe(isDeepStrictEqual(a, b));
      expect(differences(a, structuredClone(a))).toEqual([]);
    }),
    { seed: 7, numRuns: 500 },
  );
});
