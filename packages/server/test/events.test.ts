import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openRequest } from "./support/raw-http.ts";
import { EVERY, eventually, newDatabase, numbered, numbersOf, order, PAID, serve } from "./support/serve.ts";

const lines = (events, end = "\n") => events.map((event) => JSON.stringify(event) + end).join("");
const faults = (list) => list.map(({ index, line, code }) => [index, line, code]);

describe("forms of a body", () => {
  const events = [{ name: "Zoë" }, { name: "金额", items: [{ sku: 1 }] }];
  const forms = {
    array: JSON.stringify(events),
    "indented array": JSON.stringify(events, null, 2),
    "indented objects, as jq writes them": events.map((event) => JSON.stringify(event, null, 2)).join("\n"),
    NDJSON: lines(events),
    "CRLF and blank lines": lines(events, "\r\n\r\n"),
    CR: lines(events, "\r"),
    "a byte-order mark": `\uFEFF${lines(events)}`,
    "UTF-16": Buffer.from(`\uFEFF${lines(events)}`, "utf16le"),
    gzip: gzipSync(lines(events)),
  };

  test("each gives the same events, whatever the Content-Type", async () => {
    const service = await serve();
    const types = ["application/json", "application/x-www-form-urlencoded", "text/plain; charset=ISO-8859-1"];
    for (const [form, body] of Object.entries(forms)) {
      for (const type of body[0] === "[" ? types : types.slice(0, 2)) {
        const { body: receipt } = await service.send(body, { "content-type": type });
        expect(receipt, form).toEqual({ accepted: 2, late: 0, waiting: 0, rejected: [], warnings: [] });
        expect((await service.get("/v1/events?limit=2")).body.events, form).toEqual(events);
      }
    }
  });

  test("a legacy encoding is taken when it is named, and never guessed", async () => {
    const service = await serve();
    const body = Buffer.from('[{"name":"\xd2\xe5\xe4\xe8"},{"name":"plain"}]', "latin1");
    const { body: receipt } = await service.send(body);
    expect(receipt).toMatchObject({
      accepted: 1,
      rejected: [{ index: 0, message: expect.stringContaining("charset=") }],
    });
    await service.send(body, { "content-type": "application/json; charset=windows-1251" });
    expect((await service.get("/v1/events")).body.events.map(({ name }) => name)).toEqual([
      "plain",
      "Теди",
      "plain",
    ]);
    expect((await service.send(body, { "content-type": "application/json; charset=klingon" })).status).toBe(
      415,
    );
    expect((await service.request("PUT", "/v1/rules/a", body)).status).toBe(415);
  });

  test("big integers and __proto__ come through, also after a restart", async () => {
    const db = newDatabase();
    const first = await serve({ db });
    await first.putRule(PAID);
    await first.send(
      '{"action":"order","user":9007199254740993,"__proto__":{"x":"\\u0000\\ud800"},"timestamp":1}',
    );
    await first.close();
    const second = await serve({ db });
    await second.send(
      '[{"action":"pay","user":9007199254740992,"timestamp":2},{"action":"pay","user":9007199254740993,"timestamp":3}]',
    );
    const results = await second.results();
    expect(results).toMatchObject([{ key: "9007199254740993", end: 3 }]);
    expect(Object.entries(results[0].events.order[0])).toContainEqual(["__proto__", { x: "\0\ud800" }]);
  });

  test("a body that is broken as a whole gives no event", async () => {
    const service = await serve();
    for (const body of [
      "",
      '[{"a":1},{"a":',
      '[\n{"a":1}\n{"a":2}\n]',
      '{\n"items": [\n{"sku":1}\n]\n',
      "[".repeat(50_000),
    ]) {
      expect((await service.send(body)).status, body.slice(0, 20)).toBe(400);
    }
    expect((await service.send("{}", { "content-encoding": "gzip" })).status).toBe(400);
    expect((await service.send("{}", { "content-encoding": "br" })).status).toBe(415);
    expect((await service.status()).totals.events).toBe(0);
  });
});

