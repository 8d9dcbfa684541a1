/** How steps stand to each other. Values of the wrong shape are passed over: the shape check has named them. */
import { type Path, pointer } from "../diagnostic.ts";
import { formatDuration, parseDuration } from "../duration.ts";
import { isObject, itemsOf, type JsonObject, show } from "../json.ts";
import { isNegation, isOptional, membersKey, nameOf, type PlacedStep } from "../steps.ts";
import { checkLoop } from "./loop.ts";
import { checkEnding, checkNegation, type Position } from "./negation.ts";
import type { Report } from "./report.ts";

function checkFirst(step: JsonObject, path: Path, report: Report): void {
  const inGroup = path.length > 2;
  const subject = `The first step of a ${inGroup ? "group" : "pattern"}`;
  if (step.contiguity !== undefined) {
    const fix = inGroup ? 'Move "contiguity" to the group.' : 'Remove "contiguity".';
    report.key(
      "contiguity-on-first-step",
      [...path, "contiguity"],
      `${subject} has no step before it to join.`,
      fix,
    );
  }
  if (step.within !== undefined && membersKey(step) !== "anyOrder") {
    const message = `${subject} has no step before it, from which "within" could count.`;
    const fix = `Move "within" to the ${inGroup ? "group or the rule" : "rule"}, or use "gap" for the time between repeats.`;
    report.key("within-on-first-step", [...path, "within"], message, fix);
  }
}

function checkWindows(
  step: JsonObject,
  position: Position,
  window: number | undefined,
  report: Report,
): void {
  if (!window) return;
  for (const key of isNegation(step) ? [] : ["within", "gap"]) {
    const length = parseDuration(step[key]) ?? 0;
    if (length <= window) continue;
    const message = `This "${key}" of ${formatDuration(length)} is longer than the rule's "within" of ${formatDuration(window)}.`;
    report.value(
      "window-above-rule",
      [...position.path, key],
      message,
      "Shorten it, or lengthen the rule's.",
    );
  }
}

function checkGroup(members: readonly unknown[], path: Path, report: Report): void {
  if (members.length === 0 || !members.every((member) => isObject(member) && isOptional(member))) return;
  const message = "Every step of this group is optional, so the group could be empty.";
  report.key(
    "group-all-optional",
    path,
    message,
    "Require one of its steps. The group itself may be optional.",
  );
}

function checkSequence(steps: unknown, parent: Path, window: number | undefined, report: Report): void {
  const items = itemsOf(steps);
  items.forEach((step, index) => {
    if (!isObject(step)) return;
    const path = [...parent, index];
    const before = items[index - 1];
    const previous = isObject(before) ? before : undefined;
    const position = {
      path,
      previous,
      first: index === 0,
      final: parent.length === 1 && index === items.length - 1,
    };

    if (isNegation(step)) checkNegation(step, position, report);
    else if (position.first) checkFirst(step, path, report);
    if (membersKey(step) === "anyOrder") return;

    checkLoop(step, path, report);
    checkWindows(step, position, window, report);
    if (previous?.greedy === true && isOptional(step)) {
      const where = [...path, step.optional === true ? "optional" : "times"];
      const fix = 'Require this step, or remove "greedy" from the one before.';
      report.key(
        "optional-after-greedy",
        where,
        "An optional step cannot stand directly after a greedy one.",
        fix,
      );
    }
    if (step.group !== undefined) {
      checkGroup(itemsOf(step.group), [...path, "group"], report);
      checkSequence(step.group, [...path, "group"], window, report);
    }
  });
}

function checkNames(steps: readonly PlacedStep[], report: Report): void {
  const firstPaths = new Map<string, Path>();
  for (const { step, path } of steps) {
    const name = nameOf(step);
    if (name === undefined) continue;
    const first = firstPaths.get(name);
    if (first) {
      const message = `The step at ${pointer(...first)} is already named ${show(name)}.`;
      report.value(
        "duplicate-step-name",
        [...path, "name"],
        message,
        'Rename one, or repeat a step with "times".',
      );
    } else {
      firstPaths.set(name, path);
    }
  }
}

export function checkPattern(document: JsonObject, steps: readonly PlacedStep[], report: Report): void {
  checkNames(steps, report);
  checkSequence(document.pattern, ["pattern"], parseDuration(document.within), report);
  checkEnding(document, report);
}
