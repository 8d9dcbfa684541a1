import type { RuleDocument } from "@weir/rule-schema";
import { chooseRules } from "../choose-rules.ts";
import { type DiagramOptions, toDiagram } from "./diagram.ts";
import { toDot } from "./dot.ts";
import { toMermaid } from "./mermaid.ts";

export interface GraphOptions extends DiagramOptions {
  /** The default is `mermaid`. */
  format?: "mermaid" | "dot";
  /** The ids of the rules to draw. The default is all. */
  rule?: string | readonly string[];
}

/** Draws each rule's automaton, and the `from` links between rules. Throws `InvalidRulesError` for an invalid rule. */
export function graphRules(rules: readonly unknown[], options: GraphOptions = {}): string {
  const { format = "mermaid" } = options;
  if (format !== "mermaid" && format !== "dot")
    throw new RangeError(`format must be "mermaid" or "dot", not ${JSON.stringify(format)}.`);
  const diagram = toDiagram(chooseRules(rules as RuleDocument[], options.rule), options);
  return format === "dot" ? toDot(diagram) : toMermaid(diagram);
}
