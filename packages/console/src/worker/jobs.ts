import { RuleComparison, type RuleDiff, runRuleTests } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { seeFields } from "../model/fields.ts";
import { absentFunctions } from "../model/host-functions.ts";
import { explainTrial, inspect } from "./explaining.ts";
import { keepTest } from "./keep-test.ts";
import { outcomeOf } from "./outcome.ts";
import { type Reading, readSample } from "./read-sample.ts";
import { alone, engineOptions, running, type Trial } from "./sample.ts";
import { readShared } from "./shared.ts";
import { timeDifferences } from "./time-differences.ts";

async function survey(reading: Reading) {
  const { events, ...remarks } = await readSample(reading);
  return {
    ...remarks,
    id: reading.sample.id,
    count: events.length,
    fields: seeFields(events.map(({ event }) => event)),
  };
}

/** What the trial's rule gains and loses against `before`. Its `sources` must feed both. */
async function compare({ trial, before }: { trial: Trial; before: RuleDocument | undefined }) {
  const { sample, rule, sources } = trial;
  const shared = await readShared(trial.shared);
  const side = (version: RuleDocument | undefined) => {
    if (!version) return [];
    return [
      ...shared,
      ...(sample.test === undefined ? [...sources, version].map(running) : [alone(version)]),
    ];
  };
  const { events } = await readSample(trial);
  const comparison = new RuleComparison(side(before), side(rule), { ...engineOptions(trial), examples: 3 });
  for (const { event, ...origin } of events) comparison.push(event, origin);
  const { rules, errors } = comparison.end();
  return { ...(rules.find((diff) => diff.rule === rule.id) as RuleDiff), events: events.length, errors };
}

async function test({ rule, shared, functions }: Pick<Trial, "rule" | "shared" | "functions">) {
  return runRuleTests(rule, { functions: absentFunctions(functions), shared: await readShared(shared) });
}

export const jobs = {
  survey,
  outcome: outcomeOf,
  explain: explainTrial,
  inspect,
  keepTest,
  compare,
  test,
  timeDifferences,
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
