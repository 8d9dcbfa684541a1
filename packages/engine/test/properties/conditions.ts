/** Random conditions. `@N` stands for a step, and is given a name once the pattern is known. */
import fc from "fast-check";
import { between, listOf, text, weighted } from "./chance.ts";

const kind = fc.constantFrom("a", "b", "c");
const value = between(1, 6);
const step = text`@${between(0, 7)}`;
const order = fc.constantFrom("<", "<=", ">", ">=");

export const onEvent = weighted(
  [8, text`kind == ${kind}`],
  [5, text`kind in [${kind}, ${kind}]`],
  [2, text`kind != ${kind}`],
  [3, text`v ${order} ${value}`],
  [1, text`kind == ${kind} and v ${order} ${value}`],
  [1, text`kind == ${kind} or v ${order} ${value}`],
);

export const overSteps = weighted(
  [3, text`${step}.v`],
  [1, text`${step}[${between(0, 2)}].v`],
  [3, text`count(${step})`],
  [5, text`${fc.constantFrom("sum", "avg", "min", "max", "first", "last", "countDistinct")}(${step}.v)`],
  [1, text`${fc.constantFrom("maxBy", "minBy")}(${step}.v).n`],
  [1, text`(timeOf($) - timeOf(${step}))`],
);

const onEarlier = weighted(
  [4, text`v ${order} ${overSteps}`],
  [2, text`not (v ${order} ${overSteps})`],
  [2, text`${overSteps} ${order} ${value}`],
  [1, text`sum(${step}.v) + v < ${between(4, 15)}`],
  [1, text`$.kind ${fc.constantFrom("==", "!=")} ${step}.kind`],
);

export const anyCondition = weighted(
  [14, onEvent],
  [2, onEarlier],
  [2, text`(${onEvent}) and ${onEarlier}`],
  [1, text`(${onEvent}) or ${onEarlier}`],
);

export const onMatch = weighted([3, text`${overSteps} ${order} ${value}`], [1, onEvent]);

/** True of most events of a long run, so that loops go on. */
export const mostlyTrue = weighted(
  [6, "kind == a"],
  [2, "kind != c"],
  [2, "v > 1"],
  [1, undefined],
  [1, anyCondition],
);

// Values that an index could mistake for each other, or file in the wrong place.
const NUMBERS = [-1, 0, 1, 1.5, 2, 7, 10];
const TEXTS = [
  "",
  "0",
  "-0",
  "1",
  "1.0",
  "1e1",
  "7",
  "007",
  "10",
  " 7",
  "a",
  "ab",
  "abc",
  "b",
  "ba",
  "B",
  "é",
];
const WORDS = ["true", "null", "NaN", "__proto__", "constructor"];
const scalar = weighted(
  [5, fc.constantFrom(...NUMBERS)],
  [5, fc.constantFrom(...TEXTS)],
  [1, fc.constantFrom(...WORDS)],
  [1, fc.constantFrom(true, false, null)],
);
export const awkwardValue = weighted([10, scalar], [1, listOf(scalar, 0, 2)], [1, fc.record({ z: scalar })]);

const field = weighted([5, "x"], [4, "y"], [1, "x.z"], [1, "y[0]"], [1, "absent"], [1, "constructor"]);
const literal = scalar.map((constant) => JSON.stringify(constant));
const number = fc.constantFrom(...NUMBERS);
const quoted = fc.constantFrom(...TEXTS).map((constant) => JSON.stringify(constant));
const bound = weighted([4, number], [1, quoted]);
const list = listOf(literal, 1, 4).map((items) => `[${items.join(", ")}]`);

const comparison = weighted(
  [8, text`${field} == ${literal}`],
  [1, text`${literal} == ${field}`],
  [2, text`${field} != ${literal}`],
  [4, text`${field} in ${list}`],
  [1, text`${field} not in ${list}`],
  [6, text`${field} ${order} ${bound}`],
  [1, text`${bound} ${order} ${field}`],
  [3, text`${number} ${order} ${field} ${order} ${number}`],
  [5, text`${field} ${fc.constantFrom("contains", "startsWith", "endsWith")} ${quoted}`],
  [1, text`${field} contains ${number}`],
  [1, text`${field} matches ${fc.constantFrom('"^a"', '"b$"', '"[0-9]"', '"a|7"')}`],
  [
    1,
    fc.constantFrom(
      "x",
      "exists(y)",
      "x == $.y",
      "x + 1 > y",
      "len(x) == 1",
      'lower(y) == "b"',
      "true",
      "false",
    ),
  ],
  [2, onEvent],
);

const combined = (part) =>
  weighted(
    [5, part],
    [4, text`(${part}) and (${part})`],
    [3, text`(${part}) or (${part})`],
    [1, text`not (${part})`],
  );

export const indexedCondition = weighted(
  [6, combined(comparison)],
  [3, combined(combined(comparison))],
  [1, text`(${comparison}) and ${onEarlier}`],
);
