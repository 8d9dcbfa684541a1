import type { StoreWatchOptions } from "../contract.ts";
import { Handover, invalidRule } from "../watch/handover.ts";
import { Poller } from "../watch/poller.ts";
import type { Catalog } from "./catalog.ts";
import { recordEdits } from "./journal.ts";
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

  async function hand(catalog: Catalog, drain: boolean, signal: AbortSignal): Promise<void> {
    const { running, faults } = await lineupOf(catalog, database);
    const rules = new Map([...running].map(([id, { verdict }]) => [id, verdict.json]));
    const versionOf = (id: string) => running.get(id)?.entry.version ?? 0;
    await handover.offer(
      rules,
      (ids) => ({ drain, revision: catalog.revision, versions: ids.map(versionOf) }),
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
