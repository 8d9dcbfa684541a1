import { z } from "zod";
import { diagnostic, queryFlag, queryInteger } from "./common.ts";
import { ruleStanding } from "./status.ts";

/** The OpenAPI document puts the rule format's own JSON Schema in its place, and `validateRule` checks it. */
export const ruleDocument = z.union(
  ["Rule", "SharedList", "SharedCondition"].map((id) => z.looseObject({}).meta({ id })),
);

export const ruleParams = z.object({ id: z.string().describe("The rule's id, percent-encoded.") });

export const changeQuery = z.strictObject({
  drain: queryFlag.default(false).describe("The old version finishes the partial matches that it has."),
  author: z.string().max(200).optional(),
  note: z.string().max(4000).optional(),
});

export const changeHeaders = z.object({
  "if-match": z.string().optional().describe("The ETag that the rule must still have."),
  "if-none-match": z.string().optional().describe("`*`: the rule must not exist yet."),
});

export const readQuery = z.strictObject({
  abridge: queryFlag.default(false).describe("Leaves out the items of a long list."),
});

export const enabledBody = z.strictObject({ ids: z.array(z.string()).max(100_000), enabled: z.boolean() });

const itemCounts = {
  items: z.int().optional().describe("Of a list, how many items it then has."),
  added: z.int().optional(),
  removed: z.int().optional(),
};

const waitingMatches = z
  .int()
  .describe(
    "Partial matches that have all their events and wait only for time to pass. `drain` finishes them.",
  );

export const readHeaders = z.object({
  "if-none-match": z.string().optional().describe("The answer is 304 if the rule still has this ETag."),
});

export const historyQuery = z.strictObject({
  limit: queryInteger(1, 1_000_000).optional().describe("Only the newest so many."),
});

export const rollbackBody = z.strictObject({
  version: z.int().min(0).describe("The version to go back to."),
});

export const ruleCounters = z
  .object({
    events: z.int(),
    matches: z.int(),
    timeouts: z.int(),
    suppressed: z.int(),
    missingKey: z.int(),
    dropped: z.int(),
    partialMatches: z.int(),
  })
  .meta({ id: "RuleCounters" });

export const ruleStatus = z
  .object({
    id: z.string(),
    kind: z.enum(["rule", "list", "condition"]),
    items: z.int().optional().describe("Of a list, how many items it has."),
    readers: z.array(z.string()).describe("The ids of the documents that read it."),
    version: z.int(),
    etag: z.string(),
    state: z.enum(["enabled", "disabled", "invalid"]),
    description: z.string().optional(),
    runningVersion: z.int().nullable().describe("Of an invalid rule, its last good version, if any."),
    diagnostics: z.array(diagnostic).describe("Why the rule is invalid."),
    counters: ruleCounters.nullable(),
    ...ruleStanding.partial({ cost: true }).shape,
  })
  .meta({ id: "RuleStatus" });

export const singleRuleStatus = ruleStatus.extend({ waitingMatches });

export const listQuery = z.strictObject({
  documents: queryFlag.default(false).describe("Adds each document. A long list is abridged."),
});

export const ruleList = z.object({ rules: z.array(ruleStatus.extend({ document: z.unknown().optional() })) });

export const ruleChanged = z
  .object({
    id: z.string(),
    version: z.int().optional(),
    etag: z.string().optional(),
    outcome: z
      .enum(["added", "updated", "restarted", "removed", "unchanged", "pending"])
      .describe("`updated` keeps the partial matches. `pending`: stored, but not yet running here."),
    dropped: z.int().describe("Partial matches lost."),
    draining: z.int().describe("Partial matches that the old version goes on to finish."),
    ...itemCounts,
    diagnostics: z.array(diagnostic).describe("Warnings."),
  })
  .meta({ id: "RuleChange" });

export const rulesChanged = z.object({ changes: z.array(ruleChanged) });

export const ruleHistory = z.object({
  versions: z
    .array(
      z.object({
        version: z.int(),
        time: z.iso.datetime(),
        author: z.string().nullable(),
        note: z.string().nullable(),
        action: z.enum(["created", "updated", "removed"]),
        drain: z.boolean(),
        document: z.unknown().describe("Null where the rule was removed. A long list is abridged."),
        ...itemCounts,
        differences: z.array(z.looseObject({ path: z.string() })).describe("From the version before."),
      }),
    )
    .describe("Newest first."),
});

export const validation = z.object({
  valid: z.boolean().describe("Whether a PUT would take the rule."),
  diagnostics: z.array(diagnostic),
  change: z
    .object({ keepsPartialMatches: z.boolean(), partialMatches: z.int(), waitingMatches })
    .nullable()
    .describe("What saving would do to the running rule of this id; null if there is none."),
});

export type RuleStatus = z.infer<typeof ruleStatus>;
