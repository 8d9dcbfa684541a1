import type { Evaluator, Expression } from "@weir/conditions";
import type { Cursor } from "../state/cursor.ts";
import type { Taken } from "../state/taken.ts";
import type { Trigger } from "./trigger.ts";

/** A test of the current event that the index cannot answer. Rules share it, and it runs once an event at most. */
export class SharedTest {
  readonly id: string;
  users = 0;
  private readonly evaluate: Evaluator<Taken, boolean>;
  private ranAt = -1;
  private passed = false;

  constructor(id: string, evaluate: Evaluator<Taken, boolean>) {
    this.id = id;
    this.evaluate = evaluate;
  }

  passes(cursor: Cursor): boolean {
    if (this.ranAt !== cursor.serial) {
      this.passed = cursor.test(this.evaluate);
      this.ranAt = cursor.serial;
    }
    return this.passed;
  }
}

/** A condition in three parts, cheapest first. The rule's filter is among the first two. */
export class Check {
  readonly condition: Expression | undefined;
  readonly trigger: Trigger;
  readonly tests: readonly SharedTest[];
  readonly withTaken: Evaluator<Taken, boolean> | null;

  constructor(
    condition: Expression | undefined,
    trigger: Trigger,
    tests: readonly SharedTest[],
    withTaken: Evaluator<Taken, boolean> | null,
  ) {
    this.condition = condition;
    this.trigger = trigger;
    this.tests = tests;
    this.withTaken = withTaken;
  }

  /** Whether the parts that read only the current event pass. */
  mayPass(cursor: Cursor): boolean {
    if (this.trigger.heldAt !== cursor.serial) return false;
    const { tests } = this;
    for (let at = 0; at < tests.length; at++) if (!(tests[at] as SharedTest).passes(cursor)) return false;
    return true;
  }

  passes(cursor: Cursor, taken: Taken): boolean {
    if (!this.mayPass(cursor)) return false;
    if (this.withTaken === null) return true;
    cursor.taken = taken;
    return cursor.test(this.withTaken);
  }
}
