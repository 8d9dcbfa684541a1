import { setTimeout as sleep } from "node:timers/promises";
import { backOff } from "../back-off.ts";
import { FencedError, type Lifetime, RefusedError, type TopicPartition } from "../client/client.ts";
import { type Processor, partialMatchesOf } from "../matching/processor.ts";
import type { Metrics } from "../metrics.ts";
import { openTask, type Surroundings } from "./open-task.ts";
import type { Mail } from "./outbox.ts";
import type { Reporter } from "./reporter.ts";
import type { TaskObserver } from "./task.ts";

export interface PartitionHost extends Surroundings {
  metrics: Metrics;
  reporter: Reporter;
  /** Brings the rules up to date, so that a takeover does not undo a change that the last worker made. */
  refreshRules(): Promise<void>;
  /** Resolves when the group has confirmed this worker's assignment, by a request sent after the call. */
  confirmation(signal: AbortSignal): Promise<void>;
  /** Lets Kafka delete what lies before the offset, sooner or later. */
  trim(place: TopicPartition, offset: number): void;
}

/** A fault that passes sooner, such as a change of leader, is part of normal running. */
const FAILING_AFTER_MS = 5000;
const REFUSALS_UNTIL_FAILING = 2;
const END_CHECK_MS = 1000;

/** Keeps one partition's task running, and knows how it fares even while there is none. */
export class Partition {
  readonly place: TopicPartition;
  readonly #host: PartitionHost;
  readonly #handOver = new AbortController();
  readonly #drop = new AbortController();
  /** What is being retried, by who retries it. */
  readonly #troubles = new Map<unknown, { message: string; since: number }>();
  #refusal: string | undefined;
  #refusals = 0;
  #committed: number | undefined;
  #end = { offset: 0, seenAt: -Infinity };
  /** Undefined until the state is loaded. */
  processor: Processor | undefined;
  /** Another worker seems to have this partition, so it is not worth claiming. */
  isFenced = false;
  /** Rejects on a fault that must stop the worker. */
  readonly done: Promise<void>;

  constructor(host: PartitionHost, place: TopicPartition) {
    this.#host = host;
    this.place = place;
    this.done = this.#keepRunning();
    // Whatever is wrong with the topic, the task meets it too.
    this.#followEnd().catch(() => {});
  }

  get lag(): number | undefined {
    return this.#committed === undefined ? undefined : Math.max(0, this.#end.offset - this.#committed);
  }

