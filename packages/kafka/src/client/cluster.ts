import { setMaxListeners } from "node:events";
import type { TopicPartition } from "./client.ts";
import {
  METADATA_WITH_IDS,
  type Metadata,
  metadataExchange,
  type Node,
  type TopicMetadata,
} from "./exchanges.ts";
import { faultIn } from "./faults.ts";
import { type Broker, connectBroker, faultOfCode, type Security } from "./kafkajs.ts";

const COORDINATOR_TYPES = { group: 0, transaction: 1 };

/**
 * One set of connections, and what it has learnt about who serves what. It asks only about the topic in
 * hand, so that no other topic's trouble reaches it. After a failure it is closed, with all that it knows.
 */
export class Cluster {
  readonly #seed: Node;
  readonly #security: Security;
  readonly #life = new AbortController();
  readonly #brokers = new Map<string, Promise<Broker>>();
  readonly #topics = new Map<string, TopicMetadata>();
  readonly #coordinators = new Map<string, Node>();
  #nodes: Metadata["nodes"] = new Map();

  constructor(seed: Node, security: Security) {
    this.#seed = seed;
    this.#security = security;
    setMaxListeners(0, this.#life.signal);
  }

  /** Fails whatever is under way. */
  close(): void {
    this.#life.abort(new Error("The connection is closed."));
  }

  anyBroker(): Promise<Broker> {
    return this.#brokerAt(this.#seed);
  }

  async controller(): Promise<Broker> {
    const { nodes, controller } = await this.#metadata([]);
    return this.#brokerAt(nodes.get(controller) ?? this.#seed);
  }

  /** Asks anew. */
  async describe(topic: string): Promise<TopicMetadata> {
    const metadata = (await this.#metadata([topic])).topics.get(topic) as TopicMetadata;
    if (metadata.errorCode !== 0) throw faultIn({ topic }, faultOfCode(metadata.errorCode));
    this.#topics.set(topic, metadata);
    return metadata;
  }

  async leader({ topic, partition }: TopicPartition): Promise<{ broker: Broker; topicId?: string }> {
    let metadata = this.#topics.get(topic);
    // The topic may have been given more partitions.
    if (!metadata?.leaders.has(partition)) metadata = await this.describe(topic);
    const node = this.#nodes.get(metadata.leaders.get(partition) ?? -1);
    if (!node) throw new Error(`Partition ${partition} of "${topic}" has no leader.`);
    return { broker: await this.#brokerAt(node), topicId: metadata.id };
  }

  async coordinator(type: keyof typeof COORDINATOR_TYPES, id: string): Promise<Broker> {
    let node = this.#coordinators.get(`${type} ${id}`);
    if (!node) {
      const request = { groupId: id, coordinatorType: COORDINATOR_TYPES[type] };
      node = (await (await this.anyBroker()).ask("GroupCoordinator", request)).coordinator;
      this.#coordinators.set(`${type} ${id}`, node);
    }
    return this.#brokerAt(node);
  }

  async #metadata(topics: string[]): Promise<Metadata> {
    const broker = await this.anyBroker();
    const withIds = broker.speaks("Metadata", METADATA_WITH_IDS);
    const metadata = await broker.exchange(metadataExchange(topics, withIds));
    this.#nodes = metadata.nodes;
    return metadata;
  }

  #brokerAt({ host, port }: Node): Promise<Broker> {
    const address = `${host}:${port}`;
    const broker =
      this.#brokers.get(address) ?? connectBroker({ host, port }, this.#security, this.#life.signal);
    this.#brokers.set(address, broker);
    return broker;
  }
}
