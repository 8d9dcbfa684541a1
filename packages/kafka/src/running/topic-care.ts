import { setTimeout as sleep } from "node:timers/promises";
import type { Topics } from "../client/client.ts";
import { type Layout, missingTopic, partitionsChanged } from "../layout.ts";
import type { Settings } from "../options.ts";
import type { Reporter } from "./reporter.ts";

const CHECK_MS = 1000;
const TRIM_MS = 10_000;
/** A broker that has just started may not know a topic yet. */
const CHECKS_UNTIL_MISSING = 10;

/** Follows changes to the group's topics, and deletes what has been read of the repartition topic. */
export class TopicCare {
  readonly #settings: Settings;
  readonly #layout: Layout;
  readonly #reporter: Reporter;
  /** By lane, the offset before which nothing is needed. */
  readonly #trimmable = new Map<number, number>();

  constructor(settings: Settings, layout: Layout, reporter: Reporter) {
    this.#settings = settings;
    this.#layout = layout;
    this.#reporter = reporter;
  }

  trim(lane: number, offset: number): void {
    this.#trimmable.set(lane, offset);
  }

  /** Rejects when an input topic is gone or has changed its partitions. */
  run(connect: () => Topics, signal: AbortSignal): Promise<never> {
    return Promise.race([this.#keepChecking(connect(), signal), this.#keepTrimming(connect(), signal)]);
  }

  async #keepChecking(topics: Topics, signal: AbortSignal): Promise<never> {
    const [settings, layout] = [this.#settings, this.#layout];
    const { results, deadLetters } = settings.topics;
    const missing = new Map<string, number>();
    for (;;) {
      await sleep(CHECK_MS, undefined, { signal });
      for (const [topic, { partitions }] of layout.inputs) {
        const count = await topics.partitionCount(topic);
        missing.set(topic, count === undefined ? (missing.get(topic) ?? 0) + 1 : 0);
        if (missing.get(topic) === CHECKS_UNTIL_MISSING) throw missingTopic(topic);
        if (count && count !== partitions) throw partitionsChanged(settings, topic, partitions, count);
      }
      layout.resultPartitions = (await topics.partitionCount(results)) || layout.resultPartitions;
      layout.deadLetterPartitions = (await topics.partitionCount(deadLetters)) || layout.deadLetterPartitions;
    }
  }

  async #keepTrimming(topics: Topics, signal: AbortSignal): Promise<never> {
    const topic = this.#layout.repartitionTopic;
    for (;;) {
      await sleep(TRIM_MS, undefined, { signal });
      for (const [partition, offset] of [...this.#trimmable]) {
        this.#trimmable.delete(partition);
        await topics.deleteBefore({ topic, partition }, offset).catch(({ message }: Error) => {
          if (!signal.aborted)
            this.#reporter.warn("trim", `"${topic}" cannot be trimmed, and grows. ${message}`);
        });
      }
    }
  }
}
