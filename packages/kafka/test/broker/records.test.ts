import kafkajs from "kafkajs";
import { expect, test } from "vitest";
import { partitionOf } from "../../src/partitioner.ts";
import { LOCAL_RULES, REPLAY, randomEvents } from "../support/streams.ts";
import { until } from "./support/processes.mjs";
import { createSite } from "./support/site.ts";

const EVERY_EVENT = [{ id: "all", keyBy: "user", pattern: [{ name: "it" }] }];
const timesOf = (results) => results.map(({ start }) => start).sort((a, b) => a - b);

test("bad and late records go to the dead-letter topic, and the rest are matched", async () => {
  const needsTime = { id: "often", keyBy: "user", pattern: [{ name: "it", times: 9 }] };
  const site = await createSite({ rules: [...EVERY_EVENT, needsTime], partitions: 2 });
  const event = (fields) => JSON.stringify({ user: "u1", ...fields });
  const records = [
    [undefined, event({ timestamp: 100 })],
    ["not-json", "{oops"],
    ["not-json", Buffer.from([0xff, 0, 1])],
    [undefined, null],
    ["not-an-object", "[1]"],
    ["missing-time", event({})],
    ["unreadable-time", event({ timestamp: "soon" })],
    ["too-large", event({ timestamp: 101, text: "x".repeat(500_000) })],
    ["late", event({ timestamp: 99 })],
    ["future-time", event({ timestamp: Date.now() + 3_600_000 })],
    ["key-mismatch", event({ timestamp: 102, user: "u2" })],
    [undefined, event({ timestamp: 103 })],
  ];
  await site.sendRecords(records.map(([, value]) => ({ key: "u1", value, partition: 1 })));
  const worker = site.worker([...REPLAY, "--limit", "eventSize=1000"]);

  // The late event still reaches the rule that needs no time.
  expect((await site.results(3)).map(({ events }) => events.it[0].timestamp)).toEqual([100, 99, 103]);
  const letters = await site.deadLetters(9);
  expect(letters.map(({ reason, topic, partition, offset }) => [reason, topic, partition, offset])).toEqual(
    records.flatMap(([reason], offset) => (reason ? [[reason, site.topic, 1, offset]] : [])),
  );
  expect(letters[0]).toMatchObject({ key: "u1", value: "{oops" });
  expect(letters[1].valueBase64).toBe("/wAB");
  expect(letters[5].truncated).toBe(true);
  await until("the count", async () => (await worker.metric("weir_dead_letters_total", "not-json")) === 2);
  expect(await worker.metric("weir_tombstones_total")).toBe(1);
  await worker.logs(/1 event was late by up to 1ms.*Raise --lateness/);
  await worker.logs(/key-mismatch: The record's key is \\"u1\\", but its user is \\"u2\\"/);

  for (const { key, partition } of await site.records(site.resultsTopic)) {
    expect([String(key), partition]).toEqual(["u1", partitionOf(key, 3)]);
  }
});

test("--record-field lets rules read a record's topic, key and headers, also after a restart", async () => {
  const pattern = [{ name: "it", where: "kafka.headers.source == web", times: 2 }];
  const site = await createSite({ rules: [{ id: "twice", keyBy: "kafka.key", pattern }], partitions: 2 });
  const send = (timestamp, source) => {
    const value = JSON.stringify({ timestamp, kafka: "forged" });
    const headers = { source, trace: Buffer.of(0xff) };
    return site.sendRecords(
      [0, 1].map((partition) => ({ partition, key: `k${partition}`, value, headers, timestamp: "7" })),
    );
  };
  const start = () => site.worker(["--record-field", "kafka", "--idle-timeout", "off"]);
  const first = start();
  await send(1, "web");
  await site.consumed();
  await first.stop();
  await send(2, "app");
  await send(3, "web");
  start();
  const { events } = (await site.results(2)).find(({ key }) => key === "k1");
  const kafka = {
    topic: site.topic,
    partition: 1,
    timestamp: 7,
    key: "k1",
    headers: { source: "web", trace: "/w==" },
  };
  expect(events.it).toEqual([
    { timestamp: 1, kafka: { ...kafka, offset: 0 } },
    { timestamp: 3, kafka: { ...kafka, offset: 2 } },
  ]);
});

test("a result too large for its topic is sent without its events", async () => {
  const site = await createSite({ rules: EVERY_EVENT, resultSettings: { "max.message.bytes": "2000" } });
  const events = randomEvents(200).map((event, index) =>
    index === 7 ? { ...event, text: "é".repeat(1500) } : event,
  );
  await site.send(events);
  site.worker(REPLAY);
  const results = await site.results(200);
  expect(results.filter(({ eventsOmitted }) => eventsOmitted)).toMatchObject([{ start: 14, events: {} }]);
  expect(await site.deadLetters(1)).toMatchObject([{ reason: "result-too-large" }]);
});

test.each(["gzip", "snappy", "lz4", "zstd"])("reads batches that Kafka compressed with %s", async (codec) => {
  const topicSettings = { "compression.type": codec };
  const site = await createSite({ rules: LOCAL_RULES.slice(0, 1), partitions: 1, topicSettings });
  // Each batch spans several of a codec's blocks.
  const events = randomEvents(3000).map((event) => ({
    ...event,
    text: `${crypto.randomUUID()}${"é".repeat(99)}`,
  }));
  await site.send(events, { compression: codec === "gzip" ? undefined : kafkajs.CompressionTypes.GZIP });
  site.worker(REPLAY);
  await site.expectResultsOf(events);
});

test("reads only committed input, and an open transaction is no silence", async () => {
  const pattern = [
    { name: "order", where: "kind == order" },
    { name: "paid", contiguity: "notFollowedBy", where: "kind == pay" },
  ];
  const site = await createSite({
    rules: [{ id: "unpaid", keyBy: "user", within: 500, pattern }],
    partitions: 1,
  });
  async function begin(name, events) {
    const producer = site.kafka.producer({ transactionalId: site.group + name, idempotent: true });
    await producer.connect();
    const transaction = await producer.transaction();
    await transaction.send({ topic: site.topic, messages: events.map((event) => site.recordOf(event)) });
    return (end) => transaction[end]().then(producer.disconnect);
  }
  await site.send(["u1", "u2", "u3"].map((user) => ({ timestamp: 1, user, kind: "order" })));
  const pay = (user) => [{ timestamp: 2, user, kind: "pay" }];
  const [early, late, real] = [
    await begin("a", pay("u1")),
    await begin("b", pay("u2")),
    await begin("c", pay("u3")),
  ];
  await late("abort");
  await early("abort");

  const worker = site.worker(["--partition-by", "user", "--idle-timeout", "100ms"]);
  await until("the orders", async () => (await worker.metric("weir_partial_matches")) === 3);
  await new Promise((resolve) => setTimeout(resolve, 1500));
  expect(await worker.metric("weir_consumer_lag")).toBeGreaterThan(0);
  expect(await site.results()).toEqual([]);
  await real("commit");
  await site.results(2);
  await worker.stop();
  expect((await site.results()).map(({ key }) => key).sort()).toEqual(["u1", "u2"]);
});

test("says which records Kafka deleted before they were read", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const events = randomEvents(6);
  await site.send(events.slice(0, 2));
  const first = site.worker(REPLAY);
  await site.consumed();
  await first.stop();
  await site.send(events.slice(2));
  await site.topics.deleteBefore({ topic: site.topic, partition: 0 }, 5);

  site.worker(REPLAY);
  expect(timesOf(await site.results(3))).toEqual([0, 2, 10]);
  expect(await site.deadLetters(1)).toMatchObject([
    { reason: "records-lost", message: expect.stringContaining("offsets 2 to 4") },
  ]);
});
