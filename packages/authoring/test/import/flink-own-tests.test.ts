/** Runs the patterns of Flink CEP's own tests. Each that Weir answers otherwise must be listed in docs/flink.md. */
import { readFileSync } from "node:fs";
import { validateRule } from "@weir/conditions";
import { createEngine } from "@weir/engine";
import { describe, expect, test } from "vitest";
import { sharedFile } from "../../../../test/support/availability.ts";
import { importRules } from "../../src/import/index.ts";
import { graph, node, time } from "./graphs.ts";

const data = sharedFile("data/flink-tests.ndjson");
const page = readFileSync(new URL("../../../../docs/flink.md", import.meta.url), "utf8");

const GREEDY_AT_END = "A greedy loop at the end gives only its longest match from each start.";
const NOT_NEXT_AFTER_LOOP = "A `notNext` after a relaxed loop tests only the event after the loop's last.";

/** By test: the page's sentence, and Weir's matches as event ids or the code with which it refuses the rule. */
const DIFFERENCES = {
  testEndWithZeroOrMoreGreedy: [GREEDY_AT_END, ["1 2 3 5"]],
  testEndWithGreedyTimesRange: [GREEDY_AT_END, ["1 2 3 4 5"]],
  testEndWithZeroOrMoreConsecutiveGreedy: [GREEDY_AT_END, ["1 2 3"]],
  testNotNextAfterOneOrMoreSkipTillNext: [NOT_NEXT_AFTER_LOOP, ["1 2 4 5"]],
  testNotNextAfterOneOrMoreSkipTillAny: [NOT_NEXT_AFTER_LOOP, ["1 2 4 5", "1 4 5"]],
  testNotFollowByBeforeTimesWithin: [
    "A NOT holds across skipped optional steps, also to the end.",
    ["3", "3 4", "3 4 5", "6", "6 7"],
  ],
  "testTimesRangeNonStrict[Times Range Time: PT0.003S]": [
    "A gap holds between all repeats.",
    ["1 3 4 5 6", "1 3 4 6", "1 3 6"],
  ],
  testSkipToFirstElementOfMatch: ["Skipping to a match's own first event is no error.", ["1"]],
  testNotFollowedByBeforeOptionalAtTheEnd: [
    "A `notFollowedBy` that can reach the end of the pattern needs a time limit.",
    "negation-without-window",
  ],
  testLoopClearingWithinPreviousAndCurrent: ["A first step has no `within`.", "within-on-first-step"],
};

/** The recording gives each `times(n, duration)` both `gap` and `within`. The importer says which it gets now. */
function withImportedTimes(rule) {
  const pattern = rule.pattern.map((step, index) => {
    if (step.gap === undefined || step.gap !== step.within) return step;
    const properties = step.optional ? ["TIMES", "OPTIONAL"] : ["TIMES"];
    const loop = node("loop", {
      properties,
      times: { from: 2, to: 2, windowTime: time(step.gap, "MILLISECONDS") },
    });
    const { gap, within } = importRules(graph(index > 0 ? [node("a"), loop] : [loop])).rules[0].pattern.at(
      -1,
    );
    return { ...step, gap, within };
  });
  return JSON.parse(JSON.stringify({ ...rule, pattern }));
}

const idsOf = (events) => events.map(({ id }) => id);
const sorted = (values) => values.map((value) => JSON.stringify(value)).sort();
const byStep = (steps) => Object.entries(steps).sort(([a], [b]) => (a < b ? -1 : 1));

/** Flink's tests never end the input, but a held match comes out only then. */
function run({ rule, events, advanceTo }, { ends = false } = {}) {
  const engine = createEngine({ rules: [withImportedTimes(rule)] });
  const results = events.flatMap((event) => engine.push(event));
  if (advanceTo !== undefined) results.push(...engine.advanceTo(advanceTo));
  if (ends) results.push(...engine.end());
  return (type) => results.filter((result) => result.type === type);
}

describe.skipIf(data.skip)("Flink's own tests", () => {
  const lines = data.skip ? [] : readFileSync(data.path, "utf8").trim().split("\n");
  const cases = lines.map((line) => JSON.parse(line));
  const differenceOf = ({ name }) => DIFFERENCES[name.slice(name.indexOf(".") + 1)];

  test("222 of the 232 are expected to agree", () => {
    expect([cases.length, cases.filter((found) => !differenceOf(found)).length]).toEqual([232, 222]);
  });

  test.for(cases.filter((found) => !differenceOf(found)))("$name agrees", (found) => {
    const resultsOf = run(found);
    expect(resultsOf("error").length > 0).toBe(found.expectedError !== undefined);
    // Flink's job stops at the error, where Weir goes on.
    if (found.expectedError !== undefined) return;
    const matches = resultsOf("match").map(({ events }) =>
      byStep(events).map(([step, taken]) => [step, idsOf(taken)]),
    );
    expect(sorted(matches)).toEqual(sorted(found.expectedSteps.map(byStep)));
    const timeouts = resultsOf("timeout").map(({ events }) => idsOf(Object.values(events).flat()));
    expect(sorted(timeouts)).toEqual(sorted((found.expectedTimeouts ?? []).map(({ events }) => events)));
  });

  test.for(cases.filter(differenceOf))("$name differs as the manual says", (found) => {
    const [sentence, answer] = differenceOf(found);
    expect(page).toContain(sentence);
    if (typeof answer === "string") {
      expect(validateRule(found.rule).diagnostics.map(({ code }) => code)).toEqual([answer]);
      return;
    }
    const matches = run(found, { ends: true })("match").map(({ events }) =>
      idsOf(Object.values(events).flat()),
    );
    expect(matches.map((ids) => ids.join(" ")).sort()).toEqual(answer);
  });
});
