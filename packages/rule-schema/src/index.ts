export {
  anyOf,
  anyOrder,
  begin,
  Pattern,
  type PatternBuilder,
  type SkipStrategy,
} from "./builder/pattern-builder.ts";
export type { StepsOf, TypedRule } from "./builder/typed-rule.ts";
export { checkDocument, exceedsLimits, inspectDocument } from "./checks/document.ts";
export { checkRuleSet, type RuleSetDiagnostic, type SharedRead } from "./checks/rule-set.ts";
export { DIAGNOSTIC_CODES } from "./codes.ts";
export { type ConditionSite, conditionSites, type SiteRole } from "./condition-sites.ts";
export {
  type Diagnostic,
  InvalidRulesError,
  type PatchOperation,
  partsOf,
  pointer,
  type RuleEdit,
} from "./diagnostic.ts";
export type {
  CompositeCondition,
  Condition,
  ConditionGroup,
  ConditionMember,
  ConditionTree,
  FieldTest,
  SingleCondition,
} from "./document/condition.ts";
export type { ComputedKey, KeyBy } from "./document/key.ts";
export type { AfterMatch, Recovery, RuleDocument } from "./document/rule.ts";
export type { ExpectedMatch, RuleTest, RuleTestOptions } from "./document/rule-test.ts";
export type {
  AnyDocument,
  ConditionDocument,
  ListDocument,
  ListItem,
  SharedDocument,
} from "./document/shared.ts";
export type {
  AnyOfStep,
  AnyOrderMember,
  AnyOrderStep,
  Contiguity,
  GroupStep,
  Repeat,
  SingleStep,
  Step,
  Times,
} from "./document/step.ts";
export type { Duration } from "./document/values.ts";
export type { WindowDefinition } from "./document/window.ts";
export {
  type DocumentKind,
  documentKind,
  isConditionDocument,
  isListDocument,
  isRuleDocument,
  type SharedKind,
} from "./document-kind.ts";
export { formatDuration, guessDuration, parseDuration } from "./duration.ts";
export { isObject } from "./json.ts";
export { ruleJsonSchema } from "./json-schema.ts";
export { DEFAULT_RULE_LIMITS, type RuleLimits } from "./limits.ts";
export { didYouMean, nearest } from "./nearest.ts";
export {
  alternativesOf,
  COMPOSITE_KINDS,
  type CompositeKind,
  type CompositeNode,
  compositeKindOf,
  type PatternNode,
  type PatternTree,
  readPatternTree,
  type StepNode,
  stepNames,
  stepsOf,
} from "./pattern-tree.ts";
export {
  type Key,
  type KeyPart,
  readKey,
  readSuppression,
  readWindows,
  type Suppression,
  sharedKeyParts,
  type WindowNode,
  windowNames,
} from "./rule-parts.ts";
export { FIELD_TYPES, type FieldType, MAX_ID_LENGTH, OPERATIONS, type Operation } from "./vocabulary.ts";
