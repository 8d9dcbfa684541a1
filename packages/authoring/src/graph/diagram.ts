import { describeAutomaton, type EngineOptions } from "@weir/engine";
import { formatDuration, parseDuration, type RuleDocument } from "@weir/rule-schema";

/** What is drawn, apart from any notation. Ids are made here, so that users' text appears in labels only. */
export interface Diagram {
  rules: DrawnRule[];
  /** From the rule whose matches are read to the rule that reads them. */
  links: { source: DrawnRule; reader: DrawnRule }[];
}

export interface DrawnRule {
  id: string;
  label: string;
  /** Empty for a rule that is drawn as one box. */
  states: { id: string; kind: "start" | "waiting" | "match"; label: string }[];
  transitions: { from: string; to: string; label: string }[];
}

export interface DiagramOptions extends Pick<EngineOptions, "functions" | "limits"> {
  /** Draws each rule as one box, to show the `from` links of many rules. */
  linksOnly?: boolean;
}

const LONGEST_LABEL = 160;

export function toDiagram(documents: readonly RuleDocument[], options: DiagramOptions): Diagram {
  const drawn = new Map<string, DrawnRule>();
  const box = (name: string, label = name): DrawnRule => {
    const rule = { id: `r${drawn.size}`, label: cut(label), states: [], transitions: [] };
    drawn.set(name, rule);
    return rule;
  };

  const rules = documents.map((document) => {
    const rule = box(document.id, titleOf(document));
    if (options.linksOnly) return rule;
    const { states, transitions } = describeAutomaton(document, options);
    const stateId = (id: number) => `${rule.id}s${id}`;
    rule.states = states.map(({ id, kind, step }) => ({
      id: stateId(id),
      kind,
      label: cut(step ?? kind),
    }));
    rule.transitions = transitions.map(({ from, to, label }) => ({
      from: stateId(from),
      to: stateId(to),
      label: cut(label),
    }));
    return rule;
  });
  const links = rules.flatMap((reader, index) => {
    const from = documents[index]?.from;
    return from === undefined ? [] : { source: drawn.get(from) ?? box(from), reader };
  });
  return { rules: [...drawn.values()], links };
}

function titleOf({ id, keyBy, within, enabled }: RuleDocument): string {
  const facts = [
    keyBy !== undefined && `by ${[keyBy].flat().join(", ")}`,
    within !== undefined && `within ${formatDuration(parseDuration(within) ?? 0)}`,
    enabled === false && "disabled",
  ].filter(Boolean);
  return facts.length > 0 ? `${id} (${facts.join(", ")})` : id;
}

function cut(label: string): string {
  const characters = [...label];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : label;
}
