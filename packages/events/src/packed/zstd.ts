/**
 * zstd through fzstd, which is handed one block at a time. Following the frames here lets a reader stop after
 * any block, refuse a window that would fill the memory, and check the sizes and checksums that fzstd passes over.
 */

import { Decompress } from "fzstd";
import { joinAll, joinBytes, NO_BYTES } from "../text/bytes.ts";
import { Xxh64 } from "./xxh64.ts";

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
/** The `zstd` command's own default. */
const LARGEST_WINDOW = 2 ** 27;
const LARGEST_BLOCK = 2 ** 17;

interface Frame {
  decoder: Decompress;
  /** fzstd gets the header together with the first block. */
  header: Uint8Array;
  hash: Xxh64 | undefined;
  size: number | undefined;
  given: number;
  ended: boolean;
}

class ZstdReader {
  #bytes = NO_BYTES;
  #skipped = 0;
  #frame: Frame | undefined;
  #output: Uint8Array[] = [];

  *push(more: Uint8Array): Generator<Uint8Array> {
    this.#bytes = joinBytes(this.#bytes, more);
    for (let used = this.#step(); used > 0; used = this.#step()) {
      this.#bytes = this.#bytes.subarray(used);
      yield* this.#output.splice(0);
    }
  }

  end(): void {
    if (this.#frame !== undefined || this.#skipped > 0 || this.#bytes.length > 0)
      throw new Error("unexpected end of file");
  }

  /** Returns how many bytes it used, or 0 if it needs more. */
  #step(): number {
    const frame = this.#frame;
    if (this.#skipped > 0) {
      const used = Math.min(this.#skipped, this.#bytes.length);
      this.#skipped -= used;
      return used;
    }
    if (frame === undefined) return this.#readHeader();
    return frame.ended ? this.#readChecksum(frame) : this.#readBlock(frame);
  }

  #readHeader(): number {
    const bytes = this.#bytes;
    if (bytes.length < 8) return 0;
    const magic = this.#number(0, 4);
    if (magic >>> 4 === SKIPPABLE_MAGIC) {
      this.#skipped = this.#number(4, 4);
      return 8;
    }
    if (magic !== MAGIC) throw new Error("unknown frame");
    const flags = bytes[4] as number;
    const isOneSegment = (flags & 32) !== 0;
    const dictionaryAt = isOneSegment ? 5 : 6;
    const sizeAt = dictionaryAt + ([0, 1, 2, 4][flags & 3] as number);
    const sizeLength = flags >> 6 === 0 ? Number(isOneSegment) : 1 << (flags >> 6);
    if (bytes.length < sizeAt + sizeLength) return 0;
    if (this.#number(dictionaryAt, sizeAt - dictionaryAt) !== 0) throw new Error("it needs a dictionary");
    const size =
      sizeLength === 0 ? undefined : this.#number(sizeAt, sizeLength) + (sizeLength === 2 ? 256 : 0);
    const descriptor = bytes[5] as number;
    const window = isOneSegment
      ? (size as number)
      : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
    if (window > LARGEST_WINDOW)
      throw new RangeError("its window is over 128 MB; unpack it with zstd -d --long=31");

    const decoder = new Decompress((block) => void (block.length > 0 && this.#output.push(block)));
    const header = bytes.slice(0, sizeAt + sizeLength);
    this.#frame = {
      decoder,
      header,
      hash: flags & 4 ? new Xxh64() : undefined,
      size,
      given: 0,
      ended: false,
    };
    return header.length;
  }

  #readBlock(frame: Frame): number {
    if (this.#bytes.length < 3) return 0;
    const header = this.#number(0, 3);
    if (header >> 3 > LARGEST_BLOCK) throw new Error("a block is too large");
    const isOneByteRepeated = ((header >> 1) & 3) === 1;
    const length = 3 + (isOneByteRepeated ? 1 : header >> 3);
    if (this.#bytes.length < length) return 0;
    frame.ended = (header & 1) === 1;
    const checksum = new Uint8Array(frame.ended && frame.hash !== undefined ? 4 : 0);
    frame.decoder.push(
      joinBytes(joinBytes(frame.header, this.#bytes.subarray(0, length)), checksum),
      frame.ended,
    );
    frame.header = NO_BYTES;
    for (const block of this.#output) {
      frame.hash?.update(block);
      frame.given += block.length;
    }
    if (frame.ended && frame.given !== (frame.size ?? frame.given)) throw new Error("incorrect length");
    if (frame.ended && frame.hash === undefined) this.#frame = undefined;
    return length;
  }

  #readChecksum(frame: Frame): number {
    if (this.#bytes.length < 4) return 0;
    if (this.#number(0, 4) !== frame.hash?.low32()) throw new Error("incorrect checksum");
    this.#frame = undefined;
    return 4;
  }

  #number(from: number, length: number): number {
    return this.#bytes.subarray(from, from + length).reduceRight((sum, byte) => sum * 256 + byte, 0);
  }
}

/** The chunks of `packed` must stay as they are, since an unfinished block points into them. */
export async function* unzstdStream(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new ZstdReader();
  for await (const chunk of packed) yield* reader.push(chunk);
  reader.end();
}

/** Throws a `RangeError` once more than `mostBytes` have come out, and an `Error` for damaged data. */
export function unzstd(packed: Uint8Array, mostBytes: number): Uint8Array {
  const reader = new ZstdReader();
  const blocks: Uint8Array[] = [];
  let length = 0;
  for (const block of reader.push(packed)) {
    length += block.length;
    if (length > mostBytes) throw new RangeError(`The zstd data grows to over ${mostBytes} bytes.`);
    blocks.push(block);
  }
  reader.end();
  return joinAll(blocks);
}
