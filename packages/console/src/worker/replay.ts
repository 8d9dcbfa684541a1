import { createEngine, createEventTimeReader, type EngineOptions, type Result } from "@weir/engine";
import { readSample } from "./read-sample.ts";
import { engineOptions, running, type TimedEvent, type Trial } from "./sample.ts";
import { readShared } from "./shared.ts";

export function replay(
  options: EngineOptions,
  events: readonly TimedEvent[],
  take: (result: Result) => void,
  advanceTo?: string | number,
): void {
  const engine = createEngine(options);
  for (const { event, time, fraction } of events) {
    for (const result of time === undefined ? engine.push(event) : engine.pushAt(event, time, fraction))
      take(result);
  }
  const stop = createEventTimeReader({ ...options, timeField: "advanceTo" })({ advanceTo });
  for (const result of stop === undefined ? engine.end() : engine.advanceTo(stop)) take(result);
}

/** What the rule itself reads: the sample, or with `from` the events that its source makes of the sample. */
export async function readInput(trial: Trial): Promise<TimedEvent[]> {
  const { sample, rule, sources } = trial;
  const { events } = await readSample(trial);
  if (rule.from === undefined || sample.test !== undefined) return events;
  const listener = { id: rule.id, from: rule.from, pattern: [{ name: "read" }] };
  const derived: TimedEvent[] = [];
  const rules = [...(await readShared(trial.shared)), ...sources.map(running), listener];
  replay({ ...engineOptions(trial), rules }, events, (result) => {
    const event = result.type === "match" && result.rule === rule.id && result.events.read?.[0];
    if (event) derived.push({ event, time: result.start ?? undefined });
  });
  return derived;
}
