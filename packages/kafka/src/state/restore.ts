import { joinJson } from "@weir/events";
import { type Reader, RefusedError, type TopicPartition, WorkerError } from "../client/client.ts";
import type { Processor, ProcessorContext } from "../matching/processor.ts";
import type { EngineSettings } from "../options.ts";
import { unpackLines } from "./chunks.ts";
import { chunkKey, HEAD_KEY, type Head, STATE_FORMAT, STATE_VERSION } from "./state-log.ts";

/** The last value of each key. */
export type StateValues = Map<string, Buffer | null>;

export interface StoredState {
  head: Head;
  checkpoint: Buffer[];
  journal: Buffer[];
}

export type ProcessorClass<Made extends Processor> = new (context: ProcessorContext, saved?: never) => Made;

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

/** Finds the last head from the end, and reads from its checkpoint on, however far compaction lags. */
export async function readState(reader: Reader, place: TopicPartition) {
  const { start, end } = await reader.bounds(place);
  async function readFrom(from: number): Promise<StateValues> {
    const values: StateValues = new Map();
    for (let offset = Math.max(from, start); offset < end; ) {
      const fetched = await reader.fetch(place, offset, WAIT_MS);
      if (!fetched) throw new RefusedError("The state topic changed while it was read.");
      for (const record of fetched.records)
        if (record.offset < end) values.set(String(record.key), record.value);
      offset = fetched.next;
    }
    return values;
  }

  for (let back = 2; ; back *= SEARCH_GROWTH) {
    const headValue = (await readFrom(end - back)).get(HEAD_KEY);
    if (headValue) {
      const values = await readFrom(await opening(place, () => headOf(headValue).from));
      return { end, stored: await opening(place, () => storedStateOf(values)) };
    }
    if (end - back <= start) return { end, stored: undefined };
  }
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

export const checkpointOf = (processor: Processor, engine: EngineSettings) => ({
  engine,
  processor: processor.save(),
});

/** The journal must do what it did at first, so the stored settings hold, whatever this worker's flags say. */
async function openCheckpoint<Made extends Processor>(
  Kind: ProcessorClass<Made>,
  context: ProcessorContext,
  chunks: readonly Buffer[],
) {
  const checkpoint = await joinJson(eachLine(chunks));
  const engine = checkpoint.engine as EngineSettings;
  return { processor: new Kind({ ...context, engine }, checkpoint.processor as never), engine };
}

/** What replay gives off was committed before, so `context.output` must drop it. */
export async function restoreProcessor<Made extends Processor>(
  Kind: ProcessorClass<Made>,
  context: ProcessorContext,
  stored: StoredState,
  signal?: AbortSignal,
): Promise<{ processor: Made; settingsChanged: boolean }> {
  let { processor, engine } = await openCheckpoint(Kind, context, stored.checkpoint);
  for await (const lines of unpackLines(stored.journal)) {
    signal?.throwIfAborted();
    for (const line of lines) processor.replay(line);
  }
  const settingsChanged = JSON.stringify(engine) !== JSON.stringify(context.engine);
  if (settingsChanged) processor = new Kind(context, processor.save() as never);
  return { processor, settingsChanged };
}
