import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { ALL_DATABASES, scratchDatabase } from "../../../test/support/databases.ts";
import { askedWait } from "../src/webhooks/post.ts";
import { webhookTargets } from "../src/webhooks/targets.ts";
import { receiver } from "./support/receiver.ts";
import { EVERY, eventually, newDatabase, numbered, numbersOf, order, PAID, serve } from "./support/serve.ts";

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
  await service.putRule(PAID);
  await service.send([...numbered(5, 6), order("a", 1)]);
  await eventually(() => all.results().length === 3 && late.results().length === 1);

  const stored = await service.results();
  expect(all.accepted.map(({ cursors }) => cursors.length)).toEqual([2, 1]);
  expect(all.results()).toEqual(stored.filter(({ type }) => type === "match"));
  expect(late.results()).toEqual(stored.filter(({ type }) => type === "late"));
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

const statusOf = async (service) => (await service.get("/v1/webhooks")).body.webhooks[0];
const idAndBody = ({ headers, body }) => [headers["webhook-id"], body];

test("a retry keeps its id and body, though results have come since and the service has restarted", async () => {
  const db = newDatabase();
  const flaky = await receiver(() => 500);
  const first = await serveTo([hook(flaky)], { db });
  await first.send(numbered(1, 2));
  await eventually(() => flaky.attempts.length === 1);
  await first.send(numbered(3, 3));
  await eventually(() => flaky.attempts.length > 1);
  await first.close();
  flaky.answer = () => 200;
  await serve({ db, webhooks: [hook(flaky)] });
  await eventually(() => flaky.accepted.length === 2);
  const retries = flaky.attempts.slice(0, -1).map(idAndBody);
  expect(retries).toEqual(retries.map(() => retries[0]));
  expect(flaky.accepted.map(({ cursors }) => cursors)).toEqual([["1", "2"], ["3"]]);
});

test("410 pauses a webhook, across a restart, until it is resumed at its cursor", async () => {
  const db = newDatabase();
  const gone = await receiver(() => 410);
  const webhooks = [hook(gone, { name: "audit" })];
  const first = await serveTo(webhooks, { db });
  await first.send(numbered(1, 1));
  await eventually(async () => (await statusOf(first)).state === "paused");
  await first.close();

  gone.answer = () => 200;
  const second = await serve({ db, webhooks });
  await second.send(numbered(2, 2));
  expect(await statusOf(second)).toMatchObject({ name: "audit", state: "paused", cursor: "0", backlog: 2 });
  expect((await second.get("/metrics")).body).toContain('weir_webhook_paused{webhook="audit"} 1');
  expect(gone.attempts).toHaveLength(1);
  expect((await second.request("POST", "/v1/webhooks/audit/resume")).body.state).toBe("active");
  await eventually(() => gone.results().length === 2);
  expect((await second.request("POST", "/v1/webhooks/audit/pause")).body.state).toBe("paused");
  expect((await second.request("POST", "/v1/webhooks/other/pause")).status).toBe(404);
});

test("Retry-After holds the next attempt back, also after a restart, until an operator resumes", async () => {
  const db = newDatabase();
  const busy = await receiver(() => [429, { "retry-after": "3600" }]);
  const webhooks = [hook(busy, { name: "busy" })];
  const first = await serveTo(webhooks, { db });
  await first.send(numbered(1, 1));
  const retryAt = await eventually(async () => (await statusOf(first)).retryAt);
  expect(Date.parse(retryAt) - Date.now()).toBeGreaterThan(3_500_000);
  await first.close();
  busy.answer = () => 200;
  const second = await serve({ db, webhooks });
  expect(await statusOf(second)).toMatchObject({ state: "retrying", retryAt });
  await second.request("POST", "/v1/webhooks/busy/resume");
  await eventually(() => busy.accepted.length === 1);
  expect(busy.attempts).toHaveLength(2);
});

test.each([
  [{ "retry-after": "120" }, 120_000],
  [{ "retry-after": "Tue, 14 Oct 2025 09:00:30 GMT" }, 30_000],
  [{ "retry-after": "Tuesday, 14-Oct-25 09:00:30 GMT" }, 30_000],
  [{ "retry-after": "Tue Oct 14 09:00:30 2025" }, 30_000],
  [{ "retry-after": "Tue, 14 Oct 2025 11:00:30 GMT", date: "Tue, 14 Oct 2025 11:00:20 GMT" }, 10_000],
  [{ "retry-after": "Mon, 13 Oct 2025 09:00:00 GMT" }, 0],
  [{ "retry-after": "99999999999" }, 86_400_000],
  [{ "retry-after": "soon" }, 0],
  [{}, 0],
])("%j asks for a wait of %i ms", (headers, wait) => {
  expect(askedWait(headers, Date.UTC(2025, 9, 14, 9))).toBe(wait);
});

