import type { Evaluator, Scope } from "@weir/conditions";
import { NONE } from "./arena.ts";
import type { Taken } from "./taken.ts";

export type FaultHandler = (fault: unknown, event: unknown) => void;

/** The event being matched, as conditions read it. One is reused, so that looking at an event allocates nothing. */
export class Cursor implements Scope<Taken> {
  event: object = {};
  /** NaN for a record that has no time. */
  time = Number.NaN;
  /** Counts the events offered. It orders them, and tells a fresh answer about the event from a stale one. */
  serial = 0;
  taken: Taken = NONE;
  private readonly onFault: FaultHandler;

  constructor(onFault: FaultHandler) {
    this.onFault = onFault;
  }

  /** A host's function or an event's getter may throw, which must not leave a match half moved. */
  read(evaluate: Evaluator<Taken>): unknown {
    try {
      return evaluate(this);
    } catch (fault) {
      this.onFault(fault, this.event);
      return null;
    }
  }

  test(evaluate: Evaluator<Taken, boolean>): boolean {
    return this.read(evaluate) === true;
  }
}
