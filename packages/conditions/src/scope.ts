import type { AggregateName, PathPart } from "./expression.ts";

export interface TimedEvent {
  readonly event: object;
  /** Milliseconds; NaN for a record that has no time. */
  readonly time: number;
}

/** What a compiled expression reads: the current event, and whatever holds the events taken before it. */
export interface Scope<Taken> extends TimedEvent {
  readonly taken: Taken;
}

export type Evaluator<Taken, Value = unknown> = (scope: Scope<Taken>) => Value;

/**
 * An aggregate as a fold, so that a matcher can carry it along instead of recomputing it.
 * `add` leaves its argument usable, because forks share it.
 */
export interface Fold<State = unknown> {
  readonly empty: State;
  add(state: State, next: TimedEvent): State;
  /** For `maxBy` and `minBy`, and for `first` and `last` of whole events, a `TimedEvent` or null. */
  result(state: State): unknown;
}

/** `events` gathers the events themselves, for a `$name` that stands alone. */
export type FoldName = AggregateName | "events";

/** How the matcher stores taken events. Asked once for each reference, when compiling. */
export interface History<Taken> {
  /** Reads the event at `index` of a step, or its latest. */
  event(step: string, index: number | undefined): (taken: Taken) => TimedEvent | undefined;
  /** A quicker way to `path` of a step's latest event, if the matcher keeps that at hand. It gives NaN for "look it up". */
  number?(step: string, path: PathPart[]): ((taken: Taken) => number) | undefined;
  /** Reads the state of `fold` over a step's events. Equal names, steps and paths mean equal folds. */
  fold(of: { name: FoldName; step: string; path: PathPart[] }, fold: Fold): (taken: Taken) => unknown;
}

/** The host's own functions. They must be pure: a call may be shared between rules, or skipped. */
// biome-ignore lint/suspicious/noExplicitAny: hosts declare the argument types that they expect
export type HostFunctions = Readonly<Record<string, (...args: any[]) => unknown>>;

/** A part of a condition that kept it from passing, with the values that it read. */
export interface Failure {
  /** The part, printed as an expression. */
  condition: string;
  /** By the printed field or reference. */
  values: Record<string, unknown>;
}
