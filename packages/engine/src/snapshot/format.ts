/**
 * Version 1 of the snapshot. Stored ones must keep opening: a change here, or in the order of routes
 * that `position` counts in, needs a new version and a migration. Whatever partial matches share is
 * written once and named by its index. Deadlines are left out, since they follow from the times.
 */
import type { RuleCounters, Snapshot } from "../contract.ts";
import type { SavedRanks } from "../matching/result-ids.ts";

export const SNAPSHOT_VERSION = 1;

export interface SavedEngine extends Snapshot {
  serial: number;
  /** As text, since JSON has no infinities. */
  watermark: string;
  highest: string;
  ended: boolean;
  counts: { events: number; late: number; errors: number };
  events: unknown[];
  /** The indexes of the events that hold values which JSON lacks. */
  encoded: number[];
  /** Three numbers each: event, time, serial. */
  arrivals: number[];
  buffer: [event: number, time: number][];
  rules: SavedRule[];
}

export interface SavedRule {
  id: string;
  counts: Omit<RuleCounters, "partialMatches">;
  ids: SavedRanks;
  lastMatchAt: string;
  silences: [key: string, deadline: number][];
  /** The rule as it was, if it had any state, to tell whether it still means the same. */
  document?: unknown;
  /** Set if it was removed and only drains. */
  removed?: true;
  current?: SavedLanes;
  draining: (SavedLanes & { document: unknown })[];
}

export const TAKEN_FIELDS = 7;

export interface SavedLanes {
  /** Partial and held matches in all. */
  size: number;
  /** Seven numbers each, parents first: arrival, step, parent, own events, list, start in the list, matched. -1 for none. */
  taken: number[];
  /** The arrivals in each list of a convoy. */
  lists: number[][];
  lanes: [key: string, origins: SavedOrigin[], convoys?: SavedConvoy[]][];
}

export type SavedOrigin = [serial: number, forks: SavedFork[], held?: [taken: number, end: number][]];

/** `position` is among the places after the last step that took an event. Forks of one `family` are rivals. */
export type SavedFork = [
  taken: number,
  position: number,
  count: number,
  pastNotNext?: 0 | 1,
  family?: number,
  rounds?: readonly number[],
];

export interface SavedConvoy {
  /** Whether its members have the loop's minimum. */
  ripe: boolean;
  list: number;
  /** With the index of its origin in the lane, and the number of events taken since it joined. */
  members: [origin: number, taken: number, gain: number][];
}
