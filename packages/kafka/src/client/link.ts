import { connect as connectTcp, isIP, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { connect as connectTls } from "node:tls";
import type { Broker, Cluster, ISocketFactory, Kafka, KafkaConfig, TopicPartition } from "kafkajs";
import { backOff } from "../back-off.ts";
import type { Lifetime } from "./client.ts";
import { lastingError, rootFault } from "./faults.ts";

export type KafkaFactory = (config: Pick<KafkaConfig, "socketFactory" | "retry">) => Kafka;

const COORDINATOR_TYPES = { group: 0, transaction: 1 };

/** Sockets that can all be cut at once: kafkajs's own `disconnect` waits for every answer. */
export function cuttableSockets(): { socketFactory: ISocketFactory; cut(): void } {
  const sockets = new Set<Socket>();
  let isCut = false;
  return {
    socketFactory({ host, port, ssl, onConnect }) {
      if (isCut) throw new Error("The connection is closed.");
      const socket = ssl
        ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...ssl }, onConnect)
        : connectTcp({ host, port }, onConnect);
      sockets.add(socket);
      socket.on("close", () => sockets.delete(socket));
      return socket.setKeepAlive(true, 60_000).setNoDelay(true);
    },
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy(new Error("The connection is closed."));
    },
  };
}

/** One set of connections, and what it has learnt about who serves what. */
export class Connections {
  readonly cluster: Cluster;
  readonly cut: () => void;
  readonly #coordinators = new Map<string, string>();

  constructor(createKafka: KafkaFactory) {
    const { socketFactory, cut } = cuttableSockets();
    let cluster: Cluster | undefined;
    // An assigner is the one public place where kafkajs hands out its connections. This consumer never runs.
    createKafka({ socketFactory, retry: { retries: 0 } }).consumer({
      groupId: "unused",
      allowAutoTopicCreation: false,
      partitionAssigners: [
        (given) => {
          cluster = given.cluster;
          return undefined as never;
        },
      ],
    });
    this.cluster = cluster as Cluster;
    this.cut = cut;
  }

  async anyBroker(): Promise<Broker> {
    await this.cluster.refreshMetadataIfNecessary();
    return this.cluster.findControllerBroker();
  }

  async leader({ topic, partition }: TopicPartition): Promise<Broker> {
    await this.cluster.addTargetTopic(topic);
    const [nodeId] = Object.keys(this.cluster.findLeaderForPartitions(topic, [partition]));
    if (nodeId === undefined) throw new Error(`Partition ${partition} of "${topic}" has no leader.`);
    return this.cluster.findBroker({ nodeId });
  }

  async coordinator(type: keyof typeof COORDINATOR_TYPES, id: string): Promise<Broker> {
    let nodeId = this.#coordinators.get(`${type} ${id}`);
    if (nodeId === undefined) {
      // Asked directly, since the cluster's own method hides a denied access.
      const request = { groupId: id, coordinatorType: COORDINATOR_TYPES[type] };
      const broker = (await this.anyBroker()) as Broker & CoordinatorRequests;
      nodeId = String((await broker.findGroupCoordinator(request)).coordinator.nodeId);
      this.#coordinators.set(`${type} ${id}`, nodeId);
    }
    return this.cluster.findBroker({ nodeId });
  }
}

interface CoordinatorRequests {
  findGroupCoordinator(request: object): Promise<{ coordinator: { nodeId: number } }>;
}

/** Repeats requests until they get through, each time on fresh connections, which have no stale leaders. */
export class Link {
  readonly #createKafka: KafkaFactory;
  readonly #lifetime: Lifetime;
  #connections: Connections | undefined;
  /** Counts the attempts that were repeated. */
  failures = 0;

  constructor(createKafka: KafkaFactory, lifetime: Lifetime) {
    this.#createKafka = createKafka;
    this.#lifetime = lifetime;
    lifetime.signal.addEventListener("abort", () => this.#connections?.cut(), { once: true });
  }

  /** `request` must be safe to repeat. `subject` names what it touches, for errors. */
  async ask<Answer>(
    subject: string,
    request: (connections: Connections) => Promise<Answer>,
  ): Promise<Answer> {
    const { signal, onRetry } = this.#lifetime;
    const began = performance.now();
    for (let attempt = 0; ; attempt++) {
      signal.throwIfAborted();
      this.#connections ??= new Connections(this.#createKafka);
      const connections = this.#connections;
      try {
        if (!connections.cluster.isConnected()) await connections.cluster.connect();
        return await request(connections);
      } catch (error) {
        signal.throwIfAborted();
        const fault = rootFault(error);
        const lasting = lastingError(fault, subject);
        if (lasting) throw lasting;
        // That one only says that the last transaction's markers are still being written.
        if (fault.type !== "CONCURRENT_TRANSACTIONS") {
          connections.cut();
          if (this.#connections === connections) this.#connections = undefined;
        }
        this.failures++;
        onRetry(fault, performance.now() - began);
        await sleep(backOff(attempt), undefined, { signal });
      }
    }
  }
}
