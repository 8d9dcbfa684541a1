import { comparison, join, literal, printExpression, spanOf } from "@weir/conditions";
import { readWindows } from "@weir/rule-schema";
import { counted } from "../report/wording.ts";
import { withParents } from "../tree-positions.ts";
import { type Finding, inEachNode, type LintSubject } from "./subject.ts";
import { canBe } from "./truth.ts";

/** `count($a) >= 5`, where the step or window `a` can never hold five events. */
export function unreachableCounts(subject: LintSubject): Finding[] {
  return inEachNode(subject, (test, { path, step }) => {
    const count = test.kind === "compare" ? test.left : undefined;
    if (count?.kind !== "aggregate" || (count.name !== "count" && count.name !== "countDistinct")) return [];
    const window = readWindows(subject.rule).find(({ name }) => name === count.step);
    const owner = subject.tree.steps.find(({ name }) => name === count.step);
    const most = owner
      ? withParents(owner).reduce((product, { max }) => product * max, 1)
      : (window?.last ?? Infinity);
    if (most === Infinity || !canBe(true, test)) return [];
    if (canBe(true, join("and", [test, comparison("<=", count, literal(most))]))) return [];
    return [
      {
        code: "never-true",
        message: `${printExpression(test)} is never true, since the ${window ? "window" : "step"} ${JSON.stringify(count.step)} holds at most ${counted(most, "event")}.`,
        fix: window
          ? 'Raise its "last".'
          : 'To count recent events, use a window. To repeat the step, raise its "times".',
        path,
        ...spanOf(test),
        step,
      },
    ];
  });
}
