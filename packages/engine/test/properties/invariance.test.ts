import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createTracedEngine } from "../../src/index.ts";
import { play } from "../reference/play.ts";
import {
  anyCase,
  CASES,
  changes,
  changingCase,
  delayed,
  disorderedCase,
  withChanges,
  withExtras,
} from "./cases.ts";
import { between } from "./chance.ts";
import { check, TIMEOUT } from "./check.ts";
import { byRuleAndKey, inAnyOrder } from "./compare.ts";
import { run, runThroughSnapshots, withInterval, withSources } from "./runs.ts";

describe("results and their ids", { timeout: TIMEOUT }, () => {
  test("do not change when the engine goes on from a snapshot", () => {
    const cases = fc.oneof(
      CASES["one rule of any shape"],
      CASES["long runs through a loop"],
      anyCase,
      disorderedCase,
    );
    check(withInterval(cases), 300, ({ options, inputs, interval }) => {
      expect(runThroughSnapshots(options, inputs, interval)).toEqual(run(options, inputs));
    });
  });

  test("do not change when a snapshot holds rules that drain", () => {
    check(withInterval(changingCase), 60, ({ options, inputs, interval }) => {
      expect(inAnyOrder(runThroughSnapshots(options, inputs, interval))).toEqual(
        inAnyOrder(run(options, inputs)),
      );
    });
  });

  test("do not change when a snapshot is only taken", () => {
    check(anyCase, 60, ({ options, inputs }) => {
      const interrupted = inputs.flatMap((input) => [input, { call: ["snapshot"] }]);
      expect(byRuleAndKey(run(options, interrupted), ["at"])).toEqual(
        byRuleAndKey(run(options, inputs), ["at"]),
      );
    });
  });

  test("of a rule are the same alone as beside others, in any order, while those change", () => {
    const cases = fc
      .tuple(withExtras(anyCase, fc.nat()), anyCase, changes)
      .map(([[own, ranks], other, changes]) => {
        // Copies of its own rules share every test with them.
        const strangers = [...other.options.rules, ...own.options.rules.slice(0, 3)]
          .filter(({ from }) => !from)
          .map((rule, index) => ({ ...rule, id: `other${index}`, within: rule.within ?? 8 }))
          .filter((rule) => !/allowCombinations|followedByAny/.test(JSON.stringify(rule)));
        const ranked = [...own.options.rules, ...strangers].map((rule, index) => [ranks[index], rule]);
        const rules = ranked.sort(([a], [b]) => a - b).map(([, rule]) => rule);
        return { options: { rules }, inputs: withChanges(own.inputs, strangers, changes) };
      });
    check(cases, 100, ({ options, inputs }) => {
      const together = run(options, inputs);
      // Calls that do nothing keep the positions of the events.
      const undisturbed = inputs.map((input) => (input.call ? { call: ["ruleIds"] } : input));
      for (const rule of options.rules.filter(({ id }) => !id.startsWith("other"))) {
        const own = (results) => byRuleAndKey(results.filter((result) => result.rule === rule.id));
        expect(own(together)).toEqual(own(run({ rules: withSources(rule, options.rules) }, undisturbed)));
      }
    });
  });

  test("do not change when events are shuffled within the lateness", () => {
    const cases = fc
      .tuple(withExtras(anyCase, between(0, 6)), fc.boolean())
      .map(([[example, delays], distinct]) => {
        const inputs = example.inputs.map((event) => ({
          ...event,
          timestamp: event.timestamp + (distinct ? event.n : 0),
        }));
        const options = { ...example.options, lateness: 6, tieBreaker: distinct ? undefined : "n" };
        return { options, inputs: delayed(inputs, delays) };
      });
    check(cases, 150, ({ options, inputs }) => {
      const inOrder = run(
        { rules: options.rules },
        inputs.toSorted((a, b) => a.n - b.n),
      );
      expect(byRuleAndKey(run(options, inputs), ["at"])).toEqual(byRuleAndKey(inOrder, ["at"]));
    });
  });

  test("do not change under tracing", () => {
    check(fc.oneof(CASES["one rule of any shape"], anyCase, disorderedCase), 200, ({ options, inputs }) => {
      const trace = (entry) => entry.partial?.events();
      expect(byRuleAndKey(play(createTracedEngine(options, trace), inputs))).toEqual(
        byRuleAndKey(run(options, inputs)),
      );
    });
  });

  test("are the same from engines that each see some keys", () => {
    const cases = anyCase.map(({ options, inputs }) => ({
      options: { rules: options.rules.map((rule) => ({ ...rule, keyBy: "key" })) },
      inputs,
    }));
    check(cases, 150, ({ options, inputs }) => {
      // What a reader gets at the end of input is timed by events of other keys.
      const isReader = (id) => options.rules.some((rule) => rule.id === id && rule.from);
      const settled = (events) =>
        run(options, [...events, { call: ["advanceTo", 1e6] }]).filter(
          ({ at, rule }) => at !== "end" || !isReader(rule),
        );
      const shares = [true, false].map((side) => inputs.filter(({ key }) => (key === "007") === side));
      expect(byRuleAndKey(shares.flatMap(settled), ["at"])).toEqual(byRuleAndKey(settled(inputs), ["at"]));
    });
  });

  test("are distinct, also where events are identical", () => {
    check(fc.oneof(anyCase, disorderedCase), 300, ({ options, inputs }) => {
      const alike = inputs.map((input) => (input.call ? input : { ...input, n: 0, v: 3, type: "t.u" }));
      const ids = run(options, alike).flatMap(({ type, id }) =>
        type === "match" || type === "timeout" ? [id] : [],
      );
      expect(ids).toEqual([...new Set(ids)]);
      for (const id of ids) expect(id).toBeTypeOf("string");
    });
  });
});
