import type { JsonObject } from "../json.ts";
import { alternativesOf, type PatternNode, type PatternTree } from "../pattern-tree.ts";
import type { Report } from "./report.ts";

export interface Neighbours {
  /** The step before it in the same array. */
  previous: PatternNode | undefined;
  /** Last in `pattern` itself. */
  final: boolean;
}

export function checkNegation(node: PatternNode, { previous, final }: Neighbours, report: Report): void {
  const { parts, written } = node;
  const join = [...parts, "contiguity"];
  const kind = `A "${node.contiguity}" step`;
  if (node.position === 0) {
    const fix = "Put a step before it that takes an event.";
    report.value("negation-first", join, `${kind} cannot be the first of a pattern or group.`, fix);
  }
  if (node.kind === "anyOf") {
    const fix = 'Write one step, and join the conditions with "or".';
    report.value("negation-of-group", join, `${kind} cannot be an anyOf.`, fix);
  } else if (node.kind !== "step") {
    const fix = 'Negate single steps, or detect the sequence in a rule of its own with "timeouts".';
    report.value("negation-of-group", join, `${kind} cannot be a group or an anyOrder.`, fix);
  }
  if (written.optional === true) {
    report.key(
      "negation-optional",
      [...parts, "optional"],
      `${kind} cannot be optional.`,
      'Remove "optional".',
    );
  }
  if (node.loops) {
    const fix = 'Remove "times": one forbidden event ends the partial match.';
    report.key("negation-repeated", [...parts, "times"], `${kind} cannot be repeated.`, fix);
  }
  if (previous?.optional && !previous.negated) {
    const fix = "Move it before the optional step, or put the two in an optional group.";
    report.value(
      "negation-after-optional",
      join,
      `${kind} cannot stand directly after an optional step.`,
      fix,
    );
  }
  if (written.within !== undefined && !(final && node.contiguity === "notFollowedBy")) {
    const message = 'Of the NOT steps, only a "notFollowedBy" that is last in "pattern" can have "within".';
    const fix = 'Put "within" on the next step, or on the rule.';
    report.key("within-on-negation", [...parts, "within"], message, fix);
  }
}

/** The `notFollowedBy` steps that can still be in force when these steps end. */
function trailingNegations(sequence: readonly PatternNode[]): PatternNode[] {
  const found: PatternNode[] = [];
  for (const node of sequence.toReversed()) {
    if (node.contiguity === "notFollowedBy") found.unshift(node);
    if (node.negated) continue;
    found.unshift(
      ...alternativesOf(node).flatMap((each) =>
        each.kind === "group" ? trailingNegations(each.members) : [],
      ),
    );
    if (!node.optional) break;
  }
  return found;
}

/** An absence is known only when time runs out, so something must say when that is. */
export function checkEnding(document: JsonObject, { elements }: PatternTree, report: Report): void {
  if (document.within !== undefined) return;
  const last = elements.at(-1);
  const lastCanWait = last?.contiguity === "notFollowedBy";
  // Every match passes the last step, so its window ends the wait of the NOT steps before it too.
  if (lastCanWait && last.written.within !== undefined) return;
  for (const { parts } of trailingNegations(elements)) {
    report.value(
      "negation-without-window",
      [...parts, "contiguity"],
      'The pattern can end with this "notFollowedBy" in force, and nothing says how long the event must stay away.',
      `Add "within" to the rule${lastCanWait ? " or to its last step" : ""}.`,
    );
  }
}
