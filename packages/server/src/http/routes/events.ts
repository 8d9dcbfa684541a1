import { digest } from "../../digest.ts";
import { Refusal } from "../../refusal.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import { eventsBody, eventsHeaders, receipt, recentEvents, recentEventsQuery } from "../schemas/events.ts";

export function eventRoutes({ supervisor, database }: RouteContext): Route[] {
  /** A database that is not UTF-8 refuses even to look for some characters. */
  const storable = (key: string) => (database.foreignEncoding && /\P{ASCII}/u.test(key) ? digest(key) : key);

  return [
    route({
      method: "POST",
      path: "/v1/events",
      operation: "sendEvents",
      summary: "Take events: one object, an array, or NDJSON",
      role: "sender",
      headers: eventsHeaders,
      body: eventsBody,
      responses: { 200: receipt },
      async handle({ headers, body, reply }) {
        const key = headers["idempotency-key"];
        const idempotency =
          key === undefined ? undefined : { key: storable(key), fingerprint: digest(body.bytes) };
        const { receipt, replayed } = await supervisor.require().sequencer.takeEvents({ body, idempotency });
        if (replayed) reply.header("idempotency-replayed", "true");
        const [first] = receipt.rejected;
        if (receipt.accepted > 0 || !first) return receipt;
        throw new Refusal(400, "invalid-events", `No event was taken. ${first.message}`, receipt);
      },
    }),
    route({
      method: "GET",
      path: "/v1/events",
      operation: "getRecentEvents",
      summary: "The latest events",
      role: "reader",
      query: recentEventsQuery,
      responses: { 200: recentEvents },
      handle: ({ query }) => ({ events: supervisor.require().recent.latest(query.limit) }),
    }),
  ];
}
