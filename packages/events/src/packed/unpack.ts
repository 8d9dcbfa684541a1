import { type Chunk, chunksOf, peek } from "../chunks.ts";
import { refusal } from "../event-file-error.ts";
import { pastLimit } from "../limits.ts";
import { startsWithBytes } from "../text/bytes.ts";

export type Unpacker = (packed: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

interface Unpacking {
  gunzip: Unpacker;
  file: string;
  gzipRatio: number;
}

/** Small files of one repeated line may pack very well, and can do no harm. */
export const RATIO_APPLIES_FROM = 16 * 2 ** 20;

export const webGunzip: Unpacker = (packed) => {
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

/** The chunks as they are, or unpacked if they start as gzip or zstd does. */
export async function unpacked(
  chunks: AsyncGenerator<Chunk>,
  unpacking: Unpacking,
): Promise<{ plain: AsyncGenerator<Chunk>; wasPacked: boolean }> {
  const { start, all } = await peek(chunks, 4);
  const packed = all as AsyncGenerator<Uint8Array>;
  if (typeof start === "string") return { plain: all, wasPacked: false };
  if (startsWithBytes(start, [0x1f, 0x8b]))
    return { plain: withinRatio("gzip", packed, unpacking.gunzip, unpacking), wasPacked: true };
  // pzstd starts its files with a frame that is to be skipped.
  if (!startsWithBytes(start, [0x28, 0xb5, 0x2f, 0xfd]) && !startsWithBytes(start, [0x50, 0x2a, 0x4d, 0x18]))
    return { plain: all, wasPacked: false };
  return {
    plain: withinRatio("zstd", packed, (await import("./zstd.ts")).unzstdStream, unpacking),
    wasPacked: true,
  };
}

async function* withinRatio(
  kind: string,
  source: AsyncGenerator<Uint8Array>,
  unpack: Unpacker,
  { file, gzipRatio }: Unpacking,
): AsyncGenerator<Uint8Array> {
  let taken = 0;
  let given = 0;
  let failure: unknown;
  // In small pieces, so that `taken` runs little ahead of what was really unpacked.
  async function* packed() {
    try {
      for await (const chunk of source) {
        for (let at = 0; at < chunk.length; at += 2 ** 14) {
          const piece = new Uint8Array(chunk.subarray(at, at + 2 ** 14));
          taken += piece.length;
          yield piece;
        }
      }
    } catch (error) {
      failure = error;
      throw error;
    }
  }
  try {
    for await (const chunk of unpack(packed())) {
      given += chunk.length;
      if (given > RATIO_APPLIES_FROM && given > taken * gzipRatio) {
        failure = refusal(
          file,
          pastLimit(`The ${kind} data grows to over ${gzipRatio} times its size.`, "gzipRatio"),
        );
        throw failure;
      }
      yield chunk;
    }
  } catch (error) {
    throw failure ?? refusal(file, `The ${kind} data is damaged or cut short (${(error as Error).message}).`);
  } finally {
    source.return(undefined).catch(() => undefined);
  }
}
