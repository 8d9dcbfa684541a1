import { readsTaken } from "@weir/conditions";
import { isInside, isNot, type PlacedStep, repeats, withParents } from "../pattern-steps.ts";
import { atStep, describeStep, type Finding, type LintSubject } from "./subject.ts";

const RULE_WINDOW = 'Give the rule a window, such as "within": "1h"';

/** Waits that nothing ends. One finding is enough, since one `within` on the rule mends them all. */
export function missingWindows(subject: LintSubject): Finding[] {
  const { rule, steps } = subject;
  if (rule.within !== undefined) return [];
  const fix = (own: string) => `${RULE_WINDOW}, or the step a "${own}".`;

  const lastLoop = steps.find((placed) => placed.step.greedy && endsPattern(placed, steps));
  if (lastLoop && repeatsForever(lastLoop, subject)) {
    const message = `The greedy loop of ${describeStep(lastLoop)} can always take more, so its match is held until the input ends.`;
    return [{ code: "held-forever", message, fix: fix("gap"), ...atStep(lastLoop, "greedy") }];
  }

  for (const placed of steps) {
    const joins = joinsForever(placed, subject);
    if (!joins && !(repeatsForever(placed, subject) && !skipEndsLoop(placed, subject))) continue;
    const wait = `${joins ? "at" : "for a repeat of"} ${describeStep(placed)}`;
    const place = {
      fix: placed.step.anyOrder ? `${RULE_WINDOW}.` : fix(joins ? "within" : "gap"),
      ...atStep(placed),
    };

    // Only a condition on earlier events lets a later partial match overtake one that waits.
    const where = subject.expressions.get(`${placed.path}/where`);
    if ((rule.afterMatch ?? "noSkip") !== "noSkip" && joins && where && readsTaken(where)) {
      const message = `A partial match can wait ${wait} forever, and "afterMatch" holds every later match of its key behind it.`;
      return [{ code: "held-forever", message, ...place }];
    }
    const message = `A partial match can wait ${wait} forever, so its events are never freed.`;
    return [{ code: "unbounded-state", message, ...place }];
  }
  return [];
}

function joinsForever(placed: PlacedStep, subject: LintSubject): boolean {
  const { step, index, parent } = placed;
  if (step.anyOrder) return step.anyOrder.length > 1 && isChoosy(placed, subject);
  if (index === 0 || parent?.step.anyOrder || isNot(step) || step.within !== undefined) return false;
  if (step.contiguity === "next" || isEndedByUntil(parent)) return false;
  return step.contiguity === "followedByAny" || isChoosy(placed, subject);
}

function repeatsForever(placed: PlacedStep, subject: LintSubject): boolean {
  const { step } = placed;
  const { max } = repeats(step);
  if (max === 1 || step.gap !== undefined || isEndedByUntil(placed)) return false;
  if (step.repeat === "allowCombinations") return true;
  // A loop that takes any event ends only at its maximum.
  return isChoosy(placed, subject) ? step.repeat !== "consecutive" : max === Infinity;
}

/** It refuses some events. A step that takes any is left at its key's next event. */
function isChoosy(placed: PlacedStep, { steps }: LintSubject): boolean {
  const members = steps.filter((other) => other === placed || isInside(other, placed));
  return members.some(({ step }) => step.where !== undefined || step.subtype !== undefined);
}

function isEndedByUntil(placed: PlacedStep | undefined): boolean {
  return placed !== undefined && withParents(placed).some(({ step }) => step.until !== undefined);
}

function endsPattern(placed: PlacedStep, steps: readonly PlacedStep[]): boolean {
  const later = steps.slice(steps.indexOf(placed) + 1).filter((other) => !isInside(other, placed));
  return later.every(({ step }) => step.contiguity === "notNext");
}

/** The loop's first event completes a match, which then drops the fork that stayed. */
function skipEndsLoop(placed: PlacedStep, { rule, steps }: LintSubject): boolean {
  const dropsOwnForks = rule.afterMatch === "skipToNext" || rule.afterMatch === "skipPastLastEvent";
  return (
    dropsOwnForks && rule.having === undefined && repeats(placed.step).min === 1 && endsPattern(placed, steps)
  );
}
