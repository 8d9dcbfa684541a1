import { comparison, type Expression, join, literal, printExpression, spanOf } from "@weir/conditions";
import { readWindows, type WindowNode } from "@weir/rule-schema";
import { edit, remove, set } from "./edits.ts";
import { type Finding, type LintSubject, nodesOf } from "./subject.ts";
import { canBe } from "./truth.ts";

/** Windows that nothing reads, and conditions that forget that the current event is in its window already. */
export function windowUse(subject: LintSubject): Finding[] {
  const windows = readWindows(subject.rule);
  if (windows.length === 0) return [];
  const nodes = [...subject.expressions.values()].flatMap((expression) => nodesOf(expression));
  const read = new Set(nodes.map((node) => ("step" in node ? node.step : undefined)));
  return windows.flatMap((window) =>
    read.has(window.name) ? forgottenCurrentEvent(window, subject) : unused(window, windows.length),
  );
}

function unused({ name, path }: WindowNode, windows: number): Finding {
  return {
    code: "unused-window",
    message: `Nothing reads the window ${JSON.stringify(name)}, so it holds events for nothing.`,
    fix: `Read it in a condition, as in ${printExpression(countOf(name))} > 5, or remove it.`,
    edit: edit("Remove the window", remove(windows === 1 ? "/windows" : path)),
    path,
    at: "key",
  };
}

function forgottenCurrentEvent(window: WindowNode, { tree, expressions }: LintSubject): Finding[] {
  if (window.excludeCurrent) return [];
  const entry = window.where === undefined ? undefined : expressions.get(window.where);
  return tree.steps.flatMap(({ name, where: path }) => {
    const where = path === undefined ? undefined : expressions.get(path);
    if (!where || path === undefined) return [];
    if (entry && canBe(true, join("and", [where, { kind: "not", operand: entry }]))) return [];
    const holdsOne = comparison(">=", countOf(window.name), literal(1));
    const needsEmpty = canBe(true, where) && !canBe(true, join("and", [where, holdsOne]));
    const part = needsEmpty ? where : nodesOf(where).find((node) => beatsItself(node, window));
    if (!part) return [];
    return {
      code: "never-true",
      message: `${printExpression(part)} is never true, since an event enters the window ${JSON.stringify(window.name)} before it is tested.`,
      fix: 'To read only the earlier events, give the window "excludeCurrent": true.',
      edit: edit("Leave the current event out of the window", set(`${window.path}/excludeCurrent`, true)),
      path,
      ...spanOf(part),
      step: name,
    };
  });
}

/** `v > max($w.v)`, `v < min($w.v)`, `v > $w.v` and `v != $w.v`, in which the window's value is the event's own. */
function beatsItself(node: Expression, window: WindowNode): boolean {
  const test = node.kind === "not" ? node.operand : node;
  if (test.kind !== "compare" || test.left.kind !== "field") return false;
  const { left, right } = test;
  if (!("step" in right) || right.step !== window.name || right.path.join(".") !== left.path.join("."))
    return false;
  const operator = test === node ? test.operator : `not ${test.operator}`;
  if (right.kind === "taken") return right.index === undefined && ["<", ">", "not =="].includes(operator);
  return (operator === ">" && right.name === "max") || (operator === "<" && right.name === "min");
}

function countOf(window: string): Expression {
  return { kind: "aggregate", name: "count", step: window, path: [] };
}
