export {
  anyOrder,
  begin,
  Pattern,
  type PatternBuilder,
  type SkipStrategy,
} from "./builder/pattern-builder.ts";
export type { StepsOf, TypedRule } from "./builder/typed-rule.ts";
export { checkDocument, exceedsLimits } from "./checks/document.ts";
export { checkRuleSet, type RuleSetDiagnostic } from "./checks/rule-set.ts";
export { DIAGNOSTIC_CODES } from "./codes.ts";
export { type ConditionSite, conditionSites } from "./condition-sites.ts";
export { type Diagnostic, InvalidRulesError, pointer } from "./diagnostic.ts";
export type {
  CompositeCondition,
  Condition,
  ConditionGroup,
  ConditionMember,
  ConditionTree,
  FieldTest,
  FieldType,
  Operation,
  SingleCondition,
} from "./document/condition.ts";
export { FIELD_TYPES, OPERATIONS } from "./document/condition.ts";
export { ruleJsonSchema } from "./document/json-schema.ts";
export type { AfterMatch, RuleDocument } from "./document/rule.ts";
export type { ExpectedMatch, RuleTest, RuleTestOptions } from "./document/rule-test.ts";
export type {
  AnyOrderMember,
  AnyOrderStep,
  Contiguity,
  GroupStep,
  Repeat,
  SingleStep,
  Step,
  Times,
} from "./document/step.ts";
export { type Duration, MAX_ID_LENGTH } from "./document/values.ts";
export { formatDuration, parseDuration } from "./duration.ts";
export { isObject } from "./json.ts";
export { DEFAULT_RULE_LIMITS, type RuleLimits } from "./limits.ts";
export { didYouMean, nearest } from "./nearest.ts";
export { stepNames } from "./steps.ts";
