import { type JsonObject, show } from "../json.ts";
import type { PatternTree } from "../pattern-tree.ts";
import { windowNames } from "../rule-parts.ts";
import type { Report } from "./report.ts";

/** Conditions read a window as they read a step, so the two share one set of names. */
export function checkWindowNames(document: JsonObject, { steps }: PatternTree, report: Report): void {
  for (const name of windowNames(document)) {
    const path = ["windows", name];
    const step = steps.find((each) => each.name === name);
    if (name === "" || name.includes(":")) {
      const message = `A window needs a name that is not empty and has no ":", not ${show(name)}.`;
      report.key("invalid-step-name", path, message, 'Write, for example, "recent".');
    } else if (step) {
      const message = `The step at ${step.path} is already named ${show(name)}.`;
      report.key("duplicate-step-name", path, message, "Rename one: windows and steps share their names.");
    }
  }
}
