import { checkRule, type HostFunctions } from "@weir/conditions";
import { checkRuleSet, type RuleDocument, type RuleLimits } from "@weir/rule-schema";
import {
  fileDiagnostic,
  type LocatedDiagnostic,
  locateDiagnostic,
  type ParsedRuleText,
  parseRuleText,
  type SourceRule,
} from "./rule-text.ts";

export interface CheckOptions {
  functions?: HostFunctions;
  limits?: Partial<RuleLimits>;
  /** The rules join others, as in a store, so a `from` may name a rule that is not among them. */
  partialSet?: boolean;
}

export interface CheckedRules {
  /** Every rule that was read. They are what their type says only when `valid`. */
  rules: SourceRule<RuleDocument>[];
  /** By file, then by place. */
  diagnostics: LocatedDiagnostic[];
  /** No diagnostic is an error. */
  valid: boolean;
}

/** Reads and checks the text of one rule file. Never throws. */
export function checkRuleText(text: string, options: CheckOptions & { file?: string } = {}): CheckedRules {
  const parsed = parseRuleText(text, options.file);
  if (parsed.rules.length + parsed.diagnostics.length === 0) parsed.diagnostics.push(noRulesIn(options.file));
  return checkFiles([parsed], options);
}

export function noRulesIn(file: string | undefined): LocatedDiagnostic {
  const fix = "A rule file holds one rule, or an array of rules.";
  return fileDiagnostic(file, { code: "no-rules", message: "The file holds no rule.", fix });
}

/** Checks each rule, and then all of them as one set. */
export function checkFiles(files: readonly ParsedRuleText[], options: CheckOptions): CheckedRules {
  const rules = files.flatMap((file) => file.rules);
  const diagnostics = files.flatMap((file) => file.diagnostics);
  const { functions, limits } = options;
  for (const rule of rules) {
    const checked = checkRule(rule.document, { functions, limits });
    for (const diagnostic of checked.diagnostics) diagnostics.push(locateDiagnostic(rule, diagnostic));
  }
  for (const { index, ...diagnostic } of checkRuleSet(rules.map((rule) => rule.document))) {
    const rule = rules[index];
    if (options.partialSet && diagnostic.code.startsWith("unknown")) continue;
    if (rule) diagnostics.push(locateDiagnostic(rule, diagnostic));
  }
  diagnostics.sort(byPlace);
  const valid = diagnostics.every((diagnostic) => diagnostic.severity !== "error");
  return { rules: rules as SourceRule<RuleDocument>[], diagnostics, valid };
}

function byPlace(a: LocatedDiagnostic, b: LocatedDiagnostic): number {
  if (a.file !== b.file) return (a.file ?? "") < (b.file ?? "") ? -1 : 1;
  return a.from - b.from;
}
