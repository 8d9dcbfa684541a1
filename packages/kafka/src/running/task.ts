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
import type { Journal } from "../state/journal.ts";
import { checkpointOf } from "../state/restore.ts";
import type { StateLog } from "../state/state-log.ts";
import type { Feed } from "./feeds.ts";
import type { Mail, Outbox } from "./outbox.ts";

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
  offset: number;
  /** The stored checkpoint does not fit what the journal will hold from now on. */
  needsCheckpoint: boolean;
  plan(): Plan;
  onCommit(mail: Mail, records: number, offset: number): void;
}

const FETCH_WAIT_MS = 200;
const PAUSE_MS = 20;
const PAUSES_PER_LOOK = 50;
/** Reading pauses while this much waits for a transaction. */
const MOST_PENDING = 2 ** 24;
/** A watermark that moves without records costs a transaction in every partition, so it is sent less often. */
const IDLE_ANNOUNCEMENT_MS = 500;

/** Reads one partition and commits what comes of it. It reads on while a transaction is under way. */
export class Task {
  readonly #parts: TaskParts;
  #plan: Plan | undefined;
  #offset: number;
  #takenOffset: number;
  #records = 0;
  #needsCheckpoint: boolean;
  committedOffset: number;
  /** The partition's end as last seen. */
  end: number;

  constructor(parts: TaskParts) {
    this.#parts = parts;
    this.#offset = this.#takenOffset = this.committedOffset = this.end = parts.offset;
    this.#needsCheckpoint = parts.needsCheckpoint;
  }

  get processor(): Processor {
    return this.#parts.processor;
  }

  get lag(): number {
    return Math.max(0, this.end - this.committedOffset);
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
    const { reader, place, feed, journal, outbox } = this.#parts;
    let pauses = 0;
    let fetching = this.#fetch(this.#offset);
    while (!stop.aborted) {
      this.#adoptPlan();
      if (journal.size + outbox.size > MOST_PENDING || feed.mustWait()) {
        await sleep(PAUSE_MS);
        // The lag must be seen to grow meanwhile.
        if (++pauses % PAUSES_PER_LOOK === 0) this.end = (await reader.bounds(place)).end;
        continue;
      }
      const { fetched, askedAt } = await fetching;
      const batch = fetched ?? (await this.#skipDeleted());
      fetching = this.#fetch(batch.next);
      // Lets that request out, so that the broker works while this thread does.
      await nextTurn();
      this.#adoptPlan();
      this.#records += feed.take(batch, askedAt);
      this.#offset = batch.next;
      this.end = batch.end;
    }
  }

  #fetch(offset: number) {
    const askedAt = performance.now();
    const { reader, place } = this.#parts;
    const fetching = reader.fetch(place, offset, FETCH_WAIT_MS).then((fetched) => ({ fetched, askedAt }));
    // The last one is never awaited.
    fetching.catch(() => {});
    return fetching;
  }

  async #skipDeleted(): Promise<Fetched> {
    const { reader, place, outbox, settings } = this.#parts;
    const { start, end } = await reader.bounds(place);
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
    return { records: [], next: Math.max(offset, start), end };
  }

  #adoptPlan(): void {
    const plan = this.#parts.plan();
    if (plan !== this.#plan) this.processor.adopt(plan);
    this.#plan = plan;
  }

  async #commitUntil(stop: AbortSignal): Promise<void> {
    let announcedAt = -Infinity;
    while (!stop.aborted) {
      const began = performance.now();
      if (this.#isDue() || began - announcedAt > IDLE_ANNOUNCEMENT_MS) {
        this.processor.announce();
        announcedAt = began;
      }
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
    const { settings, layout, place, statePlace, writer, stateLog, journal, outbox, onCommit } = this.#parts;
    // Offset, output and state are taken with no await between them, and so belong together.
    const offset = this.#offset;
    const records = this.#records;
    const mail = outbox.take();
    const packing = stateLog.recordsFor({
      topic: place.topic,
      partitions: layout.partitions,
      offset,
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
    this.committedOffset = offset;
    onCommit(mail, records, offset);
  }
}
