/** Ways to run a case. */
import fc from "fast-check";
import { expect } from "vitest";
import { createEngine } from "../../src/index.ts";
import { feed, play, releasedAt } from "../reference/play.ts";
import { createReference } from "../reference/reference.ts";

export const run = (options, inputs) => play(createEngine(options), inputs);
const throughJson = (value) => JSON.parse(JSON.stringify(value));

function rulesAfter(rules, { call: [method, argument, change] = [] }) {
  if (method === "changeList") {
    const { add = [], remove = [] } = change;
    const changed = (list) => [...new Set([...list.filter((item) => !remove.includes(item)), ...add])];
    return rules.map((each) => (each.id === argument ? { ...each, list: changed(each.list) } : each));
  }
  if (method === "removeRule") return rules.filter(({ id }) => id !== argument);
  if (method !== "setRule") return rules;
  const index = rules.findIndex(({ id }) => id === argument.id);
  return index < 0 ? [...rules, argument] : rules.with(index, argument);
}

/** Goes on from a snapshot, in a new engine, after every `interval` inputs. */
export function runThroughSnapshots(options, inputs, interval) {
  let { rules } = options;
  let engine = createEngine(options);
  const results = inputs.flatMap((input, at) => {
    const released = releasedAt(at, feed(engine, input));
    rules = rulesAfter(rules, input);
    if ((at + 1) % interval === 0) {
      engine = createEngine({ ...options, rules, snapshot: throughJson(engine.snapshot()) });
    }
    return released;
  });
  return [...results, ...releasedAt("end", engine.end())];
}

export function withSources(rule, rules) {
  const source = rules.find(({ id }) => id === rule.from);
  return source ? [...withSources(source, rules), rule] : [rule];
}

export const agreesWithReference =
  (arrange) =>
  ({ options, inputs }) => {
    const engine = createEngine(options);
    const expected = arrange(play(createReference(options), inputs), ["id"]);
    expect(arrange(play(engine, inputs), ["id"])).toEqual(expected);
    expect(engine.counters().partialMatches).toBe(0);
    for (const id of engine.ruleIds()) expect(engine.ruleCounters(id)?.partialMatches ?? 0).toBe(0);
  };

export const withInterval = (cases) =>
  fc.tuple(cases, fc.constantFrom(1, 2, 3, 5, 8)).map(([example, interval]) => ({ ...example, interval }));
