import { open } from "node:fs/promises";
import type { RandomAccess } from "../parquet/random-access.ts";

const BLOCK = 512 * 1024;
const PIECE = 64 * 1024;

/**
 * A regular file's bytes. The next block is read while the last is parsed, into one of two buffers that
 * take turns, so a piece is valid only until the next is asked for.
 */
export async function* fileBytes(path: string, size: number): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  // Many small files may be open at once. Those of /proc claim to be empty.
  const length = Math.min(BLOCK, Math.max(size, 4096));
  let spare: Buffer = Buffer.allocUnsafe(length);
  let coming = file.read({ buffer: Buffer.allocUnsafe(length) as Buffer });
  try {
    for (let { buffer, bytesRead } = await coming; bytesRead > 0; { buffer, bytesRead } = await coming) {
      coming = file.read({ buffer: spare });
      // It may fail before anyone awaits it.
      coming.catch(() => undefined);
      spare = buffer;
      for (let at = 0; at < bytesRead; at += PIECE)
        yield buffer.subarray(at, Math.min(at + PIECE, bytesRead));
    }
  } finally {
    await file.close();
  }
}

/** `onRead` is told how many bytes each read gave. */
export async function openAtRandom(
  path: string,
  size: number,
  onRead: (bytes: number) => void,
): Promise<RandomAccess> {
  const file = await open(path);
  return {
    byteLength: size,
    async slice(start, end = size) {
      const bytes = new Uint8Array(end - start);
      const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
      onRead(bytesRead);
      return bytesRead === bytes.length ? bytes.buffer : bytes.buffer.slice(0, bytesRead);
    },
    close: () => file.close(),
  };
}
