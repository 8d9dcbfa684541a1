import type { Accumulators, TimedEvent } from "./aggregates/contract.ts";
import type { AggregateName, Expression, PathPart } from "./expression.ts";
import type { ValueList } from "./shared/value-list.ts";

export type { TimedEvent };

/** What a compiled expression reads: the current event, and whatever holds the events taken before it. */
export interface Scope<Taken> extends TimedEvent {
  readonly taken: Taken;
}

export type Evaluator<Taken, Value = unknown> = (scope: Scope<Taken>) => Value;

/** An aggregate over a step or window. Its value for an event never changes, and reading it never throws. */
export interface Aggregate extends Accumulators {
  readonly name: AggregateName;
  readonly step: string;
  /** Equal for aggregates that compute the same, whatever their step. */
  readonly id: string;
  /** True for a plain `count($name)`, which a matcher may know without any state. */
  readonly countsEvents: boolean;
}

/**
 * How the matcher gives the events of steps and windows. It is asked once for each reference, when compiling.
 * Where the current event lacks a window's key, each reader gives null or undefined.
 */
export interface History<Taken> {
  /** Reads the event at `index`, which counts from the end if it is negative, or else the latest. */
  event(step: string, index: number | undefined): (taken: Taken) => TimedEvent | undefined;
  /** A quicker way to `path` of a step's latest event, if the matcher keeps that at hand. It gives NaN for "look it up". */
  number?(step: string, path: PathPart[]): ((taken: Taken) => number) | undefined;
  /** Reads all the events, oldest first. The array may end up in a result, so it must not be changed later. */
  events(step: string): (taken: Taken) => readonly object[] | undefined;
  /** Reads the aggregate's result, by whichever of its forms suits the matcher. */
  aggregate(of: Aggregate): (taken: Taken) => unknown;
}

/** Handles on the lists and conditions that rules share. Each follows the changes to what its id names. */
export interface SharedValues {
  list(id: string): ValueList;
  condition(id: string): (scope: TimedEvent) => boolean;
  expressionOf(id: string): Expression | undefined;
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
