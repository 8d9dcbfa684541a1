import { type Command, Option } from "commander";
import type { ValidateFlags } from "../authoring/validate.ts";
import { addRuleFlags, RULES_ARGUMENT } from "../flags/rules.ts";

const EXAMPLES = `
Examples:
  weir validate rules/
  weir validate rules/ --watch
  weir validate "rules/**/*.json" --strict --event-schema events.schema.json
  weir validate rules/ --format sarif > weir.sarif

Exits with 1 if there is an error, or with --strict a warning.`;

export function define(command: Command): void {
  const format = new Option("--format <format>", "how to report").choices([
    "text",
    "json",
    "github",
    "sarif",
  ]);
  command
    .description("Check rules, and show each fault at its place.")
    .argument("<rules...>", RULES_ARGUMENT)
    .addOption(format.default("text"))
    .option("--strict", "fail on warnings too")
    .option(
      "--event-schema <file>",
      "the events' JSON Schema, to check the fields, types and values that rules use",
    )
    .option("--watch", "check again whenever a rule file, the functions module or the event schema changes");
  addRuleFlags(command)
    .addHelpText("after", EXAMPLES)
    .action(async (patterns: string[], flags: ValidateFlags) => {
      if (flags.watch) return (await import("../authoring/watch.ts")).rerunOnChange(patterns, flags);
      const { validate } = await import("../authoring/validate.ts");
      await validate(patterns, flags, command.parent?.version());
    });
}
