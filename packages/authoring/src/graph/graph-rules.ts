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
  const diagram = toDiagram(chooseRules(rules as RuleDocument[], options.rule), options);
  return options.format === "dot" ? toDot(diagram) : toMermaid(diagram);
}
