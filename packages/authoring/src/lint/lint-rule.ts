import type { Expression } from "@weir/conditions";
import type { Diagnostic, RuleDocument } from "@weir/rule-schema";
import { placedSteps } from "../pattern-steps.ts";
import { repeatedAlerts } from "./bursts.ts";
import { constantConditions } from "./constant-conditions.ts";
import { decomposedText } from "./decomposed-text.ts";
import { explosions } from "./explosions.ts";
import type { Finding } from "./subject.ts";
import { missingWindows } from "./windows.ts";

const LINTS = [constantConditions, decomposedText, missingWindows, explosions, repeatedAlerts];

export function lintValidRule(
  rule: RuleDocument,
  expressions: ReadonlyMap<string, Expression>,
): Diagnostic[] {
  const subject = { rule, expressions, steps: placedSteps(rule.pattern) };
  return toDiagnostics(
    rule,
    LINTS.flatMap((lint) => lint(subject)),
  );
}

/** Names the rule in each finding, and drops the warnings that it switches off. */
export function toDiagnostics(document: unknown, findings: readonly Finding[]): Diagnostic[] {
  if (findings.length === 0) return [];
  const { id, ignoreWarnings } = Object(document) as Record<string, unknown>;
  const ignored = new Set(Array.isArray(ignoreWarnings) ? ignoreWarnings : []);
  return findings
    .map(
      (finding): Diagnostic => ({
        severity: "warning",
        ...finding,
        ...(typeof id === "string" && { rule: id }),
      }),
    )
    .filter(({ severity, code }) => severity === "error" || !ignored.has(code));
}
