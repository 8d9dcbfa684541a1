import { PatternBuilder } from "../builder/pattern-builder.ts";
import { type ConditionSite, conditionSites } from "../condition-sites.ts";
import type { Diagnostic } from "../diagnostic.ts";
import { documentKind } from "../document-kind.ts";
import { isObject } from "../json.ts";
import { type RuleLimits, withDefaultLimits } from "../limits.ts";
import { readPatternTree } from "../pattern-tree.ts";
import { checkExtent } from "./extent.ts";
import { checkPattern } from "./pattern.ts";
import { checkReferences } from "./references.ts";
import { Report } from "./report.ts";
import { checkShape } from "./shape.ts";
import { checkTrees } from "./tree.ts";
import { checkWindowNames } from "./windows.ts";

const UNWALKABLE = new Set([
  "rule-too-large",
  "list-too-large",
  "too-many-steps",
  "too-many-windows",
  "nested-too-deeply",
  "not-json",
]);

/** Whether `checkDocument` stopped at a limit or a circle. Nothing else should then walk the document. */
export function exceedsLimits(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ code }) => UNWALKABLE.has(code));
}

export interface Inspection {
  diagnostics: Diagnostic[];
  /** None if the document is past a limit. */
  sites: ConditionSite[];
}

/** Every fault of a document's shape and structure, but none inside an expression string. Never throws. */
export function checkDocument(document: unknown, limits?: Partial<RuleLimits>): Diagnostic[] {
  return inspectDocument(document, limits).diagnostics;
}

/** As `checkDocument`, with the places of the expressions that are still to be checked. */
export function inspectDocument(document: unknown, limits?: Partial<RuleLimits>): Inspection {
  const report = new Report(document);
  try {
    return { diagnostics: report.diagnostics, sites: inspect(document, withDefaultLimits(limits), report) };
  } catch (error) {
    return { diagnostics: [unreadable(error)], sites: [] };
  }
}

function inspect(document: unknown, limits: RuleLimits, report: Report): ConditionSite[] {
  if (document instanceof PatternBuilder) {
    report.value("not-json", [], "This is a builder, and not yet a rule.", 'End it with .build("an-id").');
    return [];
  }
  if (!checkExtent(document, limits, report)) return [];
  checkShape(document, report);
  if (!isObject(document)) return [];
  const tree = readPatternTree(document);
  const sites = conditionSites(document, tree);
  const isRule = documentKind(document) === "rule";
  if (isRule) checkPattern(document, tree, report);
  checkTrees(sites, report);
  if (isRule) {
    checkWindowNames(document, tree, report);
    checkReferences(document, tree, report);
  }
  return sites;
}

/** The caller's object has a getter that throws, or the limits were raised beyond what the stack holds. */
function unreadable(error: unknown): Diagnostic {
  const [code, fix] =
    error instanceof RangeError
      ? ["nested-too-deeply", "Flatten it."]
      : ["not-json", "Give plain JSON data."];
  const cause = error instanceof Error ? `: ${error.message}` : "";
  return { severity: "error", code, message: `The rule cannot be read${cause}.`, path: "", fix };
}
