import crc32c from "crc-32/crc32c.js";
import fc from "fast-check";
import kafkajs from "kafkajs";
import Record from "kafkajs/src/protocol/recordBatch/record/v0/index.js";
import { RecordBatch } from "kafkajs/src/protocol/recordBatch/v0/index.js";
import snappy from "snappyjs";
import { expect, test } from "vitest";
import { assignLanes, assignPartitions } from "../src/assignment.ts";
import { DECODERS } from "../src/client/codecs.ts";
import { committedRecords, headersOf } from "../src/client/record-batches.ts";
import { partitionOf } from "../src/partitioner.ts";
import { testLayout, testSettings } from "./support/group.ts";

test("a key goes to the partition that Kafka's usual partitioner chooses", () => {
  const usual = kafkajs.Partitioners.DefaultPartitioner();
  const property = fc.property(
    fc.uint8Array({ minLength: 1 }),
    fc.integer({ min: 1, max: 50 }),
    (bytes, count) => {
      const key = Buffer.from(bytes);
      const partitionMetadata = Array.from({ length: count }, (_, partitionId) => ({
        partitionId,
        leader: 0,
      }));
      expect(partitionOf(key, count)).toBe(usual({ topic: "t", partitionMetadata, message: { key } }));
    },
  );
  fc.assert(property, { seed: 1 });
});

test("each partition goes to one member, evenly, whatever members claim", () => {
  const claims = fc.array(fc.uniqueArray(fc.nat(12)), { minLength: 1, maxLength: 6 });
  const property = fc.property(claims, fc.integer({ min: 1, max: 10 }), (claims, count) => {
    const shares = [
      ...assignLanes(
        claims.map((held, at) => ({ member: `m${at}`, held })),
        count,
      ).values(),
    ];
    expect(shares.flat().sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
    const sizes = shares.map(({ length }) => length);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
  });
  fc.assert(property, { seed: 1 });
});

test("a member that joins takes only its share", () => {
  const claims = Object.entries({ a: [], b: [0, 2, 4], c: [1, 3, 5] }).map(([member, held]) => ({
    member,
    held,
  }));
  expect(Object.fromEntries(assignLanes(claims, 6))).toEqual({ a: [4, 5], b: [0, 2], c: [1, 3] });
});

test("a lane has every partition of its remainder, of the topics that all members name", () => {
  const layout = testLayout(testSettings({ topic: ["in", "wide", "new"] }), 2, 0, { wide: 3, new: 2 });
  const claims = [
    { member: "a", topics: ["in", "wide", "new"], held: [0] },
    { member: "b", topics: ["wide", "in"], held: [1] },
  ];
  const shares = [...assignPartitions(claims, layout).values()];
  expect(shares.map((places) => places.map(({ topic, partition }) => `${topic} ${partition}`))).toEqual([
    ["g-weir-repartition 0", "in 0", "wide 0", "wide 2"],
    ["g-weir-repartition 1", "in 1", "wide 1"],
  ]);
});

/** As kafkajs's producer writes it. */
async function batchOf({ records = [{ value: "v" }], isMarker, ...header }) {
  const encoded = records.map((record, offsetDelta) => Record({ ...record, offsetDelta }));
  const { buffer } = await RecordBatch({ lastOffsetDelta: records.length - 1, ...header, records: encoded });
  if (isMarker) buffer[22] |= 0x20;
  buffer.writeInt32BE(crc32c.buf(buffer.subarray(21)), 17);
  return buffer;
}

function read(batches, from, aborted = []) {
  const { records, next } = committedRecords(
    { end: 0, aborted, batches: Buffer.concat(batches) },
    from,
    "the test",
  );
  return { records: Array.from(records, (record) => ({ ...record, headers: headersOf(record) })), next };
}

test("records are read as they were written, wherever the answer is cut", async () => {
  const bytes = fc.option(fc.uint8Array({ maxLength: 300, size: "max" }).map((array) => Buffer.from(array)));
  const timestampDelta = fc.integer({ min: -(2 ** 40), max: 2 ** 40 });
  const record = fc.record({
    key: bytes,
    value: bytes,
    timestampDelta,
    headers: fc.constantFrom({}, { a: "b" }),
  });
  const records = fc.array(record, { minLength: 1 });
  const property = fc.asyncProperty(records, fc.nat(1), fc.nat(), async (records, compression, cut) => {
    const firstOffset = 2 ** 33;
    const batch = await batchOf({ records, compression, firstOffset, firstTimestamp: 2 ** 41 });
    const expected = records.map(({ key, value, timestampDelta, headers: { a } }, at) => {
      const headers = a ? [["a", Buffer.from(a)]] : [];
      return { offset: firstOffset + at, timestamp: 2 ** 41 + timestampDelta, key, value, headers };
    });
    expect(read([batch, batch.subarray(0, cut % batch.length)], firstOffset + 1)).toEqual({
      records: expected.slice(1),
      next: firstOffset + records.length,
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test("no changed byte of a batch's content gets through, and the batches before it do", async () => {
  const [good, hit] = await Promise.all(
    [0, 1].map((firstOffset) => batchOf({ firstOffset, records: [{ value: "1111" }] })),
  );
  for (let at = 17; at < hit.length; at++) {
    const damaged = Buffer.from(hit);
    damaged[at] ^= 8;
    expect(read([good, damaged], 0).next).toBe(1);
    expect(() => read([damaged], 1)).toThrow("The batch at offset 1 of the test fails its checksum");
  }
});

test("a batch that compaction has emptied is passed over", async () => {
  const emptied = await batchOf({ records: [], firstOffset: 5, lastOffsetDelta: 90 });
  expect(read([emptied], 5)).toEqual({ records: [], next: 96 });
});

test("aborted records are dropped, in whatever order the broker lists their transactions", async () => {
  const log = ["1", "2", "3", "2 ends", "1", "1 ends", "1", "3 ends", "1 ends"];
  const batches = await Promise.all(
    log.map((entry, firstOffset) =>
      batchOf({ firstOffset, producerId: entry[0], transactional: true, isMarker: entry.endsWith("ends") }),
    ),
  );
  const aborted = [
    { producerId: 2n, firstOffset: 1 },
    { producerId: 1n, firstOffset: 0 },
  ];
  expect(read(batches, 0, aborted).records.map(({ offset }) => offset)).toEqual([2, 6]);
});

test("snappy is read without Java's frame too", () => {
  const text = "abc".repeat(1000);
  expect(String(DECODERS[kafkajs.CompressionTypes.Snappy](snappy.compress(Buffer.from(text))))).toBe(text);
});
