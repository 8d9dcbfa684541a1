// Reads the record batches of one partition. kafkajs's decoder builds every record before handing on the
// first, which costs more than matching them. It also checks no checksum, hides the batches that compaction
// has emptied, overflows the stack on a batch of many records, and can let aborted ones through.
import crc32c from "crc-32/crc32c.js";
import { type Fetched, type IncomingRecord, WorkerError } from "./client.ts";
import { DECODERS } from "./codecs.ts";
import { WireReader } from "./wire.ts";

/** Where a record batch has each field. Its length counts the bytes from `counted` on. */
const BATCH = {
  length: 8,
  counted: 12,
  magic: 16,
  checksum: 17,
  attributes: 21,
  lastOffsetDelta: 23,
  firstTimestamp: 27,
  maxTimestamp: 35,
  producerId: 43,
  recordCount: 57,
  records: 61,
} as const;
const CODEC_BITS = 0x07;
const LOG_APPEND_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;

export interface PartitionData {
  end: number;
  stableEnd: number;
  aborted: { producerId: bigint; firstOffset: number }[];
  batches: Buffer;
}

/** Another attempt mends it if the bytes changed on their way, or if another replica comes to lead. */
export class DamagedBatchError extends Error {}

const numberAt = (batch: Buffer, at: number): number => Number(batch.readBigInt64BE(at));

function decompress(batch: Buffer, where: string): Buffer {
  const what = `The batch at offset ${numberAt(batch, 0)} of ${where}`;
  const decode = DECODERS[batch.readInt16BE(BATCH.attributes) & CODEC_BITS];
  if (!decode) throw new WorkerError(`${what} has an unknown compression.`);
  try {
    return decode(batch.subarray(BATCH.records));
  } catch (cause) {
    throw new WorkerError(`${what} cannot be decompressed. ${(cause as Error).message}`, { cause });
  }
}

function* recordsOf(batches: readonly Buffer[], from: number, where: string): Generator<IncomingRecord> {
  for (const batch of batches) {
    const firstOffset = numberAt(batch, 0);
    const isAppendTime = (batch.readInt16BE(BATCH.attributes) & LOG_APPEND_TIME) !== 0;
    const baseTime = numberAt(batch, isAppendTime ? BATCH.maxTimestamp : BATCH.firstTimestamp);
    const reader = new WireReader(decompress(batch, where));
    for (let left = batch.readInt32BE(BATCH.recordCount); left > 0; left--) {
      const length = reader.varint();
      const end = reader.skip(1) + length;
      const timeDelta = reader.varint();
      const offset = firstOffset + reader.varint();
      const key = reader.bytes(reader.varint());
      const value = reader.bytes(reader.varint());
      // A single byte can only say that there are no headers.
      const headers = end - reader.at > 1 ? reader.bytes(end - reader.at) : null;
      reader.at = end;
      const timestamp = isAppendTime ? baseTime : baseTime + timeDelta;
      if (offset >= from) yield { offset, timestamp, key, value, headers };
    }
  }
}

/** Few users need a record's headers, so they are taken apart only on demand. */
export function headersOf({ headers }: IncomingRecord): [name: string, value: Buffer | null][] {
  if (!headers) return [];
  const reader = new WireReader(headers);
  const next = () => reader.bytes(reader.varint());
  return Array.from({ length: reader.varint() }, () => [String(next()), next()]);
}

function isIntact(batch: Buffer): boolean {
  if (batch.length < BATCH.records) return false;
  return crc32c.buf(batch.subarray(BATCH.attributes)) === batch.readInt32BE(BATCH.checksum);
}

function damagedBatch(offset: number, where: string): DamagedBatchError {
  return new DamagedBatchError(
    `The batch at offset ${offset} of ${where} fails its checksum, so it is not used. If that lasts, the ` +
      "broker's copy is damaged: let another replica lead, or give the batch up with kafka-delete-records.",
  );
}

/**
 * The broker sends aborted batches too, and lists their transactions for the client to drop. Reading stops
 * before a damaged batch, and fails if that is the first. `where` names the partition, for errors.
 */
export function committedRecords(
  { end, stableEnd, aborted, batches }: PartitionData,
  from: number,
  where: string,
): Fetched {
  const coming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint | undefined>();
  const committed: Buffer[] = [];
  let next = from;
  for (let at = 0; at + BATCH.counted <= batches.length; ) {
    const length = BATCH.counted + batches.readUInt32BE(at + BATCH.length);
    const batch = batches.subarray(at, at + length);
    const isWhole = batch.length === length;
    if (isWhole && (batch[BATCH.magic] ?? 2) < 2 && !isIntact(batch))
      throw new WorkerError(`The records in ${where} have a format from before Kafka 0.11.`);
    if (!isWhole || !isIntact(batch)) {
      // An answer may end in the middle of a batch, but its first batch is always whole.
      if (at === 0) throw damagedBatch(from, where);
      break;
    }
    at += length;
    const lastOffset = numberAt(batch, 0) + batch.readInt32BE(BATCH.lastOffsetDelta);
    const attributes = batch.readInt16BE(BATCH.attributes);
    const producerId = batch.readBigInt64BE(BATCH.producerId);
    while ((coming.at(-1)?.firstOffset ?? Infinity) <= lastOffset) aborting.add(coming.pop()?.producerId);
    if (attributes & CONTROL) aborting.delete(producerId);
    else if (
      batch.readInt32BE(BATCH.recordCount) > 0 &&
      !(attributes & TRANSACTIONAL && aborting.has(producerId))
    ) {
      committed.push(batch);
    }
    next = Math.max(next, lastOffset + 1);
  }
  return { records: recordsOf(committed, from, where), next, end, stableEnd };
}
