import { setTimeout as sleep } from "node:timers/promises";
import { type Topics, WorkerError } from "./client/client.ts";
import type { Settings } from "./options.ts";

/** The topics as the cluster has them. */
export interface Layout {
  /** Of the input, and of the repartition topic. The state topic has one for each partition of either. */
  partitions: number;
  resultPartitions: number;
  deadLetterPartitions: number;
  /** What one batch of records may hold in each topic. */
  batchBytes: ReadonlyMap<string, number>;
}

const USUAL_MESSAGE_BYTES = 1_000_000;
const BATCH_HEADER_BYTES = 128;
const MEBIBYTE = 2 ** 20;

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

export function partitionsChanged({ topics }: Settings, before: number, now: number): WorkerError {
  return new WorkerError(
    `The topic "${topics.input}" has ${now} partitions, but this group's state is for ${before}. ` +
      "Producers now send keys to other partitions than those that hold their partial matches, so results " +
      `would be wrong. Stop all workers, delete the topics "${topics.state}" and "${topics.repartition}", and ` +
      "start again: the group then goes on from its offsets, without its partial matches.",
  );
}

export const missingTopic = (name: string): WorkerError =>
  new WorkerError(`The topic "${name}" does not exist. Check its name, or create it.`);

/** Checks the user's topics, and creates the worker's own. */
export async function prepareTopics(topics: Topics, settings: Settings, partitions: number): Promise<Layout> {
  const { topics: names, replicationFactor } = settings;
  async function ensure(
    topic: string,
    wanted: number,
    topicSettings: Record<string, string>,
  ): Promise<number> {
    let count = await topics.partitionCount(topic);
    if (count === undefined) {
      await topics.create({ topic, partitions: wanted, replicationFactor, settings: topicSettings });
    }
    // Brokers hear of a new topic one after another.
    while (count === undefined) count = await sleep(20).then(() => topics.partitionCount(topic));
    return count;
  }

  const resultPartitions = await topics.partitionCount(names.results);
  if (resultPartitions === undefined) throw missingTopic(names.results);
  const own = [
    (await ensure(names.state, 2 * partitions, STATE_SETTINGS)) / 2,
    await ensure(names.repartition, partitions, REPARTITION_SETTINGS),
  ];
  for (const count of own) if (count !== partitions) throw partitionsChanged(settings, count, partitions);
  const deadLetterPartitions = await ensure(names.deadLetters, 1, {});

  const policy = await topics.setting(names.state, "cleanup.policy");
  if (policy !== undefined && policy !== "compact") {
    throw new WorkerError(`The topic "${names.state}" needs cleanup.policy=compact, or state would expire.`);
  }
  const batchBytes = new Map<string, number>();
  for (const topic of [names.results, names.deadLetters, names.state, names.repartition]) {
    const most = Number((await topics.setting(topic, "max.message.bytes")) ?? USUAL_MESSAGE_BYTES);
    batchBytes.set(topic, most - BATCH_HEADER_BYTES);
  }
  return { partitions, resultPartitions, deadLetterPartitions, batchBytes };
}
