import { terminalSafe } from "@weir/events";
import { indented } from "../report/table.ts";
import type { Diagram, DrawnRule } from "./diagram.ts";

const SHAPES = { start: "circle", waiting: "ellipse", match: "doublecircle", window: "cylinder" } as const;

export function toDot({ rules, links }: Diagram): string {
  const stateOf = (rule: DrawnRule, kind: string) =>
    rule.states.find((state) => state.kind === kind)?.id ?? rule.id;
  const arrows = links.map(
    ({ source, reader, label }) =>
      `${stateOf(source, "match")} -> ${stateOf(reader, "start")} [label="${label}", style=dashed];`,
  );
  const body = ["rankdir=LR;", ...rules.flatMap(ruleLines), ...arrows];
  return `${["digraph rules {", ...indented(body), "}"].join("\n")}\n`;
}

function ruleLines({ id, label, states, transitions }: DrawnRule): string[] {
  if (states.length === 0) return [`${id} [label=${quoted(label)}, shape=box];`];
  const body = [
    `label=${quoted(label)};`,
    ...states.map((state) => `${state.id} [label=${quoted(state.label)}, shape=${SHAPES[state.kind]}];`),
    ...transitions.map((edge) => `${edge.from} -> ${edge.to} [label=${quoted(edge.label)}];`),
  ];
  return [`subgraph cluster_${id} {`, ...indented(body), "}"];
}

/** Graphviz expands backslash sequences and HTML entities even in a quoted label. */
function quoted(text: string): string {
  return `"${terminalSafe(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}
