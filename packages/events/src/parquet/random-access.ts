import type { Chunk, EventSource } from "../chunks.ts";
import type { Reading } from "../reading.ts";
import { joinAll } from "../text/bytes.ts";

/** Bytes that can be read at any position. Parquet needs that, since its index stands at its end. */
export interface RandomAccess {
  byteLength: number;
  slice(start: number, end?: number): Promise<ArrayBuffer>;
  close?(): Promise<void>;
}

/** The ways to the bytes other than their stream. There are none for a pipe or for packed bytes. */
export interface Shortcuts {
  source?: EventSource;
  open?: (() => Promise<RandomAccess>) | undefined;
}

const MOST_HELD_BYTES = 2 ** 30;

export async function randomAccess(
  reading: Reading,
  chunks: AsyncGenerator<Chunk>,
  { source, open }: Shortcuts,
): Promise<RandomAccess> {
  if (open !== undefined || source instanceof Blob) {
    // A generator that has not started would not close its own source.
    await chunks.next();
    await chunks.return(undefined);
    return open?.() ?? ofBlob(source as Blob);
  }
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if (typeof chunk === "string") throw reading.refusal("Parquet must be given as bytes, not as text.");
    length += chunk.length;
    if (length > MOST_HELD_BYTES)
      throw reading.refusal(
        "Parquet from a pipe or a packed file is held in memory, and this is over 1 GB. Save it as a plain file.",
      );
    pieces.push(new Uint8Array(chunk));
  }
  const { buffer } = joinAll(pieces);
  return { byteLength: length, slice: async (start, end) => buffer.slice(start, end) as ArrayBuffer };
}

function ofBlob(blob: Blob): RandomAccess {
  return { byteLength: blob.size, slice: (start, end) => blob.slice(start, end).arrayBuffer() };
}
