import { terminalSafe } from "@weir/events";
import { indented } from "../report/table.ts";
import type { Diagram, DrawnRule } from "./diagram.ts";

const BRACKETS = {
  start: ["((", "))"],
  waiting: ["([", "])"],
  match: ["(((", ")))"],
  window: ["[(", ")]"],
} as const;

export function toMermaid({ rules, links }: Diagram): string {
  const arrows = links.map(({ source, reader, label }) => `${source.id} -.->|"${label}"| ${reader.id}`);
  return `${["flowchart LR", ...indented([...rules.flatMap(ruleLines), ...arrows])].join("\n")}\n`;
}

function ruleLines({ id, label, states, transitions }: DrawnRule): string[] {
  if (states.length === 0) return [`${id}[${quoted(label)}]`];
  const body = [
    "direction LR",
    ...states.map((state) => state.id + BRACKETS[state.kind].join(quoted(state.label))),
    ...transitions.map((edge) => `${edge.from} -->${edge.label && `|${quoted(edge.label)}|`} ${edge.to}`),
  ];
  return [`subgraph ${id}[${quoted(label)}]`, ...indented(body), "end"];
}

/**
 * A label is read as HTML and Markdown, and may hold directives, icons and formulas. So every character that
 * can mean something becomes an entity: all punctuation but a plain few, and what would open a list or a rule.
 */
const MEANINGFUL = /[^\p{L}\p{M}\p{N} .,:=()+\-/?'_…×]|:(?! )|(?<![\p{L}\p{N}])_|^[-+=\d ]/gu;

function quoted(text: string): string {
  return `"${terminalSafe(text).replace(MEANINGFUL, (character) => `#${character.codePointAt(0)};`)}"`;
}
