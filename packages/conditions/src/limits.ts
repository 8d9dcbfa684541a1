import { DEFAULT_RULE_LIMITS, type RuleLimits } from "@weir/rule-schema";

export interface ConditionLimits extends RuleLimits {
  /** Characters of a `matches` pattern. With its counts written out, it may be ten times as long. */
  regexSize: number;
}

export const DEFAULT_CONDITION_LIMITS: Readonly<ConditionLimits> = {
  ...DEFAULT_RULE_LIMITS,
  regexSize: 4000,
};
