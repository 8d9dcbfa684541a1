import { quoted } from "../event-file-error.ts";
import { timeFieldsOf } from "../fields/field-uses.ts";
import type { Doubt } from "../lookahead.ts";
import type { ReadSettings } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import type { EventRecord, ReadEvent } from "../records.ts";
import { flagOf, missingTime, nameOf, remedyOf } from "./missing-time.ts";
import { clearChoice, findTimes, settingsOf } from "./time-candidates.ts";
import { type TimeValue, timeValueOf } from "./time-value.ts";

const SAMPLE = 100;
/** A pipe's first sample may be one line of greeting, so a fruitless search is tried again for a while. */
const MOST_SEARCHED = 1000;

/** Settles, from a file's first events, where its times stand. */
export class TimeSearch {
  done = false;
  readonly #reading: Reading;
  readonly #take: (settings: ReadSettings) => void;
  readonly #isGiven: boolean;
  readonly #expected: TimeValue;
  #searched = 0;
  /** Events of a fruitless sample that are still to come round again. */
  #toPass = 0;

  /** `take` is told of other settings than the options'. */
  constructor(reading: Reading, take: (settings: ReadSettings) => void) {
    const { options } = reading;
    this.#reading = reading;
    this.#take = take;
    this.#isGiven = options.timeField !== undefined || options.timeParts !== undefined;
    this.#expected = timeValueOf(options);
  }

  see(record: ReadEvent): Doubt<EventRecord> | undefined {
    const reading = this.#reading;
    if (this.#toPass > 0) return void this.#toPass--;
    if (reading.timeOfFormat !== undefined && !this.#isGiven) {
      this.done = true;
      return void this.#take(reading.timeOfFormat);
    }
    if (this.#expected(record.event) !== undefined && this.#missingColumns().length === 0) {
      this.done = true;
      return void this.#lookForOtherHalf(record);
    }
    if (reading.header !== undefined && this.#missingColumns().length === 0) this.done = true;
    return this.done || !(reading.needsTime() || reading.options.findTime) ? undefined : this.#gather(record);
  }

  #gather(first: ReadEvent): Doubt<EventRecord> {
    const sample = [first.event];
    const giveUp = () => this.#decide(sample, first.line);
    const look = (later: EventRecord) => {
      if (later.type === "error") return false;
      this.done = this.#reading.header === undefined && this.#expected(later.event) !== undefined;
      if (this.done) return true;
      if (sample.push(later.event) < SAMPLE) return false;
      giveUp();
      return true;
    };
    return { look, giveUp, sampling: true };
  }

  #decide(sample: readonly object[], firstLine: number): void {
    const reading = this.#reading;
    const { options, header } = reading;
    const line = header?.line || firstLine;
    const findings = findTimes(sample, options);
    const chosen = this.#isGiven ? undefined : clearChoice(findings.candidates);
    if (chosen !== undefined) {
      const taken = settingsOf(chosen);
      // An event that has a timestamp after all is timed by it, as the engine would time it.
      this.#take(chosen.names.length === 1 ? { timeField: ["timestamp", ...chosen.names] } : taken);
      const message = `Took ${nameOf(chosen)} as the time, since there is no "timestamp".`;
      const remedies = findings.candidates.filter((other) => other !== chosen).map(remedyOf);
      reading.warnOnce("time", { message, flags: `Add ${flagOf(chosen)} to say so.`, taken, remedies }, line);
      this.done = true;
      return;
    }
    const wanted = header === undefined ? options : { timeField: this.#missingColumns() };
    const problem = missingTime(findings, wanted, `there is no ${header === undefined ? "field" : "column"}`);
    const hasChoice = !this.#isGiven && findings.candidates.length > 0;
    // A table without its time would give one error for every row.
    if (options.requireTime && (header !== undefined || hasChoice)) throw reading.refusal(problem, line);
    if (hasChoice && reading.needsTime()) reading.warnOnce("time", problem, line);
    this.#toPass = sample.length;
    this.#searched += sample.length;
    this.done = this.#isGiven || hasChoice || header !== undefined || this.#searched >= MOST_SEARCHED;
  }

  /** Of a table: the parts of the time that it lacks, or all the fields if it has none of them. */
  #missingColumns(): readonly string[] {
    const { header, options } = this.#reading;
    if (header === undefined) return [];
    const names = new Set(header.names.map((name) => name.toLowerCase()));
    const wanted = timeFieldsOf(options);
    const missing = wanted.filter((name) => !names.has(name.toLowerCase()));
    return options.timeParts !== undefined || missing.length === wanted.length ? missing : [];
  }

  /** The expected field may hold only the date, or only the time of day, with the rest in another. */
  #lookForOtherHalf({ event, line }: ReadEvent): void {
    const reading = this.#reading;
    const { options } = reading;
    if (options.timeParts !== undefined || options.timeFormat !== undefined) return;
    const fields = timeFieldsOf(options);
    const pair = findTimes([event], options).candidates.find(
      ({ names, sure }) => sure && names.length === 2 && names.some((name) => fields.includes(name)),
    );
    if (pair === undefined) return;
    if (!this.#isGiven && pair.usual) {
      const taken = settingsOf(pair);
      this.#take(taken);
      reading.warnOnce("time", { message: `Took ${nameOf(pair)} as the time.`, taken }, line);
    } else if (fields.includes(pair.names[0] as string) && reading.needsTime()) {
      const [date, clock] = pair.names.map(quoted);
      const message = `${date} holds a date alone, which puts every event at midnight, and ${clock} holds a time of day.`;
      reading.warnOnce(
        "time",
        { message, flags: `To join them, use ${flagOf(pair)}.`, remedies: [remedyOf(pair)] },
        line,
      );
    }
  }
}
