import { type Command, Option } from "commander";
import type { GraphFlags } from "../authoring/graph.ts";
import { addRuleChoiceFlag, addRuleFlags, RULES_ARGUMENT } from "../flags/rules.ts";

const EXAMPLES = `
Examples:
  weir graph rules/unpaid-orders.json
  weir graph rules/ --links-only
  weir graph rules/ --format dot | dot -Tsvg > rules.svg`;

export function define(command: Command): void {
  command
    .description("Draw each rule's automaton and windows, and the rules, lists and conditions that it reads.")
    .argument("<rules...>", RULES_ARGUMENT)
    .addOption(new Option("--format <format>", "the notation").choices(["mermaid", "dot"]).default("mermaid"))
    .option("--links-only", "draw each rule as one box");
  addRuleFlags(addRuleChoiceFlag(command))
    .addHelpText("after", EXAMPLES)
    .action(async (patterns: string[], flags: GraphFlags) => {
      await (await import("../authoring/graph.ts")).graph(patterns, flags);
    });
}
