/** A valid rule in words. The diagram labels its parts with the same ones. */
import { counted, grouped } from "@weir/authoring";
import {
  type AnyOrderMember,
  type Contiguity,
  type Duration,
  type GroupStep,
  parseDuration,
  type RuleDocument,
  type SingleStep,
  type Step,
} from "@weir/rule-schema";
import { capitalized } from "../ui/wording.ts";
import { conditionWords } from "./condition-words.ts";

const UNITS = { day: 864e5, hour: 36e5, minute: 6e4, second: 1e3, millisecond: 1 };

export const JOIN_WORDS: Record<Contiguity, string> = {
  followedBy: "then",
  next: "then, as the very next event,",
  followedByAny: "then, in every combination,",
  notNext: "then, as the very next event, no",
  notFollowedBy: "then no",
};

export const isNegated = ({ contiguity }: Step): boolean =>
  contiguity === "notNext" || contiguity === "notFollowedBy";

export function durationWords(duration: Duration): string {
  let rest = parseDuration(duration) ?? 0;
  const parts = Object.entries(UNITS).flatMap(([unit, size]) => {
    const count = size === 1 ? rest : Math.floor(rest / size);
    rest -= count * size;
    return count > 0 ? counted(count, unit) : [];
  });
  return parts.join(" ");
}

/** Such as "3 or more times in a row". Empty for a step that happens once. */
export function repeatWords(step: SingleStep | GroupStep): string {
  if (step.times === undefined) return "";
  const { min, max } = typeof step.times === "number" ? { min: step.times, max: step.times } : step.times;
  const range =
    max === undefined ? `${grouped(min)} or more times` : `${grouped(min)} to ${counted(max, "time")}`;
  const manner = { relaxed: "", consecutive: " in a row", allowCombinations: " in any combination" };
  const gap = step.gap === undefined ? "" : `, less than ${durationWords(step.gap)} apart`;
  const until = step.until === undefined ? "" : `, until ${conditionWords(step.until)}`;
  return (min === max ? counted(min, "time") : range) + manner[step.repeat ?? "relaxed"] + gap + until;
}

export function eventWords({ subtype, where }: AnyOrderMember): string {
  const condition = conditionWords(where);
  if (subtype === undefined) return condition || "any event";
  return `of type “${subtype}”${condition && `, where ${condition}`}`;
}

const named = (step: AnyOrderMember): string => `${step.name} (${eventWords(step)})`;

function stepWords(step: Step, at: number): string {
  const join = at > 0 && JOIN_WORDS[step.contiguity ?? "followedBy"];
  const parts =
    "anyOrder" in step
      ? [new Intl.ListFormat("en").format(step.anyOrder.map(named)), "in any order"]
      : [
          step.optional && "perhaps",
          "group" in step ? `[${step.group.map(stepWords).join(", ")}]` : named(step),
          repeatWords(step),
          step.within !== undefined && `${isNegated(step) ? "for" : "within"} ${durationWords(step.within)}`,
        ];
  return [join, ...parts].filter(Boolean).join(" ");
}

export const keyWords = ({ keyBy = [] }: RuleDocument): string => [keyBy].flat().join(" and ");

export function describeRule(rule: RuleDocument): string {
  const { from, filter, within, having, suppress } = rule;
  const input = from === undefined ? "events" : `the matches of ${from}`;
  const clauses = [
    rule.keyBy !== undefined && `for each ${keyWords(rule)}`,
    (filter ?? from) !== undefined &&
      `among ${input}${filter === undefined ? "" : ` where ${conditionWords(filter)}`}`,
    `finds ${rule.pattern.map(stepWords).join(", ")}`,
    within !== undefined && `${rule.pattern.length > 1 ? "all " : ""}within ${durationWords(within)}`,
    having !== undefined && `provided that ${conditionWords(having)}`,
    suppress !== undefined && `and reports it at most once in ${durationWords(suppress)}`,
  ];
  const sentence = capitalized(clauses.filter(Boolean).join(", "));
  return `${sentence}.${rule.timeouts ? " It also reports what runs out of time." : ""}`;
}
