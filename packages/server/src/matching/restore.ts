import { isDeepStrictEqual } from "node:util";
import { InvalidRulesError } from "@weir/rule-schema";
import { DatabaseError } from "@weir/store";
import type { RecentEvents } from "../ingest/recent-events.ts";
import { type Log, reasonOf } from "../log.ts";
import type { Settings } from "../settings.ts";
import { readCheckpoint, writeCheckpoint } from "../state/checkpoints.ts";
import type { Ledger } from "../state/ledger.ts";
import { decodeEntries } from "./entries.ts";
import { emptyState, Matcher, type SavedState } from "./matcher.ts";

/** The results of a logged entry were committed with it, so a replay only counts them. */
const DISCARD = { add() {}, full: false };

/** Brings a matcher to the end of the log. Also gives the log's size. */
export async function restore(ledger: Ledger, settings: Settings, recent: RecentEvents, log: Log) {
  try {
    const saved = (await readCheckpoint(ledger)) as SavedState | undefined;
    let matcher = new Matcher(saved ?? emptyState(settings.engine), settings.functions);
    let logBytes = await replay(ledger, matcher, recent);
    if (matcher.results !== ledger.row.last_result) {
      const cause = "A host function that is not pure, or has changed, does that. The stored results stand.";
      const counts = { replayed: matcher.results, stored: ledger.row.last_result };
      log("warn", `Replaying the log gave another number of results than the first time. ${cause}`, counts);
      matcher.results = ledger.row.last_result;
    }

    // A log is replayed under its checkpoint's settings, so new ones need a checkpoint before any entry.
    if (!saved || !isDeepStrictEqual(saved.settings, settings.engine)) {
      const state = { ...matcher.save(), settings: settings.engine };
      matcher = new Matcher(state, settings.functions);
      await writeCheckpoint(ledger, matcher.save(), ledger.row.last_commit);
      logBytes = 0;
    }
    return { matcher, logBytes };
  } catch (error) {
    throw error instanceof DatabaseError ? error : new Error(explain(error, settings.name), { cause: error });
  }
}

async function replay(ledger: Ledger, matcher: Matcher, recent: RecentEvents): Promise<number> {
  const { checkpoint_commit, last_commit } = ledger.row;
  let bytes = 0;
  for await (const record of ledger.log.range(ledger.connection, checkpoint_commit + 1, last_commit)) {
    bytes += record.length;
    for (const entry of decodeEntries(record)) {
      if (entry.kind === "rules") matcher.applyRules(entry);
      else if (entry.kind === "tick") matcher.applyTick(entry, DISCARD);
      else {
        matcher.applyEvents(entry, DISCARD);
        recent.add(entry);
      }
    }
  }
  return bytes;
}

function explain(error: unknown, name: string): string {
  if (!(error instanceof InvalidRulesError)) {
    return `The state of service "${name}" cannot be read: ${reasonOf(error)} Restore a backup, or start afresh with another --name.`;
  }
  return (
    `Service "${name}" ran rules that are invalid with these --functions and limits. Start it as before, ` +
    `change those rules, and stop it cleanly first.\n${error.message}`
  );
}
