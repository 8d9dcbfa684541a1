import type { ListItem } from "@weir/rule-schema";
import type { Verdict } from "../rules/judge.ts";
import type { RuleDatabase } from "../rules/tables.ts";

/** Lends the items of a list, long or short, to `use`. Anything that is no valid list has none. */
export async function withItems<Value>(
  database: RuleDatabase,
  verdict: Verdict | undefined,
  use: (items: ReadonlySet<ListItem>) => Value,
): Promise<Value> {
  if (verdict?.items === undefined) return use(new Set());
  if (!verdict.reference) return use(new Set(JSON.parse(verdict.json).list));
  return database.lists.read(database, verdict.id, verdict.reference, ({ items }) => use(items));
}

/** A fresh copy of a good version's document, with a long list's items in place. */
export async function wholeDocument(database: RuleDatabase, verdict: Verdict) {
  const document = JSON.parse(verdict.json);
  if (verdict.reference) document.list = await withItems(database, verdict, (items) => [...items]);
  return document;
}
