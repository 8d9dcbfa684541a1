import { type PatternNode, type RuleEdit, stepsOf } from "@weir/rule-schema";
import { withParents } from "../tree-positions.ts";
import { edit, remove, set } from "./edits.ts";
import { atStep, describeStep, type Finding, type LintSubject } from "./subject.ts";

/** With this many free choices of an event, 100 events of one key make some 4 million partial matches. */
const EXPLOSIVE_CHOICES = 3;

/**
 * Patterns whose partial matches grow with the fourth power of a key's events, or faster. A plain loop is none of
 * them, since all its partial matches share one list of events.
 */
export function explosions({ tree }: LintSubject): Finding[] {
  /** By node: the free choices on the way to its end. */
  const choicesAfter = new Map<PatternNode | undefined, number>();
  let choices = 0;
  for (const node of tree.nodes) {
    // A match goes through one member of an `anyOf`, so their choices do not add up.
    const mostSoFar = choices;
    if (node.parent?.kind === "anyOf") choices = choicesAfter.get(node.parent) ?? 0;
    const rounds = withParents(node)
      .slice(1)
      .reduce((product, group) => product * group.max, 1);
    const cause = (property: string, what: string, fix: string, mending: RuleEdit): Finding[] => {
      const message = `${what} A busy key will pass the rule's budget of work, and lose its partial matches.`;
      return [{ code: "explosive-pattern", message, fix, edit: mending, ...atStep(node, property) }];
    };

    if (node.repeat === "allowCombinations") {
      choices += (node.max - 1) * rounds;
      if (choices >= EXPLOSIVE_CHOICES) {
        const growth =
          node.max === Infinity
            ? "each event doubles the partial matches"
            : "a few dozen events make thousands of partial matches";
        return cause(
          "repeat",
          `The loop of ${describeStep(node)} tries every combination of events, so ${growth}.`,
          'Leave "repeat" out, or allow at most 3 repeats.',
          edit("Stop trying every combination", remove(`${node.path}/repeat`)),
        );
      }
    }
    if (node.written.contiguity === "followedByAny") {
      choices += rounds;
      if (choices >= EXPLOSIVE_CHOICES) {
        return cause(
          "contiguity",
          `Each "followedByAny" multiplies the partial matches by the events of a key, and up to ${describeStep(node)} that happens ${choices === Infinity ? "without limit" : `${choices} times`}.`,
          'Use "followedBy" where the first fitting event is enough.',
          edit("Take only the first fitting event", remove(`${node.path}/contiguity`)),
        );
      }
    }
    if (rounds > EXPLOSIVE_CHOICES && outlastsItsRound(node)) {
      return cause(
        "times",
        `The loop of ${describeStep(node)} may stay or move on in each round of its group, so each round doubles the partial matches.`,
        'End the loop with "until", or with "repeat": "consecutive".',
        edit("End the loop at any other event", set(`${node.path}/repeat`, "consecutive")),
      );
    }
    choicesAfter.set(node, choices);
    choices = Math.max(choices, mostSoFar);
  }
  return [];
}

/** A relaxed loop waits on while another partial match finishes the round, and both then take the next round. */
function outlastsItsRound(node: PatternNode): boolean {
  if (node.max !== Infinity || node.repeat === "consecutive") return false;
  if (node.until !== undefined || Number.isFinite(node.gap)) return false;
  const group = withParents(node).findLast((outer) => outer.max > 1) ?? node;
  const own = stepsOf(node);
  // Partial matches that hold the same events under the same names are one, so a loop alone in its group is harmless.
  return stepsOf(group).some((other) => !other.negated && !own.includes(other));
}
