import { checkedOptions } from "./check-options.ts";
import { type Chunk, chunksOf, type EventSource, type Gunzip, unpacked, webGunzip } from "./chunks.ts";
import { EventParser } from "./event-parser.ts";
import { readLimits } from "./limits.ts";
import type { ReadOptions } from "./read-options.ts";
import type { EventRecord } from "./records.ts";

/** Keeps a batch small enough to die young, however large the source's chunks are. */
const PIECE = 64 * 1024;

/**
 * Reads NDJSON, JSON or delimited text, plain or gzipped, as batches of records in the order of the file.
 * A broken line is a record too. A fault of the whole file throws an `EventFileError`.
 */
export function readEvents(source: EventSource, options: ReadOptions = {}): AsyncGenerator<EventRecord[]> {
  return readWith(webGunzip, source, options);
}

export async function* readWith(
  gunzip: Gunzip,
  source: EventSource,
  options: ReadOptions,
): AsyncGenerator<EventRecord[]> {
  const parser = new EventParser(checkedOptions(options));
  const { gzipRatio } = readLimits(options.limits);
  const plain = unpacked(chunksOf(source), { gunzip, file: options.file ?? "input", gzipRatio });
  try {
    for await (const chunk of options.live ? withPauses(plain, parser) : plain) {
      if (chunk === undefined) {
        parser.settle();
        yield* taken(parser);
        continue;
      }
      for (let at = 0; at < chunk.length; at += PIECE) {
        parser.push(typeof chunk === "string" ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE));
        const records = parser.take();
        if (records.length > 0) yield records;
      }
    }
    parser.end();
  } catch (error) {
    yield* taken(parser);
    throw error;
  }
  yield* taken(parser);
}

function taken(parser: EventParser): EventRecord[][] {
  const records = parser.take();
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
