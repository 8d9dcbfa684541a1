import { setTimeout as sleep } from "node:timers/promises";
import { backOff } from "../back-off.ts";
import { FencedError, RefusedError, type TopicPartition } from "../client/client.ts";
import { InputProcessor } from "../matching/input-processor.ts";
import type { Processor } from "../matching/processor.ts";
import { RepartitionProcessor } from "../matching/repartition-processor.ts";
import type { Metrics } from "../metrics.ts";
import { InputFeed, repartitionFeed } from "./feeds.ts";
import { openTask, type Surroundings, type TaskDefinition } from "./open-task.ts";
import type { Mail } from "./outbox.ts";
import type { Reporter } from "./reporter.ts";
import type { Task } from "./task.ts";

export interface PartitionHost extends Surroundings {
  metrics: Metrics;
  reporter: Reporter;
  /** Brings the rules up to date, so that a takeover does not undo a change that the last worker made. */
  refreshRules(): Promise<void>;
  /** Resolves when the group has confirmed this worker's assignment, by a request sent after the call. */
  confirmation(signal: AbortSignal): Promise<void>;
  /** Lets Kafka delete what lies before the offset, sooner or later. */
  release(place: TopicPartition, offset: number): void;
}

/**
 * One partition of the input and the same one of the repartition topic. They stay with one worker, so that
 * the first can see in the second how far the other partitions have come.
 */
export class Partition {
  readonly #host: PartitionHost;
  readonly #handOver = new AbortController();
  readonly #drop = new AbortController();
  /** The running tasks, by topic. */
  readonly tasks = new Map<string, Task>();
  /** Another worker seems to have this partition, so it is not worth claiming. */
  isFenced = false;
  /** Rejects on a fault that must stop the worker. */
  readonly done: Promise<unknown>;

  constructor(host: PartitionHost, partition: number) {
    this.#host = host;
    const { settings, layout } = host;
    const input = { topic: settings.topics.input, partition };
    const repartition = { topic: settings.topics.repartition, partition };
    const flowWatermarks = (flow: string) =>
      (this.tasks.get(repartition.topic)?.processor as RepartitionProcessor | undefined)?.watermarksOf(flow);
    this.done = Promise.all([
      this.#keepRunning({
        place: input,
        statePartition: partition,
        Kind: InputProcessor,
        createFeed: (processor, output) => new InputFeed(processor, settings, output, flowWatermarks),
        onCommit: (mail, records) => this.#report(input, mail, records),
      }),
      this.#keepRunning({
        place: repartition,
        statePartition: layout.partitions + partition,
        Kind: RepartitionProcessor,
        createFeed: repartitionFeed,
        onCommit: (mail, records, offset) => {
          this.#report(repartition, mail, records);
          if (records > 0) host.release(repartition, offset);
        },
      }),
    ]);
  }

  get isRunning(): boolean {
    return this.tasks.size === 2;
  }

  /** Commits what has been read, and stops. */
  handOver(): void {
    this.#handOver.abort();
  }

  /** Stops at once. Whoever comes next does again what was not committed. */
  drop(): void {
    this.#drop.abort();
    this.#handOver.abort();
  }

  async #keepRunning<Made extends Processor>(definition: TaskDefinition<Made>): Promise<void> {
    const { settings, metrics, confirmation } = this.#host;
    const { signal } = this.#handOver;
    let failures = 0;
    const onCommit: typeof definition.onCommit = (...committed) => {
      failures = 0;
      definition.onCommit(...committed);
    };
    while (!signal.aborted) {
      try {
        await this.#runOnce({ ...definition, onCommit });
      } catch (error) {
        if (this.#drop.signal.aborted || (signal.aborted && error instanceof RefusedError)) return;
        if (!(error instanceof RefusedError)) throw error;
        const fenced = error instanceof FencedError;
        const cause = fenced ? "Fenced off by another worker or a transaction's timeout." : error.message;
        settings.log({
          level: "warn",
          message: `${cause} Dropped what was not committed.`,
          ...definition.place,
        });
        this.isFenced = fenced;
        metrics.restarted(fenced ? "fenced" : "refused");
        // Starting over unasked would fence off the partition's rightful worker.
        await sleep(backOff(failures++), undefined, { signal })
          .then(() => confirmation(signal))
          .catch(() => {});
      }
    }
  }

  async #runOnce<Made extends Processor>(definition: TaskDefinition<Made>): Promise<void> {
    const { settings, metrics, reporter, refreshRules } = this.#host;
    const { place } = definition;
    const life = new AbortController();
    const stop = new AbortController();
    const end = () => life.abort(new RefusedError("The partition was given up."));
    this.#drop.signal.addEventListener("abort", end, { signal: life.signal });
    // Before the task runs, there is nothing to hand over.
    const onHandOver = () => (this.tasks.has(place.topic) ? stop.abort() : end());
    this.#handOver.signal.addEventListener("abort", onHandOver, { signal: life.signal });
    try {
      this.isFenced = false;
      const began = performance.now();
      const lifetime = { signal: life.signal, onRetry: reporter.onRetry };
      const task = await openTask(this.#host, definition, lifetime);
      await refreshRules();
      life.signal.throwIfAborted();
      const seconds = (performance.now() - began) / 1000;
      const { partialMatches } = task.processor;
      metrics.tookOver(seconds);
      if (place.topic === settings.topics.input || partialMatches > 0) {
        const what = `at offset ${task.committedOffset} with ${partialMatches} partial matches`;
        settings.log({ level: "info", message: `Took over ${what} in ${seconds.toFixed(2)} s.`, ...place });
      }
      this.tasks.set(place.topic, task);
      await task.run(stop.signal);
    } catch (error) {
      throw life.signal.aborted ? life.signal.reason : error;
    } finally {
      this.tasks.delete(place.topic);
      end();
      stop.abort();
    }
  }

  #report(place: TopicPartition, mail: Mail, records: number): void {
    const { settings, metrics, reporter } = this.#host;
    metrics.committed(place.topic, mail, records);
    for (const { reason, message, offset } of mail.deadLetters) {
      const what = offset === undefined ? "A record" : `Offset ${offset}`;
      reporter.warn(
        reason,
        `${what} went to "${settings.topics.deadLetters}" as ${reason}: ${message}`,
        place,
      );
    }
  }
}
