/** Finds the settings that would give a sample of events their times. Each is tried on the sample first. */

import { createTimeReader } from "@weir/conditions";
import { leavesOf } from "../fields/leaves.ts";
import type { ReadSettings } from "../read-options.ts";
import { isNumeric } from "./number-forms.ts";
import { isTimeName, isUsualTimeName, kindOf, kindOfText, stemOf, type TimeKind } from "./time-kinds.ts";
import { isFilled, MIDNIGHT, timeValueOf } from "./time-value.ts";

export interface Candidate {
  /** One field, or the parts in their order. */
  names: string[];
  /** A pattern that it needs, and that fits the sample. */
  format?: string;
  /** Its name says that it is the event's own time. */
  usual: boolean;
  /** It may be taken without asking. The others are only offered. */
  sure: boolean;
  values: unknown[];
}

export interface TimeFindings {
  /** The likeliest first. */
  candidates: Candidate[];
  /** Fields that hold a date alone, or a time of day alone. */
  dates: string[];
  clocks: string[];
  /** A field with the usual name of a time, whose text is in no known form. */
  unread: string | undefined;
}

/** Real columns have a few placeholders and broken values. */
const MOST = 0.8;
const MOST_PAIRED = 8;
const PART_NAMES = ["year", "month", "day", "date", "time", "hour", "minute", "second"];

/** Ways to write a date and a time of day that cannot be read without saying so. */
const DATE_FORMATS = ["yyyy-MM-dd", "yyyyMMdd", "yyMMdd", "MM-dd", "dd/MM/yyyy", "MM/dd/yyyy", "dd.MM.yyyy"];
const CLOCK_FORMATS = ["HHmmss", "HHmm", "HH.mm.ss", "HH:mm:ss.SSS", "HH:mm:ss", "H"];
const CLOCK_DIGITS = /^([01]?\d|2[0-3])[0-5]\d[0-5]\d$|^0\d{3}$/;

export function settingsOf({ names, format }: Candidate): ReadSettings {
  if (names.length === 1) return { timeField: names[0] };
  return format === undefined ? { timeParts: names } : { timeParts: names, timeFormat: format };
}

export function findTimes(sample: readonly object[], given: ReadSettings): TimeFindings {
  const fields = valuesByField(sample);
  const { timeFormat, timeUnit } = given;
  const byFormat = timeFormat === undefined ? undefined : createTimeReader({ timeFormat });
  const isTime = (value: unknown) =>
    byFormat ? !Number.isNaN(byFormat(value)) : typeof value === "string" && kindOfText(value) === "moment";
  const ofKind = (kind: TimeKind) =>
    [...fields]
      .filter(([name, values]) => mostly(values, (value) => kindOf(name, value) === kind))
      .map(([name]) => name);
  const valuesOf = (name: string) => fields.get(name) as unknown[];

  const clocks = ofKind("clock");
  const moments = ofKind("moment");
  const isMidnight = (name: string) => valuesOf(name).every((value) => MIDNIGHT.test(String(value)));
  const dates = [...ofKind("date"), ...(clocks.length > 0 ? moments.filter(isMidnight) : [])];

  const candidates: Candidate[] = [];
  const add = (names: string[], values: unknown[], usual: boolean, sure: boolean) =>
    candidates.push({ names, values, usual, sure: sure && values.length >= MOST * sample.length });
  const addParts = (names: string[], usual: boolean, sure: boolean) => {
    const values = sample.map(timeValueOf({ timeParts: names, timeFormat })).filter(isFilled);
    if (mostly(values, isTime)) add(names, values, usual, sure);
  };

  const named = [...fields.keys()].filter((name) => PART_NAMES.includes(name.toLowerCase()));
  const pairs = pairsOf(dates, clocks);
  // Digits such as 081109 and 203615 show what they are only under a format.
  if (byFormat && named.length === 2 && pairs.length === 0) pairs.push(named);
  for (const pair of pairs) {
    const stems = pair.map(stemOf);
    addParts(pair, stems.join("") === "", stems[0] === stems[1] || isTimeName(pair[1] as string));
  }
  if (named.length > 2 && candidates.length === 0) addParts(inOrderOfSize(named), false, false);

  if (named.length === 2 && candidates.length === 0 && !byFormat)
    candidates.push(...underFormats(inOrderOfSize(named, true), sample));

  const joined = new Set(candidates.flatMap(({ names }) => names));
  const counts = ofKind("count");
  const hasDay = dates.length > 0 || named.some((name) => /^da(te|y)$/i.test(name));
  const isClockOfDay = (values: unknown[]) =>
    hasDay || values.every((value) => CLOCK_DIGITS.test(String(value)));
  for (const [name, values] of fields) {
    if (joined.has(name)) continue;
    const usual = isUsualTimeName(name);
    if (byFormat) {
      if (mostly(values, (value) => (isTimeName(name) || !isNumeric(value)) && isTime(value)))
        add([name], values, usual, true);
    } else if (moments.includes(name)) add([name], values, usual, true);
    else if (
      counts.includes(name) &&
      (usual || timeUnit !== undefined) &&
      isRising(values) &&
      (timeUnit !== undefined || !isClockOfDay(values))
    )
      add([name], values, usual, timeUnit !== undefined);
  }
  const rank = ({ sure, usual }: Candidate) => Number(sure) * 2 + Number(usual);
  const unread = [...fields].find(
    ([name, [value]]) => isUsualTimeName(name) && /\d:\d/.test(String(value)),
  )?.[0];
  return { unread, candidates: candidates.sort((a, b) => rank(b) - rank(a)), dates, clocks };
}

