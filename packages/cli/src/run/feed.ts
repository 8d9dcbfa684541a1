import { setImmediate } from "node:timers/promises";
import type { Engine, Result } from "@weir/engine";
import { describeMissingTime, type EventRecord, IdleClock, type ReadEvent, readError } from "@weir/events";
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
  readonly #engine: Engine;
  readonly #output: ResultOutput;
  readonly #summary: Summary;
  readonly #flags: RunFlags;
  readonly #clock: IdleClock;
  #latest = Number.NEGATIVE_INFINITY;
  /** Time spent on a slow reader of the results is no silence of the input. */
  #awaitingInput = true;

  constructor(engine: Engine, output: ResultOutput, summary: Summary, flags: RunFlags) {
    this.#engine = engine;
    this.#output = output;
    this.#summary = summary;
    this.#flags = flags;
    this.#clock = new IdleClock(flags.idleTimeout);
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
    if (!keepOpen) this.#report(this.#engine.end());
    else if (this.#flags.processingTime) this.#report(this.#engine.advanceTo(Date.now()));
    // Releases what waits for `--lateness`, and only the deadlines that the data itself has passed.
    else if (Number.isFinite(this.#latest)) this.#report(this.#engine.advanceTo(this.#latest));
  }

  #pushUntilFull(batch: EventRecord[], from: number): number {
    const engine = this.#engine;
    const summary = this.#summary;
    let latest = this.#latest;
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
          if (time > latest) latest = time;
          results = engine.pushAt(event, time);
        }
      }
      if (results.length === 0) continue;
      this.#report(results);
      if (this.#output.full) break;
    }
    this.#latest = latest;
    return at;
  }

  /** Only the engine knows whether a rule needs the time; only the reader knows the line. */
  #pushTimeless(record: ReadEvent): Result[] {
    const results = this.#engine.push(record.event);
    if (results.length === 0) return results;
    return results.map((result) =>
      result.type === "error" && result.code === "missing-time"
        ? readError(record, result.code, describeMissingTime(record.event, this.#flags), record.event)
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
    const time = this.#flags.processingTime
      ? Date.now()
      : this.#clock.advance(performance.now(), engine.watermark);
    if (time === undefined) return;
    this.#report(engine.advanceTo(time));
    this.#output.flushSoon();
  }
}
