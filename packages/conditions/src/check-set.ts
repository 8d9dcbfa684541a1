import { checkRuleSet, conditionSites, type RuleSetDiagnostic, type SharedRead } from "@weir/rule-schema";
import { checkRule, type ValidateOptions } from "./check-rule.ts";

/** A tree is not looked into, since it may be past the limits. Most conditions are short texts. */
const mayRead = (source: unknown): boolean => typeof source !== "string" || /list|condition/.test(source);

/** The lists and conditions that a document names, faulty or not. `checkRule` gives the same as `reads`. */
export function sharedReads(document: unknown, options: ValidateOptions = {}): SharedRead[] {
  return conditionSites(document).some(({ source }) => mayRead(source))
    ? checkRule(document, options).reads
    : [];
}

/** The faults that lie between the rules, lists and conditions of a set. */
export function checkDocumentSet(
  documents: readonly unknown[],
  options: ValidateOptions = {},
): RuleSetDiagnostic[] {
  return checkRuleSet(documents, (index) => sharedReads(documents[index], options));
}
