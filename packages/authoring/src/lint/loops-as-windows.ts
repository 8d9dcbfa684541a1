import { children, type Expression, printExpression } from "@weir/conditions";
import type { StepNode } from "@weir/rule-schema";
import { opensPattern } from "../tree-positions.ts";
import { atStep, describeStep, type Finding, type LintSubject, nodesOf } from "./subject.ts";
import { windowFor } from "./window-for-loop.ts";

/** Whether an aggregate grows (1) or shrinks (-1) as a run of events gets longer. Amounts are taken to be positive. */
const TRENDS: Readonly<Record<string, number>> = {
  count: 1,
  countDistinct: 1,
  sum: 1,
  max: 1,
  min: -1,
  avg: 0,
  median: 0,
  percentile: 0,
  stddev: 0,
};

/** An opening loop of varying length whose events `having` sums up. It tries every start, where a window has one. */
export function loopsAsWindows(subject: LintSubject): Finding[] {
  const { tree, expressions } = subject;
  const having = expressions.get("/having");
  const loop = tree.steps.find((step) => step.max > step.min && opensPattern(step));
  if (!having || !loop || loop.repeat === "allowCombinations") return [];
  const [total] = totalsOf(having, loop);
  const window = total && windowFor(loop, subject);
  if (!total || !window) return [];

  const misleading = passesOnFewer(having, loop, true);
  if (!misleading && !window.edit) return [];
  const step = describeStep(loop);
  const message = misleading
    ? `The loop of ${step} starts at each of its events, so ${printExpression(misleading)} is also judged on just the last few of them. That gives false alerts.`
    : `The loop of ${step} is really a window: it works out ${printExpression(total)} from each of its events${loop.greedy ? ", and alerts only once its time is up" : ""}.`;
  const fix = `To judge all recent events as each one comes, ${window.advice}`;
  return [{ code: "loop-is-window", message, fix, edit: window.edit, ...atStep(loop, "times") }];
}

/** The aggregates over the loop's events. One whose expression reads more than `it` is a call. */
function totalsOf(expression: Expression, loop: StepNode): Extract<Expression, { name: string }>[] {
  return nodesOf(expression).flatMap((node) => {
    if ((node.kind !== "aggregate" && node.kind !== "call") || !Object.hasOwn(TRENDS, node.name)) return [];
    const [over] = node.kind === "call" ? node.args : [node];
    const isWhole = over === node || (over?.kind === "taken" && over.path.length === 0);
    return isWhole && over && "step" in over && over.step === loop.name ? [node] : [];
  });
}

/** A comparison that the end of a run can pass although the whole run fails it. */
function passesOnFewer(test: Expression, loop: StepNode, isWanted: boolean): Expression | undefined {
  if (test.kind === "not") return passesOnFewer(test.operand, loop, !isWanted);
  if (test.kind !== "compare")
    return children(test)
      .map((part) => passesOnFewer(part, loop, isWanted))
      .find(Boolean);

  const [left, right] = [totalsOf(test.left, loop), totalsOf(test.right, loop)];
  const [only, ...others] = [...left, ...right];
  if (!only) return undefined;
  // Several aggregates in one comparison make a ratio, which moves either way.
  if (others.length > 0 || !/^[<>]/.test(test.operator)) return test;
  const wantsMore = (test.operator.startsWith(">") === left.length > 0) === isWanted;
  return TRENDS[only.name] === (wantsMore ? 1 : -1) ? undefined : test;
}
