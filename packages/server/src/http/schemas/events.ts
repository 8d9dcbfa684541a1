import { z } from "zod";
import { queryInteger } from "./common.ts";

export const eventsBody = z
  .union([z.looseObject({}), z.array(z.unknown())])
  .describe("One event, an array of events, or NDJSON. Each event is checked by itself.");

export const eventsHeaders = z.object({
  "idempotency-key": z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe("A batch that is sent again with the same key counts once."),
});

const eventFault = z
  .object({
    index: z.int().describe("The event's position in the batch, from 0. Blank lines do not count."),
    line: z.int().optional().describe("In NDJSON, its line, from 1."),
    code: z.string(),
    message: z.string().optional().describe("Left out after the first hundred."),
  })
  .meta({ id: "EventFault" });

export const receipt = z
  .object({
    accepted: z.int().describe("Events that are now on disk."),
    late: z.int().describe("Of those, how many were late."),
    waiting: z.int().describe("Of those, how many wait for the clock or for senders to catch up."),
    rejected: z.array(eventFault).describe("Events that were not taken."),
    warnings: z.array(eventFault).describe("Events that were taken, but that some rule cannot use."),
  })
  .meta({ id: "Receipt" });

export const recentEventsQuery = z.strictObject({
  limit: queryInteger(1, 10_000).default(1000).describe("At most this many, up to 10,000."),
});

export const recentEvents = z.object({ events: z.array(z.looseObject({})).describe("Oldest first.") });

export type EventFault = z.infer<typeof eventFault>;
export type Receipt = z.infer<typeof receipt>;
