import { expect, test } from "vitest";
import { seededRandom } from "../../../../bench/events.mjs";
import { closingEvents, LOCAL_RULES, MOVED_RULES, REPLAY, randomEvents } from "../support/streams.ts";
import { until } from "./support/processes.mjs";
import { API, createProxy } from "./support/proxy.ts";
import { createSite } from "./support/site.ts";

const rules = [...LOCAL_RULES, ...MOVED_RULES];
const PART = 2000;

const WRITES = [API.AddPartitionsToTxn, API.Produce, API.AddOffsetsToTxn, API.TxnOffsetCommit, API.EndTxn];

/** Drops, delays and repeats requests of transactions. What it holds back arrives in the middle of a later one. */
function misbehave(proxy) {
  const random = seededRandom(11);
  const held = [];
  const counts = { dropped: 0, unanswered: 0, delayed: 0, repeated: 0 };
  proxy.onRequest = async (api, bytes) => {
    if (!WRITES.includes(api) && api !== API.InitProducerId) return undefined;
    if (api === API.Produce && held.length > 0 && random(3) === 0) await proxy.deliver(held.shift());
    const fate = Object.keys(counts)[random(api === API.EndTxn ? 12 : 80)];
    if (fate) counts[fate]++;
    if (fate === "delayed" || fate === "repeated") held.push(bytes);
    return { dropped: "drop", delayed: "drop", unanswered: "lose answer" }[fate];
  };
  return counts;
}

test("results come exactly once while workers join, are killed and freeze, and the network misbehaves", async () => {
  const site = await createSite({ rules });
  const proxy = await createProxy(site.address);
  const mishaps = misbehave(proxy);
  const events = randomEvents(6 * PART);
  const send = (part) => site.send(events.slice(part * PART, (part + 1) * PART));
  const start = () =>
    site.worker([
      ...REPLAY,
      "--brokers",
      proxy.address,
      "--session-timeout",
      "5s",
      "--commit-interval",
      "20ms",
    ]);

  const first = start();
  await send(0);
  await site.results(1);
  const second = start();
  await Promise.all([send(1), second.runs(2)]);

  await until("partial matches", () => first.metric("weir_partial_matches"));
  await send(2);
  await first.stop("SIGKILL");
  const third = start();
  await Promise.all([send(3), third.runs(2), second.runs(2)]);

  await send(4);
  second.signal("SIGSTOP");
  await third.runs(4);
  await send(5);
  await site.consumed();
  // It wakes with old state and unread records, and believes that it still has its partitions.
  second.signal("SIGCONT");
  await Promise.all([second.runs(2), third.runs(2)]);

  const closing = closingEvents(4);
  await site.send(closing);
  await site.expectResultsOf([...events, ...closing], { read: site.resultsByJava });
  for (const count of Object.values(mishaps)) expect(count).toBeGreaterThan(0);
  expect(second.log).toContain("Fenced off");
  expect([await second.exited, await third.exited]).toEqual([0, 0]);
});

test("SIGTERM hands partial matches over without waiting for the session to time out", async () => {
  const site = await createSite({ rules });
  const events = [...randomEvents(2 * PART, { seed: 2 }), ...closingEvents(4)];
  const [leaving, staying] = [0, 1].map(() => site.worker([...REPLAY, "--session-timeout", "5m"]));
  const [, kept] = await Promise.all([leaving.runs(2), staying.runs(2)]);
  await site.send(events.slice(0, PART));
  await site.consumed();
  const before = staying.log.length;

  expect(await leaving.stop()).toBe(0);
  await staying.runs(4);
  const takeovers = staying.log
    .slice(before)
    .split("\n")
    .filter((line) => line.includes("Took over"));
  expect(takeovers.join()).toMatch(/with [1-9]\d* partial matches/);
  for (const line of takeovers) expect(kept).not.toContain(JSON.parse(line).partition);

  await site.send(events.slice(PART));
  await site.expectResultsOf(events);
});

test("state larger than a Kafka message survives a kill, compaction, and the loss of the input", async () => {
  const pattern = [
    { name: "open", where: "kind == open" },
    { name: "close", where: "kind == close" },
  ];
  const site = await createSite({
    rules: [{ id: "pair", keyBy: "user", within: "1h", pattern }],
    partitions: 1,
  });
  const state = { topic: `${site.group}-weir-state`, partition: 0 };
  await site.createTopic(state.topic, 2, {
    "cleanup.policy": "compact",
    "max.message.bytes": "100000",
    "segment.ms": "200",
    "min.cleanable.dirty.ratio": "0",
    "delete.retention.ms": "0",
  });
  const count = 20_000;
  const events = ["open", "close"].flatMap((kind, round) =>
    Array.from({ length: count }, (_, user) => {
      return { timestamp: round * count + user, user: `u${user}`, kind, noise: crypto.randomUUID() };
    }),
  );
  const flags = [...REPLAY, "--session-timeout", "5s"];

  const first = site.worker(flags);
  await first.runs(1);
  await site.send(events.slice(0, count));
  await site.consumed();
  await until("compaction", async () => {
    await site.send([{ timestamp: count }]);
    const [oldest] = (await site.reader.fetch(state, 0, 0)).records;
    return oldest?.offset > 0;
  });
  await site.consumed();
  await first.stop("SIGKILL");
  await site.topics.deleteBefore({ topic: site.topic, partition: 0 }, -1);

  await site.worker(flags).logs(/with 20000 partial matches/);
  await site.send(events.slice(count));
  await site.expectResultsOf(events);
});
