import { once, setMaxListeners } from "node:events";
import type { ServerResponse } from "node:http";
import { setImmediate } from "node:timers/promises";
import type { FastifyReply } from "fastify";
import { overloaded } from "../../refusal.ts";
import type { Page } from "../../results/feed.ts";
import type { ResultFilter } from "../../results/filter.ts";
import { expiredCursor, gapAfter, unknownCursor } from "../cursors.ts";
import { RECONNECT_SOON, STREAM_HEADERS, STREAM_PATH } from "../event-source.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import {
  resultsPage,
  resultsQuery,
  searchPage,
  searchQuery,
  streamHeaders,
  streamQuery,
} from "../schemas/results.ts";

export const MAX_PAGE_READERS = 64;
export const MAX_STREAMS = 256;
const STREAM_PAGE = 200;
const HEARTBEAT_MS = 15_000;
const STANDBY_CHECK_MS = 1000;

export function resultRoutes(context: RouteContext): Route[] {
  const { supervisor, feed } = context;
  const admitReader = slots(MAX_PAGE_READERS);
  const admitStream = slots(MAX_STREAMS);
  setMaxListeners(0, context.stopping);

  function position(cursor: string | undefined, byDefault: number): number {
    supervisor.requireResults();
    if (cursor === undefined) return byDefault;
    if (Number(cursor) <= feed.head) return Number(cursor);
    // Another process may have stored results while this one was without its database.
    supervisor.require();
    throw unknownCursor(feed.trimmed);
  }

  return [
    route({
      method: "GET",
      path: "/v1/results",
      operation: "getResults",
      summary: "Results by cursor",
      role: "reader",
      query: resultsQuery,
      responses: { 200: resultsPage },
      async handle({ query: { after, last, limit, ...filter }, reply }) {
        const cursor = position(after, feed.trimmed);
        admitReader(reply);
        const page = await (last === undefined ? feed.after(cursor, limit, filter) : feed.last(last, filter));
        if (page.missed > 0 && after !== undefined) throw expiredCursor(cursor, page.missed);
        reply.type("application/json");
        const results = page.results.map(({ json }) => json).join(",");
        return `{"results":[${results}],"next":"${page.next}","more":${page.next < feed.head}}`;
      },
    }),
    route({
      method: "GET",
      path: "/v1/results/search",
      operation: "searchResults",
      summary: "Results by rule, key and time, newest first",
      role: "reader",
      query: searchQuery,
      responses: { 200: searchPage },
      async handle({ query: { before, ...search }, reply }) {
        supervisor.requireResults();
        admitReader(reply);
        const upTo = before === undefined ? feed.head : Math.min(feed.head, Number(before) - 1);
        const { results, stoppedAt } = await feed.search.find({ ...search, upTo });
        const rest = JSON.stringify({
          cursors: results.map(({ cursor }) => String(cursor)),
          times: results.map(({ time }) => time),
          next: stoppedAt === undefined ? null : String(stoppedAt),
        });
        reply.type("application/json");
        return `{"results":[${results.map(({ json }) => json).join(",")}],${rest.slice(1)}`;
      },
    }),
    route({
      method: "GET",
      path: STREAM_PATH,
      operation: "streamResults",
      summary: "Results as server-sent events",
      role: "reader",
      query: streamQuery,
      headers: streamHeaders,
      responses: { 200: "text/event-stream" },
      async handle({ query: { after, ...filter }, headers, reply }) {
        const cursor = position(headers["last-event-id"] ?? after, feed.head);
        admitStream(reply);
        reply.headers(STREAM_HEADERS);
        reply.hijack().raw.writeHead(200, reply.getHeaders() as Record<string, string>);
        await stream(context, reply.raw, cursor, filter);
      },
    }),
  ];
}

/** Each reader holds a page in memory until its answer has gone out. */
function slots(most: number): (reply: FastifyReply) => void {
  let taken = 0;
  return (reply) => {
    if (taken === most) throw overloaded("Too many clients are reading results. Try again.");
    taken++;
    void closed(reply.raw).then(() => taken--);
  };
}

/** A response that waits behind another on its connection is never told when that ends, but its request is. */
function closed(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    response.once("close", resolve);
    response.req.once("close", resolve);
  });
}

/** Ends on any failure, without a word: the client comes back with its last id. */
async function stream(context: RouteContext, response: ServerResponse, start: number, filter: ResultFilter) {
  const { feed, supervisor, stopping } = context;
  const ended = new AbortController();
  const { signal } = ended;
  const end = () => ended.abort();
  void closed(response).then(end);
  stopping.addEventListener("abort", end, { signal });
  const timers = [
    setInterval(() => response.writableNeedDrain || response.write(":\n\n"), HEARTBEAT_MS),
    setInterval(() => supervisor.phase === "standby" && end(), STANDBY_CHECK_MS),
  ];
  try {
    response.write(`${RECONNECT_SOON}id: ${start}\n\n`);
    for (let cursor = start; ; ) {
      await feed.waitBeyond(cursor, signal);
      const page = await feed.after(cursor, STREAM_PAGE, filter);
      const drained = response.write(eventsOf(cursor, page));
      await (drained ? setImmediate() : once(response, "drain", { signal }));
      cursor = page.next;
    }
  } catch {
    if (response.writableNeedDrain) response.destroy();
    else response.end();
  } finally {
    end();
    timers.forEach(clearInterval);
  }
}

function eventsOf(cursor: number, page: Page): string {
  const gap = gapAfter(cursor, page.missed);
  const events = page.results.map((result) => `id: ${result.cursor}\ndata: ${result.json}\n\n`);
  if (page.missed > 0) events.unshift(`event: gap\nid: ${gap.next}\ndata: ${JSON.stringify(gap)}\n\n`);
  if (page.next !== page.results.at(-1)?.cursor) events.push(`id: ${page.next}\n\n`);
  return events.join("");
}
