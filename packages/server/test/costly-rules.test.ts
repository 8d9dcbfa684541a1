import { expect, test } from "vitest";
import { startService } from "../../../test/support/service.ts";
import { scratch } from "../../../test/support/weir.ts";
import { MAX_COMMIT_RESULT_BYTES } from "../src/results/blocks.ts";
import { EVERY, eventually, numbered, order, serve, unpaidWithin } from "./support/serve.ts";

const step = (kind, more = {}) => ({ name: kind, where: `kind == ${kind}`, ...more });
const CUBIC = { id: "cubic", keyBy: "key", pattern: [step("a", { times: { min: 1 } }), step("b")] };
const burst = (key, count, more = {}) =>
  [..."a".repeat(count), "b"].map((kind) => ({ key, kind, timestamp: 1, ...more }));
const statusOf = async (service, id) => (await service.get(`/v1/rules/${id}/status`)).body;
const REPLAY_DIFFERS = "another number of results";

test("a rule is quarantined in the middle of a batch, stays so after a crash, and is lifted", async () => {
  const flags = ["--idle-timeout", "off", "--limit", "outputPerEvent=100"];
  const first = await startService(flags);
  await first.putRule(CUBIC);
  await first.send([
    ...burst("before", 1),
    ...[..."0123456789"].flatMap((key) => burst(key, 12)),
    ...burst("after", 1),
  ]);
  const { quarantine, cost } = await statusOf(first, "cubic");
  expect([quarantine.reason, cost.overBudget]).toEqual([expect.stringContaining("10 keys"), 10]);
  expect((await first.get("/metrics")).body).toContain('weir_rule_quarantined{rule="cubic"} 1');
  await first.kill();

  const second = await startService(flags, { cwd: first.cwd });
  expect((await second.get("/v1/status")).body.quarantined).toEqual([{ id: "cubic", ...quarantine }]);
  const lift = async () => (await second.request("DELETE", "/v1/rules/cubic/quarantine")).status;
  expect([await lift(), await lift()]).toEqual([200, 404]);
  await second.send(burst("lifted", 1));
  const keys = (await second.results()).map(({ key }) => key);
  expect(keys.filter((key) => key.length > 1)).toEqual(["before", "lifted"]);
  expect(first.output()).toContain("A rule was quarantined");
  expect(second.output()).not.toContain(REPLAY_DIFFERS);
});

test("a rule can be removed while a long batch is matched, and the replay removes it at the same event", async () => {
  const cwd = scratch({
    "functions.mjs": `export function slow() {
      console.log("matching");
      return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5) === "timed-out";
    }`,
  });
  const flags = ["--idle-timeout", "off", "--functions", "functions.mjs"];
  const first = await startService(flags, { cwd });
  await first.putRule({ id: "slow", pattern: [{ name: "event", where: "slow(n)" }] });
  const sent = first.send(numbered(1, 20_000));
  await eventually(() => first.output().includes("matching"));
  expect((await first.get("/healthz")).status).toBe(200);
  expect((await first.request("DELETE", "/v1/rules/slow")).body.outcome).toBe("removed");
  expect((await sent).body.accepted).toBe(20_000);
  const { length } = await first.results();
  expect(length).toBeLessThan(20_000);
  await first.kill();
  const second = await startService(flags, { cwd });
  expect((await second.get("/v1/status")).body.totals).toMatchObject({ matches: length, events: 20_000 });
});

test("what a tick releases is cut before it is written", async () => {
  const service = await serve({ lateness: 10, idleTimeout: 20, outputBytes: 2 ** 20 });
  await service.putRule(CUBIC);
  await service.send(burst("loud", 30, { text: "x".repeat(10_000) }));
  const results = await eventually(async () => (await service.results()).length > 0 && service.results());
  expect(results.at(-1)).toMatchObject({ code: "budget-exceeded", rule: "cubic", key: "loud" });
  expect(JSON.stringify(results).length).toBeLessThan(2 ** 21);
});

test("events of one millisecond that wait for lateness go on one by one, so a quarantine stops them", async () => {
  const service = await serve({ lateness: 10, idleTimeout: 20, limits: { outputPerEvent: 100 } });
  await service.putRule(CUBIC);
  await service.send(numbered(1, 30).flatMap(({ n }) => burst(n, 12)));
  await eventually(async () => (await service.status()).totals.waiting === 0);
  const { quarantine, cost } = await statusOf(service, "cubic");
  expect([quarantine.reason, cost.overBudget]).toEqual([expect.stringContaining("10 keys"), 10]);
});

test("deadlines that fill a commit are spread over several, and the event that passed them is taken", async () => {
  const flags = ["--idle-timeout", "off"];
  const first = await startService(flags);
  const copies = 20;
  for (let copy = 0; copy < copies; copy++)
    await first.putRule({ ...unpaidWithin("1h"), id: `copy-${copy}` });
  const text = "x".repeat(Math.ceil(MAX_COMMIT_RESULT_BYTES / copies / 90));
  await first.send(numbered(1, 100).map(({ n }) => ({ ...order(n, n), text })));
  expect((await first.send({ timestamp: 1e9 })).body).toMatchObject({ accepted: 1, rejected: [] });
  await first.kill();
  const second = await startService(flags, { cwd: first.cwd });
  expect((await second.get("/v1/status")).body).toMatchObject({
    cursor: "2000",
    totals: { events: 101, rejected: 0, matches: 2000 },
  });
});

test("each rule's share of work and of held events is shown", async () => {
  const service = await serve();
  await service.putRule(CUBIC);
  await service.putRule({ ...EVERY, pattern: [step("never")] });
  await service.send(burst("key", 20).slice(0, -1));
  expect((await statusOf(service, "cubic")).cost).toMatchObject({ workShare: 1, heldShare: 1 });
  expect((await service.get("/metrics")).body).toContain('weir_rule_held_share{rule="every"} 0');
});
