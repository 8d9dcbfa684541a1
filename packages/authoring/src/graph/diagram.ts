import { checkRule, printExpression, sharedReads } from "@weir/conditions";
import { describeAutomaton, type EngineOptions } from "@weir/engine";
import {
  type AnyDocument,
  formatDuration,
  isConditionDocument,
  isListDocument,
  type Key,
  parseDuration,
  type RuleDocument,
  readKey,
  readWindows,
} from "@weir/rule-schema";
import { counted } from "../report/wording.ts";

/** What is drawn, apart from any notation. Ids are made here, so that users' text appears in labels only. */
export interface Diagram {
  rules: DrawnRule[];
  /** From a rule, list or condition to what reads it. */
  links: { source: DrawnRule; reader: DrawnRule; label: "from" | "list" | "condition" }[];
}

export interface DrawnRule {
  id: string;
  label: string;
  /** Empty for a list, a condition, and a rule that is drawn as one box. */
  states: { id: string; kind: "start" | "waiting" | "match" | "window"; label: string }[];
  transitions: { from: string; to: string; label: string }[];
}

export interface DiagramOptions extends Pick<EngineOptions, "functions" | "limits"> {
  /** Draws each rule as one box, to show the links between many rules. */
  linksOnly?: boolean;
}

const LONGEST_LABEL = 160;

/** `shared` holds the lists and conditions that the rules read. */
export function toDiagram(
  documents: readonly RuleDocument[],
  shared: readonly AnyDocument[],
  options: DiagramOptions,
): Diagram {
  const drawn = new Map<string, DrawnRule>();
  const box = (name: string, label = name): DrawnRule => {
    const rule = { id: `r${drawn.size}`, label: cut(label), states: [], transitions: [] };
    drawn.set(name, rule);
    return rule;
  };

  for (const document of documents) {
    const rule = box(document.id, titleOf(document));
    if (options.linksOnly) continue;
    const { states, transitions } = describeAutomaton(document, options);
    const stateId = (id: number) => `${rule.id}s${id}`;
    rule.states = states.map(({ id, kind, step }) => ({
      id: stateId(id),
      kind,
      label: cut(step ?? kind),
    }));
    rule.states.push(
      ...windowLabels(document, options).map((label, at) => ({
        id: `${rule.id}w${at}`,
        kind: "window" as const,
        label: cut(label),
      })),
    );
    rule.transitions = transitions.map(({ from, to, label }) => ({
      from: stateId(from),
      to: stateId(to),
      label: cut(label),
    }));
  }
  for (const document of shared) box(document.id, sharedTitleOf(document, options));

  const boxOf = (name: string) => drawn.get(name) ?? box(name);
  const links = [...documents, ...shared].flatMap((document) => {
    const sources = new Map<string, Diagram["links"][number]["label"]>();
    if ("from" in document && document.from !== undefined) sources.set(document.from, "from");
    if (!isListDocument(document))
      for (const { id, kind } of sharedReads(document, options)) sources.set(id, kind);
    return [...sources].map(([id, label]) => ({ source: boxOf(id), reader: boxOf(document.id), label }));
  });
  return { rules: [...drawn.values()], links };
}

function titleOf(rule: RuleDocument): string {
  const { id, keyBy, within, enabled, report } = rule;
  return withFacts(id, [
    keyBy !== undefined && keyedBy(readKey(rule)),
    within !== undefined && `within ${formatDuration(parseDuration(within) ?? 0)}`,
    enabled === false && "disabled",
    report === false && "not reported",
  ]);
}

function sharedTitleOf(document: AnyDocument, options: DiagramOptions): string {
  const condition =
    isConditionDocument(document) && checkRule(document, options).expressions.get("/condition");
  return withFacts(document.id, [
    isListDocument(document) && counted(document.list.length, "item"),
    condition ? printExpression(condition) : false,
  ]);
}

function windowLabels(rule: RuleDocument, options: DiagramOptions): string[] {
  return readWindows(rule).map(({ name, within, last, where, key, written, excludeCurrent }) => {
    const condition =
      where === undefined
        ? undefined
        : checkRule({ id: name, condition: written.where }, options).expressions.get("/condition");
    return withFacts(`window ${name}`, [
      last < Infinity && `last ${last}`,
      within < Infinity && `within ${formatDuration(within)}`,
      written.keyBy !== undefined && keyedBy(key),
      condition !== undefined && `where ${printExpression(condition)}`,
      excludeCurrent && "without the current event",
    ]);
  });
}

function keyedBy({ parts }: Key): string {
  return parts.length === 0 ? "over all keys" : `by ${parts.map(({ text }) => text).join(", ")}`;
}

function withFacts(name: string, facts: readonly (string | false)[]): string {
  const given = facts.filter(Boolean);
  return given.length > 0 ? `${name} (${given.join(", ")})` : name;
}

function cut(label: string): string {
  const characters = [...label];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : label;
}
