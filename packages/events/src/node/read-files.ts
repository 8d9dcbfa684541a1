import { createReadStream, fstatSync, open, statSync } from "node:fs";
import { Socket } from "node:net";
import { pipeline, Readable } from "node:stream";
import { promisify } from "node:util";
import { createGunzip } from "node:zlib";
import type { EventSource } from "../chunks.ts";
import { EventFileError } from "../event-file-error.ts";
import type { Unpacker } from "../packed/unpack.ts";
import { readWith } from "../read-events.ts";
import type { ReadOptions } from "../read-options.ts";
import type { EventRecord } from "../records.ts";
import { checkedForFuture } from "../time/future-check.ts";
import { fileBytes, openAtRandom } from "./file-bytes.ts";
import { mergeByTime } from "./merge.ts";
import { type SortOptions, sortByTime } from "./sort.ts";

export const STANDARD_INPUT = "-";

export interface FileOptions extends Omit<ReadOptions, "file" | "live"> {
  /** Orders all events by time, stably. Without it, several files are merged as they stand. */
  sort?: boolean | SortOptions;
  /** Told how many of the files' bytes have been read. `total` is undefined if one of them is a pipe. */
  onProgress?: (read: number, total: number | undefined) => void;
  /** Closes the files. Reading then throws the signal's reason. */
  signal?: AbortSignal;
}

/** Unlike `DecompressionStream`, this reads gzip files that were joined, and holds back when its reader does. */
const zlibGunzip: Unpacker = (packed) => {
  const source = Readable.from(packed, { objectMode: false, highWaterMark: 0 });
  return pipeline(source, createGunzip({ chunkSize: 64 * 1024 }), () => undefined);
};

/**
 * Reads JSON, delimited text, a text log or Parquet, plain or packed, as batches of records in the order of
 * the file. A broken line is a record too. A fault of the whole file throws an `EventFileError`.
 */
export function readEvents(source: EventSource, options: ReadOptions = {}): AsyncGenerator<EventRecord[]> {
  return readWith({ gunzip: zlibGunzip }, source, options);
}

/** Reads files, `-` for standard input, as one stream merged by time. Throws at once if one is missing. */
export function readEventFiles(
  pathOrPaths: string | readonly string[],
  options: FileOptions = {},
): AsyncGenerator<EventRecord[]> {
  const paths = [pathOrPaths].flat();
  const sizes = paths.map(sizeOf);
  const total = sizes.includes(undefined)
    ? undefined
    : (sizes as number[]).reduce((sum, size) => sum + size, 0);
  let read = 0;

  async function* bytesOf(path: string, size: number | undefined): AsyncGenerator<Uint8Array> {
    const { signal } = options;
    signal?.throwIfAborted();
    let stream: Readable | undefined;
    const close = () => stream?.destroy();
    signal?.addEventListener("abort", close);
    try {
      if (path === STANDARD_INPUT) stream = process.stdin;
      else if (size === undefined) stream = await openPipe(path);
      if (signal?.aborted) close();
      for await (const chunk of stream ?? fileBytes(path, size as number)) {
        if (signal?.aborted) break;
        read += chunk.length;
        options.onProgress?.(read, total);
        yield chunk;
      }
    } catch (error) {
      if (!signal?.aborted) throw unreadable(path, error);
    } finally {
      signal?.removeEventListener("abort", close);
    }
    signal?.throwIfAborted();
  }

  const files = paths.map((path, index) => {
    const file = path === STANDARD_INPUT ? "stdin" : path;
    const size = sizes[index];
    const onRead = (bytes: number) => {
      options.signal?.throwIfAborted();
      read += bytes;
      options.onProgress?.(Math.min(read, total ?? read), total);
    };
    const open =
      size === undefined || path === STANDARD_INPUT ? undefined : () => openAtRandom(path, size, onRead);
    const findTime = options.findTime ?? Boolean(options.sort);
    return readWith({ gunzip: zlibGunzip, open }, bytesOf(path, size), {
      ...options,
      findTime,
      file,
      live: size === undefined,
    });
  });
  const { sort, signal } = options;
  const alone = files.length === 1 ? files[0] : undefined;
  if (!sort && alone !== undefined) return alone;
  if (!sort && options.processingTime) return inTurn(files);
  const ordered = sort
    ? sortByTime(inTurn(files), { signal, ...(sort === true ? {} : sort) })
    : mergeByTime(files);
  return alone === undefined ? checkedForFuture(ordered, options) : ordered;
}

/** As a socket, since a file stream's read of a silent pipe cannot be called off, and keeps the process alive. */
async function openPipe(path: string): Promise<Readable> {
  if (!statSync(path).isFIFO()) return createReadStream(path);
  return new Socket({ fd: await promisify(open)(path, "r"), writable: false });
}

async function* inTurn(files: AsyncGenerator<EventRecord[]>[]): AsyncGenerator<EventRecord[]> {
  for (const file of files) yield* file;
}

/** Undefined for a pipe or a device. */
function sizeOf(path: string): number | undefined {
  try {
    const status = path === STANDARD_INPUT ? fstatSync(0) : statSync(path);
    if (status.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    return status.isFile() ? status.size : undefined;
  } catch (error) {
    throw unreadable(path, error);
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder; name the files in it",
  EACCES: "permission is denied",
  EMFILE: "too many files are open; --sort opens one at a time",
};

function unreadable(path: string, error: unknown): EventFileError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new EventFileError(`Cannot read events from ${path}: ${CAUSES[code] ?? message}.`);
}
