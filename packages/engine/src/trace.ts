import type { Failure } from "@weir/conditions";
import type { EventData } from "./results.ts";

/** Why a partial match ended without becoming a reported match. */
export type EndReason =
  | "contiguity"
  | "forbidden"
  | "until"
  | "greedy"
  | "window"
  | "stepWindow"
  | "gap"
  | "skip"
  | "having"
  | "suppress"
  | "limit"
  | "budget"
  | "endOfInput";

/** A partial match as a trace shows it. Forks that hold the same events share an `id`. */
export interface TracedPartial {
  id: number;
  /** The first event's time. */
  start: number;
  /** The step that took the last event, and how many events are held in all. */
  lastStep: string;
  length: number;
  /** Builds the events held, by step. */
  events(): Record<string, EventData[]>;
}

export type TraceDetail =
  | { type: "filtered"; event: EventData; failures: Failure[] }
  | { type: "keyless"; event: EventData }
  /** The rule saw the event. Precedes the entries about what the event did. */
  | { type: "offered"; event: EventData }
  /**
   * A step refused the event. Without `partial`, it was asked to start a match. Of the partial matches of one
   * start that a step refuses alike, only the longest is named.
   */
  | { type: "refused"; event: EventData; step: string; partial?: TracedPartial; failures: Failure[] }
  /** `partial` holds the event now; `from` is what it grew from, absent at a start. */
  | { type: "took"; event: EventData; step: string; partial: TracedPartial; from?: TracedPartial }
  | {
      type: "ended";
      reason: EndReason;
      partial: TracedPartial;
      /** The step that this fork waited at; absent once it had taken all it needed. */
      step?: string;
      /** The event that ended it, and the NOT step that forbade that event. */
      event?: EventData;
      forbiddenBy?: string;
      /** For `having`, the parts that failed. */
      failures?: Failure[];
    }
  | { type: "matched"; partial: TracedPartial };

/** `key` is the key's text (of several fields, a JSON array of their texts); null where there is none. */
export type TraceEntry = { rule: string; key: string | null; time: number | null } & TraceDetail;

export type Tracer = (entry: TraceEntry) => void;
