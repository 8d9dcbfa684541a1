// kafkajs's producer retries a send as a whole. With several brokers, that repeats records whose first
// request is still under way, and drops those whose partition moved to a broker that has answered.
// So each batch gets its sequence number here, once, and is sent until its leader has it.
import {
  type OutgoingRecord,
  RECORD_OVERHEAD_BYTES,
  type TopicPartition,
  type Transaction,
  type Writer,
} from "./client.ts";
import type { Connections, Link } from "./link.ts";

const TRANSACTION_TIMEOUT_MS = 60_000;
const SEQUENCE_MODULUS = 2 ** 31;

interface Identity {
  transactionalId: string;
  producerId: string;
  producerEpoch: number;
}

interface TransactionRequests {
  initProducerId(request: object): Promise<Identity>;
  addPartitionsToTxn(request: object): Promise<unknown>;
  addOffsetsToTxn(request: object): Promise<unknown>;
  txnOffsetCommit(request: object): Promise<unknown>;
  endTxn(request: object): Promise<unknown>;
}

interface ProduceAnswer {
  topics: { topicName: string; partitions: { partition: number; baseOffset: string }[] }[];
}

interface Batch {
  firstSequence: number;
  messages: OutgoingRecord[];
  bytes: number;
}

/** What one partition is still to be sent. */
interface Queue extends TopicPartition {
  batches: Batch[];
  firstOffset?: number;
}

const nameOf = ({ topic, partition }: TopicPartition): string => `${partition} ${topic}`;

function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}

function byTopic<Entry>(queues: Iterable<Queue>, entryOf: (queue: Queue) => Entry) {
  const groups = groupBy(queues, (queue) => queue.topic);
  return groups.map(([topic, ofTopic]) => ({ topic, partitions: ofTopic.map(entryOf) }));
}

function enqueue({ records, batchBytes }: Transaction, sequences: Map<string, number>): Map<string, Queue> {
  const queues = new Map<string, Queue>();
  for (const [name, ofPartition] of groupBy(records, nameOf)) {
    const { topic, partition } = ofPartition[0] as OutgoingRecord;
    const batches: Batch[] = [];
    let sequence = sequences.get(name) ?? 0;
    for (const record of ofPartition) {
      const bytes = (record.key?.length ?? 0) + (record.value?.length ?? 0) + RECORD_OVERHEAD_BYTES;
      const last = batches.at(-1);
      if (last && last.bytes + bytes <= batchBytes(topic)) {
        last.messages.push(record);
        last.bytes += bytes;
      } else batches.push({ firstSequence: sequence, messages: [record], bytes });
      sequence = (sequence + 1) % SEQUENCE_MODULUS;
    }
    sequences.set(name, sequence);
    queues.set(name, { topic, partition, batches });
  }
  return queues;
}

/** Sends the first batch of each queue. One that arrives twice is dropped by the broker. */
async function sendRound(connections: Connections, identity: Identity, queues: Map<string, Queue>) {
  const waiting = [];
  for (const queue of queues.values()) {
    if (queue.batches.length > 0) waiting.push({ queue, leader: await connections.leader(queue) });
  }
  const requests = groupBy(waiting, ({ leader }) => leader).map(async ([leader, led]) => {
    const sent = led.map(({ queue }) => queue);
    const topicData = byTopic(sent, ({ partition, batches }) => ({ partition, ...batches[0] }));
    const answer: ProduceAnswer = await leader.produce({ ...identity, topicData } as never);
    for (const { topicName, partitions } of answer.topics) {
      for (const { partition, baseOffset } of partitions) {
        const queue = queues.get(nameOf({ topic: topicName, partition })) as Queue;
        queue.firstOffset ??= Number(baseOffset);
        queue.batches.shift();
      }
    }
  });
  // Nothing may be under way when the round is repeated.
  for (const outcome of await Promise.allSettled(requests))
    if (outcome.status === "rejected") throw outcome.reason;
}

export async function writerOver(link: Link, transactionalId: string): Promise<Writer> {
  const subject = `the transactional id "${transactionalId}"`;
  const askCoordinator = <Answer>(about: string, request: (broker: TransactionRequests) => Promise<Answer>) =>
    link.ask(about, async (connections) =>
      request((await connections.coordinator("transaction", transactionalId)) as never),
    );

  const { producerId, producerEpoch } = await askCoordinator(subject, (broker) =>
    broker.initProducerId({ transactionalId, transactionTimeout: TRANSACTION_TIMEOUT_MS }),
  );
  const identity = { transactionalId, producerId, producerEpoch };
  const sequences = new Map<string, number>();

  return {
    async commit(transaction) {
      const queues = enqueue(transaction, sequences);
      const topics = byTopic(queues.values(), ({ partition }) => partition);
      const written = `one of the topics ${topics.map(({ topic }) => `"${topic}"`).join(", ")}`;
      await askCoordinator(written, (broker) => broker.addPartitionsToTxn({ ...identity, topics }));
      while ([...queues.values()].some(({ batches }) => batches.length > 0)) {
        await link.ask(written, (connections) => sendRound(connections, identity, queues));
      }

      const { group: groupId, consumed } = transaction;
      const group = `the group "${groupId}"`;
      const partitions = [{ partition: consumed.partition, offset: String(consumed.offset) }];
      await askCoordinator(group, (broker) => broker.addOffsetsToTxn({ ...identity, groupId }));
      await link.ask(group, async (connections) => {
        const broker = (await connections.coordinator("group", groupId)) as unknown as TransactionRequests;
        await broker.txnOffsetCommit({
          ...identity,
          groupId,
          topics: [{ topic: consumed.topic, partitions }],
        });
      });

      await askCoordinator(subject, (broker) => broker.endTxn({ ...identity, transactionResult: true }));
      return (place) => queues.get(nameOf(place))?.firstOffset ?? -1;
    },
  };
}
