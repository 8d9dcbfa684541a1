import { type Command, Option } from "commander";
import { addInputFlags } from "../flags/input.ts";
import { addRuleFlags } from "../flags/rules.ts";
import { addIdleTimeoutFlag, addTimeFlags } from "../flags/time.ts";
import type { RunFlags } from "../run/flags.ts";

const EXAMPLES = `
Examples:
  weir run rules/ --events orders.csv --time-field "Created at" --sort
  weir run rules/ --events today.ndjson.gz --lateness 30s --state weir.state
  tail -f app.log | weir run rules/ --watch --idle-timeout 2s

Exits with 1 if a rule is invalid or any result is an error.`;

export function define(command: Command): void {
  command
    .description("Run rules over events from files or standard input.")
    .argument("<rules...>", "rule files, folders or globs")
    .addHelpText("after", EXAMPLES);

  addInputFlags(command.optionsGroup("Events:"));
  command.option("--event-schema <file>", "a JSON Schema; an event that does not fit it becomes an error");
  addIdleTimeoutFlag(addTimeFlags(command.optionsGroup("Time:")), "off");
  addRuleFlags(command.optionsGroup("Rules:"))
    .option("--watch", "reload the rule files when they change")
    .option("--drain", "with --watch, let the old version of a rule finish its partial matches");

  const format = new Option(
    "-f, --format <format>",
    "default: text on a terminal, else one JSON result a line",
  );
  const finish = new Option(
    "--finish",
    "with --state, end the series: decide what is open and remove the file",
  );
  command
    .optionsGroup("Results:")
    .addOption(format.choices(["text", "json", "ndjson", "csv"]))
    .option("-q, --quiet", "leave the counts out of the summary; warnings stay")
    .option("--keep-open", "hold back the absences and timeouts that the end of the data cannot decide")
    .option("--state <file>", "carry partial matches from run to run in this file; implies --keep-open")
    .addOption(finish.conflicts("keepOpen"))
    .action(async (patterns: string[], flags: RunFlags) =>
      (await import("../run/run.ts")).run(patterns, flags),
    );
}
