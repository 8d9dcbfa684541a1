import { type Command, Option } from "commander";
import type { ExplainFlags } from "../authoring/explain.ts";
import { addInputFlags } from "../flags/input.ts";
import { addRuleChoiceFlag, addRuleFlags, RULES_ARGUMENT } from "../flags/rules.ts";
import { addTimeFlags, wholeNumber } from "../flags/time.ts";

const EXAMPLES = `
Examples:
  weir explain rules/ --events events.ndjson --rule unpaid-orders
  weir explain rules/unpaid-orders.json --events events.ndjson --key u1
  weir explain rules/ --events events.csv --line 42 --format json`;

export function define(command: Command): void {
  command
    .description("Tell how far a rule got on some events, and why it did or did not match.")
    .argument("<rules...>", RULES_ARGUMENT);
  addRuleChoiceFlag(command)
    .option(
      "--key <value>",
      "only this key, with its story; repeat it for each field of keyBy",
      (value, earlier: string[] = []) => [...earlier, value],
    )
    .option(
      "--line <line>",
      "tell the story of the event on this line, such as 42 or events.csv:42",
      lineInFile,
    )
    .option("--attempt <number>", "tell the story of this attempt, as the report numbers them", wholeNumber)
    .option("--examples <count>", "near misses to show for each ending", wholeNumber, 3)
    .option("--story-length <count>", "entries to show of a story", wholeNumber, 200)
    .addOption(new Option("--format <format>", "how to report").choices(["text", "json"]).default("text"));
  addRuleFlags(addTimeFlags(addInputFlags(command)))
    .addHelpText("after", EXAMPLES)
    .action(async (patterns: string[], flags: ExplainFlags) => {
      await (await import("../authoring/explain.ts")).explain(patterns, flags);
    });
}

/** Takes a place as the report cites it. */
function lineInFile(text: string): ExplainFlags["line"] {
  const colon = text.lastIndexOf(":");
  return { file: colon < 0 ? undefined : text.slice(0, colon), line: wholeNumber(text.slice(colon + 1)) };
}
