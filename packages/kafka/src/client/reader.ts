import type { Reader, TopicPartition } from "./client.ts";
import { FETCH_BY_ID, fetchExchange } from "./exchanges.ts";
import { faultIn } from "./faults.ts";
import { type Broker, faultOfCode } from "./kafkajs.ts";
import type { Link } from "./link.ts";
import { committedRecords } from "./record-batches.ts";

const READ_UNCOMMITTED = 0;
const LATEST = -1;
const EARLIEST = -2;
const OFFSET_OUT_OF_RANGE = 1;

async function offsetAt(leader: Broker, { topic, partition }: TopicPartition, timestamp: number) {
  const topics = [{ topic, partitions: [{ partition, timestamp }] }];
  const { responses } = await leader.ask("ListOffsets", { isolationLevel: READ_UNCOMMITTED, topics });
  return Number(responses[0]?.partitions[0]?.offset);
}

export function readerOver(link: Link): Reader {
  return {
    fetch(place, offset, waitMs, expectedId) {
      const { failures } = link;
      const where = `partition ${place.partition} of "${place.topic}"`;
      return link.ask(where, async (cluster) => {
        const leader = await cluster.leader(place);
        if (expectedId && leader.topicId && leader.topicId !== expectedId) return undefined;
        const topicId = leader.broker.speaks("Fetch", FETCH_BY_ID) ? leader.topicId : undefined;
        const request = fetchExchange({ ...place, topicId, offset, waitMs });
        const { errorCode, data } = await leader.broker.exchange(request);
        if (errorCode === OFFSET_OUT_OF_RANGE) return undefined;
        if (errorCode !== 0) throw faultIn(place, faultOfCode(errorCode));
        // An answer that names no end must not pass for silence.
        if (!data) return { records: [], next: offset, end: offset + 1, stableEnd: offset + 1 };
        return { ...committedRecords(data, offset, where), interrupted: link.failures > failures };
      });
    },

    bounds(place) {
      return link.ask(`the topic "${place.topic}"`, async (cluster) => {
        await cluster.describe(place.topic);
        const { broker, topicId } = await cluster.leader(place);
        const start = await offsetAt(broker, place, EARLIEST);
        return { start, end: await offsetAt(broker, place, LATEST), topicId };
      });
    },

    groupOffset(groupId, { topic, partition }) {
      return link.ask(`the group "${groupId}"`, async (cluster) => {
        const coordinator = await cluster.coordinator("group", groupId);
        const topics = [{ topic, partitions: [{ partition }] }];
        const { responses } = await coordinator.ask("OffsetFetch", { groupId, topics });
        const offset = Number(responses[0]?.partitions[0]?.offset);
        return offset >= 0 ? offset : undefined;
      });
    },
  };
}
