import { InvalidRulesError, type ListItem } from "@weir/rule-schema";
import type { Verdict } from "../rules/judge.ts";
import type { RuleDatabase } from "../rules/tables.ts";
import type { Draft } from "../rules/write.ts";
import { withItems } from "./contents.ts";
import { type ItemRecord, isNewestRecord, type ListState, readSummary, weightOf } from "./item-log.ts";
import { changeBetween, effectOf, type ItemChange, itemsAfter, lengthOf, summaryOf } from "./items.ts";
import { LONG_LIST_CHARACTERS, newReference } from "./reference.ts";

/** Where a list is about to be written. */
export interface ListPlace {
  database: RuleDatabase;
  /** What runs under its id now. */
  before: Verdict | undefined;
  /** The version that a change will get. */
  version: number;
}

/** Stores the list of `verdict`. Of a long one, only what differs from the list before is written. */
export async function draftList(place: ListPlace, verdict: Verdict): Promise<Draft> {
  const { database, before } = place;
  const { id, reference } = verdict;
  if (reference && !(await readSummary(database, id, reference)))
    throw new InvalidRulesError([missingItems(id)]);
  if (reference && reference.stored === before?.reference?.stored) return keepItems(verdict, before);

  const wanted = await withItems(database, verdict, (items) => (reference ? new Set(items) : items));
  const change = await withItems(database, before, (items) => changeBetween(items, wanted));
  const summary = summaryOf(change, wanted.size);
  if (!reference && verdict.json.length <= LONG_LIST_CHARACTERS) return { verdict, summary };
  if (before?.reference) return draftChange(place, verdict, () => change);
  return withRecord(place, verdict, { add: [...wanted], remove: [], whole: true, summary });
}

/** Adds and removes items of the list `place.before`. `checkSize` throws if the list would be too large. */
export async function draftItemChange(
  place: ListPlace & { before: Verdict },
  asked: ItemChange,
  checkSize: (items: number, length: number) => void,
): Promise<Draft> {
  const { before } = place;
  function effectWithin({ items, length }: Pick<ListState, "length"> & { items: ReadonlySet<ListItem> }) {
    const change = effectOf(items, asked);
    checkSize(
      items.size + change.add.length - change.remove.length,
      length + lengthOf(change.add) - lengthOf(change.remove),
    );
    return change;
  }
  if (before.reference) return draftChange(place, before, effectWithin);
  const document = JSON.parse(before.json);
  const list = itemsAfter(
    document.list,
    effectWithin({ items: new Set(document.list), length: before.json.length }),
  );
  return draftList(place, { ...before, json: JSON.stringify({ ...document, list }), items: list.length });
}

/** For a place that holds a long list. */
async function draftChange(
  place: ListPlace,
  verdict: Verdict,
  changeOf: (state: Readonly<ListState>) => ItemChange,
): Promise<Draft> {
  const { database } = place;
  const before = place.before as Required<Verdict>;
  // Plain SQL can point a row at an older record, which no change can follow.
  const newest = await isNewestRecord(database, before.id, before.reference);
  return database.lists.read(database, before.id, before.reference, (state) => {
    const change = changeOf(state);
    if (change.add.length + change.remove.length === 0) return keepItems(verdict, before);
    const summary = summaryOf(change, state.items.size + change.add.length - change.remove.length);
    const whole = !newest || state.debt + weightOf(change) > summary.items;
    const content = whole ? { add: itemsAfter(state.items, change), remove: [] } : change;
    return withRecord(place, verdict, { ...content, whole, summary });
  });
}

function keepItems(verdict: Verdict, { reference, items = 0 }: Verdict): Draft {
  return { verdict: abridged(verdict, reference), summary: summaryOf({ add: [], remove: [] }, items) };
}

function withRecord({ version }: ListPlace, verdict: Verdict, record: Omit<ItemRecord, "stored">): Draft {
  const reference = newReference(version, record.summary.items);
  return {
    verdict: abridged(verdict, reference),
    summary: record.summary,
    record: { ...record, stored: reference.stored },
  };
}

function abridged(verdict: Verdict, reference: Verdict["reference"]): Verdict {
  const json = JSON.stringify({ ...JSON.parse(verdict.json), list: reference });
  return { ...verdict, json, reference, items: reference?.items };
}

export function missingItems(id: string) {
  return {
    severity: "error",
    code: "unknown-list",
    message: `The store holds no such items of the list ${JSON.stringify(id)}.`,
    path: "/list/stored",
    rule: id,
    fix: 'Write the items as an array under "list".',
  } as const;
}
