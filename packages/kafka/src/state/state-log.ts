// A processor's state in one partition of the compacted state topic, under these keys:
//
//   checkpoint/N   the processor's saved state, in chunks
//   journal/N      every change since then, events included, so that the input need not be kept
//   head           what the two amount to; the last record of every transaction
//
// A transaction adds to the journal until that has outgrown the checkpoint several times over, and then
// replaces both. So the cost of an event does not grow with the state, and nor does replay without bound.
import { packLines } from "./chunks.ts";

export const STATE_FORMAT = "weir-kafka-state";
export const STATE_VERSION = 2;
export const HEAD_KEY = "head";

const JOURNAL_TO_CHECKPOINT = 3;
const LEAST_JOURNAL_SIZE = 2 ** 17;
/** What a transaction costs to read back, however little it holds, as a number of characters. */
const TRANSACTION_WEIGHT = 2 ** 10;

export interface Extent {
  chunks: number;
  size: number;
}

export interface Head {
  format: typeof STATE_FORMAT;
  version: number;
  /** What the state was built from: a topic, its number of partitions, and the next offset to read. */
  topic: string;
  partitions: number;
  offset: number;
  /** Absent in version 1, and where the cluster gives topics no ids. */
  topicId?: string;
  /** How long the topic's senders have lately held events back, in milliseconds. */
  senderDelay?: number;
  /** No record of the state topic before this offset is needed. */
  from: number;
  checkpoint: Extent;
  journal: Extent;
}

export interface StateRecord {
  key: Buffer | null;
  value: Buffer | null;
}

export interface StateUpdate
  extends Pick<Head, "topic" | "partitions" | "offset" | "topicId" | "senderDelay"> {
  lines: string[];
  /** Called at once, if at all. */
  save(): Iterable<string>;
  forceCheckpoint: boolean;
}

export const chunkKey = (series: "checkpoint" | "journal", index: number): string => `${series}/${index}`;

function chunkRecords(series: "checkpoint" | "journal", first: number, chunks: Buffer[], replaced = 0) {
  return Array.from({ length: Math.max(chunks.length, replaced) }, (_, index): StateRecord => {
    return { key: Buffer.from(chunkKey(series, first + index)), value: chunks[index] ?? null };
  });
}

export class StateLog {
  readonly #chunkBytes: number;
  #head: Head | undefined;
  /** Records written from now on lie at or after this offset. */
  end: number;

  constructor(head: Head | undefined, end: number, chunkBytes: number) {
    this.#head = head;
    this.end = end;
    this.#chunkBytes = chunkBytes;
  }

  get hasJournal(): boolean {
    return (this.#head?.journal.chunks ?? 0) > 0;
  }

  /** The records of the next transaction. If that fails, this object is of no further use. */
  async recordsFor({ lines, save, forceCheckpoint, ...position }: StateUpdate): Promise<StateRecord[]> {
    const last = this.#head;
    let records: StateRecord[];
    let stored: Pick<Head, "from" | "checkpoint" | "journal">;
    if (!last || forceCheckpoint || isOutgrown(last, lines)) {
      const { chunks, size } = await packLines(save(), this.#chunkBytes);
      records = [
        ...chunkRecords("checkpoint", 0, chunks, last?.checkpoint.chunks),
        ...chunkRecords("journal", 0, [], last?.journal.chunks),
      ];
      stored = {
        from: this.end,
        checkpoint: { chunks: chunks.length, size },
        journal: { chunks: 0, size: 0 },
      };
    } else {
      const { chunks, size } = await packLines(lines, this.#chunkBytes);
      records = chunkRecords("journal", last.journal.chunks, chunks);
      const journal = { chunks: last.journal.chunks + chunks.length, size: last.journal.size + size };
      journal.size += TRANSACTION_WEIGHT;
      stored = { from: last.from, checkpoint: last.checkpoint, journal };
    }
    this.#head = { format: STATE_FORMAT, version: STATE_VERSION, ...position, ...stored };
    records.push({ key: Buffer.from(HEAD_KEY), value: Buffer.from(JSON.stringify(this.#head)) });
    return records;
  }
}

function isOutgrown({ checkpoint, journal }: Head, lines: readonly string[]): boolean {
  const size = lines.reduce((sum, line) => sum + line.length, journal.size);
  return size > Math.max(LEAST_JOURNAL_SIZE, JOURNAL_TO_CHECKPOINT * checkpoint.size);
}
