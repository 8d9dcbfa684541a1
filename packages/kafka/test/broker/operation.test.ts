import RequestQueue from "kafkajs/src/network/requestQueue/index.js";
import { expect, test } from "vitest";
import { startWorker } from "../../src/index.ts";
import {
  closingEvents,
  EVERY_EVENT,
  LOCAL_RULES,
  MOVED_RULES,
  REPLAY,
  randomEvents,
} from "../support/streams.ts";
import { until } from "./support/processes.mjs";
import { createSite } from "./support/site.ts";

const KAFKAJS_QUEUE = Object.getOwnPropertyDescriptors(RequestQueue.prototype);

test.each(["--topic", "--results-topic"])("names a missing %s", async (flag) => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const worker = site.worker([flag, "misspelt"]);
  expect(await worker.exited).toBe(1);
  expect(worker.log).toBe('weir: The topic "misspelt" does not exist. Check its name, or create it.\n');
});

test("stops when the partition count changes, and runs again once its advice is followed", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 2 });
  const running = site.worker(REPLAY);
  await site.send([{ timestamp: 1 }]);
  await site.consumed();
  await site.admin.createPartitions({ topicPartitions: [{ topic: site.topic, count: 3 }] });
  for (const start of [() => running, () => site.worker(REPLAY)]) {
    const worker = start();
    expect(await worker.exited).toBe(1);
    expect(worker.log).toContain("has 3 partitions, but this group's state is for 2");
  }

  const own = ["state", "repartition"].map((name) => `${site.group}-weir-${name}`);
  await site.admin.deleteTopics({ topics: own, timeout: 30_000 });
  await site.send([{ timestamp: 2, closes: 2 }, { timestamp: 3 }]);
  const worker = site.worker(REPLAY);
  await site.results(3);
  await worker.stop();
  expect((await site.results()).map(({ start }) => start).sort()).toEqual([1, 2, 3]);
});

test("refuses the state of another topic", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const first = site.worker();
  await site.send([{ timestamp: 1 }]);
  await site.consumed();
  await first.stop();
  await site.createTopic(`${site.topic}-other`, 1);
  const second = site.worker([], { topic: `${site.topic}-other` });
  expect(await second.exited).toBe(1);
  expect(second.log).toContain(`holds state for the topic "${site.topic}"`);
});

test("runs from code: begins at the end if asked, reports, and trims the repartition topic", async () => {
  const rules = [...LOCAL_RULES, ...MOVED_RULES];
  const site = await createSite({ rules });
  await site.send(randomEvents(100, { seed: 9 }));
  const { address, group, topic, resultsTopic } = site;
  const worker = await startWorker({
    ...{ brokers: [address], group, topic, resultsTopic, rules },
    ...{ partitionBy: "user", idleTimeout: "off", startFrom: "latest", log() {} },
  });
  try {
    await until("health", () => worker.health().status === "ok");
    expect(worker.health().partitions).toEqual([0, 1, 2, 3]);
    const events = [...randomEvents(3000), ...closingEvents(4)];
    await site.send(events);
    await site.expectResultsOf(events);

    const matches = (await site.results()).filter(({ rule }) => rule === "large").length;
    const metrics = () => expect.poll(worker.metrics, { timeout: 60_000 });
    await metrics().toContain(`weir_results_total{rule="large",type="match"} ${matches}\n`);
    await metrics().toContain(`weir_records_total{topic="${topic}"} 3004\n`);
    await metrics().toContain(`weir_consumer_lag{topic="${topic}",partition="3"} 0\n`);
    const repartition = { topic: `${group}-weir-repartition`, partition: 0 };
    await until("trimming", async () => (await site.reader.bounds(repartition)).start > 0);
  } finally {
    await worker.stop();
  }
  expect(worker.health().status).toBe("stopping");
  // The user's program may use kafkajs too.
  expect(Object.getOwnPropertyDescriptors(RequestQueue.prototype)).toEqual(KAFKAJS_QUEUE);
});