  /** Why the partition stands still, if it does. */
  get fault(): string | undefined {
    if (this.#refusals >= REFUSALS_UNTIL_FAILING) return this.#refusal;
    return [...this.#troubles.values()].find(({ since }) => performance.now() - since > FAILING_AFTER_MS)
      ?.message;
  }

  get quarantined() {
    return (this.processor?.stages ?? []).flatMap(({ quarantined }) =>
      Array.from(quarantined, ([rule, quarantine]) => ({ rule, ...this.place, ...quarantine })),
    );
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

  async #keepRunning(): Promise<void> {
    const { signal } = this.#handOver;
    for (let restarts = 0; !signal.aborted; restarts++) {
      const committed = this.#committed;
      try {
        await this.#runOnce();
      } catch (error) {
        if (this.#drop.signal.aborted || (signal.aborted && error instanceof RefusedError)) return;
        if (!(error instanceof RefusedError)) throw error;
        this.#noteRefusal(error);
        if (this.#committed !== committed) restarts = 0;
        // Starting over unasked would fence off the partition's rightful worker.
        await sleep(backOff(restarts), undefined, { signal })
          .then(() => this.#host.confirmation(signal))
          .catch(() => {});
      }
    }
  }

  #noteRefusal(error: RefusedError): void {
    const { settings, metrics, reporter } = this.#host;
    this.isFenced = error instanceof FencedError;
    metrics.restarted(this.isFenced ? "fenced" : "refused");
    if (!this.isFenced) [this.#refusal, this.#refusals] = [error.message, this.#refusals + 1];
    const cause = this.isFenced ? "Fenced off by another worker or a transaction's timeout." : error.message;
    if (this.#refusals < REFUSALS_UNTIL_FAILING) {
      settings.log({ level: "warn", message: `${cause} Dropped what was not committed.`, ...this.place });
    } else reporter.warn("refused", `${cause} The partition stands still, and tries again.`, this.place);
  }

  async #runOnce(): Promise<void> {
    const { layout, settings, metrics, refreshRules } = this.#host;
    const life = new AbortController();
    const stop = new AbortController();
    const end = () => life.abort(new RefusedError("The partition was given up."));
    this.#drop.signal.addEventListener("abort", end, { signal: life.signal });
    // Before the task runs, there is nothing to hand over.
    const onHandOver = () => (this.processor ? stop.abort() : end());
    this.#handOver.signal.addEventListener("abort", onHandOver, { signal: life.signal });
    try {
      this.isFenced = false;
      const began = performance.now();
      const task = await openTask(this.#host, this.place, this.#observer(), () =>
        this.#lifetime(life.signal),
      );
      await refreshRules();
      life.signal.throwIfAborted();
      const seconds = (performance.now() - began) / 1000;
      const partialMatches = partialMatchesOf(task.processor);
      metrics.tookOver(seconds);
      if ((layout.inputs.has(this.place.topic) || partialMatches > 0) && !this.fault) {
        const what = `at offset ${task.offset} with ${partialMatches} partial matches`;
        settings.log({
          level: "info",
          message: `Took over ${what} in ${seconds.toFixed(2)} s.`,
          ...this.place,
        });
      }
      [this.processor, this.#committed] = [task.processor, task.offset];
      await task.run(stop.signal);
    } catch (error) {
      throw life.signal.aborted ? life.signal.reason : error;
    } finally {
      this.processor = undefined;
      this.#troubles.clear();
      end();
      stop.abort();
    }
  }

  #lifetime(signal: AbortSignal): Lifetime {
    const lifetime: Lifetime = {
      signal,
      onRetry: (error, failingForMs) => {
        this.#troubles.set(lifetime, { message: error.message, since: performance.now() - failingForMs });
        this.#host.reporter.onRetry(error, failingForMs);
      },
      onRecover: () => this.#troubles.delete(lifetime),
    };
    return lifetime;
  }

  #observer(): TaskObserver {
    const { registry, reporter } = this.#host;
    return {
      onEnd: (offset) => this.#sawEnd(offset),
      onCommit: (...committed) => this.#noteCommit(...committed),
      onRegistry: (fault) => {
        if (!fault) return void this.#troubles.delete(registry);
        const since = this.#troubles.get(registry)?.since ?? performance.now();
        this.#troubles.set(registry, { message: fault.message, since });
        reporter.warn("registry", `${fault.message} The partition waits for it.`, this.place);
      },
    };
  }

  #noteCommit(mail: Mail, records: number, offset: number): void {
    const { settings, layout, metrics, reporter, trim } = this.#host;
    const { place } = this;
    if (this.#refusals >= REFUSALS_UNTIL_FAILING)
      settings.log({ level: "info", message: "The partition runs again.", ...place });
    [this.#committed, this.#refusals] = [offset, 0];
    metrics.committed(place.topic, mail, records);
    reporter.deadLetters(mail.deadLetters, settings.topics.deadLetters, place);
    if (place.topic === layout.repartitionTopic && records > 0) trim(place, offset);
  }

  #sawEnd(offset: number): void {
    this.#end = { offset, seenAt: performance.now() };
  }

  /** The lag must be seen to grow while the task fetches nothing. */
  async #followEnd(): Promise<void> {
    const { signal } = this.#handOver;
    const reader = this.#host.client.reader({ signal, onRetry() {} });
    for (;;) {
      await sleep(END_CHECK_MS, undefined, { signal });
      if (performance.now() - this.#end.seenAt > END_CHECK_MS)
        this.#sawEnd((await reader.bounds(this.place)).end);
    }
  }
}
