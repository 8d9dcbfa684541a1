import { Explainer, type ExplainOptions, type RuleExplanation, type StoryEntry } from "@weir/authoring";
import { type StepEvents, stepEvents } from "../model/step-events.ts";
import { readInput } from "./replay.ts";
import { type PatternResult, placesOf, type Run, runTrial } from "./run.ts";
import { alone, engineOptions, type TimedEvent, type Trial } from "./sample.ts";
import { readShared } from "./shared.ts";

/** An event by its place; the attempt that began with it; or a result, which began with it. */
export interface Choice {
  kind: "event" | "attempt" | "result";
  place: number;
  result?: number;
}

export interface Inspection {
  choice: Choice;
  event: TimedEvent;
  result?: Omit<PatternResult, "events"> & { steps: StepEvents[] };
  story: { entries: StoryEntry[]; omitted: number };
  /** The events to pick out on the timeline. */
  places: number[];
}

async function explainEvents(
  trial: Trial,
  events: readonly TimedEvent[],
  options?: ExplainOptions,
): Promise<RuleExplanation> {
  const explainer = new Explainer([...(await readShared(trial.shared)), alone(trial.rule)], {
    ...engineOptions(trial),
    ...options,
  });
  for (const { event, ...origin } of events) explainer.push(event, origin);
  return explainer.end().rules[0] as RuleExplanation;
}

export async function explainTrial(trial: Trial): Promise<RuleExplanation> {
  return explainEvents(trial, await readInput(trial));
}

/** Tracing is slow, and other keys matter only by making an event late: so only those events of theirs stay. */
function placesAround({ events, groups }: Run, chosen: number): number[] {
  const places = new Set<number>();
  let newest = { place: chosen, time: -Infinity };
  for (const [place, { time = -Infinity }] of events.entries()) {
    if (groups[place] === groups[chosen]) places.add(time < newest.time ? newest.place : place).add(place);
    if (time > newest.time) newest = { place, time };
  }
  return [...places].sort((a, b) => a - b);
}

export async function inspect({
  trial,
  choice,
}: {
  trial: Trial;
  choice: Choice;
}): Promise<Inspection | undefined> {
  const run = await runTrial(trial);
  const event = run.events[choice.place];
  if (!event) return undefined;

  const around = placesAround(run, choice.place);
  const focus = { [choice.kind === "event" ? "event" : "attempt"]: around.indexOf(choice.place) + 1 };
  const events = around.map((place) => run.events[place] as TimedEvent);
  const { entries = [], omitted = 0 } = (await explainEvents(trial, events, focus)).story ?? {};
  const inSample = (number: number) => (around[number - 1] ?? 0) + 1;
  const told = entries.map((entry) => ({
    ...entry,
    event: entry.event && { ...entry.event, number: inSample(entry.event.number) },
    attempts: entry.attempts.map(inSample),
  }));

  const story = { entries: told, omitted };
  const result = run.results[choice.result ?? -1];
  if (result) {
    const { events: taken, ...summary } = result;
    return {
      choice,
      event,
      story,
      result: { ...summary, steps: stepEvents(taken) },
      places: placesOf(run, result),
    };
  }
  const taken = told.flatMap((entry) => (entry.type === "took" && entry.event ? entry.event.number - 1 : []));
  return { choice, event, story, places: taken };
}
