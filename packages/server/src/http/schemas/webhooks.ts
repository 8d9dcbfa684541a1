import { z } from "zod";
import { cursor, queryInteger } from "./common.ts";

export const webhookParams = z.object({ name: z.string().describe("The webhook's name.") });

export const webhookStatus = z
  .object({
    name: z.string(),
    state: z.enum(["active", "retrying", "paused"]),
    cursor: cursor.describe("The last result that was delivered, set aside or filtered out."),
    backlog: z.int().describe("Results after the cursor, before its filters."),
    setAside: z.int().describe("How often a result was set aside."),
    lastFailure: z.string().nullable().describe("Since the last delivery."),
    retryAt: z.iso.datetime().nullable(),
  })
  .meta({ id: "Webhook" });

export const webhookList = z.object({ webhooks: z.array(webhookStatus) });

export const replayBody = z.strictObject({
  after: cursor.optional().describe("Without it, from the oldest result that is kept."),
});

export const setAsideQuery = z.strictObject({
  after: cursor.default("0").describe("The `next` of the page before."),
  limit: queryInteger(1, 10_000).default(1000).describe("At most this many, up to 10,000."),
});

export const setAsidePage = z.object({
  setAside: z
    .array(z.object({ cursor, status: z.int().describe("The receiver's answer."), time: z.iso.datetime() }))
    .describe("Oldest first."),
  next: cursor,
  more: z.boolean(),
});
