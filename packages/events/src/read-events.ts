import { checkedOptions } from "./check-options.ts";
import { type Chunk, chunksOf, type EventSource, peek } from "./chunks.ts";
import { EventFileError } from "./event-file-error.ts";
import { EventParser } from "./event-parser.ts";
import { type Unpacker, unpacked, webGunzip } from "./packed/unpack.ts";
import type { RandomAccess } from "./parquet/random-access.ts";
import type { ReadOptions } from "./read-options.ts";
import { RecordStages } from "./record-stages.ts";
import type { EventRecord } from "./records.ts";
import { startsWithBytes } from "./text/bytes.ts";

/** What the place where the code runs can offer. */
export interface Host {
  gunzip: Unpacker;
  /** Opens the source for reading at any position, which Parquet needs. */
  open?: () => Promise<RandomAccess>;
}

/** Keeps a batch small enough to die young, however large the source's chunks are. */
const PIECE = 64 * 1024;
const PARQUET_MARK = [0x50, 0x41, 0x52, 0x31];

/**
 * Reads JSON, delimited text, a text log or Parquet, plain or packed, as batches of records in the order of
 * the file. A broken line is a record too. A fault of the whole file throws an `EventFileError`.
 */
export function readEvents(source: EventSource, options: ReadOptions = {}): AsyncGenerator<EventRecord[]> {
  return readWith({ gunzip: webGunzip }, source, options);
}

export async function* readWith(
  host: Host,
  source: EventSource,
  options: ReadOptions,
): AsyncGenerator<EventRecord[]> {
  const stages = new RecordStages(checkedOptions(options));
  const parser = new EventParser(stages);
  const { file, limits } = stages.reading;
  const { plain, wasPacked } = await unpacked(chunksOf(source), {
    gunzip: host.gunzip,
    file,
    gzipRatio: limits.gzipRatio,
  });
  const { start, all } = await peek(plain, PARQUET_MARK.length + 1);
  let steps: AsyncIterable<unknown>;
  if (options.format === "parquet" || (options.format === undefined && isParquet(start))) {
    const { readParquet } = await import("./parquet/read-parquet.ts");
    steps = readParquet(stages.reading, all, wasPacked ? {} : { source, open: host.open });
  } else steps = readText(parser, options.live ? withPauses(all, parser) : all);

  try {
    for await (const _ of steps) yield* taken(stages);
    stages.end();
  } catch (error) {
    // A read that was called off has no end by which to judge an event that waits.
    if (error instanceof EventFileError) stages.abandon();
    yield* taken(stages);
    throw error;
  }
  yield* taken(stages);
}

/** The byte after the mark is the first of a Thrift structure, which tells it from text that starts with PAR1. */
function isParquet(start: Chunk): boolean {
  return (
    typeof start !== "string" &&
    startsWithBytes(start, PARQUET_MARK) &&
    (start[4] === 0x15 || start[4] === 0x19 || (start[4] ?? 9) < 9)
  );
}

/** Yields whenever there may be new records. */
async function* readText(
  parser: EventParser,
  chunks: AsyncIterable<Chunk | undefined>,
): AsyncGenerator<void> {
  for await (const chunk of chunks) {
    if (chunk === undefined) yield await parser.settle();
    else {
      for (let at = 0; at < chunk.length; at += PIECE)
        yield await parser.push(
          typeof chunk === "string" ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE),
        );
    }
  }
  await parser.end();
}

function taken(stages: RecordStages): EventRecord[][] {
  const records = stages.take();
  return records.length > 0 ? [records] : [];
}

/** The chunks, and undefined whenever the parser has held something back for as long as it may. */
async function* withPauses(
  chunks: AsyncGenerator<Chunk>,
  parser: EventParser,
): AsyncGenerator<Chunk | undefined> {
  let waited = 0;
  try {
    for (;;) {
      const coming = chunks.next();
      // It may fail while a pause is being handled, before anyone awaits it.
      coming.catch(() => undefined);
      for (let tried: number | undefined; parser.patience !== undefined && parser.patience !== tried; ) {
        tried = parser.patience;
        const since = performance.now();
        const arrived = await arrivesWithin(coming, tried - waited);
        waited = arrived ? waited + performance.now() - since : 0;
        if (arrived) break;
        yield undefined;
      }
      const next = await coming;
      if (next.done) return;
      yield next.value;
      if (parser.patience === undefined) waited = 0;
    }
  } finally {
    // Not awaited: it queues behind a read that a silent source may never answer.
    chunks.return(undefined).catch(() => undefined);
  }
}

function arrivesWithin(coming: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    // The second timer lets input that came while this process was not running be read first.
    let timer = setTimeout(
      () => {
        timer = setTimeout(resolve, 1, false);
      },
      Math.max(milliseconds, 0),
    );
    const arrive = () => {
      clearTimeout(timer);
      resolve(true);
    };
    coming.then(arrive, arrive);
  });
}
