import { fileURLToPath } from "node:url";
import { compileCondition, parseExpression } from "@weir/conditions";
import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkRuleText, lintRule } from "../src/index.ts";
import { canBe } from "../src/lint/truth.ts";
import { loadRuleFiles } from "../src/node/index.ts";

const codes = (rule) => lintRule({ id: "r", ...rule }).map(({ code }) => code);
const step = (name, more = {}) => ({ name, where: `kind == ${name}`, ...more });

describe("conditions that are never or always true", () => {
  const ofWhere = (where) => codes({ pattern: [{ name: "a", where }] });

  test.each([
    "amount > 10 and amount < 5",
    "10 < amount < 5",
    "amount > 5 and amount <= 5",
    "amount < -5 and amount > -1",
    "kind == a and kind == b",
    "kind in [a, b] and kind == c",
    "kind == a and kind > 5",
    "vip and not vip",
    "x == null and x > 1",
    "exists(x) and x == null",
    'name contains "a" and not name contains "a"',
    'lower(name) == "Admin"',
    "count($a) < 0",
    "1 > 2",
    "$.x < $.x",
    "vip or (amount > 10 and amount < 5)",
  ])("never: %s", (where) => expect(ofWhere(where)).toEqual(["never-true"]));

  test.each([
    "status != 200 or status != 404",
    "x > 5 or not x > 5",
    "x == null or x != null",
    "count($a) >= 0",
    "vip and (kind != a or kind != b)",
    "true or vip",
  ])("always: %s", (where) => expect(ofWhere(where)).toEqual(["always-true"]));

  test.each([
    ["x > 5 or x <= 5", "a missing x fails both"],
    ["x == null or x > 5 or x <= 5", "text fails all"],
    ["not x > 5 and not x <= 5", "a missing x passes"],
    ["x > 5 and x < 6", "5.5 passes"],
    ['x == 5 and x == "5"', "5 passes"],
    ['x == "5" and x == "5.0"', "5 passes"],
    ['x == 5 and x != "5"', '"5.0" passes'],
    ["$.x == $.x", "a missing x fails"],
    ["vip or vip == false", "a missing vip fails"],
    ["x > 10 and $a.x < 5", "they are two events"],
    ["true and x > 1", "the literal is deliberate"],
    ["x > 9007199254740992 and x < 9007199254740994", "digits as text pass"],
  ])("neither: %s, since %s", (where) => expect(ofWhere(where)).toEqual([]));

  test("marks the part at fault, in an expression and in a tree", () => {
    const text = '{"id":"r","pattern":[{"name":"a","where":"vip or x > 10 and x < 5"}]}';
    const [{ from, to, step }] = checkRuleText(text).diagnostics;
    expect([text.slice(from, to), step]).toEqual(["x > 10 and x < 5", "a"]);
    const single = (operation, value) => ({
      type: "single",
      detail: { fieldName: "x", fieldType: "number", operation, values: [value] },
    });
    expect(ofWhere({ type: "and", expressions: [single(">", 10), single("<", 5)] })).toEqual(["never-true"]);
  });

  test("holds a step against the filter and against its until", () => {
    expect(codes({ filter: "kind == b", pattern: [step("a")] })).toEqual(["never-true"]);
    const loop = { name: "a", where: "v > 5", times: { min: 1 }, greedy: true, until: "v > 1" };
    expect(codes({ afterMatch: "skipPastLastEvent", pattern: [loop] })).toEqual(["never-true"]);
  });

  test("says nothing, and soon, of a condition too large to decide", () => {
    const pigeons = Array.from({ length: 12 }, (_, n) => n);
    const holes = pigeons.slice(1);
    const housed = pigeons.map((p) => `(${holes.map((h) => `p${p}h${h}`).join(" or ")})`);
    const apart = holes.flatMap((h) =>
      pigeons.flatMap((p) => pigeons.slice(p + 1).map((q) => `not (p${p}h${h} and p${q}h${h})`)),
    );
    expect(ofWhere([...housed, ...apart].join(" and "))).toEqual([]);
  });

  test("never contradicts the evaluator", () => {
    const literal = fc.constantFrom(
      "0",
      "1",
      "5",
      "-1",
      "2.5",
      '"5"',
      '"5.0"',
      '"05"',
      '"a"',
      '"A"',
      '""',
      '"1E0"',
      "true",
      "false",
      "null",
    );
    const subject = fc.constantFrom("x", "x", "x", "x", "y", "lower(x)", "upper(x)", "len(x)", "x.k");
    const atom = fc.oneof(
      {
        weight: 6,
        arbitrary: fc
          .tuple(subject, fc.constantFrom("==", "==", "!=", "<", "<=", ">", ">="), literal)
          .map((parts) => parts.join(" ")),
      },
      fc.tuple(literal, fc.constantFrom("==", "<"), subject).map((parts) => parts.join(" ")),
      fc.tuple(subject, literal, literal).map(([s, a, b]) => `${s} in [${a}, ${b}]`),
      fc.constantFrom("x", "exists(x)", "$.x == $.y", "$.x < $.x", 'x contains "a"', "x + 1 > 5"),
    );
    const { condition } = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 3 },
        atom,
        tie("condition").map((inner) => `not (${inner})`),
        {
          weight: 3,
          arbitrary: fc
            .tuple(tie("condition"), fc.constantFrom("and", "or"), tie("condition"))
            .map(([a, op, b]) => `(${a}) ${op} (${b})`),
        },
      ),
    }));
    const numbers = [-2, -1, -0.5, -0, 0, 0.5, 1, 2, 2.5, 3, 5, 6, Infinity, Number.NaN];
    const texts = ["5.0", "5.00", "05", "1E0", "1e0", "a", "A", "", "abcde", "true", ...numbers.map(String)];
    const values = [
      undefined,
      null,
      true,
      false,
      5n,
      [],
      ["a"],
      [5],
      { k: 5 },
      { k: "a" },
      new Date(5),
      ...numbers,
      ...texts,
    ];

    let proofs = 0;
    fc.assert(
      fc.property(condition, (text) => {
        const { expression } = parseExpression(text);
        const impossible = expression && [true, false].find((wanted) => !canBe(wanted, expression));
        if (impossible === undefined) return;
        proofs++;
        const evaluate = compileCondition(expression, {});
        const events = values.flatMap((x) => values.map((y) => ({ x, y })));
        expect(
          events.find((event) => evaluate({ event, time: 0, taken: null }) === impossible),
        ).toBeUndefined();
      }),
      { seed: 1, numRuns: 4000 },
    );
    expect(proofs).toBeGreaterThan(100);
  });
});

