import kafkajs from "kafkajs";
import { compressFrameSync } from "lz4-napi";
import { expect, test } from "vitest";
import { EVERY_EVENT, REPLAY, randomEvents } from "../support/streams.ts";
import { until } from "./support/processes.mjs";
import { API, capVersions, createProxy } from "./support/proxy.ts";
import { createSite } from "./support/site.ts";

test.each([
  ["Kafka 4", {}],
  ["a broker that seems to be Kafka 2.4", { InitProducerId: 2, Metadata: 9, Fetch: 11 }],
])("an EndTxn that arrives during the next transaction loses no result, on %s", async (_, versions) => {
  // Small batches make a transaction take several requests.
  const resultSettings = { "max.message.bytes": "20000" };
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1, resultSettings });
  const proxy = await createProxy(site.address);
  capVersions(proxy, versions);
  const worker = site.worker([...REPLAY, "--brokers", proxy.address]);
  const events = randomEvents(2010);
  await site.send(events.slice(0, 5));
  await site.consumed();

  let delayed: Buffer | undefined;
  let produced = 0;
  proxy.onRequest = async (api, bytes) => {
    if (api === API.EndTxn && !delayed && bytes.includes(`${site.group}-weir-0`)) {
      delayed = bytes;
      return "drop";
    }
    if (api === API.Produce && delayed && ++produced === 2) await proxy.deliver(delayed);
  };
  await site.send(events.slice(5, 10));
  await site.consumed();
  await site.send(events.slice(10));
  await site.expectResultsOf(events);
  expect(produced).toBeGreaterThan(2);
  expect(await worker.exited).toBe(0);
});

test("a batch whose bytes have changed is not used, and holds its partition for as long as that lasts", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const proxy = await createProxy(site.address);
  proxy.onAnswer = (api, bytes) => {
    const at = api === API.Fetch ? bytes.indexOf('"amount":1111') : -1;
    if (at >= 0) bytes.write("9", at + '"amount":'.length);
  };
  const events = [5, 1111].map((amount, timestamp) => ({ timestamp, amount }));
  for (const event of events) await site.send([event]);
  const worker = site.worker([...REPLAY, "--brokers", proxy.address]);

  await worker.logs(/The batch at offset 1 of partition 0 of \S+ fails its checksum/);
  await worker.fails();
  expect((await worker.health()).faults).toMatchObject([
    { topic: site.topic, message: expect.stringContaining("checksum") },
  ]);
  await until("the first event", async () => (await worker.metric("weir_consumer_lag", site.topic)) === 1);
  expect(await site.results(1)).toHaveLength(1);

  proxy.onAnswer = () => {};
  await worker.runs(1);
  await site.expectResultsOf(events);
});

test("reads LZ4 frames that have block checksums", async () => {
  const { CompressionCodecs, CompressionTypes } = kafkajs;
  // The broker checks the frame with its own decoder, and keeps it as it is.
  CompressionCodecs[CompressionTypes.LZ4] = () => ({
    compress: ({ buffer }) => compressFrameSync(buffer, { blockChecksums: true, contentChecksum: true }),
  });
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const events = randomEvents(1500).map((event) => ({ ...event, text: crypto.randomUUID().repeat(9) }));
  await site.send(events, { compression: CompressionTypes.LZ4 });
  site.worker(REPLAY);
  await site.expectResultsOf(events);
});
