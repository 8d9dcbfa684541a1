import { readsTaken } from "@weir/conditions";
import { formatDuration, type PatternNode, type RuleEdit, stepsOf } from "@weir/rule-schema";
import { nodesAfter, opensParent, withParents } from "../tree-positions.ts";
import { edit, set } from "./edits.ts";
import { atStep, describeStep, type Finding, type LintSubject } from "./subject.ts";

const HOUR = 3_600_000;

/** Waits that nothing ends. One finding is enough, since one `within` on the rule mends them all. */
export function endlessWaits(subject: LintSubject): Finding[] {
  const { rule, tree } = subject;
  if (rule.within !== undefined) return [];

  const lastLoop = tree.nodes.find((node) => node.greedy && endsPattern(node, subject));
  if (lastLoop && repeatsForever(lastLoop)) {
    const message = `The greedy loop of ${describeStep(lastLoop)} can always take more, so its match is held until the input ends.`;
    return [{ code: "held-forever", message, ...timeLimit(subject, "gap"), ...atStep(lastLoop, "greedy") }];
  }

  for (const node of tree.nodes) {
    const joins = joinsForever(node);
    if (!joins && !(repeatsForever(node) && !skipEndsLoop(node, subject))) continue;
    const wait = `${joins ? "at" : "for a repeat of"} ${describeStep(node)}`;
    const own = node.kind === "anyOrder" ? undefined : joins ? "within" : "gap";
    const place = { ...timeLimit(subject, own), ...atStep(node) };

    // Only a condition on earlier events lets a later partial match overtake one that waits.
    const where = subject.expressions.get(`${node.path}/where`);
    if ((rule.afterMatch ?? "noSkip") !== "noSkip" && joins && where && readsTaken(where)) {
      const message = `A partial match can wait ${wait} forever, and "afterMatch" holds every later match of its key behind it.`;
      return [{ code: "held-forever", message, ...place }];
    }
    const message = `A partial match can wait ${wait} forever, so its events are never freed.`;
    return [{ code: "unbounded-state", message, ...place }];
  }
  return [];
}

function timeLimit({ tree }: LintSubject, onStep: string | undefined): { fix: string; edit: RuleEdit } {
  // The rule's limit may not be shorter than a step's.
  const ofSteps = tree.nodes.flatMap(({ within, gap }) => [within, gap]).filter(Number.isFinite);
  const within = formatDuration(Math.max(HOUR, ...ofSteps));
  return {
    fix: `Give the rule a time limit, such as "within": "${within}"${onStep ? `, or the step a "${onStep}"` : ""}.`,
    edit: edit(`Limit the rule to ${within}`, set("/within", within)),
  };
}

function joinsForever(node: PatternNode): boolean {
  if (node.kind === "anyOrder" && node.members.length > 1 && isChoosy(node)) return true;
  // An `anyOf` waits through its members, each of which may have a `within` of its own.
  if (node.kind === "anyOf" || opensParent(node.parent?.kind === "anyOf" ? node.parent : node)) return false;
  if (node.negated || Number.isFinite(node.within)) return false;
  if (node.contiguity === "next" || isEndedByUntil(node.parent)) return false;
  return node.contiguity === "followedByAny" || isChoosy(node);
}

function repeatsForever(node: PatternNode): boolean {
  if (node.max === 1 || Number.isFinite(node.gap) || isEndedByUntil(node)) return false;
  if (node.repeat === "allowCombinations") return true;
  // A loop that takes any event ends only at its maximum.
  return isChoosy(node) ? node.repeat !== "consecutive" : node.max === Infinity;
}

/** It refuses some events. A step that takes any is left at its key's next event. */
export function isChoosy(node: PatternNode): boolean {
  return stepsOf(node).some(({ where, subtype }) => (where ?? subtype) !== undefined);
}

function isEndedByUntil(node: PatternNode | undefined): boolean {
  return node !== undefined && withParents(node).some(({ until }) => until !== undefined);
}

function endsPattern(node: PatternNode, { tree }: LintSubject): boolean {
  return nodesAfter(node, tree).every(({ contiguity }) => contiguity === "notNext");
}

/** The loop's first event completes a match, which then drops the partial match that stayed in the loop. */
function skipEndsLoop(node: PatternNode, subject: LintSubject): boolean {
  const { afterMatch, having } = subject.rule;
  const dropsOwn = afterMatch === "skipToNext" || afterMatch === "skipPastLastEvent";
  return dropsOwn && having === undefined && node.min === 1 && endsPattern(node, subject);
}
