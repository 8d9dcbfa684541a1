import { isInside, isNot, type PlacedStep, repeats, withParents } from "../pattern-steps.ts";
import { atStep, describeStep, type Finding, type LintSubject } from "./subject.ts";

/** A loop that reports one burst of events once for each of its events, or for each length. */
export function repeatedAlerts(subject: LintSubject): Finding[] {
  const { rule, steps } = subject;
  const afterMatch = rule.afterMatch ?? "noSkip";
  if (rule.suppress !== undefined || (afterMatch !== "noSkip" && afterMatch !== "skipToNext")) return [];

  for (const placed of steps) {
    const { step } = placed;
    const { min, max } = repeats(step);
    // Asking for combinations is asking for many matches.
    if (max === 1 || step.repeat === "allowCombinations") continue;
    const opens = withParents(placed).every(({ index }) => index === 0);
    // A fixed number of any events is a sliding window, which means to match at each event.
    const startsOften = opens && (max > min || picksEvents(placed, subject));
    const endsOften = max > min && !step.greedy && afterMatch === "noSkip";
    if (!startsOften && !endsOften) continue;

    const how = [startsOften && "from each of its events", endsOften && "at each length"]
      .filter(Boolean)
      .join(" and ");
    const message = `The loop of ${describeStep(placed)} reports one burst many times: ${how}.`;
    return [{ code: "repeated-alerts", message, fix: fixFor(placed, steps), ...atStep(placed, "times") }];
  }
  return [];
}

function picksEvents(placed: PlacedStep, { rule, steps }: LintSubject): boolean {
  const members = steps.filter((other) => other === placed || isInside(other, placed));
  const alone = steps.every((other) => members.includes(other) || isNot(other.step));
  return (
    (alone && rule.filter !== undefined) ||
    members.some(({ step }) => (step.where ?? step.subtype) !== undefined)
  );
}

function fixFor(placed: PlacedStep, steps: readonly PlacedStep[]): string {
  const { step } = placed;
  const { min, max } = repeats(step);
  const skip = '"afterMatch": "skipPastLastEvent" on the rule';
  const next = steps.find((other) => other.parent === placed.parent && other.index === placed.index + 1);
  const canBeGreedy = step.name !== undefined && !next?.step.optional;
  if (step.greedy || !canBeGreedy) return `For one alert, set ${skip}.`;
  if (max > min)
    return `For one alert that holds the whole burst, set "greedy": true on the step and ${skip}.`;
  return `Set ${skip}. For one alert that holds the whole burst, also set "times": { "min": ${min} } and "greedy": true.`;
}
