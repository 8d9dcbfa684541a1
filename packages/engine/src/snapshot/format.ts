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
  /** Of the events that partial matches hold, which come first. */
  serials: number[];
  /** Of those, and then of the buffered ones. */
  times: number[];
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

/** Flat lists of numbers, because a million small arrays take several times as long to make and to parse. */
export interface SavedLanes {
  /** Partial and held matches in all. */
  size: number;
  keys: string[];
  /** The events in each list of a convoy. */
  lists: number[][];
  /**
   * A lane for each key. `x*` is a count and that many `x`; -1 stands for none.
   *
   *     lane   = node* origin* convoy*
   *     node   = event step parent flags [list from count]   parents first; the last three if SPANS
   *     origin = fork* held*
   *     fork   = node position count flags [family round*]   the last two if TIED
   *     held   = node end
   *     convoy = ripe list member*
   *     member = origin node gain
   *
   * Nodes and origins count from 0 in each lane. `position` is among the places after the step of the fork's
   * node, and the forks of one `family` are rivals.
   */
  lanes: number[];
}

/** The flags of a node. */
export const MATCHED = 1;
export const SPANS = 2;

/** The flags of a fork. */
export const PAST_NOT_NEXT = 1;
export const TIED = 2;
