export type Duration = number | string;
export interface RuleLimits {
  ruleBytes: number;
}
