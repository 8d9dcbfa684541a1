import { Explainer, renderExplanation } from "@weir/authoring";
import { readKey } from "@weir/rule-schema";
import { EXIT_FAILED, UsageError } from "../failure.ts";
import type { InputFlags } from "../flags/input.ts";
import type { RuleFlags } from "../flags/rules.ts";
import type { TimeFlags } from "../flags/time.ts";
import { openEvents } from "../run/open-input.ts";
import { chosenRules, requireRules } from "./load-rules.ts";
import { hasColor, print, printJson, widthOf } from "./output.ts";
import { insistOnEvents, replayEvents, replayOptions } from "./replay-events.ts";

export interface ExplainFlags extends RuleFlags, InputFlags, TimeFlags {
  format: "text" | "json";
  rule?: string[];
  key?: string[];
  line?: { file?: string; line: number };
  attempt?: number;
  examples: number;
  storyLength: number;
}

export async function explain(patterns: string[], flags: ExplainFlags): Promise<void> {
  insistOnEvents(flags, patterns);
  const file = flags.line?.file;
  if (file !== undefined && !flags.events?.includes(file))
    throw new UsageError(`--line names ${file}, which is not among the files of --events.`);
  const loaded = await requireRules(patterns, flags);
  const documents = loaded.rules.map(({ document }) => document);
  const { key, line, attempt, examples, storyLength } = flags;

  const chosen = chosenRules(loaded, flags.rule).map(({ document }) => document);
  const keyFields = chosen.map((document) => readKey(document).parts.map(({ text }) => text));
  const rule = chosen
    .filter((_, index) => !key || keyFields[index]?.length === key.length)
    .map(({ id }) => id);
  if (rule.length === 0) {
    const fields = keyFields.find((names) => names.length > 0);
    throw new UsageError(
      fields
        ? `Give --key once for each field of keyBy: ${JSON.stringify(fields)}.`
        : "--key needs a rule with keyBy.",
    );
  }

  const asked = { rule, key, ...line, attempt, examples, storyLength };
  const explainer = new Explainer(documents, {
    ...replayOptions(flags),
    functions: loaded.functions,
    ...asked,
  });
  await replayEvents(openEvents(flags, { rules: documents, functions: loaded.functions }), explainer);
  const explanation = explainer.end();
  if (explanation.errors.length > 0) process.exitCode = EXIT_FAILED;
  if (flags.format === "json") printJson(explanation);
  else
    print(
      renderExplanation(explanation, { color: hasColor(process.stdout), width: widthOf(process.stdout) }),
    );
}
