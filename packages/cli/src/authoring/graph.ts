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
  const documents = loaded.rules.map(({ document }) => document);
  const rule = chosenRules(loaded, flags.rule).map(({ document }) => document.id);
  const { format, linksOnly } = flags;
  print(
    graphRules(documents, {
      format,
      linksOnly,
      rule,
      functions: loaded.functions,
      limits: limitsFrom(flags),
    }),
  );
}
