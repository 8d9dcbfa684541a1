export interface TimedEvent {
  readonly event: object;
  /** Milliseconds; NaN for a record that has no time. */
  readonly time: number;
}

/** The value that an aggregate ranges over, given an event or a list's item. */
export type Read = (item: unknown) => unknown;

/** An aggregate whose `add` leaves the earlier state usable, because partial matches that fork share it. */
export interface Fold<State = unknown> {
  readonly empty: State;
  add(state: State, next: TimedEvent): State;
  /** For `maxBy` and `minBy`, a `TimedEvent` or null. */
  result(state: State): unknown;
}

/** An aggregate that is changed in place, for a window. The caller may reuse the `TimedEvent` that it passes. */
export interface Sliding {
  add(next: TimedEvent): void;
  /** The event must be the oldest that was added and is not yet evicted. */
  evict(oldest: TimedEvent): void;
  /** Equal to the fold's result over the same events. */
  result(): unknown;
}

/** Totals from the start of a log, of which any two give the aggregate of the events between them in O(1). */
export interface Running<State = unknown> {
  readonly empty: State;
  /** Leaves `total` as it was. */
  plus(total: State, next: TimedEvent): State;
  between(earlier: State, later: State): unknown;
}

/** One aggregate in each of the forms in which a matcher can carry it along. */
export interface Accumulators {
  readonly fold: Fold;
  sliding(): Sliding;
  /** Only `count`, `sum` and `avg` have it. */
  readonly running?: Running;
}
