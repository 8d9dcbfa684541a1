import { isInside, isNot, type PlacedStep, repeats, withParents } from "../pattern-steps.ts";
import { atStep, describeStep, type Finding, type LintSubject } from "./subject.ts";

/** With this many free choices of an event, 100 events of one key make some 4 million partial matches. */
const EXPLOSIVE_CHOICES = 3;

/** Patterns whose partial matches grow with the fourth power of a key's events, or faster. */
export function explosions({ steps }: LintSubject): Finding[] {
  let choices = 0;
  for (const placed of steps) {
    const { step } = placed;
    const mayFork = step.repeat === "allowCombinations" || step.contiguity === "followedByAny";
    if (!mayFork && !placed.parent) continue;
    const rounds = withParents(placed)
      .slice(1)
      .reduce((product, group) => product * repeats(group.step).max, 1);
    const cause = (property: string, message: string, fix: string): Finding[] => [
      { code: "explosive-pattern", message, fix, ...atStep(placed, property) },
    ];

    if (step.repeat === "allowCombinations") {
      choices += (repeats(step).max - 1) * rounds;
      if (choices >= EXPLOSIVE_CHOICES) {
        const growth =
          repeats(step).max === Infinity
            ? "each event doubles the partial matches"
            : "a few dozen events make thousands of partial matches";
        const message = `The loop of ${describeStep(placed)} tries every combination of events, so ${growth}.`;
        return cause("repeat", message, 'Leave "repeat" out, or allow at most 3 repeats.');
      }
    }
    if (step.contiguity === "followedByAny") {
      choices += rounds;
      if (choices >= EXPLOSIVE_CHOICES) {
        const message = `Each "followedByAny" multiplies the partial matches by the events of a key, and up to ${describeStep(placed)} that happens ${choices === Infinity ? "without limit" : `${choices} times`}.`;
        return cause("contiguity", message, 'Use "followedBy" where the first fitting event is enough.');
      }
    }
    if (rounds > EXPLOSIVE_CHOICES && outlastsItsRound(placed, steps)) {
      const message = `The loop of ${describeStep(placed)} may stay or move on in each round of its group, so each round doubles the partial matches.`;
      return cause("times", message, 'End the loop with "until", or with "repeat": "consecutive".');
    }
  }
  return [];
}

/** A relaxed loop waits on while a fork goes through the rest of the round, and both then take the next round. */
function outlastsItsRound(placed: PlacedStep, steps: readonly PlacedStep[]): boolean {
  const { step } = placed;
  if (repeats(step).max !== Infinity || step.repeat === "consecutive") return false;
  if (step.until !== undefined || step.gap !== undefined) return false;
  const group = withParents(placed).findLast((outer) => repeats(outer.step).max > 1) ?? placed;
  // Forks that hold the same events under the same names are one, so a loop alone in its group is harmless.
  return steps.some(
    (other) =>
      other.step.name !== undefined &&
      !isNot(other.step) &&
      isInside(other, group) &&
      other !== placed &&
      !isInside(other, placed),
  );
}
