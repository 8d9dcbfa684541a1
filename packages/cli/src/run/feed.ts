import { setImmediate } from "node:timers/promises";
import type { Engine, Result } from "@weir/engine";
import {
  describeMissingTime,
  type EventRecord,
  type ReadEvent,
  type ReadSettings,
  readError,
} from "@weir/events";
import { IdleClock } from "@weir/runtime";
import type { RunFlags } from "./flags.ts";
import { keepHeapTight, refuseIfHeapIsFull } from "./heap.ts";
import type { ResultOutput } from "./output.ts";
import type { Summary } from "./summary.ts";

const TICK_MS = 25;
/** Events sorted in memory arrive with no I/O between them, and signals are heard only between turns. */
const LONGEST_TURN_MS = 50;

/** Hands records to the engine and its results to the output, no faster than the output takes them. */
export class Feed {
  /** Records of the input that are dealt with, those of an interrupted run before this one included. */
  position = 0;
  /** The latest time of any event, those of earlier runs included. */
  latest: number;
  readonly #engine: Engine;
  readonly #output: ResultOutput;
  readonly #summary: Summary;
  readonly #flags: RunFlags;
  readonly #clock: IdleClock;
  /** How far the idle clock has moved time, which leaves the watermark behind. */
  #idledTo = Number.NEGATIVE_INFINITY;
  /** Where the readers look for the time. */
  #timeSettings: ReadSettings;
  #anyTimed = false;
  /** Time spent on a slow reader of the results is no silence of the input. */
  #awaitingInput = true;

  constructor(engine: Engine, output: ResultOutput, summary: Summary, flags: RunFlags, latest: number) {
    this.latest = latest;
    const { timeField, timeParts, timeFormat, timeUnit } = flags;
    this.#timeSettings = { timeField, timeParts, timeFormat, timeUnit };
    this.#engine = engine;
    this.#output = output;
    this.#summary = summary;
    this.#flags = flags;
    this.#clock = new IdleClock(flags.idleTimeout ?? Number.POSITIVE_INFINITY);
  }

  /** Takes note of what a reader chose by itself, so that a message about a missing time names the right field. */
  noteSettings(taken: ReadSettings | undefined): void {
    this.#timeSettings = { ...this.#timeSettings, ...taken };
  }

  /** Returns at the end of the input or once `interrupt` is aborted. The first `skipped` records are passed over. */
  async pump(batches: AsyncIterable<EventRecord[]>, skipped: number, interrupt: AbortSignal): Promise<void> {
    const ticking = this.#flags.processingTime || Number.isFinite(this.#flags.idleTimeout);
    const ticker = ticking ? setInterval(() => this.#tick(), TICK_MS) : undefined;
    let turnStart = performance.now();
    keepHeapTight();
    try {
      for await (const batch of batches) {
        this.#awaitingInput = false;
        for (let at = Math.max(0, skipped - this.position); at < batch.length; ) {
          at = this.#pushUntilFull(batch, at);
          if (this.#output.full) await this.#output.flush();
        }
        this.#output.flushSoon();
        this.position += batch.length;
        refuseIfHeapIsFull(this.#engine);
        if (performance.now() - turnStart > LONGEST_TURN_MS) {
          await setImmediate();
          turnStart = performance.now();
        }
        this.#clock.heard(performance.now());
        this.#awaitingInput = true;
      }
      // Ctrl-C also ends the program that fills the pipe, and its end of input may be seen first.
      await setImmediate();
    } catch (error) {
      if (error !== interrupt.reason) throw error;
    } finally {
      clearInterval(ticker);
      this.position = Math.max(this.position, skipped);
    }
  }

  endInput(keepOpen: boolean): void {
    if (!keepOpen) {
      const results = this.#engine.end();
      this.#summary.countEnding(
        results,
        this.#flags.processingTime ? Date.now() : Math.max(this.latest, this.#idledTo),
      );
      this.#report(results);
    } else if (this.#flags.processingTime) this.#report(this.#engine.advanceTo(Date.now()));
    // Releases what waits for `--lateness`, and only the deadlines that the data itself has passed.
    else if (Number.isFinite(this.latest)) this.#report(this.#engine.advanceTo(this.latest));
  }

  #pushUntilFull(batch: EventRecord[], from: number): number {
    const engine = this.#engine;
    const summary = this.#summary;
    let latest = this.latest;
    let at = from;
    while (at < batch.length) {
      const record = batch[at++] as EventRecord;
      let results: Result[];
      if (record.type === "error") results = [record];
      else {
        const { event, time } = record;
        summary.countEvent(event);
        if (time === undefined) results = this.#pushTimeless(record);
        else {
          this.#anyTimed = true;
          if (time > latest) latest = time;
          results = engine.pushAt(event, time, record.fraction);
        }
      }
      if (results.length === 0) continue;
      this.#report(results);
      if (this.#output.full) break;
    }
    this.latest = latest;
    return at;
  }

  /** Only the engine knows whether a rule needs the time; only the reader knows the line. */
  #pushTimeless(record: ReadEvent): Result[] {
    const results = this.#engine.push(record.event);
    if (results.length === 0) return results;
    const settings = { ...this.#timeSettings, othersHadTime: this.#anyTimed };
    return results.map((result) =>
      result.type === "error" && result.code === "missing-time"
        ? readError(record, result.code, describeMissingTime(record.event, settings), record.event)
        : result,
    );
  }

  #report(results: readonly Result[]): void {
    for (const result of results) {
      this.#summary.countResult(result);
      this.#output.add(result);
    }
  }

  #tick(): void {
    if (!this.#awaitingInput || this.#output.full) return;
    const engine = this.#engine;
    if (this.#flags.processingTime) this.#report(engine.advanceTo(Date.now()));
    else {
      const time = this.#clock.advance(performance.now(), Math.max(engine.watermark, this.#idledTo));
      if (time === undefined) return;
      this.#idledTo = time;
      this.#report(engine.idleTo(time));
    }
    this.#output.flushSoon();
  }
}
