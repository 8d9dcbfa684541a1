import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import {
  type Fetched,
  type Reader,
  type TopicPartition,
  WorkerError,
  type Writer,
} from "../client/client.ts";
import type { Layout } from "../layout.ts";
import type { Plan } from "../matching/plan.ts";
import type { Processor } from "../matching/processor.ts";
import type { Settings } from "../options.ts";
import { checkpointOf } from "../state/checkpoint.ts";
import type { Journal } from "../state/journal.ts";
import type { StateLog } from "../state/state-log.ts";
import type { Feed } from "./feed.ts";
import type { Mail, Outbox } from "./outbox.ts";

/** What a task tells the partition that runs it. */
export interface TaskObserver {
  onEnd(end: number): void;
  onCommit(mail: Mail, records: number, offset: number): void;
  /** The schema registry holds the partition up with this fault, or no longer does. */
  onRegistry(fault: Error | undefined): void;
}

export interface TaskParts {
  settings: Settings;
  layout: Layout;
  place: TopicPartition;
  statePlace: TopicPartition;
  reader: Reader;
  writer: Writer;
  stateLog: StateLog;
  journal: Journal;
  outbox: Outbox;
  processor: Processor;
  feed: Feed;
  observer: TaskObserver;
  offset: number;
  /** The id of the topic that `offset` counts in. */
  topicId: string | undefined;
  /** The stored checkpoint does not fit what the journal will hold from now on. */
  needsCheckpoint: boolean;
  plan(): Plan;
}

const FETCH_WAIT_MS = 200;
const PAUSE_MS = 20;
/** Reading pauses while this much waits for a transaction. */
const MOST_PENDING = 2 ** 24;
/** Matching lets heartbeats and other partitions run this often. */
const SLICE_MS = 50;
const RECORDS_PER_LOOK = 16;

/** Reads one partition and commits what comes of it. It reads on while a transaction is under way. */
export class Task {
  readonly #parts: TaskParts;
  #plan: Plan | undefined;
  #offset: number;
  #topicId: string | undefined;
  #takenOffset: number;
  #records = 0;
  #needsCheckpoint: boolean;

  constructor(parts: TaskParts) {
    this.#parts = parts;
    this.#offset = this.#takenOffset = parts.offset;
    this.#topicId = parts.topicId;
    this.#needsCheckpoint = parts.needsCheckpoint;
  }

  get processor(): Processor {
    return this.#parts.processor;
  }

  /** The next offset to read. */
  get offset(): number {
    return this.#offset;
  }

