import { type Expression, type Position, printExpression, type Scalar, spanOf } from "@weir/conditions";
import { rewriting, textAt } from "./edits.ts";
import { literalOf } from "./probes.ts";
import { type ConditionSubject, type Finding, inEachNode, valuesInTests } from "./subject.ts";

const NAMES_A_FLAG = /^(?:is|has|can|was)[A-Z_]|(?:Flag|_flag)$/;

/** `action == transfer or payment`, which reads a field `payment`, and `action != transfer and payment`. */
export function bareAlternatives(subject: ConditionSubject): Finding[] {
  return inEachNode(subject, (node, { path, step }) => {
    if (node.kind !== "or" && node.kind !== "and") return [];
    return node.operands.flatMap((first, at): Finding[] => {
      const test = node.kind === "or" ? first : first.kind === "not" ? first.operand : undefined;
      if (test?.kind !== "compare" || test.operator !== "==") return [];
      const compared = literalOf(test.right);
      const rest = node.operands.slice(at + 1);
      const end = rest.findIndex((operand) => !isStrayValue(operand, compared, subject));
      const strays = end < 0 ? rest : rest.slice(0, end);
      const [stray] = strays;
      if (!stray) return [];

      const spelling = (part: Expression) => textAt(subject.document, spanOf(part)) ?? printExpression(part);
      const values = [test.right, ...strays].map(spelling).join(", ");
      const meant = `${spelling(test.left)} ${node.kind === "or" ? "in" : "not in"} [${values}]`;
      const isField = stray.kind === "field";
      return [
        {
          code: "bare-alternative",
          message: `${spelling(stray)} stands alone, so it is ${isField ? "read as a field" : "a condition of its own"}, and not compared with ${spelling(test.left)}.`,
          fix: `Write ${meant}.${isField ? ` If it is a field, write ${spelling(stray)} == true.` : ""}`,
          edit: rewriting(subject.document, spanning(first, strays.at(-1) ?? stray), meant),
          path,
          ...spanOf(stray),
          step,
        },
      ];
    });
  });
}

function isStrayValue(operand: Expression, compared: Scalar | undefined, subject: ConditionSubject): boolean {
  if (typeof compared !== "string" && typeof compared !== "number") return false;
  const value = literalOf(operand);
  if (typeof value === "string" || typeof value === "number") return true;
  if (operand.kind !== "field" || operand.path.length !== 1 || typeof compared !== "string") return false;
  if (textAt(subject.document, spanOf(operand))?.match(/^\$|^field\(/)) return false;
  return (
    !NAMES_A_FLAG.test(String(operand.path[0])) && valuesInTests(subject.document, operand.path).length === 0
  );
}

function spanning(first: Expression, last: Expression): Position | undefined {
  const [from, to] = [spanOf(first), spanOf(last)];
  if (!from?.span || !to?.span || from.path !== to.path) return undefined;
  return { path: from.path, span: { start: from.span.start, end: to.span.end } };
}
