import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { firstRelease, importWeir } from "../../../../bench/first-release.mjs";
import { requireOrSkip } from "../../../../test/support/availability.ts";
import { createTunedEngine } from "../../src/engine.ts";
import { createEngine } from "../../src/index.ts";
import { anyCase, disorderedCase } from "../properties/cases.ts";
import { check, TIMEOUT } from "../properties/check.ts";
import { feed, play } from "../reference/play.ts";
import { busyCase, busyChangingCase, EAGER, rulesAfter } from "./support.ts";

const root = firstRelease(0);
const skip = requireOrSkip("a build of the first release (node bench/first-release.mjs)", root !== undefined);
const first = skip ? undefined : await importWeir(root);

// The first release has the limit too, and meets it where today's engine does not.
const limits = { partialMatchesPerKey: 1e9 };
const cases = fc.oneof(busyCase, busyCase, anyCase, disorderedCase);

describe.skipIf(skip)(
  "results, their order and their ids are the first release's",
  { timeout: TIMEOUT },
  () => {
    test("on random rules", () => {
      check(cases, 300, ({ options, inputs }) => {
        const expected = play(first.createEngine({ ...options, limits }), inputs);
        expect(play(createEngine(options), inputs)).toEqual(expected);
        expect(play(createTunedEngine(options, EAGER), inputs)).toEqual(expected);
      });
    });

    test("while rules change, but for the ids of a rule that comes back", () => {
      check(busyChangingCase, 100, ({ options, inputs }) => {
        const comesBack = inputs.some(({ call }) => call?.[0] === "removeRule");
        const comparable = (results) => results.map((result) => (comesBack ? { ...result, id: "" } : result));
        expect(comparable(play(createTunedEngine(options, EAGER), inputs))).toEqual(
          comparable(play(first.createEngine({ ...options, limits }), inputs)),
        );
      });
    });

    test("from its snapshots, cut at any event", () => {
      check(fc.oneof(cases, busyChangingCase), 20, ({ options, inputs }) => {
        const old = first.createEngine({ ...options, limits });
        let { rules } = options;
        for (const [at, input] of inputs.entries()) {
          feed(old, input);
          rules = rulesAfter(rules, input);
          const restored = { ...options, rules, snapshot: JSON.parse(JSON.stringify(old.snapshot())) };
          const rest = inputs.slice(at + 1).filter(({ call }) => call?.[0] !== "removeRule");
          const [engine, expected] = [createEngine(restored), first.createEngine({ ...restored, limits })];
          expect(engine.restored).toEqual(expected.restored);
          expect(play(engine, rest)).toEqual(play(expected, rest));
        }
      });
    });
  },
);
