import type { ListItem } from "@weir/rule-schema";
import { requestJson } from "./client.ts";
import type { RuleChanged } from "./rules.ts";

/** Well below the service's limit on a request, also where each character takes three bytes. */
const BATCH_CHARACTERS = 2_000_000;

export interface ItemPage {
  items: ListItem[];
  total: number;
  /** How many fit the search. */
  matching: number;
}

const itemsPath = (id: string): string => `v1/lists/${encodeURIComponent(id)}/items`;

export const getItems = (
  id: string,
  query: { search?: string; offset?: number; limit: number },
  signal?: AbortSignal,
) => requestJson<ItemPage>(itemsPath(id), { query, signal });

export const changeItems = (id: string, body: { add?: ListItem[]; remove?: ListItem[] }, author: string) =>
  requestJson<RuleChanged & { added: number; removed: number }>(itemsPath(id), {
    method: "POST",
    query: { author },
    body,
  });

/** Gives how many were new. A long list goes in several requests, each of which is a version. */
export async function addItems(id: string, items: readonly string[], author: string): Promise<number> {
  let added = 0;
  for (let start = 0, end = 0; start < items.length; start = end) {
    for (let size = 0; end < items.length && size < BATCH_CHARACTERS; end++)
      size += (items[end]?.length ?? 0) + 3;
    added += (await changeItems(id, { add: items.slice(start, end) }, author)).added;
  }
  return added;
}
