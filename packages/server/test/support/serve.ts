import { join } from "node:path";
import { onTestFinished } from "vitest";
import { clientOf } from "../../../../test/support/service-process.mjs";
import { scratch } from "../../../../test/support/weir.ts";
import { startService } from "../../src/index.ts";

export { eventually } from "../../../../test/support/service-process.mjs";

export const newDatabase = () => join(scratch(), "weir.db");

/** A service in this process, on a new SQLite file and with no idle clock unless `options` say otherwise. */
export async function serve(options = {}) {
  const logs = [];
  const service = await startService({
    port: 0,
    idleTimeout: Number.POSITIVE_INFINITY,
    log: (entry) => logs.push(entry),
    ...options,
    db: options.db ?? newDatabase(),
  });
  onTestFinished(() => service.close());
  const client = clientOf(service.url, options.token);
  return { ...client, logs, close: service.close, status: async () => (await client.get("/v1/status")).body };
}

/** Matches each event. */
export const EVERY = { id: "every", pattern: [{ name: "event" }] };

export const PAID = {
  id: "paid",
  keyBy: "user",
  within: "1h",
  pattern: [
    { name: "order", where: "action == order" },
    { name: "payment", where: "action == pay" },
  ],
};

export const unpaidWithin = (within) => ({
  id: "unpaid",
  keyBy: "user",
  within,
  pattern: [PAID.pattern[0], { ...PAID.pattern[1], contiguity: "notFollowedBy" }],
});

export const order = (user, timestamp) => ({ action: "order", user, timestamp });
export const pay = (user, timestamp) => ({ action: "pay", user, timestamp });

/** Events with the field `n` from `first` to `last`, which is also their time. */
export function numbered(first, last, more = {}) {
  return Array.from({ length: last - first + 1 }, (_, at) => ({
    n: first + at,
    timestamp: first + at,
    ...more,
  }));
}

/** The `n` of each result of `EVERY`. */
export const numbersOf = (results) => results.map((result) => result.events.event[0].n);
