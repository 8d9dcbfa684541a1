/** What the service makes of real senders when it is given no settings. */
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startService } from "../../../test/support/service.ts";
import { EVERY, eventually, newDatabase, order, PAID, pay, serve, unpaidWithin } from "./support/serve.ts";

const warningsOf = (service) => service.logs.filter(({ level }) => level === "warn").map((it) => it.message);

test("a sender that batches gets no false absence, also after a crash, and a true one still comes", async () => {
  const first = await startService([]);
  await first.putRule(unpaidWithin(200));
  const flushed = Date.now();
  await first.send([{ timestamp: flushed - 3000 }, order("pays", flushed - 1), order("never", flushed - 1)]);
  await first.kill();
  const service = await startService(["--catch-up", "0"], { cwd: first.cwd });
  expect((await service.get("/v1/status")).body.idleTimeout).toBeGreaterThanOrEqual(4600);
  await sleep(flushed + 3000 - Date.now());
  const early = await service.results();
  // Only a machine too slow to keep the sender's own schedule may have let the deadline pass.
  if (Date.now() < flushed + 4600) expect(early).toEqual([]);
  expect((await service.send(pay("pays", flushed + 100))).body.late).toBe(0);
  await eventually(async () => (await service.results()).some(({ key }) => key === "never"));
});

test("a shipper's time field and unit are found, but only for a rule that needs a time", async () => {
  const service = await serve();
  const now = 1000 * Math.floor(Date.now() / 1000) - 5000;
  await service.putRule(EVERY);
  await service.send({ time: new Date(now).toISOString() });
  await service.putRule(PAID);
  await service.send([
    { action: "order", user: 1, "@timestamp": new Date(now).toISOString() },
    { action: "pay", user: 1, ts: now / 1000 + 1.5 },
  ]);
  const starts = (await service.results()).map(({ rule, start, end }) => [rule, start, end]);
  expect(starts).toContainEqual(["every", null, null]);
  expect(starts).toContainEqual(["paid", now, now + 1500]);
});

test("the log sums up missed events, names the setting, and quotes none of them", async () => {
  const service = await serve();
  await service.putRule(PAID);
  await service.send('{"timestamp":9000}\n{"timestamp":1}\n{"timestamp":2}\n{"a":"secret"}\nsecret');
  await eventually(() => warningsOf(service).length === 3);
  expect(warningsOf(service)).toEqual([
    expect.stringMatching(/^2 events were late .* --lateness by 9s/),
    expect.stringContaining("--time-field"),
    expect.stringContaining("unreadable-event"),
  ]);
  expect(JSON.stringify(service.logs)).not.toContain("secret");
});

test("a watermark that a wrong clock left ahead is reported, and can be reset for good", async () => {
  const db = newDatabase();
  const tomorrow = Date.now() + 86_400_000;
  const wrongClock = vi.spyOn(Date, "now").mockReturnValue(tomorrow);
  onTestFinished(() => wrongClock.mockRestore());
  const first = await serve({ db });
  await first.putRule(PAID);
  await first.send({ timestamp: tomorrow });
  await first.close();
  wrongClock.mockRestore();

  const flags = ["--db", db, "--catch-up", "0"];
  const second = await startService(flags);
  expect(second.output()).toContain("POST /v1/watermark/reset");
  expect((await second.get("/v1/status")).body.watermarkAhead).toBe(true);
  expect((await second.send(order("a", Date.now()))).body.late).toBe(1);
  expect((await second.request("POST", "/v1/watermark/reset")).body.watermark).toBeLessThan(Date.now());
  await second.kill();
  const third = await startService(flags);
  await third.send([order("b", Date.now()), pay("b", Date.now())]);
  expect(await third.results()).toMatchObject([{ type: "late" }, { key: "b" }]);
});

describe("OTLP logs", () => {
  const attribute = (key, stringValue) => ({ key, value: { stringValue } });
  const logs = (logRecords, attributes = [attribute("service.name", "shop")]) => ({
    resourceLogs: [{ resource: { attributes }, scopeLogs: [{ logRecords }] }],
  });
  const record = (second) => ({ timeUnixNano: `${second}000000000`, body: { stringValue: "failed" } });

  test.each(["/v1/events", "/v1/logs"])("become flat events at %s", async (path) => {
    const service = await serve();
    await service.putRule({ id: "shop", pattern: [{ name: "log", where: "service.name == shop" }] });
    const { status } = await service.request(
      "POST",
      path,
      logs([record(1_700_000_000), record(1_700_000_001)]),
    );
    expect(status).toBe(200);
    expect(await service.results()).toMatchObject([
      { start: 1_700_000_000_000, events: { log: [{ body: "failed" }] } },
      { start: 1_700_000_001_000 },
    ]);
  });

  test("are answered as an exporter expects", async () => {
    const service = await serve();
    const post = (body, headers) => service.request("POST", "/v1/logs", body, headers);
    for (const empty of [{}, logs([])]) expect((await post(empty)).body).toEqual({});
    expect((await post(logs([record(1), record(9_000_000_000)]))).body).toEqual({
      partialSuccess: { rejectedLogRecords: 1, errorMessage: expect.stringContaining("--max-ahead") },
    });
    expect((await post("\n\u0002ab", { "content-type": "application/x-protobuf" })).status).toBe(415);
    for (const bad of [{ n: 1 }, '{"resourceLogs":[{']) expect((await post(bad)).status).toBe(400);
  });

  test("are refused if their resource would be repeated past all measure", async () => {
    const service = await serve();
    const attributes = Array.from({ length: 20_000 }, (_, n) => attribute(`a${n}`, "x"));
    expect((await service.send(logs(Array(50_000).fill({}), attributes))).status).toBe(413);
  });
});
