import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { EVERY_EVENT } from "../support/streams.ts";
import { createSite } from "./support/site.ts";

const unpaid = (keyBy) => ({
  id: `unpaid-by-${keyBy}`,
  keyBy,
  within: 300,
  pattern: [
    { name: "order", where: "kind == order" },
    { name: "paid", contiguity: "notFollowedBy", where: "kind == pay" },
  ],
});

test("a backlog fires no false absence, and silence fires the true ones, also past empty partitions", async () => {
  const site = await createSite({ rules: [unpaid("user"), unpaid("shop")] });
  const filler = Array.from({ length: 20_000 }, () => ({
    timestamp: 5001,
    user: "u0",
    text: "x".repeat(300),
  }));
  await site.send([
    // This partition's backlog ends long before the others'.
    { timestamp: 1, user: "u2" },
    { timestamp: 5000, user: "u0", shop: "paid", kind: "order" },
    ...filler,
    { timestamp: 5002, user: "u0", shop: "paid", kind: "pay" },
    { timestamp: 3_600_000, user: "u4", shop: "unpaid", kind: "order" },
  ]);
  const worker = site.worker(["--partition-by", "user", "--idle-timeout", "1ms"]);
  await site.results(2);
  await worker.stop();
  expect((await site.results()).map(({ key, end }) => [key, end]).sort()).toEqual([
    ["u4", 3_600_300],
    ["unpaid", 3_600_300],
  ]);
  expect(await site.deadLetters()).toEqual([]);
});

test("with default flags, events that arrive in order two seconds after their time are all matched", async () => {
  const pair = (keyBy) => ({
    id: `pair-by-${keyBy}`,
    keyBy,
    pattern: [{ name: "a" }, { name: "b", contiguity: "next" }],
  });
  const site = await createSite({ rules: [pair("user"), pair("shop")], partitions: 2 });
  await site.worker(["--partition-by", "user"]).runs(2);
  const events = [];
  for (let batch = 0; batch < 3; batch++) {
    // The sender has gathered these during a pause that is longer than the idle clock's patience.
    await sleep(2200);
    const now = Date.now();
    const gathered = [2000, 1500, 1000, 0].map((age, at) => ({
      timestamp: now - age,
      user: `u${at % 2}`,
      shop: "s",
    }));
    await site.send(gathered);
    events.push(...gathered);
  }
  await site.expectResultsOf(events);
  expect(await site.deadLetters()).toEqual([]);
});

test("an event ahead of the clock waits for it, across a hand-over, and makes no other late", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const first = site.worker(["--idle-timeout", "off"]);
  await first.runs(1);
  const now = Date.now();
  const times = [now + 15_000, now - 2, now - 1];
  await site.send(times.map((timestamp) => ({ timestamp })));
  await site.results(2);
  await first.stop();

  site.worker(["--idle-timeout", "off"]);
  expect((await site.results(3)).map(({ start }) => start)).toEqual(times.toSorted());
  expect((await site.records(site.resultsTopic))[2].timestamp).toBeGreaterThanOrEqual(times[0]);
  expect(await site.deadLetters()).toEqual([]);
});

test("time comes from the record with --record-time, and from the clock with --processing-time", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  await site.sendRecords([{ value: '{"timestamp":1}', timestamp: "7000" }]);
  const first = site.worker(["--record-time"]);
  expect(await site.results(1)).toMatchObject([{ start: 7000 }]);
  await first.stop();

  const before = Date.now();
  await site.sendRecords([{ value: "{}", timestamp: "8000" }]);
  site.worker(["--processing-time"]);
  expect((await site.results(2))[1].start).toBeGreaterThan(before);
});
