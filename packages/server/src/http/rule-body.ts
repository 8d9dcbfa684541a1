import { locateDiagnostic, parseRuleText, type SourceRule } from "@weir/authoring";
import { type Diagnostic, isObject } from "@weir/rule-schema";
import { type BodyText, NOT_UTF8 } from "../ingest/body-text.ts";
import { Refusal, unsupportedEncoding } from "../refusal.ts";

export function invalidRule(diagnostics: readonly Diagnostic[]): Refusal {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  return new Refusal(400, "invalid-rule", `The rule is invalid: ${errors[0]?.message}${more}`, {
    diagnostics,
  });
}

/** Reads a body as a rule file that holds one rule. With `id`, the rule must have that id or none. */
export function readRuleBody({ text, damaged }: BodyText, id?: string): SourceRule {
  if (damaged) throw unsupportedEncoding(`The rule ${NOT_UTF8}`);
  const { rules, diagnostics } = parseRuleText(text);
  if (diagnostics.length > 0)
    throw invalidRule(diagnostics.map(({ excerpt: _, ...diagnostic }) => diagnostic));
  const [rule] = rules;
  if (!rule || rules.length > 1) {
    const message = `The body must hold one rule, and holds ${rules.length}.`;
    throw invalidRule([{ severity: "error", code: "not-one-rule", message, path: "" }]);
  }
  if (id === undefined || !isObject(rule.document)) return rule;
  if (!Object.hasOwn(rule.document, "id")) return { ...rule, document: { id, ...rule.document } };
  if (rule.document.id === id) return rule;
  const message = `The rule's id is ${JSON.stringify(rule.document.id)}, but the URL's is ${JSON.stringify(id)}.`;
  const fix = "Make them equal, or leave it out of the rule.";
  throw invalidRule(placed(rule, [{ severity: "error", code: "id-mismatch", message, path: "/id", fix }]));
}

/** Adds the line and column in the body. */
export function placed(rule: SourceRule, diagnostics: readonly Diagnostic[]) {
  return diagnostics.map((diagnostic) => {
    const { line, column } = locateDiagnostic(rule, diagnostic);
    return { ...diagnostic, line, column };
  });
}
