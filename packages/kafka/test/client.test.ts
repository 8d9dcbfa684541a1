import fc from "fast-check";
import kafkajs from "kafkajs";
import snappy from "snappyjs";
import { expect, test } from "vitest";
import { assignPartitions } from "../src/assignment.ts";
import { decodeSnappy } from "../src/client/codecs.ts";
import { committedRecords } from "../src/client/reader.ts";
import { partitionOf } from "../src/partitioner.ts";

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
      ...assignPartitions(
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
  expect(Object.fromEntries(assignPartitions(claims, 6))).toEqual({ a: [4, 5], b: [0, 2], c: [1, 3] });
});

test("aborted records are dropped, in whatever order the broker lists their transactions", () => {
  const log = ["a", "b", "c", "b ends", "a", "a ends", "a", "c ends", "a ends"];
  const messages = log.map((entry, offset) => ({
    offset: String(offset),
    isControlRecord: entry.endsWith("ends"),
    batchContext: { producerId: entry[0], inTransaction: true },
  }));
  const abortedTransactions = [
    { producerId: "b", firstOffset: "1" },
    { producerId: "a", firstOffset: "0" },
  ];
  const offsetsFrom = (from) =>
    committedRecords({ messages, abortedTransactions }, from).map(({ offset }) => offset);
  expect(offsetsFrom(0)).toEqual([2, 6]);
  expect(offsetsFrom(3)).toEqual([6]);
});

test("snappy is read without Java's frame too", () => {
  const text = "abc".repeat(1000);
  expect(String(decodeSnappy(snappy.compress(Buffer.from(text))))).toBe(text);
});
