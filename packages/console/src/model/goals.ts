/** The kinds of rule that people start from, and the rule that a few answers make of each. */

import { parsePlainPath } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";
import { valueText } from "../ui/wording.ts";
import { asExpression, blankTest } from "./condition-tree.ts";
import { type Formula, printFormula } from "./formula.ts";
import { apply, number } from "./formula-forms.ts";
import { isSame, patched } from "./paths.ts";

export const GOALS = {
  event: { title: "One event", example: "A transfer of more than 10,000" },
  total: { title: "A count, total or rate over a time", example: "Five transfers in an hour" },
  sequence: { title: "One thing after another", example: "A password change, then a withdrawal" },
  absence: { title: "Something that did not happen", example: "An order with no payment in ten minutes" },
};
export type Goal = keyof typeof GOALS;

export const MEASURES = {
  count: "How many they are",
  sum: "The total of a field",
  avg: "The average of a field",
  countDistinct: "How many different values a field has",
  rate: "The share of them that meet a condition",
};

const UNANSWERED = { type: "and", expressions: [blankTest()] };

export const FIRST_ANSWERS = { first: UNANSWERED, second: UNANSWERED, within: "1h", threshold: 5, fewest: 5 };

export type Answers = Record<string, unknown>;

/** A condition that was left empty takes every event. One that is complete is written as the shorter expression. */
function conditionOf(answer: unknown): unknown {
  if (answer === undefined || isSame(answer, UNANSWERED)) return undefined;
  return isObject(answer) ? (asExpression(answer) ?? answer) : answer;
}

/** A window alerts at the event that reaches the threshold. The silence keeps each later event from alerting again. */
function totalParts({ first, second, within, threshold, fewest, measure = "count", field }: Answers): object {
  const total = (name: string, source: string, of?: Formula): Formula => ({
    kind: "total",
    name,
    over: { kind: "events", source },
    of,
  });
  const atLeast = (value: Formula, least: unknown) =>
    printFormula(apply(">=", value, number(valueText(least))));
  const count = total("count", "recent");
  const parts = (windows: object, where: string, name: string, value: Formula) => ({
    filter: conditionOf(first),
    windows: { recent: { within: within ?? "" }, ...windows },
    pattern: [{ name: "event", where }],
    select: { [name]: printFormula(value) },
    suppress: within,
  });

  if (measure === "rate") {
    const percent = apply("/", apply("*", number("100"), total("count", "matching")), count);
    const where = `${atLeast(count, fewest)} and ${atLeast(percent, threshold)}`;
    return parts(
      { matching: patched({}, { within, where: conditionOf(second) }) },
      where,
      "percent",
      percent,
    );
  }
  const path = field ? parsePlainPath(valueText(field)) : [];
  const value = measure === "count" ? count : total(valueText(measure), "recent", { kind: "item", path });
  const name = measure === "sum" ? "total" : measure === "avg" ? "average" : "count";
  return parts({}, atLeast(value, threshold), name, value);
}

function partsOf(goal: Goal, answers: Answers): object {
  const { first, second, within } = answers;
  const step = (name: string, where: unknown, more?: object) =>
    patched({ name, ...more }, { where: conditionOf(where) });
  if (goal === "event") return { pattern: [step("event", first)] };
  if (goal === "total") return totalParts(answers);
  if (goal === "sequence")
    return {
      within,
      afterMatch: "skipPastLastEvent",
      pattern: [step("first", first), step("second", second)],
    };
  return {
    pattern: [step("start", first), step("expected", second, { contiguity: "notFollowedBy", within })],
  };
}

export function ruleFor(goal: Goal, answers: Answers): { id: string } {
  const id = valueText(answers.id) || "new-rule";
  return { id, ...patched({ keyBy: answers.keyBy }, partsOf(goal, answers)) };
}