/** The one candidate that a person would take without thinking. */
export function clearChoice(candidates: readonly Candidate[]): Candidate | undefined {
  const sure = candidates.filter((candidate) => candidate.sure);
  const usual = sure.filter((candidate) => candidate.usual);
  const outer = sure.filter(({ names }) => !names[0]?.includes("."));
  const usualInside = sure.filter(({ names }) => isUsualTimeName(names[0]?.split(".").at(-1) ?? ""));
  const [first, ...rivals] = [usual, outer, usualInside, sure].find((some) => some.length > 0) ?? [];
  const same = (rival: Candidate) => rival.values.every((value, at) => value === first?.values[at]);
  return rivals.every(same) ? first : undefined;
}

/** Each of the formats that reads all of a date and a time of day. */
function underFormats(names: string[], sample: readonly object[]): Candidate[] {
  const values = sample.map(timeValueOf({ timeParts: names, timeFormat: "" })).filter(isFilled);
  const formats = DATE_FORMATS.flatMap((date) => CLOCK_FORMATS.map((clock) => `${date} ${clock}`));
  // A small number under "time" is more likely a duration than an hour.
  const fitting = formats
    .filter((format) => format.endsWith(" H") === (names[1]?.toLowerCase() === "hour"))
    .filter((timeFormat) => {
      const read = readerOfFormat(timeFormat);
      return values.length > 0 && values.every((value) => !Number.isNaN(read(value)));
    });
  return fitting.map((format) => ({ names, format, values, usual: false, sure: false }));
}

const formatReaders = new Map<string, (value: unknown) => number>();

/** Kept, since every event that lacks its time asks again. */
function readerOfFormat(timeFormat: string): (value: unknown) => number {
  const read = formatReaders.get(timeFormat) ?? createTimeReader({ timeFormat });
  formatReaders.set(timeFormat, read);
  return read;
}

function valuesByField(sample: readonly object[]): Map<string, unknown[]> {
  const fields = new Map<string, unknown[]>();
  for (const event of sample) {
    for (const [name, value] of leavesOf(event)) {
      if (isFilled(value) && !fields.get(name)?.push(value)) fields.set(name, [value]);
    }
  }
  return fields;
}

function mostly(values: readonly unknown[], fits: (value: unknown) => boolean): boolean {
  let misfitsLeft = Math.floor(values.length * (1 - MOST) + 0.5);
  return values.length > 0 && values.every((value) => fits(value) || misfitsLeft-- > 0);
}

/** One small number proves nothing, and a duration goes up and down. */
function isRising(values: readonly unknown[]): boolean {
  const sizes = values.map(Number);
  return (
    sizes.every((size, at) => at === 0 || size >= (sizes[at - 1] as number)) && sizes[0] !== sizes.at(-1)
  );
}

/** `start_date` goes with `start_time`. Without such names, every date is tried with every time of day. */
function pairsOf(dates: readonly string[], clocks: readonly string[]): string[][] {
  const all = dates
    .slice(0, MOST_PAIRED)
    .flatMap((date) => clocks.slice(0, MOST_PAIRED).map((clock) => [date, clock] as [string, string]));
  const alike = all.filter(([date, clock]) => stemOf(date) === stemOf(clock));
  return alike.length > 0 ? alike : all;
}

/** With a year first, the order of day and month is beyond doubt. */
function inOrderOfSize(names: string[], always = false): string[] {
  const size = (name: string) => PART_NAMES.indexOf(name.toLowerCase());
  return always || names.some((name) => size(name) === 0)
    ? names.toSorted((a, b) => size(a) - size(b))
    : names;
}
