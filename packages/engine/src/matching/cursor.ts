import type { Evaluator, Scope } from "@weir/conditions";
import { NONE } from "../state/arena.ts";
import type { Taken } from "../state/records.ts";

export type FaultHandler = (fault: unknown, event: unknown) => void;

/** An expression that is compiled to read a cursor. */
export type Reading<Value = unknown> = Evaluator<Cursor, Value>;

/** The event being matched, as conditions read it. One is reused, so that looking at an event allocates nothing. */
export class Cursor implements Scope<Cursor> {
  event: object = {};
  /** NaN for a record that has no time. */
  time = Number.NaN;
  /** Counts the events offered. It orders them, and tells a fresh answer about the event from a stale one. */
  serial = 0;
  /** The time at which windows are read. NaN for a late or untimed event, which has none. */
  now = Number.NaN;
  /** The events of the partial match at hand. */
  node: Taken = NONE;
  /** What a condition hands to the readers of steps and windows. */
  readonly taken: Cursor = this;
  readonly onFault: FaultHandler;

  constructor(onFault: FaultHandler) {
    this.onFault = onFault;
  }

  /** A host's function or an event's getter may throw, which must not leave a match half moved. */
  read(evaluate: (cursor: never) => unknown): unknown {
    try {
      return evaluate(this as never);
    } catch (fault) {
      this.onFault(fault, this.event);
      return null;
    }
  }

  test(evaluate: (cursor: never) => boolean): boolean {
    return this.read(evaluate) === true;
  }
}
