import type { Expression, HostFunctions } from "@weir/conditions";
import {
  type AnyDocument,
  conditionSites,
  type Diagnostic,
  isListDocument,
  isRuleDocument,
  readPatternTree,
} from "@weir/rule-schema";
import { bareAlternatives } from "./bare-alternatives.ts";
import { repeatedAlerts } from "./bursts.ts";
import { constantConditions } from "./constant-conditions.ts";
import { decomposedItems, decomposedText } from "./decomposed-text.ts";
import { doubtfulDurations } from "./durations.ts";
import { endlessWaits } from "./endless-waits.ts";
import { excludedConditions } from "./excluded-conditions.ts";
import { explosions } from "./explosions.ts";
import { expressionsAsFields } from "./expressions-as-fields.ts";
import { latestValues } from "./latest-values.ts";
import { loopsAsWindows } from "./loops-as-windows.ts";
import type { Finding } from "./subject.ts";
import { unreachableCounts } from "./unreachable-counts.ts";
import { windowUse } from "./window-use.ts";

const CONDITION_LINTS = [bareAlternatives, constantConditions, decomposedText, expressionsAsFields];
const RULE_LINTS = [
  excludedConditions,
  latestValues,
  windowUse,
  unreachableCounts,
  doubtfulDurations,
  endlessWaits,
  explosions,
  loopsAsWindows,
  repeatedAlerts,
];

/** By code: the warning that explains the same mistake better, where both stand at one place. */
const BETTER_WARNINGS: Readonly<Record<string, string>> = {
  "repeated-alerts": "loop-is-window",
  "never-true": "bare-alternative",
};

export function lintValidDocument(
  document: AnyDocument,
  expressions: ReadonlyMap<string, Expression>,
  functions: HostFunctions | undefined,
): Diagnostic[] {
  if (isListDocument(document)) return toDiagnostics(document, decomposedItems(document.list));
  const tree = readPatternTree(document);
  const subject = { document, sites: conditionSites(document, tree), expressions, functions };
  const findings = CONDITION_LINTS.flatMap((lint) => lint(subject));
  if (isRuleDocument(document)) {
    const ofRule = { ...subject, rule: document, tree };
    findings.push(...RULE_LINTS.flatMap((lint) => lint(ofRule)));
  }
  const all = toDiagnostics(document, findings);
  return all.filter(
    ({ code, path }) => !all.some((other) => other.path === path && other.code === BETTER_WARNINGS[code]),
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
