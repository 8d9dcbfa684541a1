export interface RuleLimits {
  /** Of one rule with its tests, in characters of compact JSON. */
  ruleSize: number;
  /** Steps of one rule, groups and their members included. */
  steps: number;
  /** Groups inside groups. */
  groupDepth: number;
  /** Steps of one `anyOrder`. */
  anyOrderSteps: number;
  /** Nesting of one condition. */
  conditionDepth: number;
  /** Nesting of `meta` and of a test's data. */
  dataDepth: number;
}

export const DEFAULT_RULE_LIMITS: Readonly<RuleLimits> = Object.freeze({
  ruleSize: 4 * 2 ** 20,
  steps: 1000,
  groupDepth: 64,
  anyOrderSteps: 30,
  conditionDepth: 256,
  dataDepth: 128,
});

export function withDefaultLimits(limits: Partial<RuleLimits> | undefined): Readonly<RuleLimits> {
  if (!limits) return DEFAULT_RULE_LIMITS;
  const merged = { ...DEFAULT_RULE_LIMITS };
  for (const name of Object.keys(merged) as (keyof RuleLimits)[]) merged[name] = limits[name] ?? merged[name];
  return merged;
}
