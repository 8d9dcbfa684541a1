import type { Command } from "commander";
import type { InferFlags } from "../authoring/infer-schema.ts";
import { UsageError } from "../failure.ts";
import { addInputFlags } from "../flags/input.ts";
import { wholeNumber } from "../flags/time.ts";

const EXAMPLES = `
Examples:
  weir schema > rule.schema.json
  weir schema --infer events.ndjson > events.schema.json`;

export function define(command: Command): void {
  command
    .description("Print the JSON Schema of rule files, or infer one for your events.")
    .option("--infer <events...>", "event files to infer a schema from; - is standard input")
    .option("--sample <count>", "with --infer, read only this many events (default: all)", wholeNumber)
    .option("--no-enums", "with --infer, list no field's values");
  addInputFlags(command, { events: false })
    .addHelpText("after", EXAMPLES)
    .action(async (flags: InferFlags) => {
      if (flags.infer) return (await import("../authoring/infer-schema.ts")).inferSchema(flags);
      const stray = command.options.find(
        (option) => command.getOptionValueSource(option.attributeName()) === "cli",
      );
      if (stray) throw new UsageError(`${stray.long} needs --infer.`);
      (await import("../authoring/rule-schema.ts")).printRuleSchema();
    });
}
