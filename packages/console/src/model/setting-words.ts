/** A property's value as the form shows it. The value may be faulty. */
import { grouped } from "@weir/authoring";
import { isObject, type PatternNode, readKey } from "@weir/rule-schema";
import { quoted, valueText } from "../ui/wording.ts";
import { conditionWords } from "./condition-words.ts";
import { ABSENCE_LABEL, CHOICES, labelIn, STEP_LABELS } from "./labels.ts";
import { durationWords, keyWords } from "./sentence.ts";

const countWords = (count: unknown): string =>
  typeof count === "number" ? grouped(count) : valueText(count);

function timesWords(times: unknown): string {
  if (!isObject(times)) return times === undefined ? "once" : `exactly ${countWords(times)}`;
  const { min = 1, max } = times;
  return max === undefined
    ? `at least ${countWords(min)}`
    : `between ${countWords(min)} and ${countWords(max)}`;
}

function choiceWords(choices: Record<string, string>, value: unknown): string {
  const chosen = (isObject(value) ? value.strategy : value) ?? Object.keys(choices)[0];
  const label = labelIn(choices, chosen) ?? valueText(chosen);
  if (!isObject(value)) return label;
  return `${label}: ${valueText(value.step)}${value.onMiss === "error" ? ", with an error if it took none" : ""}`;
}

/** Empty where the property is absent and the form shows nothing in its place. */
export function settingWords(property: string, value: unknown): string {
  if (property === "times") return timesWords(value);
  if (property === "afterMatch" || property === "contiguity" || property === "repeat")
    return quoted(choiceWords(CHOICES[property], value));
  if (value === undefined) return "";
  if (["within", "gap", "suppress"].includes(property)) return durationWords(value);
  if (["where", "until", "filter", "having", "condition"].includes(property))
    return `(${conditionWords(value) || "not complete"})`;
  if (property === "keyBy") return keyWords(readKey({ keyBy: value })) || "all keys together";
  return typeof value === "number" ? grouped(value) : quoted(value);
}

export const stepLabel = (node: PatternNode | undefined, property: unknown): string | undefined =>
  property === "within" && node?.negated ? ABSENCE_LABEL : labelIn(STEP_LABELS, property);

/** Such as "2.1", as on the step's card. */
export const stepNumber = ({ parent, position }: PatternNode): string =>
  `${parent ? `${stepNumber(parent)}.` : ""}${position + 1}`;
