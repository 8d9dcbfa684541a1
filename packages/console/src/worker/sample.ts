import {
  createEngine,
  createEventTimeReader,
  type EngineOptions,
  type EventData,
  type Result,
} from "@weir/engine";
import { type ReadOptions, readEvents } from "@weir/events";
import type { RuleDocument, RuleTestOptions } from "@weir/rule-schema";
import { absentFunctions } from "../model/host-functions.ts";

export interface SampleOptions extends RuleTestOptions, Pick<EngineOptions, "limits"> {
  processingTime?: boolean;
}

/** Events to try a rule on. A Blob reaches the worker without being copied, however large it is. */
export interface Sample {
  /** Stands for the content. */
  id: number;
  name: string;
  content: Blob;
  options: SampleOptions;
  sort?: boolean;
  /** Settles what a file leaves ambiguous. */
  reading?: Pick<ReadOptions, "dateOrder" | "decimalSeparator">;
  /** As in a test: for a rule with `from`, these events stand for the matches that it reads. */
  isOwnInput?: boolean;
  /** As in a test: time goes on to here, in place of the end of input. */
  advanceTo?: string | number;
}

export interface Trial {
  sample: Sample;
  rule: RuleDocument;
  /** The rules that feed it through `from`. */
  sources: RuleDocument[];
  functions: string[];
}

export interface TimedEvent {
  event: EventData;
  time: number | undefined;
}

export interface ReadSample {
  events: TimedEvent[];
  unreadable: number;
  /** The first of the unreadable lines, and the reader's guesses. */
  notes: string[];
}

export const MOST_SAMPLE_EVENTS = 1_000_000;
const FAULTS_TOLD = 3;

let cached: { key: string; read: ReadSample } | undefined;

/** `rules` are those that the columns of delimited text are fitted to. */
export async function readSample(
  sample: Sample,
  rules: readonly unknown[],
  functions: string[],
): Promise<ReadSample> {
  const isJson = /^\s*[[{]/.test(await sample.content.slice(0, 100).text());
  const key = JSON.stringify([sample, isJson || rules]);
  if (cached?.key === key) return cached.read;

  const read: ReadSample = { events: [], unreadable: 0, notes: [] };
  const { events, notes } = read;
  const onWarning = (message: string) => notes.push(message);
  const { processingTime, ...options } = sample.options;
  const settings = {
    ...options,
    ...sample.reading,
    file: sample.name,
    rules,
    functions: absentFunctions(functions),
    onWarning,
  };
  for await (const records of readEvents(sample.content, settings)) {
    for (const record of records) {
      if (record.type === "event") events.push({ event: record.event, time: record.time });
      else if (read.unreadable++ < FAULTS_TOLD) notes.push(record.message);
    }
    if (events.length <= MOST_SAMPLE_EVENTS) continue;
    events.length = MOST_SAMPLE_EVENTS;
    notes.push("Only the first million events are tried here. For more, use weir run.");
    break;
  }
  if (processingTime && events.some(({ time }) => time === undefined)) {
    for (const [at, timed] of events.entries()) timed.time = at;
    notes.push("The service stamps events as they arrive. Here they are taken to be a millisecond apart.");
  }
  if (sample.sort) events.sort((a, b) => (a.time ?? 0) - (b.time ?? 0));
  cached = { key, read };
  return read;
}

export function engineOptions({ sample, functions }: Trial): EngineOptions {
  return { ...sample.options, processingTime: false, functions: absentFunctions(functions) };
}

/** A rule is tried as it will run, also while it is disabled. */
export const running = ({ enabled: _enabled, tests: _tests, ...rule }: RuleDocument): RuleDocument => rule;

/** The same, reading its events straight from the input. */
export const alone = ({ from: _from, ...rule }: RuleDocument): RuleDocument => running(rule);

export function replay(
  options: EngineOptions,
  events: readonly TimedEvent[],
  take: (result: Result) => void,
  advanceTo?: string | number,
): void {
  const engine = createEngine(options);
  for (const { event, time } of events) {
    for (const result of time === undefined ? engine.push(event) : engine.pushAt(event, time)) take(result);
  }
  const stop = createEventTimeReader({ ...options, timeField: "advanceTo" })({ advanceTo });
  for (const result of stop === undefined ? engine.end() : engine.advanceTo(stop)) take(result);
}

/** What the rule itself reads: the sample, or with `from` the events that its source makes of the sample. */
export async function readInput(trial: Trial): Promise<TimedEvent[]> {
  const { sample, rule, sources, functions } = trial;
  const { events } = await readSample(sample, [rule, ...sources], functions);
  if (rule.from === undefined || sample.isOwnInput) return events;
  const listener = { id: rule.id, from: rule.from, pattern: [{ name: "read" }] };
  const derived: TimedEvent[] = [];
  replay({ ...engineOptions(trial), rules: [...sources.map(running), listener] }, events, (result) => {
    const event = result.type === "match" && result.rule === rule.id && result.events.read?.[0];
    if (event) derived.push({ event, time: result.start ?? undefined });
  });
  return derived;
}
