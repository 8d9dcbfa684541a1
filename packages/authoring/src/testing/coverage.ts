import type { TraceEntry } from "@weir/engine";
import { type RuleDocument, stepNames } from "@weir/rule-schema";
import { TestReplayer, type TestRunOptions } from "./replay.ts";

/** The steps of a valid rule that take no event in any of its tests. A NOT step counts once it forbids one. */
export function unreachedSteps(document: unknown, options: TestRunOptions = {}): string[] {
  const rule = document as RuleDocument;
  const unreached = new Set(stepNames(rule));
  const trace = (entry: TraceEntry) => {
    if (entry.type === "took") unreached.delete(entry.step);
    else if (entry.type === "ended" && entry.forbiddenBy !== undefined) unreached.delete(entry.forbiddenBy);
  };
  const replayer = new TestReplayer(rule, options);
  // Short tests go first: tracing is slow, and they often reach every step.
  for (const test of (rule.tests ?? []).toSorted((a, b) => a.events.length - b.events.length)) {
    if (unreached.size === 0) break;
    try {
      replayer.replay(test, trace);
    } catch {
      // A test that cannot run reaches nothing, and `runRuleTests` says why.
    }
  }
  return [...unreached];
}
