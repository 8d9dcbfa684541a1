import { type PatternNode, type RuleEdit, stepsOf } from "@weir/rule-schema";
import { nodesAfter, opensPattern } from "../tree-positions.ts";
import { edit, set } from "./edits.ts";
import { isChoosy } from "./endless-waits.ts";
import { atStep, describeStep, type Finding, type LintSubject } from "./subject.ts";
import { windowFor } from "./window-for-loop.ts";

/** A loop that reports one burst of events once for each of its events, or for each length. */
export function repeatedAlerts(subject: LintSubject): Finding[] {
  const { rule, tree } = subject;
  const afterMatch = rule.afterMatch ?? "noSkip";
  if (rule.suppress !== undefined || (afterMatch !== "noSkip" && afterMatch !== "skipToNext")) return [];

  for (const node of tree.nodes) {
    const { min, max } = node;
    // Asking for combinations is asking for many matches.
    if (max === 1 || node.repeat === "allowCombinations") continue;
    // A fixed number of any events slides, which means to match at each event.
    const startsOften = opensPattern(node) && (max > min || picksEvents(node, subject));
    const endsOften = max > min && !node.greedy && afterMatch === "noSkip";
    if (!startsOften && !endsOften) continue;

    const how = [startsOften && "from each of its events", endsOften && "at each length"]
      .filter(Boolean)
      .join(" and ");
    const cost =
      startsOften && endsOften && max === Infinity
        ? " On a busy key, that passes the rule's budget of output."
        : "";
    const message = `The loop of ${describeStep(node)} reports one burst many times: ${how}.${cost}`;
    const mended = oneAlert(node, subject);
    const window = windowFor(node, subject);
    const fix = window?.edit
      ? `${mended.fix} To alert as soon as there are ${min}, ${window.advice}`
      : mended.fix;
    return [{ code: "repeated-alerts", message, fix, edit: mended.edit, ...atStep(node, "times") }];
  }
  return [];
}

function picksEvents(node: PatternNode, { rule, tree }: LintSubject): boolean {
  const members = stepsOf(node);
  const isAlone = tree.steps.every((other) => members.includes(other) || other.negated);
  return (isAlone && rule.filter !== undefined) || isChoosy(node);
}

function oneAlert(node: PatternNode, { tree }: LintSubject): { fix: string; edit: RuleEdit } {
  const skip = '"afterMatch": "skipPastLastEvent" on the rule';
  const skipping = edit("Report each burst once", set("/afterMatch", "skipPastLastEvent"));
  const [next] = nodesAfter(node, tree);
  const canBeGreedy = node.kind === "step" && !next?.optional;
  if (node.greedy || !canBeGreedy) return { fix: `For one alert, set ${skip}.`, edit: skipping };
  if (node.max > node.min) {
    return {
      fix: `For one alert that holds the whole burst, set "greedy": true on the step and ${skip}.`,
      edit: edit(skipping.title, ...skipping.patch, set(`${node.path}/greedy`, true)),
    };
  }
  return {
    fix: `Set ${skip}. For one alert that holds the whole burst, also set "times": { "min": ${node.min} } and "greedy": true.`,
    edit: skipping,
  };
}
