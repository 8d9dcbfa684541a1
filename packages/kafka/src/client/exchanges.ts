// The requests that are written here and not by kafkajs, whose versions know no topic ids and cannot renew a
// producer's epoch. The layouts are those of https://kafka.apache.org/protocol.
import type { TopicPartition } from "./client.ts";
import type { PartitionData } from "./record-batches.ts";
import { type Exchange, UUID_BYTES } from "./wire.ts";

/** The first versions that name topics by id: Kafka 2.8 for Metadata, and 3.1 for Fetch. */
export const METADATA_WITH_IDS = 10;
export const FETCH_BY_ID = 13;
/** Kafka 2.5. */
export const INIT_WITH_EPOCH = 3;

const READ_COMMITTED = 1;
const FETCH_BYTES = 2 ** 20;
const NONE = -1;
const NO_ID = Buffer.alloc(UUID_BYTES);

export interface Node {
  host: string;
  port: number;
}

export interface TopicMetadata {
  errorCode: number;
  /** As Kafka's own tools print it. Undefined where the cluster gives topics no ids. */
  id: string | undefined;
  /** The node that leads each partition, or -1. */
  leaders: Map<number, number>;
}

export interface Metadata {
  nodes: Map<number, Node>;
  controller: number;
  topics: Map<string, TopicMetadata>;
}

/** Asks about these topics only. With none, the answer lists just the brokers. */
export function metadataExchange(names: readonly string[], withIds: boolean): Exchange<Metadata> {
  return {
    api: "Metadata",
    version: withIds ? METADATA_WITH_IDS : 7,
    isFlexible: withIds,
    write(request) {
      request.length(names.length);
      for (const name of names) (withIds ? request.raw(NO_ID) : request).text(name).noTags();
      request.int8(0); // Creates no topic.
      if (withIds) request.int8(0).int8(0); // Lists no permissions.
    },
    read(answer) {
      const nodes = answer.structures((): [number, Node] => {
        const [nodeId, host, port, _rack] = [answer.int32(), answer.text(), answer.int32(), answer.text()];
        return [nodeId, { host, port }];
      });
      answer.text(); // The cluster's id.
      const controller = answer.int32();
      const topics = answer.structures((): [string, TopicMetadata] => {
        const [errorCode, name] = [answer.int16(), answer.text()];
        const id = withIds ? (answer.bytes(UUID_BYTES) as Buffer) : NO_ID;
        answer.skip(1); // Whether the topic is internal.
        const leaders = answer.structures((): [number, number] => {
          const [_error, partition, leader] = [answer.int16(), answer.int32(), answer.int32()];
          answer.skip(4); // The leader's epoch.
          for (const _ of ["replicas", "in sync", "offline"]) answer.skip(4 * answer.length());
          return [partition, leader];
        });
        if (withIds) answer.skip(4); // The permissions.
        const known = id.equals(NO_ID) ? undefined : id.toString("base64url");
        return [name, { errorCode, id: known, leaders: new Map(leaders) }];
      });
      return { nodes: new Map(nodes), controller, topics: new Map(topics) };
    },
  };
}

export interface FetchRequest extends TopicPartition {
  /** With it, the broker refuses to read a topic that has been made anew under the same name. */
  topicId: string | undefined;
  offset: number;
  waitMs: number;
}

export interface FetchAnswer {
  errorCode: number;
  /** Absent from an answer to a client that is over its quota. */
  data?: PartitionData;
}

export function fetchExchange(asked: FetchRequest): Exchange<FetchAnswer> {
  const { topicId } = asked;
  return {
    api: "Fetch",
    version: topicId ? FETCH_BY_ID : 11,
    isFlexible: topicId !== undefined,
    write(request) {
      request.int32(NONE).int32(asked.waitMs).int32(1).int32(FETCH_BYTES).int8(READ_COMMITTED);
      request.int32(0).int32(NONE).length(1); // No session, and one topic.
      if (topicId) request.raw(Buffer.from(topicId, "base64url"));
      else request.text(asked.topic);
      request.length(1).int32(asked.partition).int32(NONE).int64(asked.offset);
      if (topicId) request.int32(NONE); // The epoch fetched last.
      request.int64(NONE).int32(FETCH_BYTES).noTags().noTags();
      request.length(0).text(""); // No topics to forget, and no rack.
    },
    read(answer) {
      const wholeError = answer.int16();
      answer.skip(4); // The session.
      if (wholeError !== 0 || answer.length() < 1) return { errorCode: wholeError };
      if (topicId) answer.skip(UUID_BYTES);
      else answer.text();
      if (answer.length() < 1) return { errorCode: 0 };
      const [_partition, errorCode, end] = [answer.int32(), answer.int16(), Number(answer.int64())];
      const stableEnd = Number(answer.int64());
      answer.skip(8); // The first offset.
      const aborted = answer.structures(() => ({
        producerId: answer.int64(),
        firstOffset: Number(answer.int64()),
      }));
      answer.skip(4); // The preferred replica.
      const batches = answer.bytes(answer.length()) ?? Buffer.of();
      return { errorCode, data: { end, stableEnd, aborted, batches } };
    },
  };
}

export interface Producer {
  transactionalId: string;
  producerId: string;
  producerEpoch: number;
}

/** Asks for the producer's next epoch. Unlike a fresh start, it fails if another writer has come since. */
export function nextEpochExchange(
  { transactionalId, producerId, producerEpoch }: Producer,
  transactionTimeout: number,
): Exchange<{ errorCode: number; producerId: string; producerEpoch: number }> {
  return {
    api: "InitProducerId",
    version: INIT_WITH_EPOCH,
    isFlexible: true,
    write: (request) =>
      request.text(transactionalId).int32(transactionTimeout).int64(producerId).int16(producerEpoch),
    read: (answer) => ({
      errorCode: answer.int16(),
      producerId: String(answer.int64()),
      producerEpoch: answer.int16(),
    }),
  };
}
