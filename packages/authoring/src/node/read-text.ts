import { isAscii } from "node:buffer";
import { closeSync, createReadStream, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { decodeText } from "@weir/events";
import { STANDARD_INPUT } from "./find-files.ts";

/** Room for some 50,000 ordinary rules. More can be split over several files. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;

export class FileTooLargeError extends Error {
  constructor() {
    super(`The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
  }
}

/** The text of a file, a pipe or standard input, in whatever encoding it was saved. */
export async function readText(path: string): Promise<string> {
  if (path === STANDARD_INPUT) return decodeText(await readStream(process.stdin));
  // Blocking reads are several times faster than the thread pool for a folder of small files.
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    if (stats.size > MAX_FILE_BYTES) throw new FileTooLargeError();
    if (stats.isFile()) return decodeFile(readBytes(descriptor, stats.size));
    return decodeText(await readStream(createReadStream(path, { fd: descriptor, autoClose: false })));
  } finally {
    closeSync(descriptor);
  }
}

/** In one call, unless the file turns out to have another size. */
function readBytes(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size + 1);
  const read = readSync(descriptor, bytes, 0, bytes.length, 0);
  return read === size ? bytes.subarray(0, size) : readFileSync(descriptor);
}

/** ASCII needs no search for its encoding, but zero bytes may be UTF-16. */
function decodeFile(bytes: Buffer): string {
  return isAscii(bytes) && !bytes.includes(0) ? bytes.toString("latin1") : decodeText(bytes);
}

async function readStream(stream: NodeJS.ReadableStream): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw new FileTooLargeError();
    chunks.push(chunk as Buffer);
  }
  return Buffer.concat(chunks);
}

/** The cause without Node's code and call: "permission denied" for "EACCES: permission denied, open 'x'". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
