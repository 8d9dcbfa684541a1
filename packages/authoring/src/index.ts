export { applyEdit } from "./apply-edit.ts";
export { chooseRules } from "./choose-rules.ts";
export { AUTHORING_CODES } from "./codes.ts";
export {
  type DiffOptions,
  diffRules,
  RuleComparison,
  type RuleDiff,
  type RulesDiff,
} from "./diff/comparison.ts";
export type { NumberedMatch } from "./diff/match-ledger.ts";
export { differsInMatches, renderDiff } from "./diff/render.ts";
export type { SharedDiff } from "./diff/shared-changes.ts";
export { citeEvent, citeEvents, type EventOrigin } from "./event-refs.ts";
export { type InferOptions, inferEventSchema, SchemaInference } from "./event-schema/infer.ts";
export { Explainer, explain } from "./explain/explainer.ts";
export type * from "./explain/explanation.ts";
export { renderExplanation } from "./explain/render.ts";
export {
  describeEnding,
  describeFailures,
  describeProgress,
  describeReading,
  describeStoryEntry,
  describeValues,
} from "./explain/wording.ts";
export { type GraphOptions, graphRules } from "./graph/graph-rules.ts";
export {
  IMPORT_CODES,
  type ImportedRules,
  type ImportOptions,
  importRules,
  importRuleText,
} from "./import/index.ts";
export type { CountedError } from "./replaying.ts";
export type { RenderOptions } from "./report/color.ts";
export { toGithubAnnotations } from "./report/github.ts";
export { toSarif } from "./report/sarif.ts";
export { renderDiagnostics } from "./report/text.ts";
export { counted, displayWidth, grouped, padded } from "./report/wording.ts";
export {
  type CheckedRules,
  type CheckOptions,
  checkRuleText,
  isError,
  type LintOptions,
  lintRule,
} from "./source/check.ts";
export type { Excerpt, Position } from "./source/lines.ts";
export {
  type LocatedDiagnostic,
  locateDiagnostic,
  type ParsedRuleText,
  parseRuleText,
  type SourceRule,
} from "./source/rule-text.ts";
export { unreachedSteps } from "./testing/coverage.ts";
export { toJunit } from "./testing/junit.ts";
export type { TestRunOptions } from "./testing/replay.ts";
export { failureLines, renderTestSuites, type TestSuite } from "./testing/report.ts";
export {
  type ComparedRow,
  type Mismatch,
  type RuleTestResult,
  runRuleTests,
} from "./testing/run-rule-tests.ts";
