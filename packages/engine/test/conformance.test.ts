import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { play } from "./reference/play.ts";
import { createReference } from "./reference/reference.ts";

const CASE_COUNTS = { agreed: 660, decided: 210, differences: 19 };

function readCases(name) {
  const text = readFileSync(new URL(`../../../fixtures/conformance/${name}.ndjson`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const describeMatch = (idsByStep) =>
  Object.entries(idsByStep)
    .map(([step, ids]) => `${step}: ${ids.join(" ")}`)
    .sort()
    .join(", ");

function describeResult({ type, events = {} }) {
  const ids = Object.entries(events).map(([step, taken]) => [step, taken.map(({ id }) => id)]);
  return `${type} ${describeMatch(Object.fromEntries(ids))}`;
}

describe.each([
  ["the reference matcher", createReference],
  ["the engine", createEngine],
])("%s", (_, create) => {
  test.each(Object.entries(CASE_COUNTS))("passes the %s cases", (name, count) => {
    const cases = readCases(name);
    expect(cases).toHaveLength(count);
    for (const { rule, events, matches, timeouts = [] } of cases) {
      const expected = [
        ...matches.map((match) => `match ${describeMatch(match)}`),
        ...timeouts.map((timeout) => `timeout ${describeMatch(timeout)}`),
      ];
      const found = play(create({ rules: [rule] }), events).map(describeResult);
      expect.soft(found.sort(), rule.id).toEqual(expected.sort());
    }
  });
});
