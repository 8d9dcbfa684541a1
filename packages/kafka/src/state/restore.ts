import { setImmediate as nextTurn } from "node:timers/promises";
import { type Reader, RefusedError, type TopicPartition, WorkerError } from "../client/client.ts";
import type { Processor, ProcessorClass, ProcessorContext } from "../matching/processor.ts";
import type { EngineSettings } from "../options.ts";
import { checkpointOf, openCheckpoint } from "./checkpoint.ts";
import { unpackLines } from "./chunks.ts";
import { chunkKey, HEAD_KEY, type Head, STATE_FORMAT, STATE_VERSION } from "./state-log.ts";

/** The last value of each key. */
export type StateValues = Map<string, Buffer | null>;

export interface StoredState {
  head: Head;
  checkpoint: Buffer[];
  journal: Buffer[];
}

const WAIT_MS = 100;
const SEARCH_GROWTH = 8;

function headOf(value: Buffer): Head {
  let head: Head | undefined;
  try {
    head = JSON.parse(String(value));
  } catch {}
  if (head?.format !== STATE_FORMAT) throw new Error("It was not written by Weir.");
  if (head.version > STATE_VERSION) throw new Error("It was written by a newer Weir. Upgrade this worker.");
  return head;
}

export function storedStateOf(values: StateValues): StoredState | undefined {
  const headValue = values.get(HEAD_KEY);
  if (!headValue) return undefined;
  const head = headOf(headValue);
  const chunksOf = (series: "checkpoint" | "journal") =>
    Array.from({ length: head[series].chunks }, (_, index) => {
      const chunk = values.get(chunkKey(series, index));
      if (!chunk) throw new Error(`The record ${chunkKey(series, index)} is gone.`);
      return chunk;
    });
  return { head, checkpoint: chunksOf("checkpoint"), journal: chunksOf("journal") };
}

/** Reads up to `end`, or only up to the first open transaction if `end` is undefined. */
async function readValues(reader: Reader, place: TopicPartition, from: number, end: number | undefined) {
  const values: StateValues = new Map();
  for (let offset = from, until = end ?? Infinity; offset < until; ) {
    const fetched = await reader.fetch(place, offset, end === undefined ? 0 : WAIT_MS);
    if (!fetched) throw new RefusedError("The state topic changed while it was read.");
    until = end ?? Math.min(until, fetched.stableEnd);
    for (const record of fetched.records)
      if (record.offset < until) values.set(String(record.key), record.value);
    offset = fetched.next;
  }
  return values;
}

/** Searches from the end, however far compaction lags. Only who has fenced the last writer may wait for it. */
async function findHead(reader: Reader, place: TopicPartition, hasFenced: boolean) {
  const { start, end } = await reader.bounds(place);
  for (let back = 2; ; back *= SEARCH_GROWTH) {
    const values = await readValues(reader, place, Math.max(start, end - back), hasFenced ? end : undefined);
    const value = values.get(HEAD_KEY);
    if (value) return { start, end, head: await opening(place, () => headOf(value)) };
    if (end - back <= start) return { start, end, head: undefined };
  }
}

/** A recent head of a partition that another worker may be writing. */
export async function peekHead(reader: Reader, place: TopicPartition): Promise<Head | undefined> {
  return (await findHead(reader, place, false)).head;
}

/** Reads from the last head's checkpoint on. */
export async function readState(reader: Reader, place: TopicPartition) {
  const { start, end, head } = await findHead(reader, place, true);
  if (!head) return { end, stored: undefined };
  const values = await readValues(reader, place, Math.max(start, head.from), end);
  return { end, stored: await opening(place, () => storedStateOf(values)) };
}

/** Gives a fault of stored state its place. */
export async function opening<Value>(place: TopicPartition, open: () => Value): Promise<Awaited<Value>> {
  try {
    return await open();
  } catch (cause) {
    const where = `partition ${place.partition} of "${place.topic}"`;
    throw new WorkerError(`The state in ${where} cannot be opened. ${(cause as Error).message}`, { cause });
  }
}

async function* eachLine(chunks: readonly Buffer[]): AsyncGenerator<string> {
  for await (const lines of unpackLines(chunks)) yield* lines;
}

/**
 * What replay gives off was committed before, so `context.output` must drop it. `needsCheckpoint` says that
 * the stored checkpoint has other settings than `engine`, or an older version, and so fits no further journal.
 */
export async function restoreProcessor<Made extends Processor>(
  Kind: ProcessorClass<Made>,
  context: ProcessorContext,
  engine: EngineSettings,
  { head, checkpoint, journal }: StoredState,
  signal?: AbortSignal,
): Promise<{ processor: Made; needsCheckpoint: boolean }> {
  const stored = await openCheckpoint(Kind, context, eachLine(checkpoint), head.version);
  for await (const lines of unpackLines(journal)) {
    signal?.throwIfAborted();
    for (const line of lines) stored.processor.replay(line);
  }
  for (const stage of stored.processor.stages) stage.endReplay();
  if (head.version === STATE_VERSION && JSON.stringify(stored.engine) === JSON.stringify(engine)) {
    return { processor: stored.processor, needsCheckpoint: false };
  }
  const lines = betweenTurns(checkpointOf(stored.processor, engine));
  return { processor: (await openCheckpoint(Kind, context, lines)).processor, needsCheckpoint: true };
}

/** Lets heartbeats out between the lines. */
async function* betweenTurns(lines: Iterable<string>): AsyncGenerator<string> {
  for (const line of lines) yield await nextTurn(line);
}
