import { setTimeout as sleep } from "node:timers/promises";
import { type KafkaClient, type Lifetime, type Topics, WorkerError } from "./client/client.ts";
import {
  type Input,
  type Layout,
  missingTopic,
  ownStateTopicOf,
  partitionsChanged,
  stateOfOtherTopic,
} from "./layout.ts";
import type { Settings } from "./options.ts";
import { peekHead } from "./state/restore.ts";

const USUAL_MESSAGE_BYTES = 1_000_000;
const BATCH_HEADER_BYTES = 128;
const MEBIBYTE = 2 ** 20;
/** Every partition writes its head as it starts. Several are asked, since one may be offline. */
const HEADS_ASKED = 3;

// Both are rolled often, since only a closed segment is compacted or deleted.
const STATE_SETTINGS = {
  "cleanup.policy": "compact",
  "segment.bytes": String(64 * MEBIBYTE),
  "delete.retention.ms": "3600000",
};
/** Nothing expires here: workers delete what they have read. */
const REPARTITION_SETTINGS = {
  "cleanup.policy": "delete",
  "retention.ms": "-1",
  "retention.bytes": "-1",
  "segment.bytes": String(64 * MEBIBYTE),
  "max.message.bytes": String(8 * MEBIBYTE),
};

/** The input topic that the state topic's heads name, if it has any. */
async function storedFirstTopic(client: KafkaClient, lifetime: Lifetime, topic: string, lanes: number) {
  const over = new AbortController();
  const signal = AbortSignal.any([lifetime.signal, over.signal]);
  const asked = Array.from({ length: Math.min(lanes, HEADS_ASKED) }, (_, partition) =>
    peekHead(client.reader({ ...lifetime, signal }), { topic, partition }),
  );
  const all = Promise.all(asked).then((heads) => heads.find(Boolean));
  const head = await Promise.race(asked.map(async (one) => (await one) ?? all)).finally(() => {
    all.catch(() => {});
    over.abort();
  });
  return head?.topic;
}

/** The topic that the group began with, or begins with now. It need not be read any more. */
async function firstTopic(
  client: KafkaClient,
  lifetime: Lifetime,
  settings: Settings,
  counts: ReadonlyMap<string, number>,
) {
  const topics = client.topics(lifetime);
  const lanes = Math.floor(((await topics.partitionCount(settings.topics.state)) ?? 0) / 2);
  const stored =
    lanes > 0 ? await storedFirstTopic(client, lifetime, settings.topics.state, lanes) : undefined;
  if (stored === undefined) {
    // All workers must choose alike, in whatever order they were given the topics.
    const bySize = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1));
    const [topic, count] = (bySize.find(([, count]) => count === lanes) ?? bySize[0]) as [string, number];
    return { topic, lanes: count };
  }
  if (counts.has(stored)) return { topic: stored, lanes: counts.get(stored) as number };
  for (const input of counts.keys()) {
    if (await topics.partitionCount(ownStateTopicOf(settings, input))) return { topic: stored, lanes };
  }
  throw stateOfOtherTopic(settings, stored);
}

async function ensure(
  topics: Topics,
  { replicationFactor }: Settings,
  topic: string,
  partitions: number,
  settings = {},
) {
  let count = await topics.partitionCount(topic);
  if (count === undefined) await topics.create({ topic, partitions, replicationFactor, settings });
  // Brokers hear of a new topic one after another.
  while (count === undefined) count = await sleep(20).then(() => topics.partitionCount(topic));
  return count;
}

/** Checks the user's topics, and creates the worker's own. `counts` has the partitions of each input. */
export async function prepareTopics(
  client: KafkaClient,
  lifetime: Lifetime,
  settings: Settings,
  counts: ReadonlyMap<string, number>,
): Promise<Layout> {
  const topics = client.topics(lifetime);
  const { topics: names } = settings;
  const resultPartitions = await topics.partitionCount(names.results);
  if (resultPartitions === undefined) throw missingTopic(names.results);

  const { topic: first, lanes } = await firstTopic(client, lifetime, settings, counts);
  const own = [
    (await ensure(topics, settings, names.state, 2 * lanes, STATE_SETTINGS)) / 2,
    await ensure(topics, settings, names.repartition, lanes, REPARTITION_SETTINGS),
  ];
  for (const count of own) if (count !== lanes) throw partitionsChanged(settings, first, count, lanes);
  const inputs = new Map<string, Input>();
  const stateTopics = [names.state];
  for (const [topic, partitions] of [...counts].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const ownStateTopic = topic === first ? undefined : ownStateTopicOf(settings, topic);
    inputs.set(topic, { partitions, ownStateTopic });
    if (!ownStateTopic) continue;
    stateTopics.push(ownStateTopic);
    const count = await ensure(topics, settings, ownStateTopic, partitions, STATE_SETTINGS);
    if (count !== partitions) throw partitionsChanged(settings, topic, count, partitions);
  }
  const deadLetterPartitions = await ensure(topics, settings, names.deadLetters, 1);

  for (const topic of stateTopics) {
    const policy = await topics.setting(topic, "cleanup.policy");
    if (policy !== undefined && policy !== "compact") {
      throw new WorkerError(`The topic "${topic}" needs cleanup.policy=compact, or state would expire.`);
    }
  }
  const batchBytes = new Map<string, number>();
  for (const topic of [names.results, names.deadLetters, names.repartition, ...stateTopics]) {
    const most = Number((await topics.setting(topic, "max.message.bytes")) ?? USUAL_MESSAGE_BYTES);
    batchBytes.set(topic, most - BATCH_HEADER_BYTES);
  }
  return {
    lanes,
    repartitionTopic: names.repartition,
    inputs,
    resultPartitions,
    deadLetterPartitions,
    batchBytes,
  };
}
