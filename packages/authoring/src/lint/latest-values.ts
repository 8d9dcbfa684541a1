import { type Expression, fieldsRead, printExpression, spanOf } from "@weir/conditions";
import { readWindows } from "@weir/rule-schema";
import { withParents } from "../tree-positions.ts";
import { rewriting } from "./edits.ts";
import { type Finding, inEachNode, type LintSubject, valuesInTests } from "./subject.ts";

const NAMES_A_LIST = /[^su]s$|list$/i;

/** `user not in $failures.user`, which looks like all the users of a loop or window, but is the latest event's. */
export function latestValues(subject: LintSubject): Finding[] {
  const { rule, tree } = subject;
  const holdsMany = new Set([
    ...tree.steps.filter((step) => withParents(step).some(({ max }) => max > 1)).map(({ name }) => name),
    ...readWindows(rule)
      .filter(({ last }) => last > 1)
      .map(({ name }) => name),
  ]);
  if (holdsMany.size === 0) return [];

  return inEachNode(subject, (node, { path, step }) => {
    const [list, item] = listAndItem(node);
    if (list?.kind !== "taken" || list.index !== undefined || !holdsMany.has(list.step)) return [];
    const name = list.path.at(-1);
    const tested = valuesInTests(rule, list.path);
    if (name === undefined || tested.some(Array.isArray)) return [];
    const isSameField = item !== undefined && fieldsRead(item).some((field) => field.path.at(-1) === name);
    // `contains` is mostly a search in text, and a field with a plural name mostly a list of its own.
    const isSearch = node.kind === "compare" && node.operator === "contains";
    if (!isSameField && (isSearch || (tested.length === 0 && NAMES_A_LIST.test(String(name))))) return [];

    const whole = printExpression({ kind: "taken", step: list.step, path: [] });
    const meant = `map(${whole}, ${printExpression({ kind: "item", path: list.path })})`;
    return [
      {
        code: "latest-value-only",
        message: `${printExpression(list)} is the value of the latest event alone, not a list of all the values of ${whole}.`,
        fix: `Write ${meant}.`,
        edit: rewriting(rule, spanOf(list), meant),
        path,
        ...spanOf(list),
        step,
      },
    ];
  });
}

/** The operand that a node looks into, and what it looks for. */
function listAndItem(node: Expression): [list?: Expression, item?: Expression] {
  if (node.kind === "call") return ["any", "all", "distinct"].includes(node.name) ? [node.args[0]] : [];
  if (node.kind !== "compare") return [];
  if (node.operator === "in") return [node.right, node.left];
  return node.operator === "contains" ? [node.left, node.right] : [];
}
