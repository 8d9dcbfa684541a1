import { describe, expect, test } from "vitest";
import { renderTestSuites, runRuleTests, toJunit, unreachedSteps } from "../src/index.ts";

const events = (...kinds) => kinds.map((kind, timestamp) => ({ timestamp, kind }));
const pattern = [
  { name: "a", where: "kind == a" },
  { name: "x", contiguity: "notFollowedBy", where: "kind == x" },
  { name: "b", where: "kind == b" },
];
const rule = (tests, more = {}) => ({
  id: "r",
  within: 10,
  pattern,
  tests: tests.map((test) => ({ name: "t", ...test })),
  ...more,
});
const passes = (test, more) => runRuleTests(rule([test], more))[0].passed;
const both = [
  { a: [0], b: [2] },
  { a: [1], b: [2] },
];

test("wants every match and no other, in any order", () => {
  const input = events("a", "a", "b");
  const verdicts = [both, both.toReversed(), both.slice(1), [...both, both[0]], []].map((matches) =>
    passes({ events: input, matches }),
  );
  expect(verdicts).toEqual([true, true, false, false, false]);
});

test("holds each output against its own match", () => {
  const check = (matches, ...times) =>
    passes(
      { events: events("a", "a", "b"), matches, outputs: times.map((at) => ({ at })) },
      { select: { at: "$a.timestamp" } },
    );
  expect([check(both, 0, 1), check(both.toReversed(), 1, 0), check(both, 1, 0), check(both, 0)]).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("checks timeouts, late events, options and advanceTo", () => {
  const timeouts = { timeouts: true };
  expect(passes({ events: events("a"), matches: [], timeouts: [{ a: [0] }] }, timeouts)).toBe(true);
  expect(passes({ events: events("a"), matches: [], timeouts: [], advanceTo: 9 }, timeouts)).toBe(true);
  expect(passes({ events: events("a"), matches: [], timeouts: [], advanceTo: "1970-01-02" }, timeouts)).toBe(
    false,
  );
  const swapped = events("a", "b").toReversed();
  expect(passes({ events: swapped, matches: [], late: [1] })).toBe(true);
  expect(passes({ events: swapped, matches: [], late: [] })).toBe(false);
  expect(passes({ events: swapped, matches: [{ a: [1], b: [0] }], options: { lateness: 5 } })).toBe(true);
});

test("runs a from rule on its own input, and a disabled rule as if enabled", () => {
  expect(passes({ events: events("a", "a", "b"), matches: both }, { from: "other", enabled: false })).toBe(
    true,
  );
});

test("fails on an error result, even where no match is expected", () => {
  const [result] = runRuleTests(rule([{ events: [{ kind: "a" }], matches: [] }]));
  expect(result).toMatchObject({ passed: false, errors: [expect.stringMatching(/^Event 0: .*timestamp/)] });
});

test("fails the tests of an invalid rule instead of throwing", () => {
  expect(passes({ events: [], matches: [] }, { within: "soon" })).toBe(false);
  expect(runRuleTests(null)).toEqual([]);
});

test("names the steps that no test reaches", () => {
  const after = (...inputs) =>
    unreachedSteps(rule(inputs.map((kinds) => ({ events: events(...kinds), matches: [] }))));
  expect([after(), after("b"), after("ab"), after("ab", "ax")]).toEqual([
    ["a", "x", "b"],
    ["a", "x", "b"],
    ["x"],
    [],
  ]);
});

test("shows expected beside actual", () => {
  const failing = rule([
    { events: events("a", "a", "b"), matches: [{ a: [0, 1], b: [2] }, both[1], { a: [2] }] },
  ]);
  const suite = { rule: "r", tests: runRuleTests(failing), unreachedSteps: unreachedSteps(failing) };
  expect(renderTestSuites([suite])).toBe(`r
  ✗ t
         expected matches           actual matches
      ≠  { "a": [0, 1], "b": [2] }  { "a": [0], "b": [2] }
         { "a": [1], "b": [2] }     { "a": [1], "b": [2] }
      ≠  { "a": [2] }               (none)
  ! no test reaches the step "x"

0 passed, 1 failed
`);
});

test("keeps users' text as text in JUnit XML", () => {
  const name = '"><x/>]]>&\u0000\ud800';
  const xml = toJunit([
    {
      rule: name,
      tests: runRuleTests(rule([{ name, events: events("a", "b"), matches: [] }])),
      unreachedSteps: [name],
    },
  ]);
  expect(xml).toContain('<testcase name="&quot;&gt;&lt;x/&gt;]]&gt;&amp;\\u0000\\ud800"');
  expect(xml.match(/<\w[\w-]*/g)).toEqual([
    "<testsuites",
    "<testsuite",
    "<testcase",
    "<failure",
    "<system-out",
  ]);
  expect(xml).toContain('tests="1" failures="1"');
});

test("sees the set's lists and conditions, and matches that are not reported", () => {
  const document = {
    id: "r",
    report: false,
    pattern: [{ name: "a", where: "condition('known')" }],
    tests: [{ name: "t", events: events("x", "a"), matches: [{ a: [1] }] }],
  };
  const shared = [
    document,
    { id: "known", condition: "kind in list('kinds')" },
    { id: "kinds", list: ["a"] },
  ];
  expect(runRuleTests(document, { shared })).toMatchObject([{ passed: true }]);
  expect(unreachedSteps(document, { shared })).toEqual([]);
  expect(runRuleTests(document)[0].errors[0]).toContain("unknown-condition");
});

describe("a costly test", () => {
  const combinations = [{ ...pattern[0], times: { min: 2 }, repeat: "allowCombinations" }, pattern[2]];
  const costly = (...lengths) =>
    rule(
      lengths.map((length) => ({ events: events(...Array(length).fill("a")), matches: [] })),
      { within: "1m", pattern: combinations },
    );

  test("stops at the engine's budget with one error that names it", () => {
    const [{ passed, errors, mismatches }] = runRuleTests(costly(500), { limits: { workPerEvent: 500 } });
    expect([passed, mismatches]).toEqual([false, []]);
    expect(errors).toEqual([expect.stringContaining("workPerEvent")]);
  });

  test("counts the results that it must keep as work", () => {
    const flood = rule([{ events: events(...Array(30).fill("a")), matches: [] }], {
      within: "1m",
      pattern: [{ name: "a", times: { min: 1 } }],
    });
    expect(runRuleTests(flood, { work: 50_000 })[0].errors).toEqual([
      expect.stringContaining("steps of work"),
    ]);
  });

  test("fails once all tests together have used up their work", () => {
    const results = runRuleTests(costly(2, 13, 2), { work: 1000 });
    expect(results.map(({ passed }) => passed)).toEqual([true, false, false]);
    expect(results[2].errors).toEqual([expect.stringContaining("more than 1,000 steps of work")]);
  });
});
