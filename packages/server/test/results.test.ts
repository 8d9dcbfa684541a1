import { connect } from "node:net";
import { describe, expect, test } from "vitest";
import { MAX_PAGE_READERS } from "../src/http/routes/results.ts";
import { openRequest, subscribe } from "./support/raw-http.ts";
import {
  EVERY,
  eventually,
  newDatabase,
  numbered,
  numbersOf,
  order,
  PAID,
  pay,
  serve,
} from "./support/serve.ts";

const range = (first, last) => numbered(first, last).map(({ n }) => n);
const streamed = ({ events }) =>
  numbersOf(events.filter(({ type }) => type === "message").map(({ data }) => data));

async function serveEvery(options) {
  const service = await serve(options);
  await service.putRule(EVERY);
  return service;
}

/** Results 1 to 3 have been trimmed, and 4 is kept. */
async function withTrimmedResults() {
  const service = await serveEvery({ retentionSize: 1000 });
  await service.send(numbered(1, 3, { text: "x".repeat(1000) }));
  await service.send(numbered(4, 4));
  await eventually(async () => (await service.results()).length === 1);
  return service;
}

describe("by cursor", () => {
  test("pages hold each result once, from memory and from the database", async () => {
    const db = newDatabase();
    const first = await serveEvery({ db });
    expect((await first.get("/v1/results")).body).toEqual({ results: [], next: "0", more: false });
    await first.send(numbered(1, 5000));
    await first.close();
    const service = await serve({ db });
    for (const event of numbered(5001, 5010)) await service.send(event);

    const seen = [];
    for (let page = { next: "0", more: true }; page.more; seen.push(...page.results)) {
      page = (await service.get(`/v1/results?after=${page.next}&limit=777`)).body;
    }
    expect(numbersOf(seen)).toEqual(range(1, 5010));
    expect(numbersOf((await service.get("/v1/results?last=4000")).body.results)).toEqual(range(1011, 5010));
    expect((await service.get("/v1/results?last=0")).body).toEqual({
      results: [],
      next: "5010",
      more: false,
    });
  });

  test("filters by rule, key and type", async () => {
    const service = await serveEvery();
    await service.putRule(PAID);
    await service.send([order(7, 10), order("b", 11), pay(7, 12), pay("b", 13), pay("late", 1)]);
    const found = async (query) =>
      (await service.get(`/v1/results?${query}`)).body.results.map((it) => it.key ?? it.type);
    expect(await found("rule=paid")).toEqual([7, "b"]);
    expect(await found("key=7")).toEqual([7]);
    expect(await found("type=late&type=error")).toEqual(["late"]);
    expect(await found("rule=paid&last=1")).toEqual(["b"]);
  });

  test("a cursor that has expired, or is not of this service, says so", async () => {
    const service = await withTrimmedResults();
    const expired = await service.get("/v1/results?after=1");
    expect([expired.status, expired.body]).toMatchObject([
      410,
      { code: "cursor-expired", missed: 2, next: "3" },
    ]);
    expect(numbersOf((await service.get("/v1/results?after=3")).body.results)).toEqual([4]);
    expect((await service.get("/v1/results?after=5")).body.code).toBe("cursor-unknown");
    expect((await service.get("/v1/results?after=-1")).status).toBe(400);
  });

  test("results go when they are too old, and their numbers are not used again", async () => {
    const db = newDatabase();
    const first = await serveEvery({ db, retention: 1 });
    await first.send(numbered(1, 2));
    await eventually(async () => (await first.results()).length === 0);
    await first.close();
    const second = await serve({ db });
    await second.send(numbered(3, 3));
    expect((await second.get("/v1/results")).body).toMatchObject({ results: [{ end: 3 }], next: "3" });
    expect((await second.get("/v1/results?after=0")).body.missed).toBe(2);
  });
});

describe("as server-sent events", () => {
  test("a stream starts from now, ends on a stop, and resumes with Last-Event-ID", async () => {
    const db = newDatabase();
    const first = await serveEvery({ db });
    await first.send(numbered(1, 1));
    const live = await subscribe(`${first.url}/v1/results/stream`);
    await first.send(numbered(2, 3, { text: "two\n\ndata: lines\r" }));
    await eventually(() => live.lastId === "3");
    await first.close();
    await eventually(() => live.ended);

    const second = await serve({ db });
    await second.send(numbered(4, 5));
    const resumed = await subscribe(`${second.url}/v1/results/stream?after=0`, {
      "last-event-id": live.lastId,
    });
    await eventually(() => resumed.lastId === "5");
    expect([streamed(live), streamed(resumed)]).toEqual([range(2, 3), range(4, 5)]);
  });

  test("an EventSource that meets a standby is asked to reconnect, and keeps its last id", async () => {
    const db = newDatabase();
    await serve({ db });
    const standby = await serve({ db, standby: true });
    const { status, headers, body } = await standby.get("/v1/results/stream", {
      accept: "text/event-stream",
    });
    expect([status, headers.get("content-type")]).toEqual([200, "text/event-stream"]);
    expect(body).toMatch(/^: .*standby.*\nretry: 1000\n$/);
    expect((await standby.get("/v1/results/stream")).status).toBe(503);
  });

  test("a filtered stream moves its cursor past what it leaves out", async () => {
    const service = await serveEvery();
    await service.putRule(PAID);
    const stream = await subscribe(`${service.url}/v1/results/stream?type=late`);
    await service.send([order("a", 5), order("b", 1), order("c", 6)]);
    await eventually(() => stream.lastId === "4");
    expect(stream.events).toMatchObject([{ data: { type: "late", time: 1 } }]);
  });

  test("a client that is behind the retention is told of the gap", async () => {
    const stream = await subscribe(`${(await withTrimmedResults()).url}/v1/results/stream?after=0`);
    await eventually(() => stream.lastId === "4");
    expect(stream.events).toMatchObject([
      { type: "gap", data: { missed: 3, next: "3" } },
      { data: { end: 4 } },
    ]);
  });

  test("readers past the limit get 429, and places come free when their connection ends", async () => {
    const service = await serve();
    const request = (path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;
    const socket = connect(new URL(service.url).port, "127.0.0.1").on("error", () => {});
    // These answers queue behind a stream that never ends.
    socket.write(request("/v1/results/stream") + request("/v1/results").repeat(MAX_PAGE_READERS + 1));
    const status = async () => (await service.get("/v1/results")).status;
    await eventually(async () => (await status()) === 429);
    socket.destroy();
    expect(await eventually(async () => (await status()) === 200)).toBe(true);
  });

  test("a client that does not read holds up neither senders, other clients nor a stop", async () => {
    const service = await serveEvery();
    const stalled = openRequest(`${service.url}/v1/results/stream`);
    stalled.sent.end();
    await stalled.response;
    const quick = await subscribe(`${service.url}/v1/results/stream`);
    for (let first = 1; first < 300; first += 50) {
      await service.send(numbered(first, first + 49, { text: "x".repeat(100_000) }));
    }
    await eventually(() => quick.lastId === "300");
    expect(streamed(quick)).toEqual(range(1, 300));
    await service.close();
  });
});
