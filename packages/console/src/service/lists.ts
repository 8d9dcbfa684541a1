import type { ListDocument, ListItem } from "@weir/rule-schema";
import { requestJson } from "./client.ts";
import { getDocumentFile, putRule, type RuleChanged } from "./rules.ts";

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

export const changeItems = (
  id: string,
  body: { add?: ListItem[]; remove?: ListItem[] },
  author: string,
  etag?: string,
) =>
  requestJson<RuleChanged & { added: number; removed: number }>(itemsPath(id), {
    method: "POST",
    query: { author },
    headers: etag ? { "if-match": etag } : {},
    body,
  });

/** Each goes in a request of its own, and becomes a version of its own. */
function batchesOf(items: readonly ListItem[]): ListItem[][] {
  const batches: ListItem[][] = [];
  for (let start = 0, end = 0; start < items.length; start = end) {
    for (let size = 0; end < items.length && size < BATCH_CHARACTERS; end++)
      size += String(items[end]).length + 3;
    batches.push(items.slice(start, end));
  }
  return batches;
}

/** Gives how many were new. */
export async function addItems(id: string, items: readonly ListItem[], author: string): Promise<number> {
  let added = 0;
  for (const add of batchesOf(items)) added += (await changeItems(id, { add }, author)).added;
  return added;
}

export async function createList({ list, ...heading }: ListDocument, author: string): Promise<void> {
  const [first = []] = batchesOf(list);
  await putRule(heading.id, { ...heading, list: first }, { etag: undefined, author });
  await addItems(heading.id, list.slice(first.length), author);
}

/** A list that is too long for one request is changed in parts. An item that stays is in the list throughout. */
export async function replaceItems(
  id: string,
  items: ListItem[],
  etag: string,
  author: string,
): Promise<void> {
  const document: ListDocument = JSON.parse(await (await getDocumentFile(id)).text());
  if (batchesOf(items).length <= 1)
    return void (await putRule(id, { ...document, list: items }, { etag, author }));
  const [before, after] = [new Set(document.list), new Set(items)];
  let version: string | undefined = etag;
  const changes = [
    ...batchesOf(document.list.filter((item) => !after.has(item))).map((remove) => ({ remove })),
    ...batchesOf(items.filter((item) => !before.has(item))).map((add) => ({ add })),
  ];
  for (const change of changes) version = (await changeItems(id, change, author, version)).etag;
}