  /** Once `stop` is aborted, commits what it has read. After a failure, abort `stop` and drop the task. */
  async run(stop: AbortSignal): Promise<void> {
    this.#adoptPlan();
    await Promise.all([this.#readUntil(stop), this.#commitUntil(stop)]);
    this.processor.announce();
    if (this.#isDue()) await this.#commit();
    // The next worker then has nothing to replay, and may be another release.
    this.#needsCheckpoint = this.#parts.stateLog.hasJournal;
    if (this.#needsCheckpoint) await this.#commit();
  }

  async #readUntil(stop: AbortSignal): Promise<void> {
    const { feed, observer } = this.#parts;
    let fetching = this.#fetch(this.#offset);
    while (!stop.aborted) {
      this.#adoptPlan();
      if (this.#isFull() || feed.mustWait()) {
        await sleep(PAUSE_MS);
        continue;
      }
      const { fetched, askedAt } = await fetching;
      const batch = fetched ?? (await this.#findPlace());
      observer.onEnd(batch.end);
      fetching = this.#fetch(batch.next);
      // Lets that request out, so that the broker works while this thread does.
      await nextTurn();
      this.#adoptPlan();
      if (!(await this.#take(batch, stop))) return;
      this.#offset = batch.next;
      feed.finish(batch, askedAt);
    }
  }

  /** Returns false if it was stopped before the last record. A transaction may begin at any pause. */
  async #take({ records }: Fetched, stop: AbortSignal): Promise<boolean> {
    const { feed, observer } = this.#parts;
    let sliceBegan = Date.now();
    let now = sliceBegan;
    for (const record of records) {
      for (let pending = feed.take(record, now); pending; pending = feed.take(record, now)) {
        observer.onRegistry(pending.fault);
        await Promise.race([pending.ready, sleep(FETCH_WAIT_MS)]);
        if (stop.aborted) return false;
        now = Date.now();
      }
      this.#offset = record.offset + 1;
      if (++this.#records % RECORDS_PER_LOOK > 0 && !this.#isFull()) continue;
      now = Date.now();
      if (Math.abs(now - sliceBegan) < SLICE_MS && !this.#isFull()) continue;
      await nextTurn();
      while (this.#isFull() && !stop.aborted) await sleep(PAUSE_MS);
      if (stop.aborted) return false;
      sliceBegan = now = Date.now();
    }
    observer.onRegistry(undefined);
    return true;
  }

  #isFull(): boolean {
    return this.#parts.journal.size + this.#parts.outbox.size > MOST_PENDING;
  }

  #fetch(offset: number) {
    const askedAt = performance.now();
    const { reader, place } = this.#parts;
    const fetching = reader
      .fetch(place, offset, FETCH_WAIT_MS, this.#topicId)
      .then((fetched) => ({ fetched, askedAt }));
    // The last one is never awaited.
    fetching.catch(() => {});
    return fetching;
  }

  /** Says where to go on, when the topic no longer has the offset or is another topic. */
  async #findPlace(): Promise<Fetched> {
    const { reader, place, outbox, settings } = this.#parts;
    const { start, end, topicId } = await reader.bounds(place);
    if (topicId && this.#topicId && topicId !== this.#topicId) {
      const message = `The topic was deleted and made again (its id is ${topicId}, not ${this.#topicId}).`;
      settings.log({ level: "warn", message: `${message} Reading it from its start.`, ...place });
      [this.#topicId, this.#offset, this.#needsCheckpoint] = [topicId, 0, true];
    }
    const offset = this.#offset;
    if (offset > end) {
      throw new WorkerError(
        `Partition ${place.partition} of "${place.topic}" ends at offset ${end}, but this group has read it up ` +
          `to ${offset}. The topic was created anew or has lost records. Start the workers as a new group.`,
      );
    }
    if (offset < start) {
      const message = `Kafka deleted the offsets ${offset} to ${start - 1} before they were read.`;
      outbox.deadLetter({ reason: "records-lost", message, offset });
      settings.log({ level: "error", message, ...place });
    }
    return { records: [], next: Math.max(offset, start), end, stableEnd: end, interrupted: true };
  }

  #adoptPlan(): void {
    const plan = this.#parts.plan();
    if (plan !== this.#plan) this.processor.adopt(plan);
    this.#plan = plan;
  }

  async #commitUntil(stop: AbortSignal): Promise<void> {
    while (!stop.aborted) {
      const began = performance.now();
      this.processor.announce();
      if (this.#isDue()) await this.#commit();
      const rest = began + this.#parts.settings.commitInterval - performance.now();
      await sleep(Math.max(rest, 1), undefined, { signal: stop }).catch(() => {});
    }
  }

  #isDue(): boolean {
    const { journal, outbox } = this.#parts;
    return this.#needsCheckpoint || this.#offset !== this.#takenOffset || journal.size + outbox.size > 0;
  }

  async #commit(): Promise<void> {
    const { settings, layout, place, statePlace, writer, stateLog, journal, outbox, feed, observer } =
      this.#parts;
    // Offset, output and state are taken with no await between them, and so belong together.
    const offset = this.#offset;
    const records = this.#records;
    const mail = outbox.take();
    const packing = stateLog.recordsFor({
      topic: place.topic,
      topicId: this.#topicId,
      partitions: layout.inputs.get(place.topic)?.partitions ?? layout.lanes,
      offset,
      senderDelay: feed.senderDelay,
      lines: journal.take(),
      save: () => checkpointOf(this.processor, settings.engine),
      forceCheckpoint: this.#needsCheckpoint,
    });
    this.#takenOffset = offset;
    this.#records = 0;
    this.#needsCheckpoint = false;

    const state = (await packing).map((record) => ({ ...record, ...statePlace }));
    const firstOffsetIn = await writer.commit({
      records: mail.records.concat(state),
      batchBytes: (topic) => layout.batchBytes.get(topic) as number,
      group: settings.group,
      consumed: { ...place, offset },
    });
    stateLog.end = Math.max(stateLog.end, firstOffsetIn(statePlace) + state.length);
    observer.onCommit(mail, records, offset);
  }
}