describe("patterns", () => {
  const skip = { afterMatch: "skipPastLastEvent" };
  const window = { within: "1m", ...skip };
  const open = { times: { min: 2 } };
  const any = { contiguity: "followedByAny" };

  test.each([
    ["a wait with no window", { pattern: [step("a"), step("b")] }, "unbounded-state"],
    ["a loop with no window", { ...skip, pattern: [step("a", { times: 3 })] }, "unbounded-state"],
    ["an anyOrder with no window", { pattern: [{ anyOrder: [step("a"), step("b")] }] }, "unbounded-state"],
    ["a final greedy loop", { ...skip, pattern: [step("a", { ...open, greedy: true })] }, "held-forever"],
    [
      "a wait that a skip queues behind",
      { ...skip, pattern: [step("a"), { name: "b", where: "v > $a.v" }] },
      "held-forever",
    ],
    ["an open loop", { within: "1m", pattern: [step("a", open)] }, "repeated-alerts"],
    [
      "a greedy loop with no skip",
      { within: "1m", pattern: [step("a", { ...open, greedy: true })] },
      "repeated-alerts",
    ],
    [
      "a later loop that is not greedy",
      { within: "1m", pattern: [step("a"), step("b", open)] },
      "repeated-alerts",
    ],
    ["a count with no skip", { within: "1m", pattern: [step("a", { times: 3 })] }, "repeated-alerts"],
    ["decomposed accents", { pattern: [{ name: "a", where: 'city == "Zu\u0308rich"' }] }, "decomposed-text"],
  ])("warns of %s", (_, rule, code) => {
    expect(codes(rule)).toEqual([code]);
    expect(codes({ ...rule, ignoreWarnings: [code] })).toEqual([]);
  });

  test.each([
    ["one step", { pattern: [step("a")] }],
    ["next", { pattern: [step("a"), step("b", { contiguity: "next" })] }],
    ["a step's own window", { pattern: [step("a"), step("b", { within: "1m" })] }],
    ["a step that takes any event", { pattern: [step("a"), { name: "b" }] }],
    ["a sliding window", { pattern: [{ name: "days", times: 3 }] }],
    ["a loop with a gap", { ...skip, pattern: [step("a", { ...open, greedy: true, gap: "1m" })] }],
    [
      "a consecutive loop",
      { ...skip, pattern: [step("a", { ...open, greedy: true, repeat: "consecutive" })] },
    ],
    ["a suppressed loop", { within: "1m", suppress: "1m", pattern: [step("a", open)] }],
    ["a later greedy loop", { within: "1m", pattern: [step("a"), step("b", { ...open, greedy: true })] }],
    ["pairs", { ...window, pattern: [step("a", { times: 2, repeat: "allowCombinations" }), step("b", any)] }],
  ])("is silent on %s", (_, rule) => expect(codes(rule)).toEqual([]));

  function partialMatchesAfter(count, pattern) {
    const engine = createEngine({ rules: [{ id: "r", within: "1m", pattern }] });
    for (let timestamp = 0; timestamp < count; timestamp++)
      engine.push({ timestamp, kind: "ab"[timestamp % 2] });
    return engine.counters().partialMatches;
  }

  test.each([
    ["all combinations", true, [step("a", { ...open, repeat: "allowCombinations" })]],
    ["three free choices", true, [step("a"), ...["x", "y", "z"].map((name) => ({ name, ...any }))]],
    [
      "a relaxed loop in a repeated group",
      true,
      [{ group: [step("a", { times: { min: 1 } }), step("b")], ...open }],
    ],
    [
      "a consecutive loop there",
      false,
      [{ group: [step("a", { times: { min: 1 }, repeat: "consecutive" }), step("b")], ...open }],
    ],
    ["a loop alone in its group", false, [{ group: [step("a", { times: { min: 1 } })], ...open }]],
  ])("%s: explodes is %s, as the engine shows", (_, explodes, steps) => {
    const pattern = [...steps, step("never")];
    expect(codes({ ...window, pattern })).toEqual(explodes ? ["explosive-pattern"] : []);
    expect(partialMatchesAfter(20, pattern) > 10 * partialMatchesAfter(10, pattern)).toBe(explodes);
  });

  test("the fix for a burst gives one alert", () => {
    const matches = (rule) => {
      const engine = createEngine({ rules: [rule] });
      return [
        ...[1, 2, 3, 4, 5].flatMap((timestamp) => engine.push({ timestamp, kind: "a" })),
        ...engine.end(),
      ];
    };
    const rule = { id: "r", within: "1m", pattern: [step("a", open)] };
    expect(lintRule(rule)[0].fix).toMatch(/"greedy": true.*"afterMatch": "skipPastLastEvent"/);
    expect(matches(rule)).toHaveLength(10);
    expect(matches({ ...rule, ...skip, pattern: [step("a", { ...open, greedy: true })] })).toHaveLength(1);
  });
});

