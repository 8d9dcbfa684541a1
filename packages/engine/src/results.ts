/** An event is any object. The engine reads its own data only, and never changes it. */
export type EventData = Record<string, unknown>;

interface PatternResult<Event, Step extends string> {
  /** The same whenever the same input is replayed, so that receivers can drop repeats. */
  id: string;
  rule: string;
  /** As the first event holds it: an array when `keyBy` is one, null without `keyBy`. */
  key: unknown;
  /** The first event's time in milliseconds; null for a record that has no time. */
  start: number | null;
  /** The last event's time, or the deadline where a deadline decided the result. */
  end: number | null;
  /** A step that took nothing has no entry. */
  events: { [Name in Step]?: Event[] };
  /** The values of the rule's `select`. */
  output?: Record<string, unknown>;
  meta?: Record<string, unknown>;
}

export interface MatchResult<Event = EventData, Step extends string = string>
  extends PatternResult<Event, Step> {
  type: "match";
}

export interface TimeoutResult<Event = EventData, Step extends string = string>
  extends PatternResult<Event, Step> {
  type: "timeout";
}

export interface LateResult<Event = EventData> {
  type: "late";
  event: Event;
  time: number;
  /** How much more `lateness` would have let the event in, in milliseconds. */
  lateBy: number;
}

export type ErrorCode =
  | "not-an-object"
  | "missing-time"
  | "unreadable-time"
  | "unreadable-event"
  | "function-failed"
  | "skip-step-missing"
  | "partial-match-limit"
  | "window-limit"
  | "budget-exceeded"
  | "future-event"
  | "reentrant-call"
  | "buffer-limit"
  | "input-ended";

export interface ErrorResult {
  type: "error";
  code: ErrorCode;
  message: string;
  rule?: string;
  key?: unknown;
  event?: unknown;
  /** How many partial matches or events a limit or budget dropped. */
  count?: number;
}

export type Result<Event = EventData, Step extends string = string> =
  MatchResult<Event, Step> | TimeoutResult<Event, Step> | LateResult<Event> | ErrorResult;
