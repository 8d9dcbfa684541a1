// A feed hands fetched records to a processor. Whatever depends on a clock is decided here, and reaches the
// processor as a fact for its journal.
import { DEFAULT_LIMITS } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { type Fetched, type IncomingRecord, WorkerError } from "../client/client.ts";
import type { InputProcessor } from "../matching/input-processor.ts";
import type { Output } from "../matching/processor.ts";
import { BUNDLE_VERSION, type RepartitionProcessor } from "../matching/repartition-processor.ts";
import type { Settings } from "../options.ts";
import { HeadStart } from "./head-start.ts";
import { createRecordReader, type ReadEvent, type Rejection } from "./record-reader.ts";
import { Silence } from "./silence.ts";

export interface Feed {
  /** `askedAt` is when the fetch was sent, by `performance.now`. Returns the number of records. */
  take(fetched: Fetched, askedAt: number): number;
  /** Whether to leave further records unread for now. */
  mustWait(): boolean;
}

/** The source partitions' watermarks in a flow, as this worker's share of the repartition topic has them. */
export type FlowWatermarks = (flow: string) => number[] | undefined;

/** How long held events wait for earlier ones when no idle timeout says so. */
const HELD_GRACE_MS = 1000;
const WAIT_WARNING_MS = 30_000;
/** A worker has the buffers of several partitions and flows in one heap. */
const HEAD_START_SHARE = 8;

export class InputFeed implements Feed {
  readonly #processor: InputProcessor;
  readonly #settings: Settings;
  readonly #output: Output;
  readonly #flowWatermarks: FlowWatermarks;
  readonly #read: (record: IncomingRecord) => ReadEvent | Rejection;
  readonly #silence: Silence;
  readonly #headStart = new HeadStart();
  readonly #bufferedEvents: number;
  #waitingSince: number | undefined;

  constructor(processor: InputProcessor, settings: Settings, output: Output, flowWatermarks: FlowWatermarks) {
    this.#processor = processor;
    this.#settings = settings;
    this.#output = output;
    this.#flowWatermarks = flowWatermarks;
    this.#read = createRecordReader(settings);
    this.#silence = new Silence(settings.idleTimeout);
    this.#bufferedEvents = settings.engine.limits.bufferedEvents ?? DEFAULT_LIMITS.bufferedEvents;
  }

  take({ records, next, end, interrupted }: Fetched, askedAt: number): number {
    const now = Date.now();
    let heard = false;
    let count = 0;
    for (const record of records) {
      count++;
      const read = this.#read(record);
      const rejection = "reason" in read ? read : this.#admit(read, record.offset, now);
      if (rejection) this.#output.deadLetter({ ...rejection, ...record });
      heard ||= "time" in read && (read.time <= now || this.#settings.timeSource === "clock");
    }
    if (heard || interrupted || next < end) this.#silence.break();
    else this.#idle(askedAt, now);
    this.#headStart.note(this.#processor.watermark, this.#processor.stage.forwarded);
    return count;
  }

  mustWait(): boolean {
    const flows = this.#watermarksByFlow();
    const slowest = Math.min(...flows.map((watermarks) => Math.min(...watermarks)));
    if (this.#headStart.over(slowest) <= this.#bufferedEvents / HEAD_START_SHARE) {
      this.#waitingSince = undefined;
      return false;
    }
    this.#waitingSince ??= performance.now();
    if (performance.now() - this.#waitingSince > WAIT_WARNING_MS) {
      this.#waitingSince = undefined;
      const behind = flows.find((watermarks) => watermarks.includes(slowest))?.indexOf(slowest);
      this.#output.warn(
        `Reading waits for partition ${behind}, whose time holds back the repartitioned rules.`,
      );
    }
    return true;
  }

  #admit({ event, time, text }: ReadEvent, offset: number, now: number): Rejection | undefined {
    const processor = this.#processor;
    const { timeSource, maxAhead } = this.#settings;
    if (timeSource === "clock") {
      // The clock may be set back, or be behind that of the partition's last worker.
      processor.offer(event, Math.max(time, processor.stage.newest, processor.watermark), text);
    } else if (time <= now) {
      if (time < processor.watermark) return processor.lateness(time);
      processor.offer(event, time, text);
    } else if (time - now > maxAhead) {
      const message = `The event is dated more than ${formatDuration(maxAhead)} ahead of the clock.`;
      return { reason: "future-time", message };
    } else if (processor.heldCount >= this.#bufferedEvents) {
      return {
        reason: "future-time",
        message: "The event is ahead of the clock, and bufferedEvents others wait.",
      };
    } else processor.hold({ time, offset, text });
    return undefined;
  }

  #idle(askedAt: number, now: number): void {
    const { idleTimeout } = this.#settings;
    const steadyNow = performance.now();
    this.#silence.lastsAt(askedAt);
    // While events come, a held one waits until they reach its time, and so makes none of them late.
    const grace = idleTimeout < Infinity ? idleTimeout : HELD_GRACE_MS;
    const due = Math.floor(now - (steadyNow - askedAt) - grace);
    if (this.#silence.length >= grace && this.#processor.releaseUntil(due)) this.#silence.rebase();
    const leader = Math.max(...this.#watermarksByFlow().map((watermarks) => Math.max(...watermarks)));
    const time = this.#silence.advance(this.#processor.watermark, leader, steadyNow);
    if (time !== undefined) this.#processor.advanceTo(time);
  }

  #watermarksByFlow(): number[][] {
    return this.#processor.stage.outlets.map(({ flow }) => this.#flowWatermarks(flow) ?? [-Infinity]);
  }
}

export function repartitionFeed(processor: RepartitionProcessor, output: Output): Feed {
  return {
    mustWait: () => false,
    take({ records }) {
      let count = 0;
      for (const record of records) {
        count++;
        const bundle = String(record.value);
        const version = Number(/^s (\d+) \d+\n/.exec(bundle)?.[1]);
        if (version === BUNDLE_VERSION) processor.receive(bundle);
        else if (version > BUNDLE_VERSION)
          throw new WorkerError("A newer Weir is in this group. Upgrade this worker.");
        else
          output.deadLetter({
            ...record,
            reason: "not-json",
            message: "Only workers may write to this topic.",
          });
      }
      return count;
    },
  };
}
