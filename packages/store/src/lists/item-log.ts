/**
 * The items of long lists, as a log for each list. A record holds either all the items or what changed since the
 * record before, so a small change of a million items stores, and costs, only what it changes. The items are
 * written whole again once the changes since the last time outweigh them, which bounds the work of reading.
 */
import type { ListItem } from "@weir/rule-schema";
import { DatabaseError } from "../database/errors.ts";
import { inChunks } from "../database/statements.ts";
import type { RuleDatabase } from "../rules/tables.ts";
import { type ItemChange, type ItemSummary, lengthOf } from "./items.ts";
import { type ListReference, versionOf } from "./reference.ts";

/** Reading one more record costs about as much as reading this many items. */
const RECORD_WEIGHT = 100;
const KEPT_IN_MEMORY_MS = 300_000;

/** One list as of one record. */
export interface ListState {
  stored: string;
  items: Set<ListItem>;
  length: number;
  /** The weight of the changes since the items were last written whole. */
  debt: number;
}

export interface ItemRecord extends ItemChange {
  stored: string;
  /** Whether `add` is all the items. */
  whole: boolean;
  summary: ItemSummary;
}

export function weightOf({ add, remove }: ItemChange): number {
  return RECORD_WEIGHT + add.length + remove.length;
}

const rowsOf = ({ db }: RuleDatabase, id: string) => db.selectFrom("weir_list_items").where("id", "=", id);

/** Part 0 of a record is its summary, and the others hold its items. */
export async function appendRecord({ db }: RuleDatabase, id: string, record: ItemRecord): Promise<void> {
  const pieces = (items: ListItem[]) => [
    ...inChunks(items, (item) => lengthOf([item]), Number.POSITIVE_INFINITY),
  ];
  const parts = [
    record.summary,
    ...pieces(record.remove).map((remove) => ({ remove })),
    ...pieces(record.add).map((add) => ({ add })),
  ];
  const row = { id, version: versionOf(record), stamp: record.stored, whole: Number(record.whole) };
  for (const [part, content] of parts.entries()) {
    const data = Buffer.from(JSON.stringify(content));
    await db
      .insertInto("weir_list_items")
      .values({ ...row, part, data })
      .execute();
  }
}

/** Undefined if the list has no such record. */
export async function readSummary(
  database: RuleDatabase,
  id: string,
  { stored }: Pick<ListReference, "stored">,
): Promise<ItemSummary | undefined> {
  const row = await rowsOf(database, id)
    .select("data")
    .where("version", "=", versionOf({ stored }))
    .where("part", "=", 0)
    .where("stamp", "=", stored)
    .executeTakeFirst();
  return row && JSON.parse(row.data.toString());
}

export async function isNewestRecord(
  database: RuleDatabase,
  id: string,
  reference: ListReference,
): Promise<boolean> {
  const later = rowsOf(database, id).select("version").where("version", ">", versionOf(reference));
  return (await later.limit(1).executeTakeFirst()) === undefined;
}

/** The net change from one record to another. Undefined unless only changes lie between them. */
export async function changeSince(
  database: RuleDatabase,
  id: string,
  from: ListReference,
  to: ListReference,
): Promise<ItemChange | undefined> {
  if (!(await leadsTo(database, id, from, to))) return undefined;
  const added = new Set<ListItem>();
  const removed = new Set<ListItem>();
  for (const { add, remove } of await readParts(database, id, versionOf(from) + 1, versionOf(to))) {
    for (const item of remove) if (!added.delete(item)) removed.add(item);
    for (const item of add) if (!removed.delete(item)) added.add(item);
  }
  return { add: [...added], remove: [...removed] };
}

async function leadsTo(
  database: RuleDatabase,
  id: string,
  from: Pick<ListReference, "stored">,
  to: ListReference,
): Promise<boolean> {
  if (versionOf(from) > versionOf(to) || !(await readSummary(database, id, from))) return false;
  return (await lastWhole(database, id, versionOf(from) + 1, versionOf(to))) === undefined;
}

async function lastWhole(
  database: RuleDatabase,
  id: string,
  first: number,
  last: number,
): Promise<number | undefined> {
  const row = await rowsOf(database, id)
    .select("version")
    .where("version", ">=", first)
    .where("version", "<=", last)
    .where("whole", "=", 1)
    .orderBy("version", "desc")
    .limit(1)
    .executeTakeFirst();
  return row?.version;
}

async function readParts(database: RuleDatabase, id: string, first: number, last: number) {
  const rows = await rowsOf(database, id)
    .select(["whole", "data"])
    .where("version", ">=", first)
    .where("version", "<=", last)
    .where("part", ">", 0)
    .orderBy("version")
    .orderBy("part")
    .execute();
  return rows.map(({ whole, data }): ItemChange & { whole: number } => ({
    add: [],
    remove: [],
    ...JSON.parse(data.toString()),
    whole,
  }));
}

/** Keeps each list that was read lately in memory, and moves it on by the records since. */
export class ItemReader {
  readonly #kept = new Map<string, { state: ListState; expiry: NodeJS.Timeout }>();

  /** The state is shared and changes in place, so it is only lent to `use`. */
  async read<Value>(
    database: RuleDatabase,
    id: string,
    reference: ListReference,
    use: (state: Readonly<ListState>) => Value,
  ): Promise<Value> {
    const kept = this.#kept.get(id)?.state;
    const from = kept?.stored;
    if (kept && from === reference.stored) return use(this.#keep(id, kept));

    const continues = from !== undefined && (await leadsTo(database, id, { stored: from }, reference));
    const last = versionOf(reference);
    const first = continues ? versionOf({ stored: from }) + 1 : await lastWhole(database, id, 0, last);
    if (first === undefined)
      throw new DatabaseError(
        `The table weir_list_items has lost the list ${JSON.stringify(id)}. Restore it from a backup.`,
      );
    const parts = await readParts(database, id, first, last);
    // Another reader has moved the state on meanwhile.
    if (continues && kept?.stored !== from) return this.read(database, id, reference, use);

    const state = continues && kept ? kept : { stored: "", items: new Set<ListItem>(), length: 0, debt: 0 };
    for (const part of parts) {
      for (const item of part.remove) state.items.delete(item);
      for (const item of part.add) state.items.add(item);
      state.length += lengthOf(part.add) - lengthOf(part.remove);
      if (!part.whole) state.debt += weightOf(part);
    }
    state.stored = reference.stored;
    return use(this.#keep(id, state));
  }

  clear(): void {
    for (const { expiry } of this.#kept.values()) clearTimeout(expiry);
    this.#kept.clear();
  }

  #keep(id: string, state: ListState): ListState {
    clearTimeout(this.#kept.get(id)?.expiry);
    this.#kept.set(id, { state, expiry: setTimeout(() => this.#kept.delete(id), KEPT_IN_MEMORY_MS).unref() });
    return state;
  }
}
