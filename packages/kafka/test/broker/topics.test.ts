import { setTimeout as sleep } from "node:timers/promises";
import kafkajs from "kafkajs";
import { expect, test } from "vitest";
import { HASHES } from "../../src/partitioner.ts";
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

test("a deleted results topic fails the health check by name, and nothing is lost once it is back", async () => {
  const site = await createSite({ rules: [{ ...EVERY_EVENT[0], keyBy: "user" }], partitions: 1 });
  const worker = site.worker(REPLAY);
  await worker.runs(1);
  await site.deleteTopic(site.resultsTopic);
  const events = randomEvents(30);
  await site.send(events.slice(0, 10));
  await worker.fails();
  const cause = `of "${site.resultsTopic}". It does not exist`;
  expect(await worker.health()).toMatchObject({
    status: "failing",
    faults: [{ message: expect.stringContaining(cause) }],
  });
  expect(worker.log).toContain(JSON.stringify(cause).slice(1, -1));
  await site.send(events.slice(10));
  await until("the lag", async () => (await worker.metric("weir_consumer_lag", site.topic)) === 30);

  await site.createTopic(site.resultsTopic, 1);
  await worker.runs(1);
  await site.expectResultsOf(events);
});

test("a compacted results topic that refuses a result without a key is named, with the remedy", async () => {
  const site = await createSite({
    rules: EVERY_EVENT,
    partitions: 1,
    resultSettings: { "cleanup.policy": "compact" },
  });
  const events = randomEvents(3);
  await site.send(events);
  const worker = site.worker(REPLAY);
  await worker.fails();
  expect(worker.log).toMatch(/INVALID_RECORD for partition 0 of \S+-out.*cleanup.policy=delete.*keyBy/);
  expect(await worker.metric("weir_consumer_lag", site.topic)).toBe(3);
  expect(await worker.metric("weir_partition_failing")).toBe(1);

  const configEntries = [{ name: "cleanup.policy", value: "delete" }];
  const resources = [{ type: kafkajs.ConfigResourceTypes.TOPIC, name: site.resultsTopic, configEntries }];
  await site.admin.alterConfigs({ resources });
  await site.expectResultsOf(events);
});

test("producers that hash keys differently are noticed by each worker, with the remedy", async () => {
  const site = await createSite({ rules: LOCAL_RULES, partitions: 2 });
  const workers = [site.worker(REPLAY), site.worker(REPLAY)];
  await Promise.all(workers.map((worker) => worker.runs(1)));
  const sendBy = ({ partitionOf }, timestamp) =>
    site.sendRecords(
      Array.from({ length: 200 }, (_, number) => {
        const key = `u${number}`;
        return {
          key,
          value: JSON.stringify({ timestamp, user: key }),
          partition: partitionOf(Buffer.from(key), 2),
        };
      }),
    );
  await sendBy(HASHES[0], 1);
  await sendBy(HASHES[1], 2);
  for (const worker of workers) {
    await worker.logs(
      /partition it differently: .*murmur2.*CRC32.*partitioner=murmur2_random.*--partition-by/,
    );
    expect(await worker.metric("weir_keys_split")).toBe(1);
  }
});

test.each(["stopped", "frozen"])(
  "an input topic that is made again while the worker is %s is read from its start",
  async (state) => {
    const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
    const events = randomEvents(30);
    await site.send(events.slice(0, 10));
    let worker = site.worker(REPLAY);
    await site.consumed();
    if (state === "stopped") await worker.stop();
    else worker.signal("SIGSTOP");
    await site.deleteTopic(site.topic);
    await site.createTopic(site.topic, 1);
    await site.send(events.slice(10));
    if (state === "stopped") worker = site.worker(REPLAY);
    else worker.signal("SIGCONT");
    await site.expectResultsOf(events);
    expect(worker.log).toContain("The topic was deleted and made again");
  },
);

test("results go to partitions that are added to their topic", async () => {
  const site = await createSite({ rules: [{ ...EVERY_EVENT[0], keyBy: "user" }], partitions: 1 });
  site.worker(REPLAY);
  await site.send(randomEvents(100));
  await site.results(100);
  await site.admin.createPartitions({ topicPartitions: [{ topic: site.resultsTopic, count: 5 }] });
  let from = 0;
  await until("results in the new partitions", async () => {
    from += 100;
    await site.send(randomEvents(100, { from }));
    await site.results(from + 100);
    return new Set((await site.records(site.resultsTopic)).map(({ partition }) => partition)).size === 5;
  });
});

