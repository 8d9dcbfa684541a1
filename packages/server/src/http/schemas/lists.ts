import type { ListItem } from "@weir/rule-schema";
import { z } from "zod";
import { queryInteger } from "./common.ts";

export const listParams = z.object({ id: z.string().describe("The list's id, percent-encoded.") });

/** The store checks the items, which is quicker and bounds the faults that it names. */
const items = z
  .custom<ListItem[]>(Array.isArray, "Expected an array of texts, numbers and booleans")
  .meta({ type: "array", items: { type: ["string", "number", "boolean"] } });

export const itemChange = z.strictObject({ add: items.optional(), remove: items.optional() });

export const itemQuery = z.strictObject({
  search: z.string().optional().describe("Only items whose text holds this, in any letter case."),
  offset: queryInteger(0, 1e9).default(0).describe("How many of them to pass over."),
  limit: queryInteger(0, 10_000).default(1000).describe("At most this many, up to 10,000."),
});

export const itemPage = z.object({
  items,
  matching: z.int().describe("How many items pass `search`."),
  total: z.int(),
  version: z.int(),
});
