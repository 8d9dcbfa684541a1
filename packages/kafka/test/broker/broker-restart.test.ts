import { expect, onTestFinished, test } from "vitest";
import { closingEvents, LOCAL_RULES, MOVED_RULES, REPLAY, randomEvents } from "../support/streams.ts";
import { startBroker } from "./support/broker.mjs";
import { until } from "./support/processes.mjs";
import { createSite } from "./support/site.ts";

const PART = 3000;

test("results come exactly once across restarts of a cluster's two brokers", async () => {
  const first = await startBroker({ settings: { "broker.session.timeout.ms": 6000 } });
  onTestFinished(first.remove);
  const second = await startBroker({ beside: first });
  onTestFinished(second.remove);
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
