import type { Fetched, IncomingRecord, Reader, TopicPartition } from "./client.ts";
import { rootFault } from "./faults.ts";
import type { Link } from "./link.ts";
import { topicsOver } from "./topics.ts";

const READ_UNCOMMITTED = 0;
const READ_COMMITTED = 1;
const LATEST = -1;
const EARLIEST = -2;
const FETCH_BYTES = 2 ** 20;

interface RawRecord {
  offset: string;
  timestamp: string;
  key: Buffer | null;
  value: Buffer | null;
  isControlRecord: boolean;
  batchContext?: { producerId: string; inTransaction: boolean };
}

export interface RawPartition {
  highWatermark: string;
  lastStableOffset: string;
  abortedTransactions: { producerId: string; firstOffset: string }[];
  messages: RawRecord[];
}

interface OffsetRequests {
  listOffsets(request: object): Promise<{ responses: { partitions: { offset: string }[] }[] }>;
}

/** The broker sends aborted records too, and lists their transactions for the client to drop. */
export function committedRecords(raw: RawPartition, from: number): IncomingRecord[] {
  const coming = raw.abortedTransactions
    .map(({ producerId, firstOffset }) => ({ producerId, first: Number(firstOffset) }))
    .sort((a, b) => b.first - a.first);
  const aborting = new Set<string | undefined>();
  const records: IncomingRecord[] = [];
  for (const { offset: offsetText, timestamp, key, value, isControlRecord, batchContext } of raw.messages) {
    const offset = Number(offsetText);
    while ((coming.at(-1)?.first ?? Infinity) <= offset) aborting.add(coming.pop()?.producerId);
    if (isControlRecord) aborting.delete(batchContext?.producerId);
    else if (offset >= from && !(batchContext?.inTransaction && aborting.has(batchContext.producerId))) {
      records.push({ offset, timestamp: Number(timestamp), key, value });
    }
  }
  return records;
}

/** kafkajs's consumer cannot read outside a group, nor tell that a partition has been read to its end. */
export function readerOver(link: Link): Reader {
  const compacted = new Map<string, boolean>();

  async function isCompacted(topic: string): Promise<boolean> {
    if (!compacted.has(topic)) {
      const policy = await topicsOver(link).setting(topic, "cleanup.policy");
      compacted.set(topic, policy?.includes("compact") ?? true);
    }
    return compacted.get(topic) === true;
  }

  function fetchRaw(place: TopicPartition, offset: number, maxWaitTime: number) {
    const partitions = [{ partition: place.partition, fetchOffset: String(offset), maxBytes: FETCH_BYTES }];
    const request = { isolationLevel: READ_COMMITTED, maxWaitTime, topics: [{ ...place, partitions }] };
    return link.ask(`the topic "${place.topic}"`, async (connections) => {
      try {
        const { responses } = await (await connections.leader(place)).fetch(request);
        return { raw: responses[0]?.partitions[0] as RawPartition | undefined };
      } catch (error) {
        if (rootFault(error).name === "KafkaJSOffsetOutOfRange") return undefined;
        throw error;
      }
    });
  }

  function offsetAt(place: TopicPartition, timestamp: number): Promise<number> {
    const topics = [{ topic: place.topic, partitions: [{ partition: place.partition, timestamp }] }];
    return link.ask(`the topic "${place.topic}"`, async (connections) => {
      const leader = (await connections.leader(place)) as unknown as OffsetRequests;
      const { responses } = await leader.listOffsets({ isolationLevel: READ_UNCOMMITTED, topics });
      return Number(responses[0]?.partitions[0]?.offset);
    });
  }

  return {
    async fetch(place, offset, waitMs): Promise<Fetched | undefined> {
      const answer = await fetchRaw(place, offset, waitMs);
      if (!answer) return undefined;
      const { raw } = answer;
      // Over its quota, a client gets an answer that names no partition, and so no end.
      if (!raw) return { records: [], next: offset, end: offset + 1 };
      let next = Math.max(offset, Number(raw.messages.at(-1)?.offset ?? -1) + 1);
      // Compaction leaves batches that have lost their last records, or all. kafkajs hides their extent.
      if (next === offset && offset < Number(raw.lastStableOffset) && (await isCompacted(place.topic)))
        next++;
      return { records: committedRecords(raw, offset), next, end: Number(raw.highWatermark) };
    },

    async bounds(place) {
      return { start: await offsetAt(place, EARLIEST), end: await offsetAt(place, LATEST) };
    },

    groupOffset(groupId, { topic, partition }) {
      return link.ask(`the group "${groupId}"`, async (connections) => {
        const coordinator = await connections.coordinator("group", groupId);
        const topics = [{ topic, partitions: [{ partition }] }] as never;
        const { responses } = await coordinator.offsetFetch({ groupId, topics });
        const offset = Number(responses[0]?.partitions[0]?.offset);
        return offset >= 0 ? offset : undefined;
      });
    },
  };
}
