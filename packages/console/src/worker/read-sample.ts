import { createEventTimeReader, type EventData } from "@weir/engine";
import {
  type Advice,
  adviseOnMissingTime,
  EventFileError,
  type ReadSettings,
  readEvents,
  rulesNeedTime,
} from "@weir/events";
import { conditionSites, type RuleDocument, readKey, readPatternTree, readWindows } from "@weir/rule-schema";
import { absentFunctions } from "../model/host-functions.ts";
import { running, type Sample, type TimedEvent, type Trial } from "./sample.ts";
import { readShared } from "./shared.ts";

export const MOST_SAMPLE_EVENTS = 1_000_000;
const FAULTS_TOLD = 3;

export interface Note extends Advice {
  line?: number;
}

export interface ReadSample {
  events: TimedEvent[];
  unreadable: number;
  /** The first of the lines that gave no event. */
  faults: Note[];
  /** What the reader guessed, or wants the user to know. */
  notes: Note[];
  /** Why the reader stopped before the end. */
  refusal?: Note;
  /** What would give a time to the first event that has none. */
  untimed?: Note;
  /** The settings that the reader chose by itself. */
  taken: ReadSettings;
  /** Whether sorting changed the order. */
  wasUnsorted?: boolean;
}

/** The columns of a table, the time and the events of wrapped JSON are all found by what the rules read. */
export type Reading = Pick<Trial, "sample" | "functions"> & Partial<Trial>;

const note = (message: string): Note => ({ message, remedies: [] });

/** A test's events are read as the test runner reads them, with no guesses. */
async function readTest({ content, options }: Sample): Promise<TimedEvent[]> {
  const timeOf = createEventTimeReader({ ...options, processingTime: undefined } as object);
  const events: EventData[] = (await content.text())
    .split("\n")
    .flatMap((line) => (line ? [JSON.parse(line)] : []));
  return events.map((event) => ({ event, time: Number.isNaN(timeOf(event)) ? undefined : timeOf(event) }));
}

async function readFile(
  { sample, functions: names }: Reading,
  rules: unknown[],
  read: ReadSample,
): Promise<void> {
  const { events, faults, notes } = read;
  const functions = absentFunctions(names);
  const settings = {
    ...sample.options,
    ...sample.reading,
    limits: { ...sample.options.limits, ...sample.reading?.limits },
    file: sample.name,
    rules,
    functions,
    requireTime: rulesNeedTime(rules, { functions }),
    // The timeline wants a time even where the rule does not.
    findTime: true,
    onWarning(_: string, advice: Advice) {
      notes.push(advice);
      Object.assign(read.taken, advice.taken);
    },
  };
  for await (const records of readEvents(sample.content, settings)) {
    for (const record of records) {
      if (record.type === "event")
        events.push({ event: record.event, time: record.time, fraction: record.fraction, line: record.line });
      else if (read.unreadable++ < FAULTS_TOLD) faults.push({ ...record.advice, line: record.line });
    }
    if (events.length <= MOST_SAMPLE_EVENTS) continue;
    events.length = MOST_SAMPLE_EVENTS;
    notes.push(note("Only the first million events are tried here."));
    break;
  }
  const untimed = events.find(({ time }) => time === undefined);
  const othersHadTime = events.some(({ time }) => time !== undefined);
  if (untimed && !sample.options.processingTime)
    read.untimed = adviseOnMissingTime(untimed.event, { ...settings, ...read.taken, othersHadTime });
}

const byTime = (a: TimedEvent, b: TimedEvent): number =>
  (a.time ?? 0) - (b.time ?? 0) || (a.fraction ?? 0) - (b.fraction ?? 0);

/** All of a rule that can name a field. A change of anything else, such as a count, does not read the sample again. */
const readsOf = (rule: RuleDocument): unknown[] => [
  conditionSites(rule).map(({ source }) => source),
  [readKey(rule), ...readWindows(rule).map(({ key }) => key)],
  readPatternTree(rule).steps.map(({ subtype }) => subtype),
  rule.typeField,
  rule.from,
];

let cached: { key: string; read: ReadSample } | undefined;

export async function readSample(reading: Reading): Promise<ReadSample> {
  const { sample, rule, sources = [], shared, functions } = reading;
  const rules = [...[...(rule ? [rule] : []), ...sources].map(running), ...(await readShared(shared))];
  const needsTime = rulesNeedTime(rules, { functions: absentFunctions(functions) });
  const key = JSON.stringify([sample, needsTime, rule && readsOf(rule), sources, shared]);
  if (cached?.key === key) return cached.read;

  const read: ReadSample = { events: [], unreadable: 0, faults: [], notes: [], taken: {} };
  try {
    if (sample.test === undefined) await readFile(reading, rules, read);
    else read.events = await readTest(sample);
  } catch (error) {
    if (!(error instanceof EventFileError)) throw error;
    read.refusal = { ...error.advice, line: error.line };
  }
  const { events } = read;
  if (sample.options.processingTime && events.some(({ time }) => time === undefined)) {
    for (const [at, timed] of events.entries()) timed.time = at;
    read.notes.push(
      note("Events are stamped as they arrive. Here they are taken to be a millisecond apart."),
    );
  }
  if (sample.sort) {
    read.wasUnsorted = events.some((event, at) => at > 0 && byTime(events[at - 1] as TimedEvent, event) > 0);
    events.sort(byTime);
  }
  cached = { key, read };
  return read;
}
