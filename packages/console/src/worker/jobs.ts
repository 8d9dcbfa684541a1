import { RuleComparison, type RuleDiff, runRuleTests } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { seeFields } from "../model/fields.ts";
import { absentFunctions } from "../model/host-functions.ts";
import { explainTrial, inspect } from "./explaining.ts";
import { keepTest } from "./keep-test.ts";
import { outcomeOf } from "./outcome.ts";
import { alone, engineOptions, readSample, running, type Sample, type Trial } from "./sample.ts";

async function survey({
  sample,
  rules,
  functions,
}: {
  sample: Sample;
  rules: unknown[];
  functions: string[];
}) {
  const { events, ...faults } = await readSample(sample, rules, functions);
  return {
    ...faults,
    id: sample.id,
    count: events.length,
    fields: seeFields(events.map(({ event }) => event)),
  };
}

/** What the trial's rule gains and loses against `before`. Its `sources` must feed both. */
async function compare({ trial, before }: { trial: Trial; before: RuleDocument | undefined }) {
  const { sample, rule, sources, functions } = trial;
  const side = (version: RuleDocument | undefined) => {
    if (!version) return [];
    return sample.isOwnInput ? [alone(version)] : [...sources, version].map(running);
  };
  const { events } = await readSample(sample, [rule, ...sources], functions);
  const comparison = new RuleComparison(side(before), side(rule), { ...engineOptions(trial), examples: 3 });
  for (const { event, time } of events) comparison.push(event, { time });
  const { rules, errors } = comparison.end();
  return { ...(rules.find((diff) => diff.rule === rule.id) as RuleDiff), events: events.length, errors };
}

async function test({ rule, functions }: { rule: RuleDocument; functions: string[] }) {
  return runRuleTests(rule, { functions: absentFunctions(functions) });
}

export const jobs = { survey, outcome: outcomeOf, explain: explainTrial, inspect, keepTest, compare, test };

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
