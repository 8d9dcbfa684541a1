import type { RuleDocument } from "@weir/rule-schema";
import type { StoreWatchOptions } from "../contract.ts";
import { wholeDocument, withItems } from "../lists/contents.ts";
import { changeSince } from "../lists/item-log.ts";
import { changeBetween, headDifferences, type ItemChange } from "../lists/items.ts";
import { referenceIn } from "../lists/reference.ts";
import type { ListUpdate } from "../watch/contract.ts";
import { Handover, invalidRule } from "../watch/handover.ts";
import { Poller } from "../watch/poller.ts";
import type { Catalog, Version } from "./catalog.ts";
import { recordEdits } from "./journal.ts";
import type { Verdict } from "./judge.ts";
import { lineupOf } from "./lineup.ts";
import type { RuleDatabase } from "./tables.ts";

/** Hands over the rules of `start`, and then each change after it. */
export function followStore(
  database: RuleDatabase,
  start: Catalog,
  options: StoreWatchOptions,
): Promise<Poller> {
  const handover = new Handover(options);
  let handed: Catalog | undefined;

  async function contentsOf(changed: readonly Version[]) {
    const set: RuleDocument[] = [];
    const versions: number[] = [];
    const lists: ListUpdate[] = [];
    for (const { verdict, entry } of changed) {
      const change = await itemChange(database, handover.running.get(entry.id), verdict);
      if (change && change.add.length + change.remove.length === 0) continue;
      if (change && options.listChanges) lists.push({ id: entry.id, ...change });
      else {
        set.push(await wholeDocument(database, verdict));
        versions.push(entry.version);
      }
    }
    return { set, versions, ...(lists.length > 0 && { lists }) };
  }

  async function hand(catalog: Catalog, drain: boolean, signal: AbortSignal): Promise<void> {
    const { running, faults } = await lineupOf(catalog, database);
    const rules = new Map([...running].map(([id, { verdict }]) => [id, verdict.json]));
    await handover.offer(
      rules,
      async (ids) => ({
        ...(await contentsOf(ids.flatMap((id) => running.get(id) ?? []))),
        drain,
        revision: catalog.revision,
      }),
      signal,
    );
    handed = catalog;
    handover.report(
      [...faults].map(([id, diagnostics]) => {
        const good = running.get(id)?.entry.version;
        const version = catalog.latest.get(id)?.entry.version;
        return invalidRule({ id, version, diagnostics }, good === undefined ? undefined : `Version ${good}`);
      }),
    );
  }

  return Poller.start(options, async (signal) => {
    if (!handed) await hand(start, false, signal);
    try {
      await recordEdits(database);
    } finally {
      // An account that may only read cannot record an edit, but still follows what others have recorded.
      for await (const catalog of (handed ?? start).successors(database))
        await hand(catalog, catalog.drain, signal);
    }
  });
}

/** What a long list differs in from the document that the host runs, if that is only items. */
async function itemChange(
  database: RuleDatabase,
  running: string | undefined,
  verdict: Verdict,
): Promise<ItemChange | undefined> {
  if (running === undefined || !verdict.reference) return undefined;
  const before = JSON.parse(running);
  if (headDifferences(before, JSON.parse(verdict.json)).length > 0) return undefined;
  if (Array.isArray(before.list))
    return withItems(database, verdict, (items) => changeBetween(new Set(before.list), items));
  const reference = referenceIn(before);
  return reference && changeSince(database, verdict.id, reference, verdict.reference);
}
