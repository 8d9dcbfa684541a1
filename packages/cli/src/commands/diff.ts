import { type Command, Option } from "commander";
import type { DiffFlags } from "../authoring/diff.ts";
import { addInputFlags } from "../flags/input.ts";
import { addRuleFlags } from "../flags/rules.ts";
import { addTimeFlags, wholeNumber } from "../flags/time.ts";

const EXAMPLES = `
Examples:
  weir diff deployed/ rules/ --events last-week.ndjson
  git show main:rules/fraud.json | weir diff - rules/fraud.json --events last-week.ndjson

Without events, it tells only which rules changed and which would lose their partial matches.`;

export function define(command: Command): void {
  command
    .description("Show which matches a change of rules gains and loses on past events.")
    .argument("<old>", "the rules before: a file, folder or glob; - is standard input")
    .argument("<new>", "the rules after")
    .option("--examples <count>", "gained, lost and changed matches to show for each rule", wholeNumber, 10)
    .option(
      "--exit-code",
      "exit with 1 if a match is gained, lost or changed, or a rule loses its partial matches or a window",
    )
    .addOption(new Option("--format <format>", "how to report").choices(["text", "json"]).default("text"))
    .option("-e, --events <files...>", "past events, merged by time; - is standard input");

  addRuleFlags(addTimeFlags(addInputFlags(command, { events: false })))
    .addHelpText("after", EXAMPLES)
    .action(async (before: string, after: string, flags: DiffFlags) => {
      await (await import("../authoring/diff.ts")).diff(before, after, flags);
    });
}
