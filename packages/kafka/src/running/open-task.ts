import type { KafkaClient, Lifetime, Reader, TopicPartition } from "../client/client.ts";
import { homeOf, type Layout, partitionsChanged, stateOfOtherTopic } from "../layout.ts";
import { InputProcessor } from "../matching/input-processor.ts";
import type { Plan } from "../matching/plan.ts";
import type { Processor, ProcessorClass } from "../matching/processor.ts";
import { RepartitionProcessor } from "../matching/repartition-processor.ts";
import type { Settings } from "../options.ts";
import { runtimeOptionsOf } from "../state/checkpoint.ts";
import { Journal } from "../state/journal.ts";
import { opening, readState, restoreProcessor, type StoredState } from "../state/restore.ts";
import { type Head, StateLog } from "../state/state-log.ts";
import { InputFeed } from "./input-feed.ts";
import type { Inputs } from "./inputs.ts";
import { Outbox } from "./outbox.ts";
import { repartitionFeed } from "./repartition-feed.ts";
import { Task, type TaskObserver } from "./task.ts";

/** What all of a worker's tasks share. */
export interface Surroundings extends Inputs {
  client: KafkaClient;
  settings: Settings;
  layout: Layout;
  plan(): Plan;
  /** The processor of a lane that this worker runs. */
  lane(number: number): RepartitionProcessor | undefined;
}

/** Under every broker's usual limit, and within one fetch. */
const STATE_CHUNK_BYTES = 900_000;
const STATE_KEY_BYTES = 32;

async function firstPosition(
  reader: Reader,
  { settings, layout }: Surroundings,
  place: TopicPartition,
  head?: Head,
) {
  const { group, startFrom, log } = settings;
  const input = layout.inputs.get(place.topic);
  const groupOffset = input && (await reader.groupOffset(group, place));
  const { start, end, topicId } = await reader.bounds(place);
  if (!head) return { offset: groupOffset ?? (input && startFrom === "latest" ? end : start), topicId };
  if (head.topic !== place.topic) throw stateOfOtherTopic(settings, head.topic);
  const partitions = input?.partitions ?? layout.lanes;
  if (head.partitions !== partitions)
    throw partitionsChanged(settings, place.topic, head.partitions, partitions);
  if (groupOffset !== undefined && groupOffset !== head.offset) {
    const message = `The group's offset is ${groupOffset}, but the state is at ${head.offset} and goes on from there.`;
    log({ level: "warn", message: `${message} To read a topic again, use a new group.`, ...place });
  }
  return { offset: head.offset, topicId: head.topicId ?? topicId };
}

/** Brings a partition's processor to the stored state, and gives it its feed. It touches no broker. */
export async function openMatching(
  surroundings: Omit<Surroundings, "client" | "plan">,
  place: TopicPartition,
  stored: StoredState | undefined,
  signal?: AbortSignal,
) {
  const { settings, layout } = surroundings;
  const journal = new Journal();
  const outbox = new Outbox(settings, layout, place);
  const runtime = runtimeOptionsOf(settings.engine, settings.functions);
  const now = () => (outbox.muted ? undefined : Date.now());
  const context = { lanes: layout.lanes, runtime, output: outbox, journal, now };

  async function open<Made extends Processor>(Kind: ProcessorClass<Made>) {
    if (!stored) return { processor: new Kind(context), needsCheckpoint: true };
    outbox.muted = true;
    const restored = await restoreProcessor(Kind, context, settings.engine, stored, signal);
    outbox.muted = false;
    return restored;
  }

  if (!layout.inputs.has(place.topic)) {
    const opened = await open(RepartitionProcessor);
    return { ...opened, journal, outbox, feed: repartitionFeed(opened.processor, outbox, settings) };
  }
  const opened = await open(InputProcessor);
  const lane = () => surroundings.lane(place.partition % layout.lanes);
  const own = {
    place,
    lane,
    processor: opened.processor,
    output: outbox,
    senderDelay: stored?.head.senderDelay,
  };
  return { ...opened, journal, outbox, feed: new InputFeed({ ...surroundings, ...own }) };
}

/**
 * Takes a partition over. The fence comes first, so that nobody can change the state that is then read.
 * `lifetime` is called once for each connection to the cluster.
 */
export async function openTask(
  surroundings: Surroundings,
  place: TopicPartition,
  observer: TaskObserver,
  lifetime: () => Lifetime,
): Promise<Task> {
  const { client, settings, layout, plan } = surroundings;
  const { statePlace, transactionalId } = homeOf(settings, layout, place);
  const writer = await client.writer(transactionalId, lifetime());
  const reading = lifetime();
  const reader = client.reader(reading);
  const { end, stored } = await readState(reader, statePlace);
  const position = await firstPosition(reader, surroundings, place, stored?.head);
  const matching = await opening(statePlace, () => openMatching(surroundings, place, stored, reading.signal));
  const chunkBytes = Math.min(STATE_CHUNK_BYTES, matching.outbox.roomIn(statePlace.topic) - STATE_KEY_BYTES);
  const stateLog = new StateLog(stored?.head, end, chunkBytes);
  const parts = { settings, layout, place, statePlace, reader, writer, stateLog, plan, observer };
  return new Task({ ...parts, ...matching, ...position });
}
