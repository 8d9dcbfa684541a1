import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Lifetime, TopicPartition, Topics } from "../client/client.ts";
import { missingTopic, partitionsChanged } from "../layout.ts";
import type { Health } from "../status-server.ts";
import { Partition, type PartitionHost } from "./partition.ts";
import type { Task } from "./task.ts";

const LEAVE_WAIT_MS = 3000;
const TOPIC_CHECK_MS = 1000;
const CHECKS_PER_TRIM = 10;
/** A broker that has just started may not know a topic yet. */
const CHECKS_UNTIL_MISSING = 10;

/**
 * Runs the partitions that the group assigns. They keep running through a rebalance, since it is the fence
 * that keeps two workers from committing for one partition, not the group.
 */
export class Member {
  readonly #host: PartitionHost;
  readonly #partitions = new Map<number, Partition>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #released = new Map<number, number>();
  #heardAt = -Infinity;
  #stopping = false;

  constructor(host: Omit<PartitionHost, "confirmation" | "release">) {
    this.#host = {
      ...host,
      release: ({ partition }, offset) => this.#released.set(partition, offset),
      // The first heartbeat to end may have been sent before the call.
      confirmation: async (signal) => {
        await once(this.#events, "heartbeat", { signal });
        await once(this.#events, "heartbeat", { signal });
      },
    };
  }

  /** Hands over and leaves when `stop` is aborted. Rejects on a fault that no retry mends. */
  async run(stop: AbortSignal, lifetime: Lifetime): Promise<void> {
    const { client, settings } = this.#host;
    const leave = new AbortController();
    const failed = new Promise<never>((_, reject) => this.#events.on("fault", reject));
    const fail = (error: unknown) => this.#events.emit("fault", error);
    const membership = client.beMember(
      {
        group: settings.group,
        topic: settings.topics.input,
        sessionTimeout: settings.sessionTimeout,
        held: () => [...this.#partitions].filter(([, { isFenced }]) => !isFenced).map(([number]) => number),
        onAssignment: (partitions) => this.#assign(partitions),
        onHeartbeat: () => {
          this.#heardAt = performance.now();
          this.#events.emit("heartbeat");
        },
      },
      leave.signal,
      lifetime,
    );
    membership.catch(fail);
    this.#tendTopics(client.topics(lifetime), lifetime.signal).catch(fail);
    lifetime.signal.addEventListener("abort", () => fail(lifetime.signal.reason));
    try {
      await Promise.race([failed, stop.aborted || once(stop, "abort")]);
      this.#stopping = true;
      for (const partition of this.#partitions.values()) partition.handOver();
      await Promise.race([failed, Promise.all([...this.#partitions.values()].map(({ done }) => done))]);
    } finally {
      this.#stopping = true;
      for (const partition of this.#partitions.values()) partition.drop();
      leave.abort();
      // Leaving saves the others the session timeout, but is not worth waiting longer for.
      const givenUp = sleep(LEAVE_WAIT_MS, undefined, { ref: false });
      await Promise.race([membership.catch(() => {}), givenUp]);
    }
  }

  health(): Health {
    const partitions = [...this.#partitions.keys()].sort((a, b) => a - b);
    if (this.#stopping) return { status: "stopping", partitions };
    if (performance.now() - this.#heardAt > this.#host.settings.sessionTimeout) {
      return { status: "disconnected", partitions };
    }
    const running = [...this.#partitions.values()].every(({ isRunning }) => isRunning);
    return { status: running ? "ok" : "restoring", partitions };
  }

  *tasks(): Iterable<[TopicPartition, Task]> {
    for (const [partition, { tasks }] of this.#partitions) {
      for (const [topic, task] of tasks) yield [{ topic, partition }, task];
    }
  }

  #assign(assigned: number[]): void {
    if (this.#stopping) return;
    const { settings, layout } = this.#host;
    this.#heardAt = performance.now();
    for (const [number, partition] of this.#partitions) {
      if (assigned.includes(number)) continue;
      partition.drop();
      this.#partitions.delete(number);
    }
    // A partition beyond those is new, and the next look at the topic stops this worker.
    for (const number of assigned.filter((number) => number < layout.partitions)) {
      if (this.#partitions.has(number)) continue;
      const partition = new Partition(this.#host, number);
      partition.done.catch((error) => this.#events.emit("fault", error));
      this.#partitions.set(number, partition);
    }
    const list = assigned.toSorted((a, b) => a - b).join(", ");
    const message = list ? `Assigned the partitions ${list}.` : "Assigned no partition; standing by.";
    settings.log({ level: "info", message, topic: settings.topics.input });
  }

  async #tendTopics(topics: Topics, signal: AbortSignal): Promise<never> {
    const { settings, layout, reporter } = this.#host;
    const { input, repartition } = settings.topics;
    for (let check = 1, missing = 0; ; check++) {
      await sleep(TOPIC_CHECK_MS, undefined, { signal });
      const count = await topics.partitionCount(input);
      missing = count === undefined ? missing + 1 : 0;
      if (missing === CHECKS_UNTIL_MISSING) throw missingTopic(input);
      if (count && count !== layout.partitions) throw partitionsChanged(settings, layout.partitions, count);
      if (check % CHECKS_PER_TRIM > 0) continue;
      for (const [partition, offset] of [...this.#released]) {
        this.#released.delete(partition);
        await topics.deleteBefore({ topic: repartition, partition }, offset).catch(({ message }: Error) => {
          if (!signal.aborted)
            reporter.warn("trim", `"${repartition}" cannot be trimmed, and grows. ${message}`);
        });
      }
    }
  }
}
