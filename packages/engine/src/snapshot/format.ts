/**
 * Version 2 of the snapshot. Stored ones must keep opening: a change here, or in the order of the routes that
 * `position` counts in, needs a new version and a migration. `version-1.ts` reads the one before.
 *
 * A snapshot is a head and one or more pieces. As lines, each is one line of JSON. As one value, the head and
 * its only piece are one object. Deadlines of partial matches are left out, since they follow from the times.
 */
import type { Limits, RuleCounters, Snapshot } from "../contract.ts";
import type { SavedRanks } from "../matching/result-ids.ts";

export const SNAPSHOT_VERSION = 2;

export interface SavedHead extends Snapshot {
  serial: number;
  /** As text, since JSON has no infinities. */
  watermark: string;
  highest: string;
  ended: boolean;
  counts: { events: number; late: number; errors: number };
  rules: SavedRule[];
  retiredIds?: [id: string, ids: SavedRanks][];
  /** Of `guardFuture`. The event is encoded. */
  guard?: { highest: string; held?: { event: unknown; time: number; fraction: number } };
}

/** By a window's name: the number under which its events are saved, and the serial after which the rule sees them. */
export type SavedViews = [name: string, window: number, since: number][];

export interface SavedVersion {
  /** What its lanes are saved under. */
  number: number;
  /** Partial and held matches in all. */
  size: number;
  views?: SavedViews;
  /** If it shares its first step: the number under which the starts are saved, and the serial after which they are its own. */
  follows?: [holder: number, since: number];
}

export interface SavedRule<Version = SavedVersion> {
  id: string;
  counts: Omit<RuleCounters, "partialMatches">;
  cost?: { work: number; overBudget: number };
  ids: SavedRanks;
  lastMatchAt: string;
  muted?: boolean;
  /** What limits have taken since the last error, and when the next is due. The key is encoded. */
  losses?: [limit: keyof Limits, text: string | null, key: unknown, count: number, deadline: number][];
  /** The rule as it was, if it had any state, to tell whether it still means the same. */
  document?: unknown;
  views?: SavedViews;
  /** Set if it was removed and only drains. */
  removed?: true;
  current?: Version;
  draining: (Version & { document: unknown })[];
}

/** The events that a piece refers to, by their index. */
export interface SavedEvents {
  events: unknown[];
  /** The indexes of the events that hold values which JSON lacks. */
  encoded: number[];
  serials: number[];
  times: number[];
}

/** Flat lists of numbers, because a million small arrays take several times as long to make and to parse. */
export interface SavedPiece extends SavedEvents {
  /** Counts from 0, so that a missing piece is noticed. */
  piece: number;
  last: boolean;
  keys: string[];
  /**
   * A lane for each key. `x*` is a count and that many `x`; -1 stands for none.
   *
   *     lane   = version length node* start* cohort* [completed…] [cursor*]
   *     node   = event step parent flags [log from count] [member*]   parents first; if SPANS; if COMPLETED
   *     log    = index [position event*]                              the last two where it first comes
   *     start  = run* held*
   *     run    = node position count flags [family round*]            the last two if NOTED
   *     held   = node end
   *     cohort = step log member* end*
   *     member = start prefix from base since
   *     end    = position node run*
   *     cursor = version serial
   *
   * `length` counts the numbers after it. Nodes, starts, logs and families count from 0 in each lane. A run's
   * `position` is among the transitions after the step of its node, and the runs of one `family` are siblings.
   * A pattern with an `anyOf` has the completed members of each start, and a holder of shared starts has cursors.
   */
  lanes: number[];
  windowKeys: string[];
  /** For each of `windowKeys`: `window event*`. A key with many events comes again, with the next of them. */
  windows: number[];
  /** The events that wait for `lateness`, in the order of their arrival: `event fraction`. */
  buffered: number[];
  /** A deadline of null never comes. */
  silences: [rule: number, key: string, deadline: number | null][];
}

/** The flags of a node. The lowest says that it has been a match. */
export const SPANS = 2;
export const COMPLETED = 4;
/** From this bit on, the `anyOf`s that it went into. */
export const ENTERED_SHIFT = 3;

/** The flags of a run. */
export const PAST_NOT_NEXT = 1;
export const NOTED = 2;
