// One line of the journal can release thousands of waiting events, and a rule that floods on each must be
// stopped in their midst. So an order names its moment: the count of steps in which a rule passed a budget.
// It is journalled before the line that led to it, and a replay keeps it until the count is reached.
import type { QuarantineOrder, Runtime } from "@weir/runtime";
import type { ProcessorContext } from "./processor.ts";

export type TimedOrder = QuarantineOrder & { after: number };

/** Quarantines the rules of one stage. */
export class Warden {
  readonly #context: ProcessorContext;
  readonly #linePrefix: string;
  #scheduled: TimedOrder[] = [];
  offences: number;

  constructor(context: ProcessorContext, flow: string | undefined, offences: number) {
    this.#context = context;
    this.#linePrefix = flow === undefined ? "q" : `q ${flow}`;
    this.offences = offences;
  }

  /** The last step passed a budget. `mayStop` says which rules can be quarantined. */
  offended(runtime: Runtime, mayStop: (id: string) => boolean): void {
    const { journal, now } = this.#context;
    const after = ++this.offences;
    const time = now();
    for (const order of time === undefined ? [] : runtime.review(time)) {
      if (!mayStop(order.id)) continue;
      journal.add(`${this.#linePrefix} ${JSON.stringify({ ...order, after })}`);
      this.schedule({ ...order, after });
    }
    this.enforce(runtime, after);
  }

  schedule(order: TimedOrder): void {
    this.#scheduled.push(order);
  }

  /** Without `until`, carries out every order that still waits. */
  enforce(runtime: Runtime, until = Infinity): void {
    const due = this.#scheduled.filter(({ after }) => after <= until);
    this.#scheduled = this.#scheduled.filter(({ after }) => after > until);
    for (const { after: _, ...order } of due) {
      runtime.quarantine(order);
      const advice = "Edit the rule, or lift the quarantine.";
      this.#context.output.warn(
        `The rule "${order.id}" is quarantined in this partition. ${order.reason} ${advice}`,
      );
    }
  }
}