test("warns of a bare word that the rule itself shows to be a field", () => {
  const pattern = [{ name: "a", where: "src == dst" }];
  const tests = (event) => [{ name: "t", events: [event], matches: [] }];
  const warned = ["bare-word-is-field"];
  expect(codes({ pattern })).toEqual([]);
  expect(codes({ pattern, keyBy: "dst" })).toEqual(warned);
  expect(codes({ pattern, select: { to: "dst" } })).toEqual(warned);
  expect(codes({ pattern, tests: tests({ src: "a", dst: "b" }) })).toEqual(warned);
  expect(codes({ pattern, tests: tests({ src: "dst", dst: "b" }) })).toEqual([]);
  expect(codes({ pattern: [{ name: "a", where: 'src == "dst"' }], keyBy: "dst" })).toEqual([]);
});

test("warns of a field that the source of a from rule does not give", () => {
  const source = { id: "s", keyBy: "user.id", pattern: [step("a")], select: { total: "amount" } };
  const reader = (where) => ({ id: "r", from: "s", keyBy: "user.id", pattern: [{ name: "a", where }] });
  const check = (where) => checkRuleText(JSON.stringify([source, reader(where)])).diagnostics;
  expect(check("total > 5")).toEqual([]);
  expect(check("totl > 5")).toMatchObject([
    { severity: "warning", code: "unknown-field", fix: 'Did you mean "total"?' },
  ]);
});

test.each(["scenarios", "demo/rules"])("no rule of fixtures/%s raises a warning", async (folder) => {
  const { rules, diagnostics } = await loadRuleFiles([
    fileURLToPath(new URL(`../../../fixtures/${folder}`, import.meta.url)),
  ]);
  expect(diagnostics).toEqual([]);
  expect(rules.length).toBeGreaterThan(2);
});
