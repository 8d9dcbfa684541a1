import { createReadStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { EventFileError } from "../event-file-error.ts";
import type { EventBatches, EventRecord, ReadEvent } from "../records.ts";
import { mergeByTime } from "./merge.ts";

export interface SortOptions {
  /** Characters of events to hold before a sorted run goes to disk. By default a small share of the heap. */
  memory?: number;
  /** Where the runs go. By default the system's folder for temporary files. */
  folder?: string;
  signal?: AbortSignal;
}

/** An event as JSON text, whose size is known and which is ready to be written. */
interface Entry {
  time: number;
  fraction: number;
  text: string;
}

const ENTRY_OVERHEAD = 64;
const PIECE = 64 * 1024;
/** Runs merged at a time, which bounds open files and their buffers. */
const FAN_IN = 32;

/** A stable sort by time. Errors and events without a time come first, as they are met. */
export async function* sortByTime(
  batches: EventBatches,
  options: SortOptions = {},
): AsyncGenerator<EventRecord[]> {
  const memory = options.memory ?? Math.min(64 * 2 ** 20, getHeapStatistics().heap_size_limit / 16);
  const store = new RunStore(options);
  let runs: string[] = [];
  let entries: Entry[] = [];
  let size = 0;
  try {
    for await (const batch of batches) {
      const unordered: EventRecord[] = [];
      for (const record of batch) {
        if (record.type === "error" || record.time === undefined) unordered.push(record);
        else {
          const text = store.encode(record);
          entries.push({ time: record.time, fraction: record.fraction ?? 0, text });
          size += text.length + ENTRY_OVERHEAD;
        }
      }
      if (unordered.length > 0) yield unordered;
      if (size <= memory) continue;
      runs.push(await store.write(sortedPieces(entries)));
      entries = [];
      size = 0;
    }
    while (runs.length > FAN_IN) runs = await store.combine(runs);
    const held = store.decode(sortedPieces(entries));
    yield* runs.length === 0 ? held : mergeByTime([...runs.map((run) => store.read(run)), held]);
  } finally {
    await store.remove();
  }
}

function* sortedPieces(entries: Entry[]): Generator<string> {
  let piece = "";
  for (const { text } of entries.sort((a, b) => a.time - b.time || a.fraction - b.fraction)) {
    piece += text;
    if (piece.length < PIECE) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

/** Sorted runs in a private temporary folder, one event a line. */
class RunStore {
  readonly #options: SortOptions;
  readonly #files: string[] = [];
  #folder: string | undefined;
  #written = 0;

  constructor(options: SortOptions) {
    this.#options = options;
  }

  encode(record: EventRecord): string {
    if (record.type === "error") return "";
    const known = this.#files.lastIndexOf(record.file);
    const file = known >= 0 ? known : this.#files.push(record.file) - 1;
    return `${JSON.stringify([record.time, record.fraction ?? 0, file, record.line, record.event])}\n`;
  }

  async *decode(pieces: Iterable<string> | AsyncIterable<string>): AsyncGenerator<EventRecord[]> {
    let rest = "";
    for await (const piece of pieces) {
      this.#options.signal?.throwIfAborted();
      const lines = piece.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      if (lines.length === 0) continue;
      yield lines.map((text): EventRecord => {
        const [time, fraction, file, line, event] = JSON.parse(text);
        const record: ReadEvent = { type: "event", event, time, file: this.#files[file] as string, line };
        if (fraction > 0) record.fraction = fraction;
        return record;
      });
    }
  }

  read(run: string): AsyncGenerator<EventRecord[]> {
    return this.decode(createReadStream(run, "utf8"));
  }

  async write(pieces: Iterable<string> | AsyncIterable<string>): Promise<string> {
    const parent = this.#options.folder ?? tmpdir();
    try {
      this.#folder ??= await mkdtemp(join(parent, "weir-sort-"));
      const run = join(this.#folder, String(this.#written++));
      await writeFile(run, pieces);
      return run;
    } catch (error) {
      this.#options.signal?.throwIfAborted();
      throw new EventFileError(
        `Cannot sort in ${parent}: ${(error as Error).message}. Set TMPDIR to a folder with room.`,
      );
    }
  }

  /** Merges neighbours, which keeps equal times in their order. */
  async combine(runs: string[]): Promise<string[]> {
    const combined: string[] = [];
    for (let at = 0; at < runs.length; at += FAN_IN) {
      const group = runs.slice(at, at + FAN_IN);
      combined.push(await this.write(this.#encodeAll(mergeByTime(group.map((run) => this.read(run))))));
      await Promise.all(group.map((run) => rm(run)));
    }
    return combined;
  }

  async remove(): Promise<void> {
    if (this.#folder !== undefined) await rm(this.#folder, { recursive: true, force: true });
  }

  async *#encodeAll(batches: EventBatches): AsyncGenerator<string> {
    for await (const batch of batches) yield batch.map((record) => this.encode(record)).join("");
  }
}
