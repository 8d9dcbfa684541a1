import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createTunedEngine } from "../../src/engine.ts";
import { createTracedEngine } from "../../src/index.ts";
import { play } from "../reference/play.ts";
import { createReference } from "../reference/reference.ts";
import { ADDED_CASES, anyAddedCase, editedCase } from "./additions.ts";
import { delayed, withExtras } from "./cases.ts";
import { between } from "./chance.ts";
import { check, TIMEOUT } from "./check.ts";
import { byRuleAndKey, inAnyOrder } from "./compare.ts";
import { agreesWithReference, run, runThroughSnapshots, withInterval } from "./runs.ts";

describe("windows, alternatives and shared documents", { timeout: TIMEOUT }, () => {
  test.each([
    ["one rule with windows", 300],
    ["one rule with alternatives", 200],
    ["rules that share windows", 50],
    ["rules with windows that read rules", 60],
  ])("give the reference's results for %s", (name, runs) => {
    check(ADDED_CASES[name], runs, agreesWithReference(byRuleAndKey));
  });

  test("give the reference's results while rules, lists and conditions are edited", () => {
    check(editedCase, 100, agreesWithReference(inAnyOrder));
  });

  test("give the reference's results for events out of order, some of them late", () => {
    const cases = withExtras(anyAddedCase, between(0, 4)).map(([{ options, inputs }, delays]) => ({
      options: { ...options, lateness: 2 },
      inputs: delayed(inputs, delays),
    }));
    check(cases, 40, agreesWithReference(byRuleAndKey));
  });

  test("give the same results and ids from a snapshot", () => {
    check(withInterval(fc.oneof(anyAddedCase, editedCase)), 70, ({ options, inputs, interval }) => {
      expect(inAnyOrder(runThroughSnapshots(options, inputs, interval))).toEqual(
        inAnyOrder(run(options, inputs)),
      );
    });
  });

  test("give the same results when the engine takes every shortcut", () => {
    const tuning = { cohortFrom: 1, hashFrom: 1, shareStartsFrom: 1, sweepSlice: 1, alwaysCompact: true };
    check(fc.oneof(anyAddedCase, editedCase), 70, ({ options, inputs }) => {
      expect(inAnyOrder(play(createTunedEngine(options, tuning), inputs))).toEqual(
        inAnyOrder(run(options, inputs)),
      );
    });
  });

  test("give the same results under tracing", () => {
    check(anyAddedCase, 40, ({ options, inputs }) => {
      const traced = createTracedEngine(options, (entry) => entry.partial?.events());
      expect(byRuleAndKey(play(traced, inputs))).toEqual(byRuleAndKey(run(options, inputs)));
    });
  });

  test("in the reference, an anyOf matches what the patterns with each member in its place do", () => {
    const cases = ADDED_CASES["one rule with alternatives"].filter(
      ({ options }) =>
        options.rules[0].pattern.some(({ anyOf }) => anyOf) &&
        !/\$s/.test(JSON.stringify(options.rules[0].pattern)),
    );
    check(cases, 30, ({ options, inputs }) => {
      const [{ id, keyBy, within, pattern }] = options.rules;
      const matchesOf = (steps) =>
        inAnyOrder(play(createReference({ rules: [{ id, keyBy, within, pattern: steps }] }), inputs));
      const at = pattern.findIndex(({ anyOf }) => anyOf);
      const { anyOf, contiguity } = pattern[at];
      const apart = anyOf.flatMap((member) => matchesOf(pattern.with(at, { ...member, contiguity })));
      expect(matchesOf(pattern)).toEqual(apart.sort());
    });
  });
});
