// How a group's work is cut up. A lane is one partition of the repartition topic, with every input partition
// whose number leaves that remainder. Workers are given whole lanes.
import { createHash } from "node:crypto";
import { type TopicPartition, WorkerError } from "./client/client.ts";
import type { Partitioning } from "./matching/plan.ts";
import type { Settings } from "./options.ts";

export interface Input {
  partitions: number;
  /** The topic that a group began with shares the state topic with the lanes. Each later one has its own. */
  ownStateTopic: string | undefined;
}

/** The topics as the cluster has them. */
export interface Layout {
  lanes: number;
  repartitionTopic: string;
  inputs: ReadonlyMap<string, Input>;
  /** These two follow the cluster while the worker runs. */
  resultPartitions: number;
  deadLetterPartitions: number;
  /** What one batch of records may hold in each topic. */
  batchBytes: ReadonlyMap<string, number>;
}

const LONGEST_TOPIC_NAME = 249;
const HASH_LENGTH = 12;

export function ownStateTopicOf({ topics }: Pick<Settings, "topics">, input: string): string {
  const name = `${topics.state}-${input}`;
  if (name.length <= LONGEST_TOPIC_NAME) return name;
  const hash = createHash("sha256").update(input).digest("hex").slice(0, HASH_LENGTH);
  return name.slice(0, LONGEST_TOPIC_NAME - HASH_LENGTH) + hash;
}

export function placesOfLane({ lanes, inputs, repartitionTopic }: Layout, lane: number): TopicPartition[] {
  const places = [{ topic: repartitionTopic, partition: lane }];
  for (const [topic, { partitions }] of inputs) {
    for (let partition = lane; partition < partitions; partition += lanes) places.push({ topic, partition });
  }
  return places;
}

/** Where a partition's state is kept, and the transactional id under which it is written. */
export function homeOf(
  { group, topics }: Settings,
  { lanes, inputs }: Layout,
  { topic, partition }: TopicPartition,
) {
  const own = inputs.get(topic)?.ownStateTopic;
  if (own) return { statePlace: { topic: own, partition }, transactionalId: `${own}-${partition}` };
  const slot = inputs.has(topic) ? partition : lanes + partition;
  return { statePlace: { topic: topics.state, partition: slot }, transactionalId: `${group}-weir-${slot}` };
}

/** What flows call a partition. No flow is fed by both lanes and inputs, so their names may be the same. */
export function sourceName({ inputs }: Layout, { topic, partition }: TopicPartition): string {
  return inputs.get(topic)?.ownStateTopic ? `${partition} of "${topic}"` : String(partition);
}

export function partitioningOf(layout: Layout, { partitionBy }: Settings): Partitioning {
  const sources = [...layout.inputs].flatMap(([topic, { partitions }]) =>
    Array.from({ length: partitions }, (_, partition) => sourceName(layout, { topic, partition })),
  );
  return { sources, lanes: layout.lanes, partitionBy };
}

export function partitionsChanged(
  { topics }: Settings,
  topic: string,
  before: number,
  now: number,
): WorkerError {
  const later = topics.inputs.length > 1 ? `, and those that begin with "${topics.state}-",` : ",";
  return new WorkerError(
    `The topic "${topic}" has ${now} partitions, but this group's state is for ${before}. ` +
      "Producers now send keys to other partitions than those that hold their partial matches, so results " +
      `would be wrong. Stop all workers, delete the topics "${topics.state}" and "${topics.repartition}"${later} and ` +
      "start again: the group then goes on from its offsets, without its partial matches.",
  );
}

export const missingTopic = (name: string): WorkerError =>
  new WorkerError(`The topic "${name}" does not exist. Check its name, or create it.`);

export const stateOfOtherTopic = ({ group }: Settings, topic: string): WorkerError =>
  new WorkerError(
    `The group "${group}" holds state for the topic "${topic}". Name that topic too, or choose another group.`,
  );
