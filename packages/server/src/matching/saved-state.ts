/**
 * A checkpoint as lines of JSON. In version 2, a header is followed by the service's state in pieces, a
 * divider, and the engine's snapshot in pieces. Version 1 is one value in pieces, with the snapshot inside it.
 */
import type { Snapshot } from "@weir/engine";
import { joinJson, splitJson } from "@weir/events";
import type { SavedDelay, SavedRuntime } from "@weir/runtime";
import type { EngineSettings } from "../settings.ts";
import type { SavedEvent } from "./saved-event.ts";

const FORMAT = "weir-checkpoint";
const VERSION = 2;
const DIVIDER = '"snapshot"';

export const NO_TOTALS = { events: 0, rejected: 0, late: 0, errors: 0, matches: 0, timeouts: 0 };

export type Totals = typeof NO_TOTALS;

/** What shapes results. A log is replayed under those of its checkpoint. */
export interface MatchSettings {
  settings: EngineSettings;
  outputBytes?: number;
}

export interface SavedState extends MatchSettings, SavedRuntime {
  /** The last change of the rule store that was applied. */
  revision?: number;
  horizon: number;
  results: number;
  totals: Totals;
  waiting: [SavedEvent, number][];
  senderDelay?: SavedDelay;
}

export type Checkpoint =
  | { version: 1; state: SavedState; snapshot: Snapshot | undefined }
  | { version: 2; state: SavedState; pieces: AsyncIterable<string> };

export function emptyState(settings: MatchSettings): SavedState {
  return { ...settings, rules: [], horizon: 0, results: 0, totals: NO_TOTALS, waiting: [] };
}

export function* checkpointLines(state: SavedState, pieces: IterableIterator<string>): Generator<string> {
  try {
    yield JSON.stringify({ format: FORMAT, version: VERSION });
    yield* splitJson({ ...state });
    yield DIVIDER;
    yield* pieces;
  } finally {
    // Otherwise a checkpoint that fails early leaves the engine copying all that it changes.
    pieces.return?.();
  }
}

/** Leaves the engine's pieces unread, so that they are never all in memory. */
export async function openCheckpoint(lines: AsyncGenerator<string>): Promise<Checkpoint> {
  const first: string = (await lines.next()).value;
  const { format, version } = JSON.parse(first);
  if (format === FORMAT && version !== VERSION)
    throw new Error(`its checkpoint has version ${version}, which a newer release of Weir wrote.`);

  async function* ownPieces(): AsyncGenerator<string> {
    if (format !== FORMAT) yield first;
    for (let line = await lines.next(); !line.done && line.value !== DIVIDER; line = await lines.next())
      yield line.value;
  }
  const { snapshot, ...state } = (await joinJson(ownPieces())) as unknown as SavedState & {
    snapshot?: Snapshot;
  };
  return format === FORMAT ? { version: 2, state, pieces: lines } : { version: 1, state, snapshot };
}
