import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { assignPartitions } from "../assignment.ts";
import type { Lifetime, TopicPartition } from "../client/client.ts";
import { placesOfLane } from "../layout.ts";
import type { RepartitionProcessor } from "../matching/repartition-processor.ts";
import type { Health } from "../status-server.ts";
import { Partition, type PartitionHost } from "./partition.ts";
import { TopicCare } from "./topic-care.ts";

const LEAVE_WAIT_MS = 3000;
const REPORT_MS = 1000;
const SPLIT_KEYS_REPEAT_MS = 60_000;

const nameOf = ({ topic, partition }: TopicPartition): string => `${partition} ${topic}`;
const ascending = (numbers: Iterable<number>): number[] => [...new Set(numbers)].sort((a, b) => a - b);

/**
 * Runs the partitions that the group assigns. They keep running through a rebalance, since it is the fence
 * that keeps two workers from committing for one partition, not the group.
 */
export class Member {
  readonly #host: PartitionHost;
  readonly #care: TopicCare;
  readonly #partitions = new Map<string, Partition>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  #heardAt = -Infinity;
  #stopping = false;

  constructor(host: Omit<PartitionHost, "confirmation" | "trim" | "lane">) {
    this.#care = new TopicCare(host.settings, host.layout, host.reporter);
    this.#host = {
      ...host,
      trim: ({ partition }, offset) => this.#care.trim(partition, offset),
      lane: (partition) =>
        this.#partitions.get(nameOf({ topic: host.layout.repartitionTopic, partition }))?.processor as
          | RepartitionProcessor
          | undefined,
      // The first heartbeat to end may have been sent before the call.
      confirmation: async (signal) => {
        await once(this.#events, "heartbeat", { signal });
        await once(this.#events, "heartbeat", { signal });
      },
    };
  }

  /** Hands over and leaves when `stop` is aborted. Rejects on a fault that no retry mends. */
  async run(stop: AbortSignal, lifetime: Lifetime): Promise<void> {
    const { client, settings, layout } = this.#host;
    const leave = new AbortController();
    const failed = new Promise<never>((_, reject) => this.#events.on("fault", reject));
    const fail = (error: unknown) => this.#events.emit("fault", error);
    const membership = client.beMember(
      {
        group: settings.group,
        sessionTimeout: settings.sessionTimeout,
        claim: () => ({ topics: settings.topics.inputs, held: this.#heldLanes() }),
        assign: (claims) => assignPartitions(claims, layout),
        onAssignment: (places) => this.#assign(places),
        onHeartbeat: () => {
          this.#heardAt = performance.now();
          this.#events.emit("heartbeat");
        },
      },
      leave.signal,
      lifetime,
    );
    membership.catch(fail);
    this.#care.run(() => client.topics(lifetime), lifetime.signal).catch(fail);
    this.#keepReporting(lifetime.signal).catch(fail);
    lifetime.signal.addEventListener("abort", () => fail(lifetime.signal.reason));
    try {
      await Promise.race([failed, stop.aborted || once(stop, "abort")]);
      this.#stopping = true;
      for (const partition of this.partitions()) partition.handOver();
      await Promise.race([failed, Promise.all(this.partitions().map(({ done }) => done))]);
      this.#report();
    } finally {
      this.#stopping = true;
      for (const partition of this.partitions()) partition.drop();
      leave.abort();
      // Leaving saves the others the session timeout, but is not worth waiting longer for.
      const givenUp = sleep(LEAVE_WAIT_MS, undefined, { ref: false });
      await Promise.race([membership.catch(() => {}), givenUp]);
    }
  }

  partitions(): Partition[] {
    return [...this.#partitions.values()];
  }

  health(): Health {
    const all = this.partitions();
    const faults = all.flatMap(({ place, fault }) => (fault ? [{ ...place, message: fault }] : []));
    const quarantined = all.flatMap((partition) => partition.quarantined);
    return {
      status: this.#status(faults.length > 0),
      partitions: ascending(all.map(({ place }) => place.partition)),
      ...(faults.length > 0 && { faults }),
      ...(quarantined.length > 0 && { quarantined }),
    };
  }

  liftQuarantine(rule: string): boolean {
    const lifted = this.partitions().filter(({ processor }) => processor?.lift(rule));
    for (const { place } of lifted) {
      this.#host.settings.log({
        level: "info",
        message: `The quarantine of the rule "${rule}" is lifted.`,
        ...place,
      });
    }
    return lifted.length > 0;
  }

  #status(hasFaults: boolean): Health["status"] {
    if (this.#stopping) return "stopping";
    if (performance.now() - this.#heardAt > this.#host.settings.sessionTimeout) return "disconnected";
    if (hasFaults) return "failing";
    return this.partitions().every(({ processor }) => processor) ? "ok" : "restoring";
  }

  #laneOf({ partition }: TopicPartition): number {
    return partition % this.#host.layout.lanes;
  }

  #heldLanes(): number[] {
    const lanesOf = (partitions: Partition[]) =>
      ascending(partitions.map(({ place }) => this.#laneOf(place)));
    const lost = lanesOf(this.partitions().filter(({ isFenced }) => isFenced));
    return lanesOf(this.partitions()).filter((lane) => !lost.includes(lane));
  }

  #assign(assigned: TopicPartition[]): void {
    if (this.#stopping) return;
    const { layout } = this.#host;
    this.#heardAt = performance.now();
    // A partition that the layout lacks is new, and the next look at its topic stops this worker.
    const known = assigned.filter(
      ({ topic, partition }) => partition < (layout.inputs.get(topic)?.partitions ?? layout.lanes),
    );
    const ofLanes = ascending(known.map((place) => this.#laneOf(place))).flatMap((lane) =>
      placesOfLane(layout, lane),
    );
    // A leader of the first release names only the input's partitions.
    const names = new Set(known.map(nameOf));
    const isMine = (place: TopicPartition) =>
      place.topic === layout.repartitionTopic || names.has(nameOf(place));
    const places = new Map(ofLanes.filter(isMine).map((place) => [nameOf(place), place]));

    for (const [name, partition] of this.#partitions) {
      if (places.has(name)) continue;
      partition.drop();
      this.#partitions.delete(name);
    }
    for (const [name, place] of places) {
      if (this.#partitions.has(name)) continue;
      const partition = new Partition(this.#host, place);
      partition.done.catch((error) => this.#events.emit("fault", error));
      this.#partitions.set(name, partition);
    }
    for (const topic of layout.inputs.keys()) this.#tellAssignment(topic, ofLanes, places);
  }

  #tellAssignment(topic: string, ofLanes: TopicPartition[], assigned: Map<string, TopicPartition>): void {
    const { log } = this.#host.settings;
    const places = ofLanes.filter((place) => place.topic === topic);
    if (places.some((place) => !assigned.has(nameOf(place)))) {
      const message =
        "This topic is not read, and rules wait for it, until every worker of the group names it.";
      log({ level: "warn", message, topic });
      return;
    }
    const list = ascending(places.map(({ partition }) => partition)).join(", ");
    const idle =
      ofLanes.length === 0 ? "Assigned no partition; standing by." : "Assigned no partition of this topic.";
    log({ level: "info", message: list ? `Assigned the partitions ${list}.` : idle, topic });
  }

  async #keepReporting(signal: AbortSignal): Promise<never> {
    for (;;) {
      await sleep(REPORT_MS, undefined, { signal });
      this.#report();
    }
  }

  #report(): void {
    const { reporter, keyWatch, metrics } = this.#host;
    const stages = this.partitions().flatMap(({ processor }) => processor?.stages ?? []);
    reporter.summarise(Math.max(...stages.map(({ watermark }) => watermark)));
    const finding = keyWatch?.finding(performance.now());
    metrics.keysSplit(finding !== undefined);
    if (finding) reporter.warn("split keys", finding, undefined, SPLIT_KEYS_REPEAT_MS);
  }
}
