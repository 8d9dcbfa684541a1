import { z } from "zod";

const phase = z.enum(["running", "standby", "recovering", "stopping"]);

export const health = z.object({ status: phase });

export const access = z.object({
  tokenNeeded: z.boolean(),
  role: z.enum(["admin", "reader", "sender"]).nullable().describe("Null without a right token."),
});

const quarantine = z.object({ since: z.string().describe("ISO 8601."), reason: z.string() });

export const ruleStanding = z.object({
  quarantine: quarantine.nullable().describe("Set while the rule is stopped for passing its budgets."),
  cost: z.object({
    work: z.number().describe("Steps of work so far."),
    held: z.int().describe("Events that its partial matches and windows hold now."),
    overBudget: z.int().describe("How often a key has passed a budget."),
    workShare: z.number().describe("Of all rules' work, from 0 to 1."),
    heldShare: z.number().describe("Of the events that all rules hold, from 0 to 1."),
  }),
});

export const status = z.object({
  version: z.string(),
  name: z.string(),
  status: phase,
  watermark: z.number().nullable().describe("An event before this time is late."),
  watermarkAhead: z.boolean().describe("The watermark is ahead of the clock, so new events are late."),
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
  time: z.object({
    fields: z.array(z.string()),
    fallbackFields: z
      .array(z.string())
      .describe("Tried where an event lacks `fields` and a rule needs a time."),
    guessesUnit: z.boolean(),
    idleTimeoutFollowsSenders: z.boolean(),
  }),
  idleTimeout: z.number().nullable().describe("In milliseconds, as it is now. Null if it is off."),
  quarantined: z.array(quarantine.extend({ id: z.string() })),
  functions: z.array(z.string()).describe("The names of the host's functions."),
});

export type RuleStanding = z.infer<typeof ruleStanding>;
export type Phase = z.infer<typeof phase>;
export type Role = NonNullable<z.infer<typeof access>["role"]>;
