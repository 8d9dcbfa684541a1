import { isDeepStrictEqual } from "node:util";
import { InvalidRulesError } from "@weir/rule-schema";
import { firstReleaseOptions, LIVE_OPTIONS, Runtime, type RuntimeOptions } from "@weir/runtime";
import { DatabaseError } from "@weir/store";
import type { RecentEvents } from "../ingest/recent-events.ts";
import { type Log, reasonOf } from "../log.ts";
import type { Settings } from "../settings.ts";
import { readCheckpoint, writeCheckpoint } from "../state/checkpoints.ts";
import type { Ledger } from "../state/ledger.ts";
import { decodeEntries } from "./entries.ts";
import { Matcher } from "./matcher.ts";
import { Pace } from "./pace.ts";
import { replay } from "./replay.ts";
import {
  type Checkpoint,
  checkpointLines,
  emptyState,
  type MatchSettings,
  openCheckpoint,
} from "./saved-state.ts";

/** A database server frees the lock of an owner that it does not hear from. */
const HEARTBEAT_MS = 1000;

/** Brings a matcher to the end of the log. Also gives the log's size. */
export async function restore(ledger: Ledger, settings: Settings, recent: RecentEvents, log: Log) {
  try {
    const lines = readCheckpoint(ledger);
    const checkpoint = lines && (await openCheckpoint(lines));
    const wanted: MatchSettings = { settings: settings.engine, outputBytes: settings.outputBytes };
    let matcher = await matcherFrom(checkpoint, wanted, settings);
    let logBytes = await replayLog(ledger, matcher, recent);
    if (matcher.results !== ledger.row.last_result) {
      const cause = "A host function that is not pure, or has changed, does that. The stored results stand.";
      const counts = { replayed: matcher.results, stored: ledger.row.last_result };
      log("warn", `Replaying the log gave another number of results than the first time. ${cause}`, counts);
      matcher.results = ledger.row.last_result;
    }

    // A log is replayed under its checkpoint's version and settings, so new ones need a checkpoint before any entry.
    if (checkpoint?.version !== 2 || !isDeepStrictEqual(matcher.settings, wanted)) {
      const { state, pieces } = matcher.save();
      const runtime = new Runtime(optionsOf(wanted, settings), state, pieces);
      matcher = new Matcher({ ...state, ...wanted }, runtime, settings.idleTimeout);
      const converted = matcher.save();
      await writeCheckpoint(
        ledger,
        checkpointLines(converted.state, converted.pieces),
        ledger.row.last_commit,
      );
      logBytes = 0;
    }
    return { matcher, logBytes };
  } catch (error) {
    throw error instanceof DatabaseError ? error : new Error(explain(error, settings.name), { cause: error });
  }
}

function optionsOf({ settings, outputBytes }: MatchSettings, { functions }: Settings): RuntimeOptions {
  return { ...settings, ...LIVE_OPTIONS, outputBytes, functions };
}

async function matcherFrom(checkpoint: Checkpoint | undefined, wanted: MatchSettings, settings: Settings) {
  const state = checkpoint?.state ?? emptyState(wanted);
  const options = optionsOf(state, settings);
  let runtime: Runtime;
  if (!checkpoint) runtime = new Runtime(options);
  else if (checkpoint.version === 2) runtime = await Runtime.restore(options, state, checkpoint.pieces);
  else runtime = new Runtime(firstReleaseOptions(options), state, checkpoint.snapshot);
  return new Matcher(state, runtime, settings.idleTimeout);
}

async function replayLog(ledger: Ledger, matcher: Matcher, recent: RecentEvents): Promise<number> {
  const { checkpoint_commit, last_commit } = ledger.row;
  const pace = new Pace();
  // The results of a logged entry were committed with it, so a replay only counts them.
  const sink = { add() {}, mustPause: () => pace.sliceIsOver };
  let confirmedAt = performance.now();
  async function breathe(): Promise<void> {
    if (performance.now() - confirmedAt > HEARTBEAT_MS) {
      await ledger.confirm();
      confirmedAt = performance.now();
    }
    await pace.breathe();
  }

  let bytes = 0;
  for await (const record of ledger.log.range(ledger.connection, checkpoint_commit + 1, last_commit)) {
    bytes += record.length;
    for (const entry of decodeEntries(record)) {
      for (const _ of replay(entry, matcher, sink)) if (pace.sliceIsOver) await breathe();
      if (entry.kind === "events") recent.add(entry);
    }
  }
  matcher.runtime.forgetOffences();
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
