import { expect, test } from "vitest";
import { seededRandom } from "../../../bench/events.mjs";
import { HASHES } from "../src/partitioner.ts";
import { KeyWatch } from "../src/records/key-watch.ts";

const [MURMUR2, CRC32, FNV] = HASHES.map(({ partitionOf }) => partitionOf);

/** Each producer sends every key. The worker has only the partitions in `mine`. */
function watch(producers, partitions, mine = [0], keys = 400) {
  const keyWatch = new KeyWatch("in", partitions);
  for (const partitionOf of producers) {
    for (let number = 0; number < keys; number++) {
      const key = Buffer.from(`user-${number}`);
      const partition = partitionOf(key, partitions);
      if (mine.includes(partition)) keyWatch.see(String(key), key, partition);
    }
  }
  return keyWatch;
}

function privateHash(seed) {
  const [random, homes] = [seededRandom(seed), new Map()];
  return (key, partitions) =>
    homes.get(String(key)) ?? homes.set(String(key), random(partitions)).get(String(key));
}

test("the hashes give their published check values", () => {
  expect(CRC32(Buffer.from("123456789"), 2 ** 32)).toBe(0xcbf43926);
  expect(FNV(Buffer.from("foobar"), 2 ** 31)).toBe(2 ** 32 - 0xbf9cf968);
});

test("one hash is never reported, known or not, and however few the keys", () => {
  const hashes = [MURMUR2, CRC32, FNV, ...Array.from({ length: 30 }, (_, seed) => privateHash(seed))];
  for (const keys of [3, 20, 400]) {
    for (const hash of hashes) expect(watch([hash, hash], 2, [0, 1], keys).finding(0)).toBeUndefined();
  }
});

test("two known hashes are named from one partition's keys", () => {
  expect(watch([MURMUR2, CRC32], 8).finding(0)).toMatch(/murmur2.*CRC32/);
  expect(watch([FNV, CRC32], 3).finding(0)).toMatch(/CRC32.*FNV-1a/);
});

test("any two hashes are noticed where a key comes in two of a worker's partitions, until the sample is renewed", () => {
  const keyWatch = watch([privateHash(1), MURMUR2], 4, [1, 2]);
  expect(keyWatch.finding(0)).toMatch(/one key came in both partition [12] and partition [12]/);
  keyWatch.finding(3_600_000);
  expect(keyWatch.finding(3_601_000)).toBeUndefined();
});