test("sixteen idle partitions commit nothing until a deadline falls", async () => {
  const pattern = [
    { name: "order", where: "kind == order" },
    { name: "paid", contiguity: "notFollowedBy", where: "kind == pay" },
  ];
  const rules = ["300ms", "1h"].map((within) => ({ id: `unpaid-${within}`, keyBy: "shop", within, pattern }));
  const site = await createSite({ rules, partitions: 16 });
  const worker = site.worker(["--partition-by", "user"]);
  await worker.runs(16);
  await site.send([{ timestamp: Date.now(), user: "u1", shop: "s", kind: "order" }]);
  expect(await site.results(1)).toMatchObject([{ rule: "unpaid-300ms" }]);
  await until("three seconds without a transaction", async () => {
    const before = await worker.metric("weir_transactions_total");
    await sleep(3000);
    return (await worker.metric("weir_transactions_total")) === before;
  });
  expect(await worker.metric("weir_partial_matches")).toBe(1);
});

test("rules match across topics of different sizes, in time order, through a kill", async () => {
  const rules = [...LOCAL_RULES, ...MOVED_RULES];
  const site = await createSite({ rules, partitions: 2 });
  const other = `${site.topic}-other`;
  await site.createTopic(other, 3);
  const events = randomEvents(3000, { seed: 7 });
  const share = (topic, from, to) =>
    events.slice(from, to).filter(({ kind }) => "ac".includes(kind) === (topic === other));
  const send = (topic, from, to) => site.send(share(topic, from, to), { topic });
  const start = () => site.worker([...REPLAY, "--topic", other, "--session-timeout", "5s"]);
  const [killed] = [start(), start()];

  // One topic is far behind the other.
  await send(site.topic, 0, 3000);
  await send(other, 0, 1500);
  await site.results(100);
  await killed.stop("SIGKILL");
  await send(other, 1500, 3000);
  const closing = [closingEvents(2), closingEvents(3, 2e9)];
  await site.send(closing[0]);
  await site.send(closing[1], { topic: other });
  await site.expectResultsOf([...events, ...closing.flat()]);
  expect(await site.deadLetters()).toEqual([]);
});

test("a topic that is added keeps the offsets, and restarts only the rules that move", async () => {
  const pattern = [
    { name: "order", where: "kind == order" },
    { name: "paid", where: "kind == pay and kafka.topic endsWith 'payments'" },
  ];
  const rules = ["user", "shop"].map((keyBy) => ({ id: `by-${keyBy}`, keyBy, pattern }));
  const site = await createSite({ rules, partitions: 2 });
  const payments = `${site.group}-payments`;
  await site.createTopic(payments, 5);
  const event = (timestamp, user, kind) => ({ timestamp, user, shop: `shop of ${user}`, kind });
  const flags = [...REPLAY, "--record-field", "kafka"];
  const first = site.worker(flags);
  await site.send([event(1, "u0", "order"), event(2, "u0"), event(3, "u1")]);
  await until("the first order", async () => (await first.metric("weir_partial_matches")) === 2);

  const second = site.worker([...flags, "--topic", payments]);
  await second.logs(/not read, and rules wait for it, until every worker of the group names it/);
  await first.stop();
  await second.runs(5);
  await site.send([event(10, "u3", "order"), ...closingEvents(2)]);
  await site.send([event(11, "u0", "pay"), event(12, "u3", "pay"), ...closingEvents(5)], { topic: payments });
  await site.results(3);
  await second.stop();
  const found = (await site.results()).map(({ rule, key }) => `${rule} ${key}`);
  expect(found.sort()).toEqual(["by-shop shop of u0", "by-shop shop of u3", "by-user u3"]);
  expect(second.log).toMatch(/by-user\\" is partitioned differently now, so it restarts/);
  expect(second.log).not.toMatch(/by-shop\\" is partitioned/);

  // The topic that the group began with can go, too.
  const third = site.worker(flags, { topic: payments });
  await third.logs(/Took over at offset [1-9]/);
  await site.send([event(2e9, "u4", "order"), event(2e9 + 1, "u4", "pay"), ...closingEvents(5, 3e9)], {
    topic: payments,
  });
  expect((await site.results(5)).filter(({ key }) => key.endsWith("u4"))).toHaveLength(2);
});
