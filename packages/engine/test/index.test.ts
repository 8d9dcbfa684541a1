// The reference properties use a few rules at a time. Here there are enough to fill each structure of the index.
import { compileCondition, parseExpression } from "@weir/conditions";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createEngine } from "../src/index.ts";

const field = fc.constantFrom("x", "y");
const text = fc.string({ unit: fc.constantFrom("a", "b", "1"), maxLength: 4 });
const number = fc.integer({ min: -5, max: 15 });
const scalar = fc.oneof(text, number, number.map(String), fc.boolean());
const spell = (...parts) => fc.tuple(...parts).map((words) => words.join(" "));

const comparison = fc.oneof(
  spell(field, fc.constantFrom("contains", "contains", "startsWith", "endsWith"), text.map(JSON.stringify)),
  spell(field, fc.constantFrom("<", "<=", ">", ">="), number),
  spell(field, fc.constant("=="), scalar.map(JSON.stringify)),
  spell(
    field,
    fc.constant("in"),
    fc.array(scalar, { minLength: 1, maxLength: 15, size: "max" }).map(JSON.stringify),
  ),
);
const joiner = fc.constantFrom("and", "and", "or");
const condition = fc.oneof(
  comparison,
  spell(comparison, joiner, comparison),
  spell(comparison, joiner, comparison, joiner, comparison),
);

const value = fc.oneof(
  scalar,
  spell(text, text),
  fc.array(scalar),
  fc.constantFrom(null, 2.5, -0, Number.NaN, Infinity, 7n, "1e1"),
);
const event = fc.record({ x: value, y: value }, { requiredKeys: [] });

test("the index finds the rules whose conditions pass, while rules come and go", () => {
  const many = (item, count) => fc.array(item, { minLength: count, maxLength: count });
  const property = fc.property(many(condition, 300), many(event, 90), (conditions, events) => {
    const rules = conditions.map((where, at) => ({ id: `${at}`, pattern: [{ name: "e", where }] }));
    const tests = conditions.map((where) => compileCondition(parseExpression(where).expression, {}));
    const engine = createEngine({ rules });
    events.forEach((event, at) => {
      const present = ({ id }) => id % 3 >= Math.floor(at / 30);
      if (at % 30 === 0)
        engine.changeRules({ remove: rules.filter((rule) => !present(rule)).map(({ id }) => id) });
      const expected = rules.filter((rule) => present(rule) && tests[rule.id]({ event }));
      expect(engine.push(event).map(({ rule }) => conditions[rule])).toEqual(
        expected.map(({ id }) => conditions[id]),
      );
    });
  });
  fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
});
