import {
  type KafkaClient,
  type Lifetime,
  type Reader,
  type TopicPartition,
  WorkerError,
} from "../client/client.ts";
import { type Layout, partitionsChanged } from "../layout.ts";
import type { Plan } from "../matching/plan.ts";
import type { Output, Processor } from "../matching/processor.ts";
import type { Settings } from "../options.ts";
import { Journal } from "../state/journal.ts";
import { opening, type ProcessorClass, readState, restoreProcessor } from "../state/restore.ts";
import { type Head, StateLog } from "../state/state-log.ts";
import type { Feed } from "./feeds.ts";
import { Outbox } from "./outbox.ts";
import { Task, type TaskParts } from "./task.ts";

/** What all of a worker's tasks share. */
export interface Surroundings {
  client: KafkaClient;
  settings: Settings;
  layout: Layout;
  plan(): Plan;
}

export interface TaskDefinition<Made extends Processor> {
  place: TopicPartition;
  statePartition: number;
  Kind: ProcessorClass<Made>;
  createFeed(processor: Made, output: Output): Feed;
  onCommit: TaskParts["onCommit"];
}

/** Under every broker's usual limit, and within one fetch. */
const STATE_CHUNK_BYTES = 900_000;
const STATE_KEY_BYTES = 32;

async function firstOffset(
  reader: Reader,
  { settings, layout }: Surroundings,
  place: TopicPartition,
  head?: Head,
) {
  const { group, topics, startFrom, log } = settings;
  const isInput = place.topic === topics.input;
  const groupOffset = isInput ? await reader.groupOffset(group, place) : undefined;
  if (!head) {
    const { start, end } = await reader.bounds(place);
    return groupOffset ?? (isInput && startFrom === "latest" ? end : start);
  }
  if (head.topic !== place.topic) {
    throw new WorkerError(
      `The group "${group}" holds state for the topic "${head.topic}". Choose another group.`,
    );
  }
  if (head.partitions !== layout.partitions)
    throw partitionsChanged(settings, head.partitions, layout.partitions);
  if (groupOffset !== undefined && groupOffset !== head.offset) {
    const message = `The group's offset is ${groupOffset}, but the state is at ${head.offset} and goes on from there.`;
    log({ level: "warn", message: `${message} To read a topic again, use a new group.`, ...place });
  }
  return head.offset;
}

/** Takes a partition over. The fence comes first, so that nobody can change the state that is then read. */
export async function openTask<Made extends Processor>(
  surroundings: Surroundings,
  { place, statePartition, Kind, createFeed, onCommit }: TaskDefinition<Made>,
  lifetime: Lifetime,
): Promise<Task> {
  const { client, settings, layout, plan } = surroundings;
  const writer = await client.writer(`${settings.group}-weir-${statePartition}`, lifetime);
  const reader = client.reader(lifetime);
  const statePlace = { topic: settings.topics.state, partition: statePartition };
  const { end, stored } = await readState(reader, statePlace);
  const offset = await firstOffset(reader, surroundings, place, stored?.head);

  const journal = new Journal();
  const outbox = new Outbox(settings, layout, place);
  const { engine, functions } = settings;
  const context = { partitions: layout.partitions, engine, functions, output: outbox, journal };
  outbox.muted = true;
  const { processor, settingsChanged } = stored
    ? await opening(statePlace, () => restoreProcessor(Kind, context, stored, lifetime.signal))
    : { processor: new Kind(context), settingsChanged: true };
  outbox.muted = false;

  const chunkBytes = Math.min(STATE_CHUNK_BYTES, outbox.roomIn(statePlace.topic) - STATE_KEY_BYTES);
  const stateLog = new StateLog(stored?.head, end, chunkBytes);
  const feed = createFeed(processor, outbox);
  const parts = { settings, layout, place, statePlace, reader, writer, stateLog, journal, outbox, processor };
  return new Task({ ...parts, feed, offset, needsCheckpoint: settingsChanged, plan, onCommit });
}
