import type { CountedError } from "@weir/authoring";
import { keyText, plainPathReader } from "@weir/conditions";
import type { MatchResult, Result, TimeoutResult } from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";
import { alone, engineOptions, readInput, replay, type TimedEvent, type Trial } from "./sample.ts";

/** Results past these are counted and not kept, so that a rule that explodes cannot fill the memory. */
const MOST_RESULTS = 200_000;
const MOST_HELD_EVENTS = 5_000_000;

export type PatternResult = MatchResult | TimeoutResult;

/** One trial's whole outcome, which stays in the worker. Events go by their place in `events`, from 0. */
export interface Run {
  events: TimedEvent[];
  placeOf: Map<unknown, number>;
  /** Each event's key. Undefined where it lacks one; empty for a rule without `keyBy`. */
  keys: (string | undefined)[];
  results: PatternResult[];
  counts: Record<PatternResult["type"], number>;
  late: number[];
  errors: CountedError[];
}

function keyReader({ keyBy = [] }: RuleDocument): (event: object) => string | undefined {
  const readers = [keyBy].flat().map((field) => plainPathReader(field));
  return (event) => {
    const texts = readers.map((read) => keyText(read(event)));
    if (texts.includes(undefined)) return undefined;
    return texts.length > 1 ? JSON.stringify(texts) : (texts[0] ?? "");
  };
}

let cached: { key: string; run: Run } | undefined;

export async function runTrial(trial: Trial): Promise<Run> {
  const key = JSON.stringify(trial);
  if (cached?.key === key) return cached.run;

  const events = await readInput(trial);
  const keyOf = keyReader(trial.rule);
  const run: Run = {
    events,
    placeOf: new Map(events.map(({ event }, at) => [event, at])),
    keys: events.map(({ event }) => keyOf(event)),
    results: [],
    counts: { match: 0, timeout: 0 },
    late: [],
    errors: [],
  };
  let held = 0;
  function take(result: Result) {
    if (result.type === "late") run.late.push(run.placeOf.get(result.event) ?? 0);
    else if (result.type === "error") {
      const known = run.errors.find(({ code }) => code === result.code);
      if (known) known.count++;
      else run.errors.push({ code: result.code, message: result.message, count: 1 });
    } else {
      run.counts[result.type]++;
      for (const taken of Object.values(result.events)) held += taken?.length ?? 0;
      if (run.results.length < MOST_RESULTS && held < MOST_HELD_EVENTS) run.results.push(result);
    }
  }
  replay({ ...engineOptions(trial), rules: [alone(trial.rule)] }, events, take, trial.sample.advanceTo);
  cached = { key, run };
  return run;
}

/** The places of a result's events, by step. */
export function placesByStep(
  { placeOf }: Run,
  { events }: PatternResult,
): [step: string, places: number[]][] {
  return Object.entries(events).map(([step, taken = []]) => [
    step,
    taken.map((event) => placeOf.get(event) ?? 0),
  ]);
}

export const placesOf = (run: Run, result: PatternResult): number[] =>
  placesByStep(run, result).flatMap(([, places]) => places);
