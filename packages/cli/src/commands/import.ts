import type { Command } from "commander";
import type { ImportFlags } from "../authoring/import.ts";

const EXAMPLES = `
Reads both JSON dialects of dynamic Flink CEP, and json-rules-engine. The format is found from the content.

Examples:
  weir import flink-rule.json --key-by userId > rules/fraud.json
  weir import json-rules-engine-rules.json > rules/pricing.json

Exits with 1 if any part cannot be converted.`;

export function define(command: Command): void {
  command
    .description("Convert rules of other engines, and print them as Weir rules.")
    .argument("<file>", "one rule or a list of them; - for standard input")
    .option("--id <id>", "the id of rules that have no name (default: the file's name)")
    .option(
      "--key-by <field>",
      "the key that the Flink job used; repeat it for several",
      (field, fields: string[] = []) => [...fields, field],
    )
    .option("--partial", "print the rules that were converted even if others were not")
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: ImportFlags) => {
      const { convert } = await import("../authoring/import.ts");
      await convert(file, flags);
    });
}