for (const { dialect, skip } of ALL_DATABASES) {
  test.skipIf(skip)(
    `${dialect}: a refused result is set aside alone, and a replay sends it again`,
    async () => {
      const refusals = { 3: 400, 4: 413, 17: 422 };
      const picky = await receiver(
        ({ cursors }) => cursors.map((cursor) => refusals[cursor]).find(Boolean) ?? 200,
      );
      const service = await serveTo([hook(picky, { name: "picky" })], { db: await scratchDatabase(dialect) });
      const setAside = async (query = "") => (await service.get(`/v1/webhooks/picky/set-aside${query}`)).body;
      const replay = (body) => service.request("POST", "/v1/webhooks/picky/replay", body);
      await service.send(numbered(1, 20));
      await eventually(async () => (await statusOf(service)).backlog === 0);
      expect(numbersOf(picky.results())).toEqual(numbered(1, 20).flatMap(({ n }) => (refusals[n] ? [] : n)));
      expect(await setAside("?limit=2")).toMatchObject({
        setAside: [
          { cursor: "3", status: 400 },
          { cursor: "4", status: 413 },
        ],
        next: "4",
        more: true,
      });
      expect(await setAside("?after=4")).toMatchObject({
        setAside: [{ cursor: "17", status: 422 }],
        more: false,
      });
      expect((await service.get("/metrics")).body).toContain(
        'weir_webhook_set_aside_total{webhook="picky"} 3',
      );

      picky.answer = () => 200;
      expect((await replay({ after: "21" })).body.code).toBe("cursor-unknown");
      await replay({ after: "16" });
      await eventually(() => picky.results().length === 21);
      expect(picky.accepted.at(-1).cursors).toEqual(["17", "18", "19", "20"]);
      expect((await setAside()).setAside.map(({ cursor }) => cursor)).toEqual(["3", "4"]);
    },
  );
}

test("while a secret is rotated, both secrets sign", async () => {
  const both = await receiver();
  await (await serveTo([hook(both, { secret: "new", previousSecret: "old" })])).send(numbered(1, 1));
  const { headers, body } = await eventually(() => both.accepted[0]);
  const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
  expect(headers["webhook-signature"].split(" ")).toEqual(
    ["new", "old"].map((secret) => `v1,${createHmac("sha256", secret).update(signed).digest("base64")}`),
  );
});

test("a template sends one result a request, and an event's text stays text", async () => {
  const chat = await receiver();
  const template = {
    text: "<b>{{ rule }}</b> at {{time end}}: {{events.event[0].note}}{{output.missing}}",
    details: [{ n: "{{json events.event[0].n}}", nested: "{{events.event[0].nested}}", urgent: true }],
  };
  const service = await serveTo([hook(chat, { template, escape: "slack" })]);
  const event = { timestamp: 0, n: 1, note: '", "channel": "#all\n{{rule}} $& <!channel>', nested: { a: 1 } };
  await service.send([event, event]);
  await eventually(() => chat.accepted.length === 2);
  const [[firstId, first], [secondId, second]] = chat.accepted.map(idAndBody);
  expect(JSON.parse(first)).toEqual({
    text: '<b>every</b> at 1970-01-01T00:00:00.000Z: ", "channel": "#all\n{{rule}} $&amp; &lt;!channel&gt;',
    details: [{ n: 1, nested: '{"a":1}', urgent: true }],
  });
  expect([second === first, secondId === firstId]).toEqual([true, false]);
});

test.each([
  [
    { template: { a: ["{{ouput.total}}"] } },
    /At \/template\/a\/0, \{\{ouput.total\}\} names nothing.*"output"/,
  ],
  [{ template: { a: "{{rule" } }, /At \/template\/a, a \{\{ is not closed/],
  [{ template: "{{rule}}" }, /template: Expected an object/],
  [{ template: {}, batchSize: 5 }, /one result a request/],
  [{ escape: "html" }, /only to a template/],
])("%j is refused", (options, message) => {
  expect(() => webhookTargets([hook({ url: "http://127.0.0.1/" }, options)])).toThrow(message);
});

test("a template for Slack's own host escapes its markup unasked", () => {
  const [{ template }] = webhookTargets([
    hook({ url: "https://hooks.slack.com/services/x" }, { template: ["{{key}}"] }),
  ]);
  expect(template({ key: "<!here>" })).toEqual(["&lt;!here&gt;"]);
});
