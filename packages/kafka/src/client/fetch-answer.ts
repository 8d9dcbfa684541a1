// Reads the answer to a Fetch request (version 11) for one partition. kafkajs's decoder builds every record
// before handing on the first, which costs more than matching them. It also hides the batches that
// compaction has emptied, overflows the stack on a batch of many records, and can let aborted ones through.
import { type Fetched, type IncomingRecord, WorkerError } from "./client.ts";
import { DECODERS } from "./codecs.ts";

/** Where a record batch has each field. Its length counts the bytes from `counted` on. */
const BATCH = {
  length: 8,
  counted: 12,
  magic: 16,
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

export interface AbortedTransaction {
  producerId: bigint;
  firstOffset: number;
}

export interface FetchAnswer {
  /** kafkajs reads this one, to respect a quota. */
  clientSideThrottleTime: number;
  errorCode: number;
  /** Absent from an answer to a client that is over its quota. */
  partition?: { end: number; aborted: AbortedTransaction[]; batches: Buffer };
}

class Cursor {
  readonly #bytes: Buffer;
  at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  /** Returns where the skipped bytes begin. */
  skip(length: number): number {
    this.at += length;
    return this.at - length;
  }

  int16 = (): number => this.#bytes.readInt16BE(this.skip(2));
  int32 = (): number => this.#bytes.readInt32BE(this.skip(4));
  int64 = (): bigint => this.#bytes.readBigInt64BE(this.skip(8));

  /** Seven bits a byte, lowest first, with the sign in the lowest bit. */
  varint(): number {
    let value = 0;
    for (let weight = 1, byte = 0x80; byte >= 0x80; weight *= 0x80) {
      byte = this.#bytes[this.at++] as number;
      value += (byte & 0x7f) * weight;
    }
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  bytes(length: number): Buffer | null {
    return length < 0 ? null : this.#bytes.subarray(this.skip(length), this.at);
  }
}

export function decodeFetchAnswer(bytes: Buffer): FetchAnswer {
  const cursor = new Cursor(bytes);
  const answer = { clientSideThrottleTime: cursor.int32(), errorCode: cursor.int16() };
  cursor.skip(4); // The fetch session.
  if (answer.errorCode !== 0 || cursor.int32() < 1) return answer;
  cursor.skip(cursor.int16()); // The topic's name.
  if (cursor.int32() < 1) return answer;
  cursor.skip(4); // The partition's number.
  const errorCode = cursor.int16();
  const end = Number(cursor.int64());
  cursor.skip(16); // The last stable and the first offset.
  const aborted = Array.from({ length: cursor.int32() }, () => ({
    producerId: cursor.int64(),
    firstOffset: Number(cursor.int64()),
  }));
  cursor.skip(4); // The preferred replica.
  return {
    ...answer,
    errorCode,
    partition: { end, aborted, batches: cursor.bytes(cursor.int32()) ?? Buffer.of() },
  };
}

const numberAt = (batch: Buffer, at: number): number => Number(batch.readBigInt64BE(at));

function* recordsOf(batches: readonly Buffer[], from: number): Generator<IncomingRecord> {
  for (const batch of batches) {
    const attributes = batch.readInt16BE(BATCH.attributes);
    const firstOffset = numberAt(batch, 0);
    const isAppendTime = (attributes & LOG_APPEND_TIME) !== 0;
    const baseTime = numberAt(batch, isAppendTime ? BATCH.maxTimestamp : BATCH.firstTimestamp);
    const decode = DECODERS[attributes & CODEC_BITS];
    if (!decode) throw new WorkerError(`The batch at offset ${firstOffset} has an unknown compression.`);
    const cursor = new Cursor(decode(batch.subarray(BATCH.records)));
    for (let left = batch.readInt32BE(BATCH.recordCount); left > 0; left--) {
      const length = cursor.varint();
      const end = cursor.skip(1) + length;
      const timeDelta = cursor.varint();
      const offset = firstOffset + cursor.varint();
      const key = cursor.bytes(cursor.varint());
      const value = cursor.bytes(cursor.varint());
      cursor.at = end;
      if (offset >= from)
        yield { offset, timestamp: isAppendTime ? baseTime : baseTime + timeDelta, key, value };
    }
  }
}

/** The broker sends aborted batches too, and lists their transactions for the client to drop. */
export function committedRecords(
  { end, aborted, batches }: NonNullable<FetchAnswer["partition"]>,
  from: number,
): Fetched {
  const coming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint | undefined>();
  const committed: Buffer[] = [];
  let next = from;
  for (let at = 0; at + BATCH.counted <= batches.length; ) {
    const batch = batches.subarray(at, at + BATCH.counted + batches.readInt32BE(at + BATCH.length));
    // An answer may end in the middle of a batch.
    if (batch.length < BATCH.counted + batch.readInt32BE(BATCH.length)) break;
    at += batch.length;
    if (batch[BATCH.magic] !== 2)
      throw new WorkerError("The topic holds records in a format from before Kafka 0.11.");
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
  return { records: recordsOf(committed, from), next, end };
}
