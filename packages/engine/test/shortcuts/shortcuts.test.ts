// The reference matcher holds the plain engine to the semantics. These hold every shortcut to the plain engine.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createTunedEngine } from "../../src/engine.ts";
import { createEngine } from "../../src/index.ts";
import { anyCase, disorderedCase } from "../properties/cases.ts";
import { between } from "../properties/chance.ts";
import { check, TIMEOUT } from "../properties/check.ts";
import { feed, play } from "../reference/play.ts";
import { BUSY_CASES } from "./busy-cases.ts";
import { busyCase, busyChangingCase, EAGER, plainEngine, rulesAfter } from "./support.ts";

const TUNINGS = [
  EAGER,
  { ...EAGER, cohortFrom: 3, hashFrom: 4, shareStartsFrom: 3, alwaysCompact: true },
  {},
];

const reported = ({ matches, timeouts, suppressed, missingKey }) => ({
  matches,
  timeouts,
  suppressed,
  missingKey,
});

function agreesWithPlain({ options, inputs }) {
  const plain = plainEngine(options);
  const expected = play(plain, inputs);
  for (const tuning of TUNINGS) {
    const engine = createTunedEngine(options, tuning);
    expect(play(engine, inputs)).toEqual(expected);
    expect(engine.counters().partialMatches).toBe(0);
    for (const id of engine.ruleIds()) {
      const [own, all] = [engine, plain].map((each) => reported(each.ruleCounters(id)));
      // In a busy loop, only some of the suppressed matches are tried and counted.
      expect(own).toEqual(
        all.suppressed < 100 ? all : { ...all, suppressed: Math.min(own.suppressed, all.suppressed) },
      );
      expect(engine.ruleCost(id).held).toBe(0);
    }
  }
}

describe("shortcuts and compaction change no result, order or id", { timeout: TIMEOUT }, () => {
  test.each(Object.keys(BUSY_CASES))("for %s", (name) => check(BUSY_CASES[name], 60, agreesWithPlain));
  test("for any rules", () => check(fc.oneof(anyCase, disorderedCase), 100, agreesWithPlain));
  test("while rules change", () => check(busyChangingCase, 60, agreesWithPlain));
});

test("a rule that shares its first step counts its partial matches and events as it would alone", {
  timeout: TIMEOUT,
}, () => {
  check(BUSY_CASES["rules with one first step"], 40, ({ options, inputs }) => {
    const engines = [
      plainEngine(options),
      createTunedEngine(options, { cohortFrom: Infinity, shareStartsFrom: 1 }),
    ];
    for (const input of inputs) {
      const [alone, sharing] = engines.map((engine) => {
        engine.push(input);
        return engine.ruleIds().map((id) => engine.ruleCounters(id));
      });
      expect(sharing).toEqual(alone);
    }
  });
});

describe("a snapshot in pieces", { timeout: TIMEOUT }, () => {
  test("is the state at its beginning, whatever happens between the pieces", () => {
    const cases = fc
      .tuple(fc.oneof(busyCase, busyChangingCase, anyCase, disorderedCase), between(0, 100), fc.boolean())
      .map(([example, percent, alwaysCompact]) => ({ ...example, percent, alwaysCompact }));
    check(cases, 250, ({ options, inputs, percent = 0, alwaysCompact }) => {
      const tuning = { ...EAGER, alwaysCompact };
      const cut = Math.floor((inputs.length * percent) / 100);
      const first = createTunedEngine(options, tuning);
      for (const input of inputs.slice(0, cut)) feed(first, input);
      const pieces = first.snapshotPieces();
      const lines = [];
      const expected = inputs.slice(cut).flatMap((input) => {
        lines.push(pieces.next().value ?? "");
        return feed(first, input);
      });
      const rules = inputs.slice(0, cut).reduce(rulesAfter, options.rules);
      const second = createTunedEngine({ ...options, rules, snapshot: [...lines, ...pieces] }, tuning);
      const actual = inputs.slice(cut).flatMap((input) => feed(second, input));
      expect([...actual, ...second.end()]).toEqual([...expected, ...first.end()]);
    });
  });
});

describe("under tiny limits", { timeout: TIMEOUT }, () => {
  const limits = fc.record(
    {
      partialMatchesPerKey: between(1, 12),
      partialMatches: between(1, 20),
      heldEventsPerKey: between(2, 30),
      heldEvents: between(2, 40),
      workPerEvent: between(20, 600),
      outputPerEvent: between(1, 60),
    },
    { requiredKeys: [] },
  );
  const cases = fc
    .tuple(fc.oneof(busyCase, anyCase), limits, fc.constantFrom(...TUNINGS))
    .map(([{ options, inputs }, limits, tuning]) => ({
      options: { ...options, limits: { ...limits } },
      inputs,
      tuning,
    }));

  test("the limits hold, each loss is reported, and nothing is left at the end", () => {
    check(cases, 300, ({ options, inputs, tuning = {} }) => {
      const engine = createTunedEngine(options, tuning);
      const results = inputs.flatMap((input) => {
        const released = engine.push(input);
        expect(engine.counters().partialMatches).toBeLessThanOrEqual(
          options.limits?.partialMatches ?? Infinity,
        );
        return released;
      });
      const errors = [...results, ...engine.end()].filter(({ type }) => type === "error");
      expect(errors.filter(({ rule }) => rule === undefined)).toEqual([]);
      expect(engine.counters().partialMatches).toBe(0);
      for (const id of engine.ruleIds()) {
        const told = errors.reduce((sum, { rule, count = 0 }) => sum + (rule === id ? count : 0), 0);
        expect(told).toBe(engine.ruleCounters(id).dropped);
        expect(engine.ruleCost(id).held).toBe(0);
      }
    });
  });

  test("an engine that goes on from a snapshot decides alike", () => {
    check(cases, 80, ({ options, inputs }) => {
      let engine = createEngine(options);
      const results = inputs.flatMap((input) => {
        engine = createEngine({ ...options, snapshot: JSON.parse(JSON.stringify(engine.snapshot())) });
        return engine.push(input);
      });
      const unbroken = createEngine(options);
      expect([...results, ...engine.end()]).toEqual([
        ...inputs.flatMap((input) => unbroken.push(input)),
        ...unbroken.end(),
      ]);
    });
  });
});
