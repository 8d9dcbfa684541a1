import { setTimeout as sleep } from "node:timers/promises";
import { MAX_WAITING_BYTES } from "@weir/runtime";
import { describe, expect, test } from "vitest";
import {
  EVERY,
  eventually,
  newDatabase,
  numbersOf,
  order,
  PAID,
  pay,
  serve,
  unpaidWithin,
} from "./support/serve.ts";

const firstResult = (service) => eventually(async () => (await service.results())[0]);

describe("a silent input", () => {
  test("lets deadlines fire, at the pace of the clock", async () => {
    const service = await serve({ idleTimeout: 100 });
    await service.putRule(unpaidWithin(300));
    const before = performance.now();
    await service.send(order("a", 1000));
    expect(await firstResult(service)).toMatchObject({ key: "a", end: 1300 });
    expect(performance.now() - before).toBeGreaterThan(300);
  });

  test("is silent even while late or timeless events come", async () => {
    const service = await serve({ idleTimeout: 300 });
    await service.putRule(unpaidWithin(100));
    await service.send(order("a", 1000));
    await eventually(async () => {
      await service.send([{ timestamp: 1 }, {}]);
      return (await service.status()).totals.matches === 1;
    });
    expect((await service.get("/v1/results?type=match")).body.results).toMatchObject([{ end: 1100 }]);
  });

  test("releases the events that wait for lateness", async () => {
    const service = await serve({ idleTimeout: 50, lateness: 200 });
    await service.putRule(PAID);
    await service.send([pay("a", 1010), order("a", 1000)]);
    expect(await firstResult(service)).toMatchObject({ start: 1000, end: 1010 });
  });

  test("moves nothing when the idle timeout is off", async () => {
    const service = await serve();
    await service.putRule(unpaidWithin(1));
    await service.send(order("a", 1000));
    await sleep(1200);
    expect(await service.status()).toMatchObject({ watermark: 1000, cursor: "0", idleTimeout: null });
  });

  test("under processing time, events are stamped on arrival", async () => {
    const service = await serve({ processingTime: true, idleTimeout: 50 });
    await service.putRule(unpaidWithin(100));
    const before = Date.now();
    await service.send([order("a", "never read"), order("b"), pay("b", 1)]);
    const { key, start, end } = await firstResult(service);
    expect([key, start >= before, end - start]).toEqual(["a", true, 100]);
  });
});

describe("a sender whose clock is ahead", () => {
  test("waits for its turn, and makes nobody late, even senders who trail the clock", async () => {
    const service = await serve({ idleTimeout: "1m" });
    await service.putRule(EVERY);
    const ahead = Date.now() + 3000;
    expect((await service.send({ n: "ahead", timestamp: ahead })).body).toMatchObject({
      accepted: 1,
      waiting: 1,
    });
    for (let timestamp = 0; timestamp <= ahead; await sleep(20)) {
      timestamp = Date.now() - 1200;
      expect((await service.send({ n: "trailing", timestamp })).body).toMatchObject({ late: 0, waiting: 0 });
    }
    expect(numbersOf(await service.results()).slice(-3)).toEqual(["trailing", "ahead", "trailing"]);
  });

  test("is matched once the clock gets there, also across a restart", async () => {
    const db = newDatabase();
    const first = await serve({ db });
    await first.putRule(EVERY);
    const timestamp = Date.now() + 500;
    await first.send([
      { n: 3, timestamp: timestamp + 1 },
      { n: 1, timestamp },
      { n: 2, timestamp },
    ]);
    await first.close();
    const second = await serve({ db, catchUp: 0, idleTimeout: 50 });
    await eventually(async () => (await second.results()).length === 3);
    expect(Date.now()).toBeGreaterThan(timestamp);
    expect(numbersOf(await second.results())).toEqual([1, 2, 3]);
  });

  test("is refused beyond the bound, or when too much waits, and others go on", async () => {
    const service = await serve({ maxAhead: "1h" });
    const inMinutes = (minutes) => Date.now() + minutes * 60_000;
    expect((await service.send({ timestamp: inMinutes(70) })).body.rejected).toMatchObject([
      { code: "future-time" },
    ]);
    const large = { timestamp: inMinutes(50), text: "x".repeat(MAX_WAITING_BYTES / 32) };
    for (let sent = 0; sent < 28; sent += 4) await service.send(Array(4).fill(large));
    const { body } = await service.send([...Array(4).fill(large), { timestamp: Date.now() }]);
    expect(body).toMatchObject({
      accepted: 4,
      waiting: 3,
      rejected: [{ index: 3, code: "too-many-waiting" }],
    });
  });
});

test("after downtime, senders catch up before absences fire, whichever of them comes first", async () => {
  const db = newDatabase();
  const first = await serve({ db });
  await first.putRule(unpaidWithin(300));
  const ordered = Date.now();
  await first.send([order("pays", ordered), order("does not", ordered)]);
  await first.close();
  const paid = pay("pays", ordered + 299);
  await sleep(1500);

  const second = await serve({ db, idleTimeout: 50 });
  expect((await second.send({ timestamp: Date.now() })).body.waiting).toBe(1);
  await sleep(500);
  expect(await second.status()).toMatchObject({ catchingUp: true, cursor: "0" });
  expect((await second.send(paid)).body.late).toBe(0);
  await firstResult(second);
  expect(await second.results()).toMatchObject([{ type: "match", key: "does not" }]);
});
