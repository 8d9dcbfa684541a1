// Writes transactions. Each batch gets its sequence number here, once, and is sent until its leader has it.
//
// A request that got no answer may still arrive, at any time. Kafka cannot tell which transaction an EndTxn
// was meant for, so a stray one would commit half of the next (the case of KIP-890). Therefore no epoch serves
// two transactions: within one, every request is safe to repeat, and afterwards the broker refuses them all.
import {
  type OutgoingRecord,
  RECORD_OVERHEAD_BYTES,
  RefusedError,
  type TopicPartition,
  type Transaction,
  type Writer,
} from "./client.ts";
import type { Cluster } from "./cluster.ts";
import { INIT_WITH_EPOCH, nextEpochExchange, type Producer } from "./exchanges.ts";
import { type Fault, faultIn } from "./faults.ts";
import { type Broker, faultOfCode } from "./kafkajs.ts";
import type { Link } from "./link.ts";

const TRANSACTION_TIMEOUT_MS = 60_000;
const PRODUCE_SETTINGS = { acks: -1, timeout: 30_000, compression: 0 };
const SEQUENCE_MODULUS = 2 ** 31;
const OPERATION_NOT_ATTEMPTED = 55;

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
async function sendRound(cluster: Cluster, producer: Producer, queues: Map<string, Queue>) {
  const waiting = [];
  for (const queue of queues.values()) {
    if (queue.batches.length > 0) waiting.push({ queue, leader: (await cluster.leader(queue)).broker });
  }
  const requests = groupBy(waiting, ({ leader }) => leader).map(async ([leader, led]) => {
    const sent = led.map(({ queue }) => queue);
    const topicData = byTopic(sent, ({ partition, batches }) => ({ partition, ...batches[0] }));
    const answer = await leader.askUnchecked("Produce", { ...PRODUCE_SETTINGS, ...producer, topicData });
    let fault: Fault | undefined;
    for (const { topicName, partitions } of answer.topics) {
      for (const { partition, errorCode, baseOffset } of partitions) {
        const queue = queues.get(nameOf({ topic: topicName, partition })) as Queue;
        if (errorCode !== 0) fault ??= faultIn(queue, faultOfCode(errorCode));
        else {
          queue.firstOffset ??= Number(baseOffset);
          queue.batches.shift();
        }
      }
    }
    if (fault) throw fault;
  });
  // Nothing may be under way when the round is repeated.
  for (const outcome of await Promise.allSettled(requests))
    if (outcome.status === "rejected") throw outcome.reason;
}

async function addPartitions(coordinator: Broker, producer: Producer, queues: Map<string, Queue>) {
  const topics = byTopic(queues.values(), ({ partition }) => partition);
  const { errors } = await coordinator.askUnchecked("AddPartitionsToTxn", { ...producer, topics });
  const failures = errors.flatMap(({ topic, partitionErrors }) =>
    partitionErrors.filter(({ errorCode }) => errorCode !== 0).map((error) => ({ topic, ...error })),
  );
  if (!failures[0]) return;
  // When one partition is at fault, the others are only "not attempted".
  const cause = failures.find(({ errorCode }) => errorCode !== OPERATION_NOT_ATTEMPTED) ?? failures[0];
  const fault = faultOfCode(cause.errorCode);
  if (!fault.type?.includes("TOPIC")) throw fault;
  // If the topic comes back with fewer partitions, these records no longer fit it, so they are made again.
  throw Object.assign(faultIn(cause, fault), { retriable: false });
}

export async function writerOver(link: Link, transactionalId: string): Promise<Writer> {
  const subject = `the transactional id "${transactionalId}"`;
  const askCoordinator = <Answer>(about: string, request: (broker: Broker) => Promise<Answer>) =>
    link.ask(about, async (cluster) => request(await cluster.coordinator("transaction", transactionalId)));
  const sequences = new Map<string, number>();

  function producerOf({ producerId, producerEpoch }: Omit<Producer, "transactionalId">): Producer {
    sequences.clear();
    return { transactionalId, producerId, producerEpoch };
  }

  function nextEpoch(producer: Producer, wasTroubled: boolean): Promise<Producer> {
    return askCoordinator(subject, async (broker) => {
      if (!broker.speaks("InitProducerId", INIT_WITH_EPOCH)) {
        // Such a broker gives a new epoch only to a new writer.
        if (wasTroubled) throw new RefusedError("A request of the last transaction may still arrive.");
        return producer;
      }
      const answer = await broker.exchange(nextEpochExchange(producer, TRANSACTION_TIMEOUT_MS));
      if (answer.errorCode !== 0) throw faultOfCode(answer.errorCode);
      return producerOf(answer);
    });
  }

  let ready = askCoordinator(subject, (broker) =>
    broker.ask("InitProducerId", { transactionalId, transactionTimeout: TRANSACTION_TIMEOUT_MS }),
  ).then(producerOf);
  await ready;

  return {
    async commit(transaction) {
      const producer = await ready;
      const { failures } = link;
      const queues = enqueue(transaction, sequences);
      await askCoordinator(subject, (broker) => addPartitions(broker, producer, queues));
      while ([...queues.values()].some(({ batches }) => batches.length > 0)) {
        await link.ask(subject, (cluster) => sendRound(cluster, producer, queues));
      }

      const { group: groupId, consumed } = transaction;
      const group = `the group "${groupId}"`;
      const partitions = [{ partition: consumed.partition, offset: String(consumed.offset) }];
      const topics = [{ topic: consumed.topic, partitions }];
      await askCoordinator(group, (broker) => broker.ask("AddOffsetsToTxn", { ...producer, groupId }));
      await link.ask(group, async (cluster) =>
        (await cluster.coordinator("group", groupId)).ask("TxnOffsetCommit", {
          ...producer,
          groupId,
          topics,
        }),
      );

      await askCoordinator(subject, (broker) =>
        broker.ask("EndTxn", { ...producer, transactionResult: true }),
      );
      // The next transaction is the one that waits for this, and that hears of its failure.
      ready = nextEpoch(producer, link.failures > failures);
      ready.catch(() => {});
      return (place) => queues.get(nameOf(place))?.firstOffset ?? -1;
    },
  };
}
