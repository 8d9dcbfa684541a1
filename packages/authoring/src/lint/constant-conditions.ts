import { type Expression, printExpression, spanOf } from "@weir/conditions";
import { isNot } from "../pattern-steps.ts";
import { type Finding, type LintSubject, stepAt } from "./subject.ts";
import { canBe, isPlainlyVariable, provenValue } from "./truth.ts";

/** Conditions, and parts of them, that are never or always true. */
export function constantConditions(subject: LintSubject): Finding[] {
  const { steps, expressions } = subject;
  const findings: Finding[] = [];
  const reported = new Set<string>();
  expressions.forEach((condition, path) => {
    const constant = path.startsWith("/select/") ? undefined : constantPart(condition);
    if (!constant) return;
    reported.add(path);
    const what = constant.part === condition ? "This condition" : `The part ${shortened(constant.part)}`;
    findings.push({
      code: constant.value ? "always-true" : "never-true",
      message: `${what} is ${constant.value ? "true for every event" : "never true, whatever the event"}.`,
      fix: fixFor(constant),
      path,
      ...spanOf(constant.part),
      step: stepAt(path, subject),
    });
  });

  const filter = reported.has("/filter") ? undefined : expressions.get("/filter");
  for (const { step, path } of steps) {
    if (!filter && step.until === undefined) continue;
    const where = reported.has(`${path}/where`) ? undefined : expressions.get(`${path}/where`);
    const until = reported.has(`${path}/until`) ? undefined : expressions.get(`${path}/until`);
    const place = { code: "never-true", path: `${path}/where`, step: step.name };
    if (where && filter && !canBe(true, { kind: "and", operands: [filter, where] })) {
      const effect = isNot(step) ? "forbids" : "takes";
      const message = `No event that passes the rule's filter meets this condition, so the step ${effect} nothing.`;
      findings.push({ ...place, message, fix: "Widen the filter to let this step's events in." });
    } else if (
      where &&
      until &&
      !canBe(true, { kind: "and", operands: [where, { kind: "not", operand: until }] })
    ) {
      const message = 'Every event that meets this condition also meets "until", so the loop takes nothing.';
      findings.push({ ...place, message, fix: 'Let "until" describe the event that ends the loop.' });
    }
  }
  return findings;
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
