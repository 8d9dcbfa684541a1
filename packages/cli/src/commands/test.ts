import { type Command, Option } from "commander";
import type { TestFlags } from "../authoring/test.ts";
import { addRuleChoiceFlag, addRuleFlags, RULES_ARGUMENT } from "../flags/rules.ts";

const EXAMPLES = `
Examples:
  weir test rules/
  weir test rules/ --junit reports/weir.xml
  weir test rules/ --rule unpaid-orders --watch

Exits with 1 if a rule is invalid or a test fails.`;

export function define(command: Command): void {
  const format = new Option("--format <format>", "how to report").choices(["text", "json", "junit"]);
  command
    .description("Run the tests that rules hold.")
    .argument("<rules...>", RULES_ARGUMENT)
    .addOption(format.default("text"))
    .option("--junit <file>", "also write the results there as JUnit XML")
    .option("--strict", "also fail on a rule without tests, and on a step that no test reaches")
    .option("--event-schema <file>", "the events' JSON Schema, to check the rules against first")
    .option("--watch", "run again whenever a rule file, the functions module or the event schema changes");
  addRuleFlags(addRuleChoiceFlag(command))
    .addHelpText("after", EXAMPLES)
    .action(async (patterns: string[], flags: TestFlags) => {
      if (flags.watch) await (await import("../authoring/watch.ts")).rerunOnChange(patterns, flags);
      else await (await import("../authoring/test.ts")).test(patterns, flags);
    });
}
