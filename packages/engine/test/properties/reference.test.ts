import { describe, expect, test } from "vitest";
import { createEngine } from "../../src/index.ts";
import { play } from "../reference/play.ts";
import { CASES, changingCase, disorderedCase } from "./cases.ts";
import { check, TIMEOUT } from "./check.ts";
import { byRuleAndKey, inAnyOrder } from "./compare.ts";
import { agreesWithReference } from "./runs.ts";

describe("the engine gives the reference's results at the same inputs, and keeps nothing", {
  timeout: TIMEOUT,
}, () => {
  test.each([
    ["one rule of any shape", 1500],
    ["long runs through a loop", 400],
    ["several rules", 150],
    ["rules that read rules", 300],
    ["many rules that share an index", 100],
  ])("for %s", (name, runs) => {
    check(CASES[name], runs, agreesWithReference(byRuleAndKey));
  });

  test("and counts them", () => {
    check(disorderedCase, 100, ({ options, inputs }) => {
      const engine = createEngine(options);
      const results = play(engine, inputs);
      const count = (type, rule) =>
        results.filter((result) => result.type === type && result.rule === rule).length;
      const events = inputs.filter(({ call }) => !call).length;
      expect(engine.counters()).toMatchObject({ events, late: count("late"), buffered: 0 });
      for (const { id } of options.rules) {
        expect(engine.ruleCounters(id)).toMatchObject({
          matches: count("match", id),
          timeouts: count("timeout", id),
        });
      }
    });
  });

  test("for events out of order", () => {
    check(disorderedCase, 150, agreesWithReference(byRuleAndKey));
  });

  // An old version that drains and its successor have no order between them.
  test("while rules are changed, drained and removed", () => {
    check(changingCase, 150, agreesWithReference(inAnyOrder));
  });
});
