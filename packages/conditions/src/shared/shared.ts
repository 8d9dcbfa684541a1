import { compileCondition } from "../compile/compiler.ts";
import type { Expression } from "../expression.ts";
import type { HostFunctions, Scope, SharedValues, TimedEvent } from "../scope.ts";
import { ValueList } from "./value-list.ts";

interface Slot {
  expression: Expression | undefined;
  test: (scope: Scope<unknown>) => boolean;
  /** The evaluation in which `answer` was found. */
  round: number;
  answer: boolean;
}

const never = (): boolean => false;

/**
 * The lists and conditions of a set of rules. A compiled expression holds a handle, and looks through it at each
 * event, so that a change needs no recompiling. An id that has not been set is an empty list, or a false condition.
 */
export class Shared implements SharedValues {
  private readonly lists = new Map<string, ValueList>();
  private readonly slots = new Map<string, Slot>();
  private readonly functions: HostFunctions | undefined;
  private depth = 0;
  private round = 0;

  constructor(functions?: HostFunctions) {
    this.functions = functions;
  }

  /** Always the same object for one id. */
  list(id: string): ValueList {
    const list = this.lists.get(id) ?? new ValueList();
    this.lists.set(id, list);
    return list;
  }

  condition(id: string): (scope: TimedEvent) => boolean {
    const slot = this.slotOf(id);
    return (scope) => {
      // Conditions that each read the next one twice would otherwise take exponential time.
      if (this.depth === 0) this.round++;
      if (slot.round === this.round) return slot.answer;
      this.depth++;
      try {
        slot.answer = slot.test(scope as Scope<unknown>);
        slot.round = this.round;
      } finally {
        this.depth--;
      }
      return slot.answer;
    };
  }

  expressionOf(id: string): Expression | undefined {
    return this.slots.get(id)?.expression;
  }

  /** The expression must have passed validation, and its set the check for circles. */
  setCondition(id: string, expression: Expression): void {
    const test = compileCondition(expression, { functions: this.functions, shared: this });
    Object.assign(this.slotOf(id), { expression, test });
  }

  /** Empties the list or condition. Its handles stay valid, in case the id comes back. */
  delete(id: string): void {
    this.lists.get(id)?.replace([]);
    if (this.slots.has(id)) Object.assign(this.slotOf(id), { expression: undefined, test: never });
  }

  private slotOf(id: string): Slot {
    const slot = this.slots.get(id) ?? { expression: undefined, test: never, round: 0, answer: false };
    this.slots.set(id, slot);
    return slot;
  }
}
