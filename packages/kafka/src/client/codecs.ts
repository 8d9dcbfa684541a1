import { createRequire } from "node:module";
import { gunzipSync } from "node:zlib";
import { unzstd } from "@weir/events/zstd";
// @ts-expect-error The package has no types.
import snappy from "snappyjs";

/** Java clients wrap snappy blocks in this frame; others send one bare block. */
const SNAPPY_FRAME_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");
const SNAPPY_FRAME_HEADER_BYTES = 16;
/** Far more than any producer puts into one batch. */
const MOST_BATCH_BYTES = 2 ** 30;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function decodeSnappy(bytes: Buffer): Buffer {
  if (!bytes.subarray(0, SNAPPY_FRAME_MAGIC.length).equals(SNAPPY_FRAME_MAGIC)) {
    return asBuffer(snappy.uncompress(bytes));
  }
  const blocks: Uint8Array[] = [];
  for (let start = SNAPPY_FRAME_HEADER_BYTES; start < bytes.length; ) {
    const end = start + 4 + bytes.readUInt32BE(start);
    blocks.push(snappy.uncompress(bytes.subarray(start + 4, end)));
    start = end;
  }
  return Buffer.concat(blocks);
}

let lz4: typeof import("lz4-napi") | undefined;

/** The decoder is a prebuilt binary. It is loaded on first use, so that a platform without one loses only LZ4. */
function decodeLz4(bytes: Buffer): Buffer {
  lz4 ??= createRequire(import.meta.url)("lz4-napi") as typeof import("lz4-napi");
  return lz4.decompressFrameSync(bytes);
}

/** By the number that a record batch gives its compression. */
export const DECODERS: readonly ((bytes: Buffer) => Buffer)[] = [
  (bytes) => bytes,
  (bytes) => gunzipSync(bytes, { maxOutputLength: MOST_BATCH_BYTES }),
  decodeSnappy,
  decodeLz4,
  (bytes) => asBuffer(unzstd(bytes, MOST_BATCH_BYTES)),
];
