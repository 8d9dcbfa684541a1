import { afterAll, beforeAll, expect, test } from "vitest";
import {
  closingEvents,
  EVERY_EVENT,
  LOCAL_RULES,
  MOVED_RULES,
  REPLAY,
  randomEvents,
} from "../support/streams.ts";
import { startBroker } from "./support/broker.mjs";
import { until } from "./support/processes.mjs";
import { createSite } from "./support/site.ts";

const PART = 3000;

let first: Awaited<ReturnType<typeof startBroker>>;
let second: typeof first;

beforeAll(async () => {
  first = await startBroker({ settings: { "broker.session.timeout.ms": 6000 } });
});
afterAll(() => Promise.all([first?.remove(), second?.remove()]));

// This one comes first, so that all the other topics are on the first broker.
test("an offline partition of an unrelated topic blocks neither a start nor a takeover", async () => {
  const site = await createSite({ address: first.address, rules: EVERY_EVENT, partitions: 1 });
  const events = randomEvents(20);
  const leaving = site.worker(REPLAY);
  await site.send(events.slice(0, 10));
  await site.consumed();

  second = await startBroker({ beside: first });
  const unrelated = { topic: "unrelated", replicaAssignment: [{ partition: 0, replicas: [2] }] };
  await site.admin.createTopics({ topics: [unrelated], waitForLeaders: false });
  await second.stop();
  const offline = site.kafka.admin({ retry: { retries: 0 } });
  await expect(offline.fetchTopicMetadata({ topics: ["unrelated"] })).rejects.toThrow(/no leader/);
  await offline.disconnect();

  await site.worker(REPLAY).logs(/Assigned/);
  await leaving.stop();
  // The idempotent producer of kafkajs has this very fault.
  await site.send(events.slice(10), { idempotent: false });
  await site.expectResultsOf(events);
  await second.start();
});

test("results come exactly once across restarts of a cluster's two brokers", async () => {
  second ??= await startBroker({ beside: first });
  const site = await createSite({ address: first.address, rules: [...LOCAL_RULES, ...MOVED_RULES] });
  const events = [...randomEvents(3 * PART, { seed: 3 }), ...closingEvents(4)];
  const workers = [0, 1].map(() => site.worker([...REPLAY, "--session-timeout", "5s"]));
  await Promise.all(workers.map((worker) => worker.runs(2)));

  // Transactions under way have then reached one broker and not the other.
  await site.send(events.slice(0, PART));
  await second.stop("SIGKILL");
  await second.start();

  await site.send(events.slice(PART, 2 * PART));
  await Promise.all([first.stop("SIGKILL"), second.stop("SIGKILL")]);
  await until("an unhealthy worker", async () => (await workers[0].get("/healthz")).status === 503);
  await workers[0].logs(/Kafka has failed for \d+ s; retrying/);
  await Promise.all([first.start(), second.start()]);

  await Promise.all(workers.map((worker) => worker.runs(2)));
  await site.send(events.slice(2 * PART));
  await site.expectResultsOf(events);
  expect(await Promise.all(workers.map(({ exited }) => exited))).toEqual([0, 0]);
});
