export { type RenderOptions, renderDiagnostics } from "./report/text.ts";
export { counted } from "./report/wording.ts";
export { type CheckedRules, type CheckOptions, checkRuleText } from "./source/check.ts";
export type { Excerpt, Position } from "./source/lines.ts";
export {
  type LocatedDiagnostic,
  locateDiagnostic,
  type ParsedRuleText,
  parseRuleText,
  type SourceRule,
} from "./source/rule-text.ts";
export type { RuleTestOptions } from "./testing/replay.ts";
export {
  type ComparedRow,
  type Mismatch,
  type RuleTestResult,
  runRuleTests,
} from "./testing/run-rule-tests.ts";
