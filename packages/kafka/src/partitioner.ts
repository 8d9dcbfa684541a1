import { crc32 } from "node:zlib";

const SEED = 0x9747b28c;
const MULTIPLIER = 0x5bd1e995;

/** MurmurHash2 with Kafka's seed, so that a key lands where the Java producer would put it. */
export function partitionOf(key: Buffer, partitions: number): number {
  const tail = key.length % 4;
  const whole = key.length - tail;
  let hash = SEED ^ key.length;
  for (let at = 0; at < whole; at += 4) {
    const word = Math.imul(key.readInt32LE(at), MULTIPLIER);
    hash = Math.imul(hash, MULTIPLIER) ^ Math.imul(word ^ (word >>> 24), MULTIPLIER);
  }
  if (tail > 0) hash = Math.imul(hash ^ key.readUIntLE(whole, tail), MULTIPLIER);
  hash = Math.imul(hash ^ (hash >>> 13), MULTIPLIER);
  return ((hash ^ (hash >>> 15)) & 0x7fffffff) % partitions;
}

function fnv1a(key: Buffer): number {
  let hash = 0x811c9dc5;
  for (const byte of key) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash;
}

/** The default partitioners of Kafka's common clients. */
export const HASHES: readonly { name: string; partitionOf: typeof partitionOf }[] = [
  { name: "murmur2, as Java's client does", partitionOf },
  { name: "CRC32, as librdkafka does", partitionOf: (key, partitions) => crc32(key) % partitions },
  { name: "FNV-1a, as Sarama does", partitionOf: (key, partitions) => Math.abs(fnv1a(key) % partitions) },
];
