import fc from "fast-check";
import { expect, test } from "vitest";
import {
  checkRule,
  compileCondition,
  compileValue,
  conditionToExpression,
  conditionToTree,
  createAggregate,
  explainFailure,
  parseExpression,
  printExpression,
} from "../src/index.ts";
import { expressionText, oddEvent, plainEvent, treeAndText } from "./arbitraries.ts";
import { history, parsed, scopeOf } from "./support.ts";

const RUNS = Number(process.env.WEIR_RUNS ?? 1);

function property(name, runs, ...arbitrariesAndCheck) {
  test(name, { timeout: 120_000 * Math.max(1, RUNS) }, () => {
    fc.assert(fc.property(...arbitrariesAndCheck), { seed: 7, numRuns: Math.ceil(runs * RUNS) });
  });
}

function meaningOf(having) {
  const { diagnostics, expressions } = checkRule({
    id: "r",
    pattern: ["s", "1", "two words"].map((name) => ({ name })),
    having,
  });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return expressions.get("/having");
}

property("a tree has the very form of its expression", 500, treeAndText, ({ tree, written }) => {
  expect(meaningOf(tree)).toStrictEqual(meaningOf(written));
});

property("a tree comes back from its expression, with no string in it", 300, treeAndText, ({ tree }) => {
  const back = conditionToTree(conditionToExpression(tree));
  expect(meaningOf(back)).toStrictEqual(meaningOf(tree));
  const strings = (node) =>
    typeof node === "string" ? [node] : (node.detail?.expressions ?? node.expressions ?? []).flatMap(strings);
  expect(strings(back)).toEqual([]);
});

property("an expression comes back from its tree", 500, expressionText, (text) => {
  // A tree's path is also tried as one name.
  const withoutLiteralNames = (node) =>
    JSON.stringify(node, (key, value) => (key === "literalName" ? undefined : value));
  expect(withoutLiteralNames(meaningOf(conditionToTree(text)))).toBe(withoutLiteralNames(meaningOf(text)));
});

property("the printed text parses back to the same", 1500, expressionText, (text) => {
  const expression = parsed(text);
  expect(parsed(printExpression(expression))).toStrictEqual(expression);
});

const takenOf = (events) => ({ s: events, 1: events.slice(1) });

property(
  "no built-in throws, and a failure is always explained",
  1500,
  expressionText,
  fc.array(oddEvent, { minLength: 4, maxLength: 4 }),
  (text, events) => {
    const expression = parsed(text);
    const evaluate = compileValue(expression, { history });
    const passes = compileCondition(expression, { history });
    for (const event of events) {
      const scope = scopeOf(event, takenOf(events));
      expect(evaluate(scope) === undefined).toBe(false);
      expect(passes(scope)).toBe(evaluate(scope) === true);
      expect(explainFailure(expression, scope, { history }).length === 0).toBe(passes(scope));
    }
  },
);

const scalar = fc.constantFrom(
  0,
  1,
  2.5,
  "1",
  "1.0",
  "x",
  "",
  true,
  2 ** 53,
  "9007199254740992",
  "9007199254740993",
);

property(
  "the shortcuts for literals answer as a comparison of two fields does",
  1000,
  fc.oneof(
    plainEvent,
    oddEvent,
    scalar.map((a) => ({ a })),
  ),
  scalar,
  scalar,
  (event, x, y) => {
    const [left, right] = [x, y].map((value) =>
      typeof value === "number" ? value.toExponential() : JSON.stringify(value),
    );
    const answer = (text) => compileCondition(parsed(text))(scopeOf({ ...event, x, y }));
    for (const operator of ["==", "<", "<=", ">", ">="])
      expect(answer(`a ${operator} ${left}`)).toBe(answer(`a ${operator} $.x`));
    expect(answer(`a in [${left}, ${right}]`)).toBe(answer("a == $.x or a == $.y"));
  },
);

const PIECES = [
  ..."()[]{},.?:;!=<>&|+-*/%$\"'\\ \n_“＞\u0000\ud800é1",
  "a",
  "and",
  "or",
  "not",
  "in",
  "it",
  "matches",
  "1e",
  "0.",
  "null",
  "$s",
  "sum(",
  "any(",
  "step(",
  " == ",
  " ",
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 10 }).map((pieces) => pieces.join(""));
const damaged = fc
  .tuple(expressionText, fc.nat(), fc.nat(3), fc.constantFrom("", ...PIECES))
  .map(
    ([text, at, cut, piece]) =>
      text.slice(0, at % text.length) + piece + text.slice((at % text.length) + cut),
  );

property(
  "any text gives an expression or a diagnostic inside it",
  6000,
  fc.oneof(soup, damaged, fc.string({ unit: "binary" })),
  (text) => {
    const { expression, diagnostics } = parseExpression(text);
    expect(diagnostics.some(({ severity }) => severity === "error")).toBe(expression === undefined);
    for (const { span, fix } of diagnostics)
      expect(0 <= span.start && span.start <= span.end && span.end <= text.length && fix !== "").toBe(true);
    if (expression === undefined) return;
    expect(parsed(printExpression(expression))).toStrictEqual(expression);
    compileCondition(expression, { history })(scopeOf({ a: 1 }));
  },
);

const growth = fc.array(fc.tuple(fc.constantFrom(0, 0, 1, 1, 1, 2, 9), fc.nat(150)), {
  minLength: 100,
  maxLength: 400,
});

property("countDistinct is right for every fork, however they branch", 100, growth, (additions) => {
  const { fold } = createAggregate(parsed("countDistinct($s.v)"));
  const forks = [{ state: fold.empty, values: new Set() }];
  for (const [back, v] of additions) {
    const { state, values } = forks[Math.max(0, forks.length - 1 - back)];
    forks.push({ state: fold.add(state, { event: { v }, time: 0 }), values: new Set(values).add(v) });
  }
  expect(forks.map(({ state }) => fold.result(state))).toEqual(forks.map(({ values }) => values.size));
});
