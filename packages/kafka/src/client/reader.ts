// @ts-expect-error The module has no types.
import protocolErrors from "kafkajs/src/protocol/error.js";
// @ts-expect-error The module has no types.
import fetchVersions from "kafkajs/src/protocol/requests/fetch/index.js";
import type { Reader, TopicPartition } from "./client.ts";
import { committedRecords, decodeFetchAnswer, type FetchAnswer } from "./fetch-answer.ts";
import type { Link } from "./link.ts";

const READ_UNCOMMITTED = 0;
const READ_COMMITTED = 1;
const LATEST = -1;
const EARLIEST = -2;
const OFFSET_OUT_OF_RANGE = 1;
const FETCH_BYTES = 2 ** 20;

interface LeaderRequests {
  listOffsets(request: object): Promise<{ responses: { partitions: { offset: string }[] }[] }>;
  connectionPool: { send(exchange: object): Promise<FetchAnswer> };
}

const fetchExchange = fetchVersions.protocol({ version: 11 });
const fetchResponse = { decode: decodeFetchAnswer, parse: (answer: FetchAnswer) => answer };

/** kafkajs's consumer cannot read outside a group, nor tell that a partition has been read to its end. */
export function readerOver(link: Link): Reader {
  const askLeader = <Answer>(place: TopicPartition, request: (leader: LeaderRequests) => Promise<Answer>) =>
    link.ask(`the topic "${place.topic}"`, async (connections) =>
      request((await connections.leader(place)) as never),
    );

  async function offsetAt(place: TopicPartition, timestamp: number): Promise<number> {
    const topics = [{ topic: place.topic, partitions: [{ partition: place.partition, timestamp }] }];
    const request = { isolationLevel: READ_UNCOMMITTED, topics };
    const { responses } = await askLeader(place, (leader) => leader.listOffsets(request));
    return Number(responses[0]?.partitions[0]?.offset);
  }

  return {
    fetch(place, offset, maxWaitTime) {
      const partitions = [{ partition: place.partition, fetchOffset: String(offset), maxBytes: FETCH_BYTES }];
      const topics = [{ topic: place.topic, partitions }];
      const request = {
        isolationLevel: READ_COMMITTED,
        maxWaitTime,
        minBytes: 1,
        maxBytes: FETCH_BYTES,
        topics,
      };
      const { failures } = link;
      return askLeader(place, async ({ connectionPool }) => {
        const { errorCode, partition } = await connectionPool.send({
          ...fetchExchange(request),
          response: fetchResponse,
        });
        if (errorCode === OFFSET_OUT_OF_RANGE) return undefined;
        if (errorCode !== 0) throw protocolErrors.createErrorFromCode(errorCode);
        // An answer that names no end must not pass for silence.
        if (!partition) return { records: [], next: offset, end: offset + 1 };
        return { ...committedRecords(partition, offset), interrupted: link.failures > failures };
      });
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
