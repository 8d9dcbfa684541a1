import { differsInMatches, RuleComparison, type RuleDiff, renderDiff } from "@weir/authoring";
import { EXIT_FAILED, UsageError } from "../failure.ts";
import type { InputFlags } from "../flags/input.ts";
import { loadRules, type RuleFlags } from "../flags/rules.ts";
import type { TimeFlags } from "../flags/time.ts";
import { openEvents } from "../run/open-input.ts";
import { hasColor, print, printJson } from "./output.ts";
import { insistOnEvents, replayEvents, replayOptions } from "./replay-events.ts";

export interface DiffFlags extends RuleFlags, InputFlags, TimeFlags {
  format: "text" | "json";
  examples: number;
  exitCode?: boolean;
}

export async function diff(oldPattern: string, newPattern: string, flags: DiffFlags): Promise<void> {
  if (oldPattern === "-" && newPattern === "-") throw new UsageError("Standard input can be read only once.");
  if (flags.events) insistOnEvents(flags, [oldPattern, newPattern]);
  const { documents: before } = await loadRules([oldPattern], flags);
  const { documents: after, functions } = await loadRules([newPattern], flags);

  const comparison = new RuleComparison(before, after, {
    ...replayOptions(flags),
    functions,
    examples: flags.examples,
  });
  if (flags.events)
    await replayEvents(openEvents(flags, { rules: [...before, ...after], functions }), comparison);
  const found = comparison.end();

  if (found.errors.length > 0 || (flags.exitCode && found.rules.some(matters)))
    process.exitCode = EXIT_FAILED;
  if (flags.format === "json") printJson(found);
  else print(renderDiff(found, { color: hasColor(process.stdout) }));
}

function matters(rule: RuleDiff): boolean {
  const losesState =
    rule.change === "restarted" || rule.change === "removed" || rule.windowsEmptied.length > 0;
  return losesState || differsInMatches(rule);
}
