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
  const tests = (rule.tests ?? []).toSorted((a, b) => a.events.length - b.events.length);
  // Tracing is slow, so it is left for the steps that no result shows, and short tests go first.
  for (const tracer of [undefined, trace]) {
    for (const test of tests) {
      if (unreached.size === 0) break;
      try {
        for (const result of replayer.replay(test, tracer).results)
          if (result.type === "match") for (const step of Object.keys(result.events)) unreached.delete(step);
      } catch {
        // A test that cannot run reaches nothing, and `runRuleTests` says why.
      }
    }
  }
  return [...unreached];
}
