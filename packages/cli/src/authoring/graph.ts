import { graphRules } from "@weir/authoring";
import { limitsFrom } from "../flags/limits.ts";
import type { RuleFlags } from "../flags/rules.ts";
import { chosenRules, requireRules } from "./load-rules.ts";
import { print } from "./output.ts";

export interface GraphFlags extends RuleFlags {
  format: "mermaid" | "dot";
  rule?: string[];
  linksOnly?: boolean;
}

export async function graph(patterns: string[], flags: GraphFlags): Promise<void> {
  const loaded = await requireRules(patterns, flags, { partialSet: true });
  const documents = chosenRules(loaded, flags.rule).map(({ document }) => document);
  const { format, linksOnly } = flags;
  print(graphRules(documents, { format, linksOnly, functions: loaded.functions, limits: limitsFrom(flags) }));
}
