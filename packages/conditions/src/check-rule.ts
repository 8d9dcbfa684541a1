import {
  type Diagnostic,
  inspectDocument,
  isObject,
  type SharedRead,
  stepNames,
  windowNames,
} from "@weir/rule-schema";
import type { Expression } from "./expression.ts";
import { resolveText } from "./resolve/resolver.ts";
import { type CheckOptions, createSite, type Names } from "./resolve/site.ts";
import { resolveCondition } from "./tree/from-tree.ts";

export type ValidateOptions = Omit<CheckOptions, "positions">;

export interface Validation {
  /** No diagnostic is an error. */
  valid: boolean;
  diagnostics: Diagnostic[];
}

export interface CheckedRule extends Validation {
  /** Every faultless condition, computed key and `select` value, by its JSON pointer. */
  expressions: Map<string, Expression>;
  /** The shared lists and conditions that it names, for `checkRuleSet`. */
  reads: SharedRead[];
}

/** All faults of a rule, a list or a shared condition at once. Never throws. */
export function validateRule(document: unknown, options: ValidateOptions = {}): Validation {
  const { valid, diagnostics } = checkRule(document, options ?? {});
  return { valid, diagnostics };
}

export function checkRule(document: unknown, options: CheckOptions = {}): CheckedRule {
  const { diagnostics, sites } = inspectDocument(document, options.limits);
  const expressions = new Map<string, Expression>();
  const shared = createSite(options);
  if (isObject(document) && sites.length > 0) {
    const faulty = faultyPaths(diagnostics);
    let all: Pick<Names, "steps" | "windows"> | undefined;
    for (const found of sites) {
      const names = () => {
        all ??= { steps: stepNames(document), windows: windowNames(document) };
        return { ...all, readable: found.readable, role: found.role };
      };
      const site = { ...shared, step: found.step, names };
      const expression = resolveCondition(found.source, found.path, site, (path) => faulty.has(path));
      if (expression !== undefined) expressions.set(found.path, expression);
    }
    const ignored: unknown[] = Array.isArray(document.ignoreWarnings) ? document.ignoreWarnings : [];
    for (const diagnostic of shared.diagnostics) {
      if (diagnostic.severity === "warning" && ignored.includes(diagnostic.code)) continue;
      diagnostics.push(typeof document.id === "string" ? { ...diagnostic, rule: document.id } : diagnostic);
    }
  }
  return {
    valid: diagnostics.every(({ severity }) => severity !== "error"),
    diagnostics,
    expressions,
    reads: shared.reads,
  };
}

/** The places of errors, and all that holds them. */
function faultyPaths(diagnostics: readonly Diagnostic[]): Set<string> {
  const paths = new Set<string>();
  for (const { severity, path } of diagnostics) {
    if (severity !== "error") continue;
    for (let at = path; at !== "" && !paths.has(at); at = at.slice(0, at.lastIndexOf("/"))) paths.add(at);
  }
  return paths;
}

/** One expression outside any rule, so that it may name any step. The diagnostics' `path` is empty. */
export function parseExpression(
  text: string,
  options: CheckOptions = {},
): { expression?: Expression; diagnostics: Diagnostic[] } {
  const site = createSite(options);
  const expression = resolveText(text, "", site);
  return { ...(expression && { expression }), diagnostics: site.diagnostics };
}
