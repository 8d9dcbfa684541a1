import type { CountedError } from "@weir/authoring";
import { checkRule, keyReader, keyText, Shared } from "@weir/conditions";
import type { MatchResult, Result, TimeoutResult } from "@weir/engine";
import {
  isListDocument,
  type KeyPart,
  readKey,
  readPatternTree,
  type SharedDocument,
  sharedKeyParts,
} from "@weir/rule-schema";
import { absentFunctions } from "../model/host-functions.ts";
import { readInput, replay } from "./replay.ts";
import { alone, engineOptions, type TimedEvent, type Trial } from "./sample.ts";
import { readShared } from "./shared.ts";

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
  /** The part of each key that the windows share. Events that differ in it have no effect on each other. */
  groups: (string | undefined)[];
  results: PatternResult[];
  counts: Record<PatternResult["type"], number>;
  /** Matches of an absence whose time had not run out when the sample ended. */
  cutShort: number;
  late: number[];
  errors: CountedError[];
}

function keysOf(
  events: readonly TimedEvent[],
  parts: readonly KeyPart[],
  trial: Trial,
  documents: SharedDocument[],
) {
  const functions = absentFunctions(trial.functions);
  const expressionsOf = (document: unknown) => checkRule(document, { functions }).expressions;
  const shared = new Shared(functions);
  for (const document of parts.some(({ kind }) => kind === "expression") ? documents : []) {
    if (isListDocument(document)) shared.list(document.id).replace(document.list);
    else
      for (const expression of expressionsOf(document).values()) shared.setCondition(document.id, expression);
  }
  const expressions = expressionsOf(trial.rule);
  const readers = parts.map((part) => keyReader(part, expressions, { functions, shared }));
  return events.map(({ event, time }) => {
    const texts = readers.map((read) => keyText(read(event, time)));
    if (texts.includes(undefined)) return undefined;
    return texts.length > 1 ? JSON.stringify(texts) : (texts[0] ?? "");
  });
}

let cached: { key: string; run: Run } | undefined;

export async function runTrial(trial: Trial): Promise<Run> {
  const key = JSON.stringify(trial);
  if (cached?.key === key) return cached.run;

  const events = await readInput(trial);
  const shared = await readShared(trial.shared);
  const [parts, common] = [readKey(trial.rule).parts, sharedKeyParts(trial.rule)];
  const keys = keysOf(events, parts, trial, shared);
  const run: Run = {
    events,
    placeOf: new Map(events.map(({ event }, at) => [event, at])),
    keys,
    groups: common.length === parts.length ? keys : keysOf(events, common, trial, shared),
    results: [],
    counts: { match: 0, timeout: 0 },
    cutShort: 0,
    late: [],
    errors: [],
  };
  let held = 0;
  const awaitsAbsence = readPatternTree(trial.rule).elements.at(-1)?.contiguity === "notFollowedBy";
  const lastTime = events.reduce((latest, { time = latest }) => Math.max(latest, time), -Infinity);
  function take(result: Result) {
    if (awaitsAbsence && result.type === "match" && (result.end ?? 0) > lastTime) run.cutShort++;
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
  replay(
    { ...engineOptions(trial), rules: [...shared, alone(trial.rule)] },
    events,
    take,
    trial.sample.advanceTo,
  );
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
