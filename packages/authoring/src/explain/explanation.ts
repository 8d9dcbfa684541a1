/**
 * The JSON form of `weir explain`. An **attempt** is all the partial matches that grow from one first event, and
 * goes by that event's number. It either matches, or has one ending: that of its partial match that got furthest.
 */
import type { Failure } from "@weir/conditions";
import type { EndReason, EngineOptions } from "@weir/engine";
import type { EventRef } from "../event-refs.ts";
import type { CountedError } from "../replaying.ts";

export type { EventRef };

export interface ExplainOptions extends Omit<EngineOptions, "rules" | "snapshot"> {
  /** The ids of the rules to explain. The default is all. */
  rule?: string | readonly string[];
  /** Counts only this key, and tells its story. An array for a rule with several key fields. */
  key?: unknown;
  /** Tells the story of the event with this number, or on this line: what it did, and how that ended. */
  event?: number;
  line?: number;
  /** With `line`, the file that is meant among several. */
  file?: string;
  /** Tells the story of the attempt with this number, such as a near miss. */
  attempt?: number;
  /** Near misses kept for each ending. The default is 3. */
  examples?: number;
  /** Entries kept of each rule's story. The default is 200. */
  storyLength?: number;
}

export interface Explanation {
  /** How many events were read. */
  events: number;
  errors: CountedError[];
  rules: RuleExplanation[];
}

export interface RuleExplanation {
  rule: string;
  enabled: boolean;
  from?: string;
  /** The text of the key that was asked for. */
  key?: string;
  funnel: Funnel;
  /** The furthest first. */
  endings: Ending[];
  /** The parts of the filter and of each step's condition that turned events away. */
  refusals: RefusalTally[];
  /** Fields that the rule reads and no event had. */
  missingFields: { field: string; nearest?: string }[];
  /** The lateness that would have let every late event in, in milliseconds. */
  latenessNeeded?: number;
  /** The engine's first error for a limit or budget that the rule passed. */
  overLimit?: string;
  /** A key had more partial matches than the trace follows. `matches` and `timeouts` are exact all the same. */
  tooBusyToTrace?: true;
  /** Present when a key, an event or an attempt was asked for. */
  story?: { entries: StoryEntry[]; omitted: number };
}

export interface Funnel {
  /** The rule's input, which is `late`, `filtered`, `keyless` or `offered` to the pattern. */
  events: number;
  late: number;
  filtered: number;
  keyless: number;
  offered: number;
  attempts: number;
  steps: FunnelStep[];
  /** Attempts that gave a match. */
  matched: number;
  /** Results that were reported. */
  matches: number;
  timeouts: number;
}

export interface FunnelStep {
  step: string;
  kind: "takes" | "optional" | "forbids";
  /** It lies in a member of an `anyOf`, so a match may go another way. */
  alternative?: true;
  /** The fewest events that it needs. */
  min: number;
  /** Attempts in which it took an event, or forbade one. */
  reached: number;
  /** Attempts in which it took `min` events. */
  completed: number;
  /** The most events that it took in a row. */
  most: number;
}

export interface Ending {
  reason: EndReason;
  /** The step that was waited for; absent once every event had been taken. */
  step?: string;
  forbiddenBy?: string;
  attempts: number;
  /** The longest first. */
  nearMisses: NearMiss[];
}

export interface NearMiss {
  attempt: number;
  key: string | null;
  /** How many events it held. Of many, `taken` has the first and the last few. */
  length: number;
  taken: { step: string; event: EventRef }[];
  /** Set when it ended in a loop that was short of its minimum. */
  progress?: Progress;
  /** When it ended, and the event that ended it. */
  time: number | null;
  endedBy?: EventRef;
  /** The parts of `having` that failed. */
  failures?: Failure[];
  /**
   * Events that the awaited step turned away: the first for each way of failing, the closest first. `routine` marks
   * events of another kind than the step looks for, which explain nothing.
   */
  refused: { event: EventRef; failures: Failure[]; count: number; routine?: true }[];
}

export interface Progress {
  have: number;
  needed: number;
}

export interface RefusedEvents {
  events: number;
  /** A few different values that the condition read. */
  examples: Failure["values"][];
  /** For a comparison with a written number, the event that came nearest to it. */
  closest?: { event: EventRef; key: string | null; values: Failure["values"] };
}

export interface RefusalTally extends Omit<RefusedEvents, "closest"> {
  /** Absent for the rule's filter. */
  step?: string;
  condition: string;
  /**
   * The refusals that matter, if any do. It leaves out events of another kind than the step looks for, unless none
   * of that kind came, and events that a first step refused but a later one took.
   */
  relevant?: RefusedEvents;
}

export interface StoryEntry {
  type: "late" | "filtered" | "keyless" | "offered" | "refused" | "took" | "ended" | "matched";
  time: number | null;
  key: string | null;
  event?: EventRef;
  step?: string;
  /** The attempts to which the same happened, 20 at most. Empty for a refusal to start one. */
  attempts: number[];
  failures?: Failure[];
  reason?: EndReason;
  forbiddenBy?: string;
  lateBy?: number;
  progress?: Progress;
  /** The entry explains nothing that the others do not, so the text form leaves it out. */
  routine?: true;
}