describe("bad events", () => {
  test("are named by position, and the rest are taken", async () => {
    const service = await serve();
    await service.putRule(EVERY);
    await service.putRule(PAID);
    const body = [
      '{"n":1,"timestamp":10}',
      "",
      "{oops",
      "42",
      '{"n":2,"timestamp":"yesterday"}',
      `{"n":3,"timestamp":${Date.now() + 3_600_000}}`,
      '{"n":4,"action":"order","user":1}',
      '{"n":5,"timestamp":5,"action":"order","user":1}',
      '{"n":6,"timestamp":11}',
    ].join("\n");
    const { status, body: receipt } = await service.send(body);
    expect([status, receipt.accepted, receipt.late]).toEqual([200, 4, 1]);
    expect(faults(receipt.rejected)).toEqual([
      [1, 3, "unreadable-event"],
      [2, 4, "not-an-object"],
      [3, 5, "unreadable-time"],
      [4, 6, "future-time"],
    ]);
    expect(faults(receipt.warnings)).toEqual([[5, 7, "missing-time"]]);
    expect(numbersOf((await service.results()).filter(({ type }) => type === "match"))).toEqual([1, 4, 5, 6]);
    expect((await service.status()).totals).toMatchObject({
      events: 4,
      rejected: 4,
      late: 1,
      errors: 1,
      matches: 4,
    });
  });

  test("one that is too deep or too large does not take its array with it", async () => {
    const service = await serve({ limits: { eventSize: 200_000 } });
    const deep = `{"a":${"[".repeat(50_000)}${"]".repeat(50_000)}}`;
    const large = JSON.stringify({ text: '"],'.repeat(100_000) });
    for (const bad of [deep, large]) {
      const { body } = await service.send(`[{"n":1}, ${bad} ,{"n":2}]`);
      expect([body.accepted, faults(body.rejected)]).toEqual([2, [[1, undefined, "unreadable-event"]]]);
      expect(body.rejected[0].message).toMatch(/--limit event/);
    }
  });

  test("the limit on depth is the same in an array as on a line", async () => {
    const service = await serve({ limits: { eventDepth: 2 } });
    const events = [{ a: [1] }, { a: [{}] }];
    for (const body of [events, lines(events)]) {
      expect((await service.send(body)).body).toMatchObject({ accepted: 1, rejected: [{ index: 1 }] });
    }
  });

  test("a batch with no good event gets 400, and every position", async () => {
    const { status, body } = await (await serve()).send("a,b\n".repeat(300));
    expect([status, body.code, body.rejected.length]).toEqual([400, "invalid-events", 300]);
    expect(body.rejected.filter(({ message }) => message)).toHaveLength(100);
  });

  test("a result that JSON cannot hold becomes an error, and the stream goes on", async () => {
    const service = await serve({ functions: { big: (n) => (n === 1 ? { value: 1n } : n) } });
    await service.putRule({ ...EVERY, select: { value: "big(n)" } });
    await service.send(numbered(1, 2));
    expect(await service.results()).toMatchObject([
      { code: "unwritable-result", rule: "every" },
      { output: { value: 2 } },
    ]);
  });

  test("a request that releases too many results is cut short", async () => {
    const service = await serve();
    await service.putRule({
      ...PAID,
      pattern: [PAID.pattern[0], { name: "any", contiguity: "followedByAny" }],
    });
    await service.send({ ...order("u", 0), text: "x".repeat(2 ** 21) });
    const { body } = await service.send(numbered(1, 100, { user: "u" }));
    expect(body.accepted).toBe(64);
    expect(faults(body.rejected)[0]).toEqual([64, undefined, "too-many-results"]);
    expect(await service.status()).toMatchObject({ cursor: "64", watermark: 64, totals: { rejected: 36 } });
  });
});

describe("Idempotency-Key", () => {
  test("a batch counts once, when resent at the same moment, later, or after a restart", async () => {
    const db = newDatabase();
    const send = (service) => service.send([{ n: 1 }, 7], { "idempotency-key": "batch 1" });
    const first = await serve({ db });
    await first.putRule(EVERY);
    const answers = await Promise.all(Array.from({ length: 8 }, () => send(first)));
    await first.close();
    const second = await serve({ db });
    answers.push(await send(second));
    expect(answers.filter(({ headers }) => !headers.has("idempotency-replayed"))).toHaveLength(1);
    for (const { body } of answers) expect(body).toEqual(answers[0].body);
    expect((await second.send({ n: 2 }, { "idempotency-key": "batch 1" })).status).toBe(422);
    expect(numbersOf(await second.results())).toEqual([1]);
  });

  test("is forgotten after its retention", async () => {
    const service = await serve({ keyRetention: 1 });
    const send = () => service.send({}, { "idempotency-key": "k" });
    await send();
    await eventually(async () => !(await send()).headers.has("idempotency-replayed"));
    expect((await service.status()).totals.events).toBe(2);
  });
});

describe("size and load", () => {
  test("an oversized body gets 413, whether it is declared, streamed or compressed", async () => {
    const service = await serve({ maxBodySize: 2 ** 20 });
    const body = lines(numbered(1, 100_000));
    expect((await service.send(body)).body.code).toBe("too-large");
    expect((await service.send(gzipSync(Buffer.alloc(2 ** 26, " ")))).status).toBe(413);
    expect((await service.send("{}\n".repeat(100_001))).status).toBe(413);
    const { sent, response } = openRequest(`${service.url}/v1/events`, { method: "POST" });
    sent.write(body);
    expect((await response).statusCode).toBe(413);
    expect((await service.status()).totals.events).toBe(0);
  });

  test("past the budget for bodies a request gets 429, until those under way end", async () => {
    const service = await serve({ maxBodySize: 2 ** 22 });
    const stalled = Array.from({ length: 4 }, () =>
      openRequest(`${service.url}/v1/events`, { method: "POST" }),
    );
    for (const { sent } of stalled) sent.write(" ".repeat(2 ** 22 - 2 ** 17));
    const probe = () => service.send(`{}${" ".repeat(2 ** 20)}`);
    // A probe under way can crowd out one of the four, so the load is renewed until one is refused.
    const refused = await eventually(async () => {
      const answer = await probe();
      if (answer.status === 429) return answer;
      stalled.push(openRequest(`${service.url}/v1/events`, { method: "POST" }));
      stalled.at(-1).sent.write(" ".repeat(2 ** 19));
    });
    expect([refused.body.code, refused.headers.get("retry-after")]).toEqual(["overloaded", "1"]);
    expect((await service.get("/healthz")).status).toBe(200);
    for (const { sent } of stalled) sent.destroy();
    await eventually(async () => (await probe()).status === 200);
  });

  test("requests that come together share a commit", async () => {
    const service = await serve();
    for (let round = 0; round < 3; round++)
      await Promise.all(Array.from({ length: 50 }, () => service.send({})));
    const commits = /^weir_commit_duration_seconds_count (\d+)/m.exec(
      (await service.get("/metrics")).body,
    )[1];
    expect((await service.status()).totals.events).toBe(150);
    expect(Number(commits)).toBeLessThan(100);
  });
});
