import { failureLines, grouped, runRuleTests } from "@weir/authoring";
import { createEventTimeReader } from "@weir/engine";
import { rulesNeedTime } from "@weir/events";
import type { RuleTest, RuleTestOptions } from "@weir/rule-schema";
import { freeName } from "../model/paths.ts";
import { type PatternResult, placesByStep, runTrial } from "./run.ts";
import { engineOptions, type TimedEvent, type Trial } from "./sample.ts";
import { readShared } from "./shared.ts";

/** A test stands in the rule's document, and runs at every save. */
export const MOST_TEST_EVENTS = 2000;

/** A test's times are read by the engine alone. Where the file reader or a source rule found them, they are written out. */
function withReadableTimes(timed: readonly TimedEvent[], trial: Trial): Pick<RuleTest, "events" | "options"> {
  const { limits: _limits, processingTime: _processingTime, ...given } = trial.sample.options;
  const read = createEventTimeReader(given);
  let events = timed.map(({ event }) => event);
  let options: RuleTestOptions = given;
  if (timed.some(({ event, time }) => read(event) !== time)) {
    const timeField = freeName("timestamp", events.flatMap(Object.keys), "");
    events = timed.map(({ event, time }) => (time === undefined ? event : { [timeField]: time, ...event }));
    options = { timeField, lateness: given.lateness, tieBreaker: given.tieBreaker };
  }
  const set = Object.entries(options).filter(
    ([name, value]) => value && !(name === "timeField" && value === "timestamp"),
  );
  return { events, ...(set.length > 0 && { options: Object.fromEntries(set) }) };
}

/** The sample and its results as a test; with `keyOf`, only the key of the event at that place. */
export async function keepTest({
  trial: tried,
  name,
  keyOf,
}: {
  trial: Trial;
  name: string;
  keyOf?: number;
}): Promise<RuleTest> {
  const shared = await readShared(tried.shared);
  // A late event still reaches a rule that needs no time, but not in a test. Sorted, the events give the same matches.
  const isSorted =
    tried.sample.test === undefined &&
    !rulesNeedTime([tried.rule, ...tried.sources, ...shared], engineOptions(tried));
  const trial = isSorted ? { ...tried, sample: { ...tried.sample, sort: true } } : tried;
  const group = keyOf === undefined ? undefined : (await runTrial(tried)).groups[keyOf];
  const run = await runTrial(trial);
  const late = new Set(run.late);
  // What made an event late may be another key's, so one key is kept without its late events.
  const isKept = (place: number) => keyOf === undefined || (run.groups[place] === group && !late.has(place));
  const places = [...run.events.keys()].filter(isKept);
  if (places.length > MOST_TEST_EVENTS) {
    const advice =
      keyOf === undefined ? "Choose an event on the timeline to keep only its key." : "Try a smaller sample.";
    throw new Error(
      `A test holds at most ${grouped(MOST_TEST_EVENTS)} events, and these are ${grouped(places.length)}. ${advice}`,
    );
  }

  const positions = new Map(places.map((place, at) => [place, at]));
  const results = run.results.filter((result) => isKept(placesByStep(run, result)[0]?.[1][0] ?? 0));
  const [matches = [], timeouts = []] = ["match", "timeout"].map((type) =>
    results.filter((it) => it.type === type),
  );
  const expected = (result: PatternResult) =>
    Object.fromEntries(
      placesByStep(run, result).map(([step, at]) => [step, at.map((place) => positions.get(place) ?? 0)]),
    );
  const kept = places.map((place) => run.events[place] as TimedEvent);
  const test: RuleTest = {
    name,
    ...withReadableTimes(kept, trial),
    ...(trial.sample.advanceTo !== undefined && { advanceTo: trial.sample.advanceTo }),
    matches: matches.map(expected),
    ...(trial.rule.timeouts && { timeouts: timeouts.map(expected) }),
    ...(trial.rule.select && matches.length > 0 && { outputs: matches.map(({ output = {} }) => output) }),
    ...(keyOf === undefined && late.size > 0 && { late: run.late }),
  };

  const { functions, limits } = engineOptions(trial);
  const [verdict] = runRuleTests({ ...trial.rule, tests: [test] }, { functions, limits, shared });
  if (verdict && !verdict.passed)
    throw new Error(["This sample would fail as a test.", ...failureLines(verdict)].join("\n"));
  return test;
}
