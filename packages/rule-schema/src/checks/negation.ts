import type { Path } from "../diagnostic.ts";
import { isObject, itemsOf, type JsonObject } from "../json.ts";
import { isNegation, isOptional, membersKey } from "../steps.ts";
import type { Report } from "./report.ts";

export interface Position {
  path: Path;
  /** The step before it in the same array. */
  previous: JsonObject | undefined;
  first: boolean;
  /** Last in `pattern` itself. */
  final: boolean;
}

export function checkNegation(
  step: JsonObject,
  { path, previous, first, final }: Position,
  report: Report,
): void {
  const join = [...path, "contiguity"];
  const kind = `A "${step.contiguity}" step`;
  if (first) {
    const fix = "Put a step before it that takes an event.";
    report.value("negation-first", join, `${kind} cannot be the first of a pattern or group.`, fix);
  }
  if (membersKey(step)) {
    const fix = 'Negate single steps, or detect the sequence in a rule of its own with "timeouts".';
    report.value("negation-of-group", join, `${kind} cannot be a group or an anyOrder.`, fix);
  }
  if (step.optional === true) {
    report.key(
      "negation-optional",
      [...path, "optional"],
      `${kind} cannot be optional.`,
      'Remove "optional".',
    );
  }
  if (step.times !== undefined) {
    const fix = 'Remove "times": one forbidden event ends the partial match.';
    report.key("negation-repeated", [...path, "times"], `${kind} cannot be repeated.`, fix);
  }
  if (previous && isOptional(previous) && !isNegation(previous)) {
    const fix = "Move it before the optional step, or put the two in an optional group.";
    report.value(
      "negation-after-optional",
      join,
      `${kind} cannot stand directly after an optional step.`,
      fix,
    );
  }
  if (step.within !== undefined && !(final && step.contiguity === "notFollowedBy")) {
    const message = 'Of the NOT steps, only a "notFollowedBy" that is last in "pattern" can have "within".';
    report.key(
      "within-on-negation",
      [...path, "within"],
      message,
      'Put "within" on the next step, or on the rule.',
    );
  }
}

/** The `notFollowedBy` steps that can still be in force when these steps end. */
function trailingNegations(steps: unknown, parent: Path): Path[] {
  const found: Path[] = [];
  const items = itemsOf(steps);
  for (let index = items.length - 1; index >= 0; index--) {
    const step = items[index];
    if (!isObject(step)) break;
    if (step.contiguity === "notFollowedBy") found.unshift([...parent, index]);
    if (isNegation(step)) continue;
    found.unshift(...trailingNegations(step.group, [...parent, index, "group"]));
    if (!isOptional(step)) break;
  }
  return found;
}

/** An absence is known only when time runs out, so something must say when that is. */
export function checkEnding(document: JsonObject, report: Report): void {
  if (document.within !== undefined) return;
  const pattern = itemsOf(document.pattern);
  const last = pattern.at(-1);
  const lastCanWait = isObject(last) && last.contiguity === "notFollowedBy";
  // Every match passes the last step, so its window ends the wait of the NOT steps before it too.
  if (lastCanWait && last.within !== undefined) return;
  for (const path of trailingNegations(pattern, ["pattern"])) {
    report.value(
      "negation-without-window",
      [...path, "contiguity"],
      'The pattern can end with this "notFollowedBy" in force, and nothing says how long the event must stay away.',
      `Add "within" to the rule${lastCanWait ? " or to its last step" : ""}.`,
    );
  }
}
