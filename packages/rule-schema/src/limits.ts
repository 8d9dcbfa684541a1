export interface RuleLimits {
  /** Of one rule with its tests, in characters of compact JSON. */
  ruleSize: number;
  /** Steps of one rule, groups and their members included. */
  steps: number;
  /** Groups inside groups. */
  groupDepth: number;
  /** Steps of one `anyOrder`. */
  anyOrderSteps: number;
  /** Windows of one rule. */
  windows: number;
  /** Items of one shared list. */
  listItems: number;
  /** Of one shared list, in characters of compact JSON. */
  listSize: number;
  /** Levels of one condition tree. */
  conditionDepth: number;
  /** Nesting of one expression. */
  expressionDepth: number;
  /** Characters of one regular expression. */
  regexSize: number;
  /** Nesting of `meta` and of a test's data. */
  dataDepth: number;
}

export const DEFAULT_RULE_LIMITS: Readonly<RuleLimits> = Object.freeze({
  ruleSize: 4 * 2 ** 20,
  steps: 1000,
  groupDepth: 64,
  anyOrderSteps: 30,
  windows: 100,
  listItems: 1_000_000,
  listSize: 128 * 2 ** 20,
  conditionDepth: 256,
  expressionDepth: 256,
  regexSize: 4000,
  dataDepth: 128,
});

/** As far as these two can be raised. The walk over a rule's steps relies on it. */
export const CEILINGS = { steps: 100_000, groupDepth: 1000 } as const;

export function withDefaultLimits(limits: Partial<RuleLimits> | undefined): Readonly<RuleLimits> {
  if (!limits) return DEFAULT_RULE_LIMITS;
  const merged = { ...DEFAULT_RULE_LIMITS };
  for (const name of Object.keys(merged) as (keyof RuleLimits)[]) merged[name] = limits[name] ?? merged[name];
  merged.steps = Math.min(merged.steps, CEILINGS.steps);
  merged.groupDepth = Math.min(merged.groupDepth, CEILINGS.groupDepth);
  return merged;
}
