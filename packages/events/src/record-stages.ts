import { Lookahead } from "./lookahead.ts";
import type { ReadOptions } from "./read-options.ts";
import { Reading } from "./reading.ts";
import { type EventRecord, readError } from "./records.ts";
import { FutureCheck } from "./time/future-check.ts";
import { TimeStamper } from "./time/time-stamper.ts";

/** What the records of every format pass through: `check`, the reading of their times, and the guard on those. */
export class RecordStages {
  /** A format's parser emits its records here. */
  readonly reading: Reading;
  readonly times: Lookahead<EventRecord>;
  readonly #future: FutureCheck;
  #records: EventRecord[] = [];

  constructor(options: ReadOptions) {
    const { check } = options;
    const reading = new Reading(options, (record) => {
      const fault = record.type === "event" ? check?.(record.event, reading.untyped) : undefined;
      this.times.take(
        fault === undefined ? record : readError(record, "unreadable-event", fault, record.event),
      );
    });
    this.reading = reading;
    this.#future = new FutureCheck(options);
    const stamper = options.processingTime ? undefined : new TimeStamper(reading);
    this.times = new Lookahead((record) => {
      const stamped = record.type === "error" || stamper === undefined ? record : stamper.stamp(record);
      if (stamped !== record && "giveUp" in stamped) return stamped;
      return void this.#future.pass(stamped as EventRecord, this.#records);
    });
  }

  end(): void {
    this.times.settle();
    this.#future.end(this.#records);
  }

  /** After a fault of the file, lets out the records before it that only waited for a larger sample. */
  abandon(): void {
    try {
      this.times.endSamples();
    } catch {
      // The first fault is the one to report.
    }
    this.#future.end(this.#records);
  }

  /** The records since the last call. Those before a refusal are still here after it was thrown. */
  take(): EventRecord[] {
    const records = this.#records;
    this.#records = [];
    return records;
  }
}
