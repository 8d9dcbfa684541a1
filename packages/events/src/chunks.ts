import { joinBytes, NO_BYTES } from "./text/bytes.ts";

export type Chunk = Uint8Array | string;

/** The content itself, never a path. A Node stream is an async iterable. */
export type EventSource = Chunk | Blob | ReadableStream<Chunk> | Iterable<Chunk> | AsyncIterable<Chunk>;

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

/** The first chunk, of at least `length` bytes if there are so many, and then all the chunks from the start. */
export async function peek(
  chunks: AsyncGenerator<Chunk>,
  length: number,
): Promise<{ start: Chunk; all: AsyncGenerator<Chunk> }> {
  let start: Chunk = NO_BYTES;
  while (typeof start !== "string" && start.length < length && !start.includes(10)) {
    const next = await chunks.next();
    if (next.done) break;
    if (typeof next.value !== "string")
      start = joinBytes(start, next.value.length < length ? new Uint8Array(next.value) : next.value);
    else start = new TextDecoder().decode(start) + next.value;
  }
  async function* all(): AsyncGenerator<Chunk> {
    try {
      yield start;
      yield* chunks;
    } finally {
      chunks.return(undefined).catch(() => undefined);
    }
  }
  return { start, all: all() };
}
