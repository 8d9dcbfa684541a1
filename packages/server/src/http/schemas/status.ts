import { z } from "zod";

const phase = z.enum(["running", "standby", "recovering", "stopping"]);

export const health = z.object({ status: phase });

export const access = z.object({
  tokenNeeded: z.boolean(),
  role: z.enum(["admin", "reader", "sender"]).nullable().describe("Null without a right token."),
});

export const status = z.object({
  version: z.string(),
  name: z.string(),
  status: phase,
  watermark: z.number().nullable().describe("An event before this time is late."),
  catchingUp: z.boolean(),
  cursor: z.string().describe("The place of the newest result."),
  totals: z.object({
    events: z.int().describe("Accepted."),
    rejected: z.int(),
    late: z.int(),
    errors: z.int(),
    matches: z.int(),
    timeouts: z.int(),
    waiting: z.int().describe("Events that wait now, for the clock or for lateness to pass."),
    partialMatches: z.int(),
  }),
  engine: z
    .looseObject({})
    .describe("The options of `createEngine` that the service was given: `timeField`, `lateness`, …"),
  idleTimeout: z.number().nullable(),
  functions: z.array(z.string()).describe("The names of the host's functions."),
});

export type Phase = z.infer<typeof phase>;
export type Role = NonNullable<z.infer<typeof access>["role"]>;
