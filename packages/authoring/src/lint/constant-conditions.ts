import { type Expression, printExpression, spanOf } from "@weir/conditions";
import type { ConditionSubject, Finding } from "./subject.ts";
import { isPlainlyVariable, provenValue } from "./truth.ts";

/** Conditions, and parts of them, that are never or always true. */
export function constantConditions({ sites, expressions }: ConditionSubject): Finding[] {
  return sites.flatMap(({ path, role, step }) => {
    const condition = role === "select" || role === "key" ? undefined : expressions.get(path);
    const constant = condition && constantPart(condition);
    if (!constant) return [];
    const what = constant.part === condition ? "This condition" : `The part ${shortened(constant.part)}`;
    return {
      code: constant.value ? "always-true" : "never-true",
      message: `${what} is ${constant.value ? "true for every event" : "never true, whatever the event"}.`,
      fix: fixFor(constant),
      path,
      ...spanOf(constant.part),
      step,
    };
  });
}

interface Constant {
  part: Expression;
  value: boolean;
}

/** The innermost constant part, which is where the mistake is. */
function constantPart(part: Expression, isWhole = true): Constant | undefined {
  if (isWhole && isPlainlyVariable(part)) return undefined;
  if (part.kind === "not") {
    const inner = constantPart(part.operand, isWhole);
    return inner?.part === part.operand ? { part, value: !inner.value } : inner;
  }
  if (part.kind === "and" || part.kind === "or") {
    for (const operand of part.operands) {
      const inner = constantPart(operand, false);
      if (inner) return inner;
    }
  } else if (part.kind === "literal" && typeof part.value === "boolean" && !isWhole) {
    // Written on purpose, as generators do to start a chain. It is reported if it settles the whole.
    return undefined;
  }
  const value = provenValue(part);
  return value === undefined ? undefined : { part, value };
}

function fixFor({ part, value }: Constant): string {
  if (part.kind === "and" && !value)
    return 'Its parts exclude each other. Check the values, or join them with "or".';
  if (part.kind === "or" && value)
    return 'One of its parts always holds. Check the values, or join them with "and".';
  return value ? "Leave it out, or test what you meant." : "Check the operator and the values.";
}

function shortened(part: Expression): string {
  const text = printExpression(part);
  return `\`${text.length > 80 ? `${text.slice(0, 79)}…` : text}\``;
}
