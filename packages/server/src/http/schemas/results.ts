import { z } from "zod";
import { cursor, queryInteger, queryList } from "./common.ts";

export const resultType = z.enum(["match", "timeout", "late", "error"]);

const filter = {
  rule: queryList(z.string()).optional().describe("Only results of these rules."),
  key: queryList(z.string()).optional().describe("Only results whose key, or a part of it, has this text."),
  type: queryList(resultType).optional().describe("Only results of these types."),
};

export const resultsQuery = z
  .strictObject({
    after: cursor.optional().describe("Without it, from the oldest result that is kept."),
    last: queryInteger(0, 10_000).optional().describe("In place of `after`: the newest so many."),
    limit: queryInteger(1, 10_000).default(1000).describe("At most this many, up to 10,000."),
    ...filter,
  })
  .refine((query) => query.after === undefined || query.last === undefined, "Give after or last, not both");

export const streamQuery = z.strictObject({
  after: cursor.optional().describe("Without it, from now on."),
  ...filter,
});

export const streamHeaders = z.object({
  "last-event-id": cursor.optional().describe("Takes the place of `after`."),
});

const result = z.looseObject({ type: resultType }).meta({ id: "Result" });

export const resultsPage = z.object({
  results: z.array(result),
  next: cursor.describe("The `after` of the next request."),
  more: z.boolean().describe("Whether results beyond `next` exist already."),
});
