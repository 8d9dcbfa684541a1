import { createTimeReader } from "@weir/conditions";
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

const MILLISECONDS = /^-?\d{1,15}$/;
/** A plus that was not percent-encoded arrives as a space. */
const ISO_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+ ]\d\d:\d\d))?$/;
const readTime = createTimeReader({});
const millisecondsOf = (text: string) =>
  MILLISECONDS.test(text) ? Number(text) : ISO_TIME.test(text) ? readTime(text.replace(" ", "+")) : undefined;

const instant = z
  .string()
  .transform(millisecondsOf)
  .pipe(z.number("Expected milliseconds since 1970, or a time such as 2025-10-14T09:00:00Z"))
  .transform(Math.ceil);

export const searchQuery = z.strictObject({
  ...filter,
  from: instant
    .optional()
    .describe("Only results at this time or later: ISO 8601, or milliseconds since 1970."),
  to: instant.optional().describe("Only results before this time."),
  before: cursor.optional().describe("The `next` of the page before. Without it, from the newest result."),
  limit: queryInteger(1, 10_000).default(100).describe("At most this many, up to 10,000."),
});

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

export const searchPage = z.object({
  results: z.array(result).describe("Newest first."),
  cursors: z.array(cursor).describe("Each result's place."),
  times: z.array(z.number()).describe("Each result's time, as `from` and `to` test it, in milliseconds."),
  next: cursor.nullable().describe("The `before` of the next request. Null where nothing older is left."),
});
