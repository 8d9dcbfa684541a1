import { DEFAULT_LIMITS } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { type IdleClock, isStuckAhead, LONGEST_DELAY_MS } from "@weir/runtime";
import type { Fetched, IncomingRecord, TopicPartition } from "../client/client.ts";
import type { InputProcessor } from "../matching/input-processor.ts";
import type { RepartitionProcessor } from "../matching/repartition-processor.ts";
import type { Settings } from "../options.ts";
import type { Rejection } from "../records/payload.ts";
import { createRecordReader, type ReadEvent, type RecordReader } from "../records/record-reader.ts";
import { Pending } from "../records/schema-registry.ts";
import type { Feed } from "./feed.ts";
import { HeadStart } from "./head-start.ts";
import { IdleNews } from "./idle-news.ts";
import type { Inputs } from "./inputs.ts";
import type { Outbox } from "./outbox.ts";
import { isOutage, Silence } from "./silence.ts";

export interface InputFeedParts extends Inputs {
  settings: Settings;
  place: TopicPartition;
  processor: InputProcessor;
  output: Outbox;
  /** As the partition's last worker knew it. */
  senderDelay: number | undefined;
  /** This partition's lane, in which it sees how far the other partitions have come. Undefined while that loads. */
  lane(): RepartitionProcessor | undefined;
}

/** How long held events wait for earlier ones when no idle timeout says so. */
const HELD_GRACE_MS = 1000;
const WAIT_WARNING_MS = 30_000;
/** A worker has the buffers of several partitions and flows in one heap. */
const HEAD_START_SHARE = 8;
const UNKNOWN_FLOW = { leader: -Infinity, slowest: { name: "of an unknown number", time: -Infinity } };

export class InputFeed implements Feed {
  readonly #processor: InputProcessor;
  readonly #settings: Settings;
  readonly #output: Outbox;
  readonly #lane: InputFeedParts["lane"];
  readonly #read: RecordReader;
  readonly #senders: IdleClock;
  readonly #silence: Silence;
  readonly #idleNews = new IdleNews();
  readonly #headStart = new HeadStart();
  readonly #bufferedEvents: number;
  #waitingSince: number | undefined;
  /** Whether the fetch in hand has brought an event that was due. */
  #heard = false;
  /** Its oldest event that was not late, and when that was taken. */
  #oldest = Infinity;
  #oldestTakenAt = 0;
  /** When the last fetch was finished, if it reached the partition's end. */
  #caughtUpAt = -Infinity;

  constructor(parts: InputFeedParts) {
    const { settings, place, senderDelay } = parts;
    this.#processor = parts.processor;
    this.#settings = settings;
    this.#output = parts.output;
    this.#lane = parts.lane;
    this.#read = createRecordReader(parts, place);
    this.#senders = parts.senders.get(place.topic) as IdleClock;
    if (senderDelay) this.#senders.learn(Date.now() - senderDelay, Date.now());
    this.#silence = new Silence(this.#senders.silence);
    this.#bufferedEvents = settings.engine.limits.bufferedEvents ?? DEFAULT_LIMITS.bufferedEvents;
    this.#resetIfStuck(Date.now());
  }

  get senderDelay(): number | undefined {
    const learnt = this.#senders.save();
    return learnt && Math.max(learnt.previous, learnt.current);
  }

  take(record: IncomingRecord, now: number): Pending | undefined {
    if (record.value === null) {
      this.#output.tombstone();
      return undefined;
    }
    const read = this.#read(record, now);
    if (read instanceof Pending) {
      // What waits for the registry says nothing about how senders batch.
      this.#caughtUpAt = -Infinity;
      return read;
    }
    const rejection = "reason" in read ? read : this.#admit(read, record.offset, now);
    if (rejection) this.#output.deadLetter({ ...rejection, ...record });
    return undefined;
  }

