import { canonicalJson } from "@weir/conditions";
import type { MatchResult, TimeoutResult } from "@weir/engine";
import type { ExpectedMatch, RuleDocument, RuleTest } from "@weir/rule-schema";
import { type Replay, TestReplayer, type TestRunOptions } from "./replay.ts";

/** One expected value and the actual one that it is paired with. A side without a partner is absent. */
export interface ComparedRow {
  expected?: unknown;
  actual?: unknown;
  equal: boolean;
}

/** A property of a test that did not hold, with all its values. */
export interface Mismatch {
  of: "matches" | "timeouts" | "outputs" | "late";
  rows: ComparedRow[];
}

export interface RuleTestResult {
  name: string;
  /** The test's position in the rule's `tests`. */
  index: number;
  passed: boolean;
  mismatches: Mismatch[];
  /** The engine's `error` results, or why the test could not run. Any of them fails the test. */
  errors: string[];
  /** What may explain a failure, such as events that came late. */
  notes: string[];
}

/** Runs each of a rule's `tests` on an engine of its own. An invalid rule fails them all; nothing is thrown. */
export function runRuleTests(document: unknown, options: TestRunOptions = {}): RuleTestResult[] {
  // No results would read as "all passed".
  if (Array.isArray(document)) throw new TypeError("runRuleTests takes one rule document, not an array.");
  const rule = document as RuleDocument;
  if (!Array.isArray(rule?.tests)) return [];
  const replayer = new TestReplayer(rule, options);
  return rule.tests.map((test, index) => {
    const identity = { name: test?.name ?? `test ${index + 1}`, index };
    try {
      const verdict = judge(test, replayer.replay(test));
      return { ...identity, passed: verdict.mismatches.length + verdict.errors.length === 0, ...verdict };
    } catch (error) {
      const errors = [error instanceof Error ? error.message : String(error)];
      return { ...identity, passed: false, mismatches: [], errors, notes: [] };
    }
  });
}

function judge(test: RuleTest, { results, isCutShort, positionOf }: Replay) {
  const matches = results.filter((result) => result.type === "match");
  const timeouts = results.filter((result) => result.type === "timeout");
  const late = results.filter((result) => result.type === "late").map(({ event }) => positionOf(event));
  const positions = ({ events }: MatchResult | TimeoutResult) =>
    Object.fromEntries(Object.entries(events).map(([step, taken]) => [step, taken?.map(positionOf)]));

  const matchRows = pairUp(test.matches.map(normalized), matches.map(positions));
  const compared: Mismatch[] = [{ of: "matches", rows: matchRows }];
  if (test.timeouts) {
    compared.push({ of: "timeouts", rows: pairUp(test.timeouts.map(normalized), timeouts.map(positions)) });
  }
  if (test.outputs) {
    // Each expected output belongs to the expected match at its position, in whatever order matches came.
    const outputs = new Map(matches.map((match) => [canonicalJson(positions(match)), match.output ?? {}]));
    const actual = matchRows.map((row) => outputs.get(canonicalJson(row.actual)));
    compared.push({ of: "outputs", rows: sideBySide(test.outputs, actual) });
  }
  if (test.late) compared.push({ of: "late", rows: pairUp(test.late, late) });

  const errors = results
    .filter((result) => result.type === "error")
    .map(({ event, message }) =>
      positionOf(event) < 0 ? message : `Event ${positionOf(event)}: ${message}`,
    );
  if (isCutShort)
    return { mismatches: [], errors, notes: ["The test stopped there, so its results were not compared."] };
  const notes =
    late.length > 0 && !test.late
      ? [
          `Late and never matched: event ${late.join(", ")}. Put the events in time order, or set options.lateness.`,
        ]
      : [];
  return { mismatches: compared.filter(({ rows }) => rows.some((row) => !row.equal)), errors, notes };
}

/** As a result has it, with no entry for a step that took nothing. */
function normalized(match: ExpectedMatch): ExpectedMatch {
  return Object.fromEntries(Object.entries(match).filter(([, taken]) => taken.length > 0));
}

function sideBySide(expected: readonly unknown[], actual: readonly unknown[]): ComparedRow[] {
  return Array.from({ length: Math.max(expected.length, actual.length) }, (_, at) => ({
    expected: expected[at],
    actual: actual[at],
    equal: canonicalJson(expected[at]) === canonicalJson(actual[at]),
  }));
}

/** Pairs equal values whatever their order, and then the rest in their order. */
function pairUp(expected: readonly unknown[], actual: readonly unknown[]): ComparedRow[] {
  const free = new Map<string, number[]>();
  for (let at = actual.length - 1; at >= 0; at--) {
    const text = canonicalJson(actual[at]);
    if (!free.get(text)?.push(at)) free.set(text, [at]);
  }
  const partners = expected.map((value) => free.get(canonicalJson(value))?.pop());
  const rest = [...free.values()].flat().sort((a, b) => b - a);

  const rows = expected.map((value, index): ComparedRow => {
    const at = partners[index] ?? rest.pop();
    return {
      expected: value,
      ...(at !== undefined && { actual: actual[at] }),
      equal: partners[index] !== undefined,
    };
  });
  return rows.concat(rest.reverse().map((at) => ({ actual: actual[at], equal: false })));
}
