/** What only a real process can show: being killed, frozen, or short of disk. */
import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { requireOrSkip } from "../../../test/support/availability.ts";
import { startService } from "../../../test/support/service.ts";
import { scratch, weir } from "../../../test/support/weir.ts";
import { EVERY, eventually, numbered, numbersOf, order, PAID, pay, unpaidWithin } from "./support/serve.ts";

const REPLAY = ["--idle-timeout", "off"];

test("a replay is not changed by new time settings or limits, which hold from then on", async () => {
  const first = await startService([...REPLAY, "--time-field", "at", "--time-unit", "s", "--lateness", "5s"]);
  await first.putRule(PAID);
  const deep = { a: { b: { c: {} } } };
  const timeless = order("timeless", 1);
  await first.send([
    { ...pay("a"), at: 12 },
    { ...order("a"), at: 10 },
    timeless,
    { ...order("b"), at: 20, deep },
  ]);
  const before = await first.results();
  await first.kill();

  const second = await startService([...REPLAY, "--limit", "eventDepth=2"], { cwd: first.cwd });
  await second.send([pay("timeless", 21_000), pay("b", 22_000)]);
  await second.kill();
  const third = await startService(REPLAY, { cwd: first.cwd });
  expect(before).toMatchObject([{ code: "missing-time" }, { key: "a", start: 10_000 }]);
  expect(await third.results()).toMatchObject([...before, { key: "b", start: 20_000, end: 22_000 }]);
  expect(second.output() + third.output()).not.toContain("another number of results");
});

test("what the idle clock fired stays fired, once", async () => {
  const flags = ["--idle-timeout", "50ms", "--catch-up", "0"];
  const first = await startService(flags);
  await first.putRule(unpaidWithin(100));
  await first.send(order("a", 1000));
  await eventually(async () => (await first.results()).length === 1);
  await first.kill();
  const second = await startService(flags, { cwd: first.cwd });
  expect((await second.send([pay("a", 1050), order("b", 500_000)])).body.late).toBe(0);
  await eventually(async () => (await second.results()).length >= 2);
  expect(await second.results()).toMatchObject([{ key: "a" }, { key: "b" }]);
});

test("a rule that was changed while the service was down drains as it was told", async () => {
  const cwd = scratch({ "paid.json": { ...PAID, within: "2h" } });
  const first = await startService(REPLAY, { cwd });
  await first.putRule(PAID);
  await first.send(order("a", 1));
  await first.kill();
  expect(weir(["rules", "push", "paid.json", "--drain"], { cwd }).status).toBe(0);
  const second = await startService(REPLAY, { cwd });
  await second.send(pay("a", 2));
  expect(await second.results()).toMatchObject([{ key: "a" }]);
});

test("an event that brings the process down is not there to do it again", async () => {
  const cwd = scratch({
    "functions.mjs": 'export const fatal = (n) => n !== 2 || process.kill(process.pid, "SIGKILL");',
  });
  const flags = [...REPLAY, "--functions", "functions.mjs"];
  const first = await startService(flags, { cwd });
  await first.putRule({ id: "every", pattern: [{ name: "event", where: "fatal(n)" }] });
  await first.send({ n: 1 });
  await expect(first.send({ n: 2 })).rejects.toThrow();
  await first.exited;
  await expect(startService(REPLAY, { cwd })).rejects.toThrow(/invalid with these --functions/);
  const second = await startService(flags, { cwd });
  await second.send({ n: 3 });
  expect(numbersOf(await second.results())).toEqual([1, 3]);
});

test.skipIf(process.platform === "win32")("a pause of the process is not taken for silence", async () => {
  const service = await startService(["--idle-timeout", "1500ms"]);
  await service.putRule(unpaidWithin(100));
  await service.send(order("a", 1000));
  process.kill(service.pid, "SIGSTOP");
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const sent = service.send(pay("a", 1050));
  process.kill(service.pid, "SIGCONT");
  expect((await sent).body.late).toBe(0);
  expect(await service.results()).toEqual([]);
});

const noPrlimit =
  process.platform !== "linux" || requireOrSkip("prlimit", spawnSync("prlimit", ["-V"]).status === 0);

test.skipIf(noPrlimit)(
  "a write that fails is refused, results stay readable, and all goes on once there is room",
  async () => {
    const service = await startService(REPLAY);
    const limitFiles = (size) => execFileSync("prlimit", ["--pid", `${service.pid}`, `--fsize=${size}:`]);
    await service.putRule(EVERY);
    limitFiles(2 ** 22);
    const send = (n) =>
      service.send(numbered(n, n, { text: "x".repeat(50_000) }), { "idempotency-key": `${n}` });
    let next = 1;
    let answer = await send(next);
    while (answer.status === 200 && next < 100) answer = await send(++next);
    expect([answer.status, answer.headers.get("retry-after"), next > 1]).toEqual([503, "1", true]);
    const upTo = (last) => numbered(1, last).map(({ n }) => n);
    expect(numbersOf(await service.results())).toEqual(upTo(next - 1));

    limitFiles("unlimited");
    const retried = await eventually(() => send(next).then((it) => it.status === 200 && it));
    expect(retried.headers.has("idempotency-replayed")).toBe(false);
    await service.kill();
    expect(numbersOf(await (await startService(REPLAY, { cwd: service.cwd })).results())).toEqual(upTo(next));
  },
);
