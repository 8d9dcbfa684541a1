/** How steps stand to each other. Values of the wrong shape are passed over: the shape check has named them. */
import { formatDuration, lengthOf } from "../duration.ts";
import { itemsOf, type JsonObject, show } from "../json.ts";
import {
  alternativesOf,
  type CompositeNode,
  nameOf,
  type PatternNode,
  type PatternTree,
} from "../pattern-tree.ts";
import { checkLoop } from "./loop.ts";
import { checkEnding, checkNegation } from "./negation.ts";
import type { Report } from "./report.ts";

function checkFirst(node: PatternNode, report: Report): void {
  const inGroup = node.parent !== undefined;
  const subject = `The first step of a ${inGroup ? "group" : "pattern"}`;
  if (node.written.contiguity !== undefined) {
    const fix = inGroup ? 'Move "contiguity" to the group.' : 'Remove "contiguity".';
    const message = `${subject} has no step before it to join.`;
    report.key("contiguity-on-first-step", [...node.parts, "contiguity"], message, fix);
  }
  for (const { kind, written, parts } of alternativesOf(node)) {
    if (written.within === undefined || !canRepeat(kind)) continue;
    const message = `${subject} has no step before it, from which "within" could count.`;
    const fix = `Move "within" to the ${inGroup ? "group or the rule" : "rule"}, or use "gap" for the time between repeats.`;
    report.key("within-on-first-step", [...parts, "within"], message, fix);
  }
}

/** The other kinds take only `contiguity`, and the shape check refuses the rest. */
const canRepeat = (kind: PatternNode["kind"]): boolean => kind === "step" || kind === "group";

function checkLengths(node: PatternNode, ruleWithin: number, report: Report): void {
  if (node.negated || ruleWithin === 0) return;
  for (const key of ["within", "gap"] as const) {
    if (node[key] === Infinity || node[key] <= ruleWithin) continue;
    const message = `This "${key}" of ${formatDuration(node[key])} is longer than the rule's "within" of ${formatDuration(ruleWithin)}.`;
    report.value("window-above-rule", [...node.parts, key], message, "Shorten it, or lengthen the rule's.");
  }
}

const optionalAt = ({ parts, written }: PatternNode) => [
  ...parts,
  written.optional === true ? "optional" : "times",
];

function checkGroup({ members, written, parts }: CompositeNode, report: Report): void {
  const optional = members.filter((member) => member.optional).length;
  if (optional === 0 || optional < itemsOf(written.group).length) return;
  const message = "Every step of this group is optional, so the group could be empty.";
  const fix = "Require one of its steps. The group itself may be optional.";
  report.key("group-all-optional", [...parts, "group"], message, fix);
}

function checkAnyOf({ members }: CompositeNode, report: Report): void {
  for (const member of members) {
    if (member.written.contiguity !== undefined) {
      const [message, fix] = member.negated
        ? [
            "A member of an anyOf cannot be a NOT step.",
            "Put it in a group, after a step that takes an event.",
          ]
        : ['A member of an anyOf has no "contiguity" of its own.', "Move it to the anyOf."];
      report.key("invalid-alternative", [...member.parts, "contiguity"], message, fix);
    }
    if (member.optional) {
      const fix = "Require it. To skip all the members, put the anyOf in an optional group.";
      report.key("invalid-alternative", optionalAt(member), "A member of an anyOf cannot be optional.", fix);
    }
    if (member.kind === "anyOf") {
      const message = "An anyOf cannot be a member of another.";
      report.key(
        "invalid-alternative",
        [...member.parts, "anyOf"],
        message,
        "Move its members to the outer one.",
      );
    }
  }
}

/** What holds of a step wherever it stands. */
function checkNode(node: PatternNode, ruleWithin: number, report: Report): void {
  if (canRepeat(node.kind)) {
    checkLoop(node, report);
    checkLengths(node, ruleWithin, report);
  }
  if (node.kind === "group") {
    checkGroup(node, report);
    checkSequence(node.members, ruleWithin, report);
  } else if (node.kind === "anyOf") {
    checkAnyOf(node, report);
    for (const member of node.members) checkNode(member, ruleWithin, report);
  }
}

function checkSequence(sequence: readonly PatternNode[], ruleWithin: number, report: Report): void {
  sequence.forEach((node, index) => {
    const before = sequence[index - 1];
    const previous = before?.position === node.position - 1 ? before : undefined;
    const final = node.parent === undefined && index === sequence.length - 1;
    if (node.negated) checkNegation(node, { previous, final }, report);
    else if (node.position === 0) checkFirst(node, report);
    if (
      node.optional &&
      canRepeat(node.kind) &&
      previous &&
      alternativesOf(previous).some(({ greedy }) => greedy)
    ) {
      const message = "An optional step cannot stand directly after a greedy one.";
      const fix = 'Require this step, or remove "greedy" from the one before.';
      report.key("optional-after-greedy", optionalAt(node), message, fix);
    }
    checkNode(node, ruleWithin, report);
  });
}

function checkNames({ nodes }: PatternTree, report: Report): void {
  const firstPaths = new Map<string, string>();
  for (const { written, path, parts } of nodes) {
    const name = nameOf(written);
    if (name === undefined) continue;
    const first = firstPaths.get(name);
    if (first) {
      const message = `The step at ${first} is already named ${show(name)}.`;
      report.value(
        "duplicate-step-name",
        [...parts, "name"],
        message,
        'Rename one, or repeat a step with "times".',
      );
    } else {
      firstPaths.set(name, path);
    }
  }
}

export function checkPattern(document: JsonObject, tree: PatternTree, report: Report): void {
  checkNames(tree, report);
  checkSequence(tree.elements, lengthOf(document.within), report);
  checkEnding(document, tree, report);
}
