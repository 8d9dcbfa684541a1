import type { AnyDocument, RuleDocument } from "@weir/rule-schema";
import { chooseRules } from "../choose-rules.ts";
import { sharedReadBy } from "../shared-documents.ts";
import { type DiagramOptions, toDiagram } from "./diagram.ts";
import { toDot } from "./dot.ts";
import { toMermaid } from "./mermaid.ts";

export interface GraphOptions extends DiagramOptions {
  /** The default is `mermaid`. */
  format?: "mermaid" | "dot";
  /** The ids of the rules to draw. The default is all. */
  rule?: string | readonly string[];
}

/** Draws each rule's automaton and windows, and what it reads. Throws `InvalidRulesError` for an invalid rule. */
export function graphRules(rules: readonly unknown[], options: GraphOptions = {}): string {
  const { format = "mermaid" } = options;
  if (format !== "mermaid" && format !== "dot")
    throw new RangeError(`format must be "mermaid" or "dot", not ${JSON.stringify(format)}.`);
  const chosen = chooseRules(rules as RuleDocument[], options.rule);
  const diagram = toDiagram(chosen, sharedReadBy(chosen, rules, options.functions) as AnyDocument[], options);
  return format === "dot" ? toDot(diagram) : toMermaid(diagram);
}
