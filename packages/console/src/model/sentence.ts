/** A rule in words. The diagram labels its parts with the same ones. */
import { counted, grouped } from "@weir/authoring";
import {
  type Contiguity,
  type Key,
  type PatternNode,
  parseDuration,
  type RuleDocument,
  readKey,
  readPatternTree,
  readSuppression,
  readWindows,
  type StepNode,
  type WindowNode,
} from "@weir/rule-schema";
import { capitalized, listed, valueText } from "../ui/wording.ts";
import { conditionWords } from "./condition-words.ts";
import { valueAt } from "./paths.ts";

const UNITS = { day: 864e5, hour: 36e5, minute: 6e4, second: 1e3, millisecond: 1 };

export const JOIN_WORDS: Record<Contiguity, string> = {
  followedBy: "then",
  next: "then, as the very next event,",
  followedByAny: "then, in every combination,",
  notNext: "then, as the very next event, no",
  notFollowedBy: "then no",
};

/** Such as "1 hour 30 minutes". What is no length of time is given as it is written. */
export function durationWords(duration: unknown): string {
  let rest = parseDuration(duration) ?? 0;
  const parts = Object.entries(UNITS).flatMap(([unit, size]) => {
    const count = size === 1 ? rest : Math.floor(rest / size);
    rest -= count * size;
    return count > 0 ? counted(count, unit) : [];
  });
  return parts.join(" ") || valueText(duration);
}

/** Such as "3 or more times in a row". Empty for a step that happens once. */
export function repeatWords({ loops, min, max, repeat, gap, written }: PatternNode): string {
  if (!loops) return "";
  const range =
    max === Infinity ? `${grouped(min)} or more times` : `${grouped(min)} to ${counted(max, "time")}`;
  const manner = { relaxed: "", consecutive: " in a row", allowCombinations: " in any combination" };
  const apart = gap === Infinity ? "" : `, less than ${durationWords(gap)} apart`;
  const until = written.until === undefined ? "" : `, until ${conditionWords(written.until)}`;
  return (min === max ? counted(min, "time") : range) + manner[repeat] + apart + until;
}

/** Such as "within 5 minutes". Empty for a step with no time of its own. */
export const limitWords = ({ within, negated }: PatternNode): string =>
  within === Infinity ? "" : `${negated ? "for" : "within"} ${durationWords(within)}`;

export function eventWords({ subtype, written }: StepNode): string {
  const condition = conditionWords(written.where);
  if (subtype === undefined) return condition || "any event";
  return `of type “${subtype}”${condition && `, where ${condition}`}`;
}

function contentWords(node: PatternNode): string {
  if (node.kind === "step") return `${node.name} (${eventWords(node)})`;
  if (node.kind === "group") return `[${sequenceWords(node.members)}]`;
  const members = node.members.map(stepWords);
  return node.kind === "anyOf" ? `either ${members.join(" or ")}` : `${listed(members)} in any order`;
}

export const stepWords = (node: PatternNode): string =>
  [node.optional && "perhaps", contentWords(node), repeatWords(node), limitWords(node)]
    .filter(Boolean)
    .join(" ");

const sequenceWords = (nodes: readonly PatternNode[]): string =>
  nodes.map((node, at) => (at > 0 ? `${JOIN_WORDS[node.contiguity]} ` : "") + stepWords(node)).join(", ");

/** Empty where all events have one key. */
export const keyWords = ({ parts }: Key): string => parts.map(({ text }) => text).join(" and ");

/** Such as "the events of the last 1 hour, for each ip". */
export function windowWords({ within, last, key, excludeCurrent, written }: WindowNode): string {
  const events =
    last === Infinity ? "the events" : last === 1 ? "the latest event" : `the latest ${grouped(last)} events`;
  return [
    events,
    within !== Infinity && ` of the last ${durationWords(within).replace(/^1 (\w+)$/, "$1")}`,
    written.where !== undefined && ` where ${conditionWords(written.where)}`,
    written.keyBy !== undefined && (key.parts.length > 0 ? `, for each ${keyWords(key)}` : ", over all keys"),
    excludeCurrent && ", without the one being tested",
  ]
    .filter(Boolean)
    .join("");
}

/** Such as "for 1 hour or until celsius is below 80". Empty for a rule that is never silent. */
export function silenceWords(rule: RuleDocument): string {
  const { for: length = Infinity, until } = readSuppression(rule) ?? {};
  return [
    length !== Infinity && `for ${durationWords(length)}`,
    until && `until ${conditionWords(valueAt(rule, ["suppress", "until"]))}`,
  ]
    .filter(Boolean)
    .join(" or ");
}

export function describeRule(rule: RuleDocument): string {
  const { from, filter, within, having } = rule;
  const { elements } = readPatternTree(rule);
  const silence = readSuppression(rule);
  const input = from === undefined ? "events" : `the matches of ${from}`;
  const clauses = [
    rule.keyBy !== undefined && `for each ${keyWords(readKey(rule))}`,
    (filter ?? from) !== undefined &&
      `among ${input}${filter === undefined ? "" : ` where ${conditionWords(filter)}`}`,
    `finds ${sequenceWords(elements)}`,
    within !== undefined && `${elements.length > 1 ? "all " : ""}within ${durationWords(within)}`,
    having !== undefined && `provided that ${conditionWords(having)}`,
    silence &&
      (silence.until
        ? `and then stays silent ${silenceWords(rule)}`
        : `and reports it at most once in ${durationWords(silence.for)}`),
  ];
  return [
    `${capitalized(clauses.filter(Boolean).join(", "))}.`,
    ...readWindows(rule).map((window) => `The window “${window.name}” holds ${windowWords(window)}.`),
    rule.timeouts && "It also reports what runs out of time.",
    rule.report === false && "Only other rules see its matches.",
  ]
    .filter(Boolean)
    .join(" ");
}