  finish({ next, end, stableEnd, interrupted }: Omit<Fetched, "records">, askedAt: number): void {
    const moment = performance.now();
    const isLive = !interrupted && !isOutage(moment - this.#caughtUpAt);
    if (isLive && this.#oldest < Infinity) this.#senders.learn(this.#oldest, this.#oldestTakenAt);
    this.#caughtUpAt = next >= stableEnd ? moment : -Infinity;
    const now = Date.now();
    this.#resetIfStuck(now);
    if (this.#heard || interrupted || next < end) this.#silence.break();
    else this.#idle(askedAt, moment, now);
    [this.#heard, this.#oldest] = [false, Infinity];
    const { stage } = this.#processor;
    this.#headStart.note(stage.watermark, stage.forwarded);
  }

  mustWait(): boolean {
    const [slowest = { name: "", time: Infinity }] = this.#flows()
      .map((flow) => flow.slowest)
      .sort((a, b) => (a.time < b.time ? -1 : 1));
    if (this.#headStart.over(slowest.time) <= this.#bufferedEvents / HEAD_START_SHARE) {
      this.#waitingSince = undefined;
      return false;
    }
    this.#caughtUpAt = -Infinity;
    this.#waitingSince ??= performance.now();
    if (performance.now() - this.#waitingSince > WAIT_WARNING_MS) {
      this.#waitingSince = undefined;
      this.#output.warn(
        `Reading waits for partition ${slowest.name}, whose time holds back the repartitioned rules.`,
      );
    }
    return true;
  }

  #admit({ event, time, text }: ReadEvent, offset: number, now: number): Rejection | undefined {
    const processor = this.#processor;
    const { timeSource, maxAhead } = this.#settings;
    if (timeSource === "clock") {
      this.#heard = true;
      // The clock may be set back, or be behind that of the partition's last worker.
      return processor.offer(event, Math.max(time, processor.stage.newest, processor.stage.time), text);
    }
    if (time <= now) {
      this.#heard = true;
      if (time < this.#oldest && time >= processor.stage.watermark)
        [this.#oldest, this.#oldestTakenAt] = [time, now];
      return processor.offer(event, time, text);
    }
    if (time - now > maxAhead) {
      const message = `The event is dated more than ${formatDuration(maxAhead)} ahead of the clock.`;
      return { reason: "future-time", message };
    }
    if (processor.held.count >= this.#bufferedEvents || processor.held.room < text.length) {
      return { reason: "future-time", message: "The event is ahead of the clock, and too many others wait." };
    }
    processor.hold({ time, offset, text });
    return undefined;
  }

  #idle(askedAt: number, moment: number, now: number): void {
    const processor = this.#processor;
    const { stage } = processor;
    const { silence } = this.#senders;
    this.#silence.lastsAt(askedAt);
    // While events come, a held one waits until they reach its time, and so makes none of them late.
    const horizon = Math.floor(this.#senders.horizon(now - (moment - askedAt)));
    const grace = silence < Infinity ? silence : HELD_GRACE_MS;
    if (this.#silence.length >= grace && processor.releaseUntil(horizon)) this.#silence.rebase();
    const leader = Math.max(...this.#flows().map((flow) => flow.leader));
    const time = this.#silence.advance(stage.time, leader, horizon, moment);
    if (time !== undefined) processor.idleTo(time);
    if (this.#silence.length <= silence || stage.outlets.length === 0) return;
    const news = this.#idleNews.due(stage.time, leader, this.#lane()?.wishes ?? [], askedAt);
    if (news !== undefined) stage.announceIdle(news);
  }

  #resetIfStuck(now: number): void {
    const { stage } = this.#processor;
    if (!this.#settings.resetWatermark || !isStuckAhead(stage.watermark, now)) return;
    this.#output.warn(
      `The watermark was ${formatDuration(Math.ceil(stage.watermark - now))} ahead of the clock, and is set back.`,
    );
    // Events that are on their way, or wait in the topic, are somewhat older than the clock.
    this.#processor.rewindTo(now - LONGEST_DELAY_MS - this.#settings.engine.lateness);
  }

  #flows() {
    const lane = this.#lane();
    return this.#processor.stage.outlets.map(({ flow }) => lane?.flow(flow) ?? UNKNOWN_FLOW);
  }
}
