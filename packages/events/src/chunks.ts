import { EventFileError } from "./event-file-error.ts";
import { raiseHint } from "./limits.ts";
import { joinBytes, NO_BYTES, startsWithBytes } from "./text/bytes.ts";

export type Chunk = Uint8Array | string;

/** The content itself, never a path. A Node stream is an async iterable. */
export type EventSource = Chunk | Blob | ReadableStream<Chunk> | Iterable<Chunk> | AsyncIterable<Chunk>;

export type Gunzip = (packed: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

/** Small files of one repeated line may pack very well, and can do no harm. */
const RATIO_APPLIES_FROM = 16 * 2 ** 20;

const NO_SOURCE =
  "readEvents takes text, a Uint8Array, a Blob, or a stream or iterable of text or Uint8Arrays. Events that are objects already go straight to the engine.";

function isChunk(value: unknown): value is Chunk {
  return typeof value === "string" || ArrayBuffer.isView(value);
}

export async function* chunksOf(source: EventSource): AsyncGenerator<Chunk> {
  if (isChunk(source)) yield source;
  else if (typeof source !== "object" || source === null) throw new TypeError(NO_SOURCE);
  else if (Symbol.asyncIterator in source || Symbol.iterator in source) {
    for await (const chunk of source as AsyncIterable<unknown>) {
      if (!isChunk(chunk)) throw new TypeError(NO_SOURCE);
      yield chunk;
    }
  } else if ("stream" in source) yield* chunksOf(source.stream() as ReadableStream<Uint8Array>);
  else if (!("getReader" in source)) throw new TypeError(NO_SOURCE);
  else {
    // Not every browser can iterate a stream.
    const reader = (source as ReadableStream<Chunk>).getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    } finally {
      reader.cancel().catch(() => undefined);
    }
  }
}

export const webGunzip: Gunzip = (packed) => {
  const chunks = packed[Symbol.asyncIterator]();
  const stream = new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  return chunksOf(stream.pipeThrough(new DecompressionStream("gzip"))) as AsyncIterable<Uint8Array>;
};

/** The chunks as they are, or unpacked if they start as gzip does. */
export async function* unpacked(
  chunks: AsyncGenerator<Chunk>,
  { gunzip, file, gzipRatio }: { gunzip: Gunzip; file: string; gzipRatio: number },
): AsyncGenerator<Chunk> {
  try {
    let start: Chunk = NO_BYTES;
    while (typeof start !== "string" && start.length < 2) {
      const next = await chunks.next();
      if (next.done) break;
      start = typeof next.value === "string" ? next.value : joinBytes(start, new Uint8Array(next.value));
    }
    if (typeof start !== "string" && startsWithBytes(start, [0x1f, 0x8b])) {
      yield* withinRatio(start, chunks as AsyncGenerator<Uint8Array>, gunzip, file, gzipRatio);
    } else {
      yield start;
      yield* chunks;
    }
  } finally {
    chunks.return(undefined).catch(() => undefined);
  }
}

async function* withinRatio(
  start: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
  gunzip: Gunzip,
  file: string,
  ratio: number,
): AsyncGenerator<Uint8Array> {
  let taken = 0;
  let given = 0;
  let failure: unknown;
  // In small pieces, so that `taken` runs little ahead of what was really unpacked.
  function* pieces(chunk: Uint8Array) {
    for (let at = 0; at < chunk.length; at += 2 ** 14) {
      const piece = new Uint8Array(chunk.subarray(at, at + 2 ** 14));
      taken += piece.length;
      yield piece;
    }
  }
  async function* packed() {
    yield* pieces(start);
    try {
      for await (const chunk of rest) yield* pieces(chunk);
    } catch (error) {
      failure = error;
      throw error;
    }
  }
  try {
    for await (const chunk of gunzip(packed())) {
      given += chunk.length;
      if (given > RATIO_APPLIES_FROM && given > taken * ratio) {
        const message = `The gzip data grows to over ${ratio} times its size. ${raiseHint("gzipRatio")}`;
        failure = new EventFileError(`${file}: ${message}`);
        throw failure;
      }
      yield chunk;
    }
  } catch (error) {
    const cause = (error as Error).message;
    throw failure ?? new EventFileError(`${file}: The gzip data is damaged or cut short (${cause}).`);
  }
}
