import type { Path } from "../diagnostic.ts";
import { isObject, type JsonObject } from "../json.ts";
import { isNegation, membersKey } from "../steps.ts";
import type { Report } from "./report.ts";

function boundsOf(times: unknown): { min: unknown; max: unknown } {
  return isObject(times) ? { min: times.min, max: times.max } : { min: times, max: times };
}

function checkGreedy(step: JsonObject, path: Path, report: Report): void {
  const greedy = [...path, "greedy"];
  const { min, max } = boundsOf(step.times);
  if (step.times === undefined) {
    report.key(
      "greedy-without-times",
      greedy,
      "Only a loop can be greedy.",
      withTimesOrWithout("greedy", step),
    );
  } else if (step.repeat === "allowCombinations") {
    const message = 'A greedy loop takes every event, and "allowCombinations" passes some over.';
    report.key("greedy-with-combinations", greedy, message, 'Remove "greedy" or "repeat".');
  } else if (typeof min === "number" && min === max) {
    const message = `This loop takes exactly ${min}, so "greedy" cannot make it take more.`;
    report.warning(
      "greedy-fixed-count",
      greedy,
      message,
      `For ${min} or more, write "times": { "min": ${min} }.`,
    );
  }
}

function withTimesOrWithout(key: string, step: JsonObject): string {
  return isNegation(step)
    ? `Remove "${key}".`
    : `Add "times", as in "times": { "min": 1 }, or remove "${key}".`;
}

export function checkLoop(step: JsonObject, path: Path, report: Report): void {
  if (step.times === undefined) {
    for (const key of ["repeat", "gap", "until"]) {
      if (step[key] === undefined) continue;
      const message = `"${key}" belongs to a loop, and this step has no "times".`;
      report.key("needs-times", [...path, key], message, withTimesOrWithout(key, step));
    }
  }
  const { min, max } = boundsOf(step.times);
  if (typeof min === "number" && typeof max === "number" && max < min) {
    const fix = 'Swap them, or remove "max".';
    report.value(
      "max-below-min",
      [...path, "times", "max"],
      `"max" is ${max}, below the "min" of ${min}.`,
      fix,
    );
  }
  if (step.greedy === true && !membersKey(step)) checkGreedy(step, path, report);
}
