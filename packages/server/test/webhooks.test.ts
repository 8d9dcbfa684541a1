import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { receiver } from "./support/receiver.ts";
import { EVERY, eventually, newDatabase, numbered, numbersOf, serve } from "./support/serve.ts";

const hook = ({ url }, more = {}) => ({ url, secret: "s3cret", ...more });

async function serveTo(webhooks, options = {}) {
  const service = await serve({ webhooks, ...options });
  await service.putRule(EVERY);
  return service;
}

test("results arrive in order, in signed batches, through each target's filter", async () => {
  const [all, late] = [await receiver(), await receiver()];
  const key = Buffer.from("a key of bytes");
  const service = await serveTo([
    hook(all, { batchSize: 2, rules: ["every"], headers: { "x-team": "risk" } }),
    hook(late, { secret: `whsec_${key.toString("base64")}`, types: ["late"] }),
  ]);
  await service.send([...numbered(5, 7), ...numbered(1, 1)]);
  await eventually(() => all.results().length === 3 && late.results().length === 1);

  expect(all.accepted.map(({ cursors }) => cursors)).toEqual([["1", "2"], ["3"]]);
  expect([...all.results(), ...late.results()]).toEqual(await service.results());
  expect(all.accepted[0].headers["x-team"]).toBe("risk");
  for (const [{ headers, body }, secret] of [
    [all.accepted[0], "s3cret"],
    [late.accepted[0], key],
  ]) {
    const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
    expect(headers["webhook-signature"]).toBe(
      `v1,${createHmac("sha256", secret).update(signed).digest("base64")}`,
    );
  }
});

test("a failure or a redirect is tried again after a growing wait", async () => {
  const statuses = [500, 307];
  const flaky = await receiver(() => statuses.shift() ?? 200);
  await (await serveTo([hook(flaky)])).send(numbered(1, 1));
  await eventually(() => flaky.accepted.length > 0);
  const [first, second, third] = flaky.attempts;
  expect(flaky.attempts.map(({ path, headers }) => [path, headers["webhook-id"]])).toEqual(
    Array(3).fill(["/hook", first.headers["webhook-id"]]),
  );
  expect(second.at - first.at).toBeGreaterThan(450);
  expect(third.at - second.at).toBeGreaterThan(950);
});

test("a receiver that refuses a large body gets smaller ones", async () => {
  const small = await receiver(({ results }) => (results.length > 2 ? 413 : 200));
  await (await serveTo([hook(small)])).send(numbered(1, 4));
  await eventually(() => small.results().length === 4);
  expect(numbersOf(small.results())).toEqual([1, 2, 3, 4]);
});

test("a receiver that hangs holds up nobody, and gets what it lacks after a restart", async () => {
  const db = newDatabase();
  const [slow, quick, added] = [
    await receiver(() => new Promise(() => {})),
    await receiver(),
    await receiver(),
  ];
  const first = await serveTo([hook(slow), hook(quick)], { db });
  for (const event of numbered(1, 3)) await first.send(event);
  await eventually(() => quick.results().length === 3 && slow.attempts.length > 0);
  expect((await first.get("/metrics")).body).toMatch(/^weir_webhook_backlog\{.*\} 3$/m);
  await first.close();

  slow.answer = () => 200;
  await (await serve({ db, webhooks: [slow, quick, added].map((it) => hook(it)) })).send(numbered(4, 4));
  await eventually(() => [slow, quick, added].every((it) => numbersOf(it.results()).includes(4)));
  expect([slow, quick, added].map((it) => numbersOf(it.results()))).toEqual([
    [1, 2, 3, 4],
    [1, 2, 3, 4],
    [4],
  ]);
});

test("a receiver that stays down past the retention is told of the gap", async () => {
  const down = await receiver(() => 503);
  const service = await serveTo([hook(down)], { retention: 1 });
  await service.send(numbered(1, 3));
  await eventually(async () => (await service.results()).length === 0);
  down.answer = () => 200;
  await eventually(() => down.accepted.some(({ gap }) => gap));
  expect(down.accepted.at(-1)).toMatchObject({ results: [], gap: { missed: 3, next: "3" }, next: "3" });
});

test("a target without a secret or an HTTP URL is refused, and its URL is not quoted", async () => {
  const url = "http://127.0.0.1:1/hook?token=hunter2";
  const wrong = [
    [{ url }],
    [{ url: "ftp://hunter2", secret: "s" }],
    [hook({ url }), hook({ url })],
    [hook({ url }, { rule: "a" })],
  ];
  for (const webhooks of wrong) {
    const { name, message } = await serve({ webhooks }).catch((error) => error);
    expect([name, message.includes("hunter2")]).toEqual(["ServiceOptionsError", false]);
  }
});
