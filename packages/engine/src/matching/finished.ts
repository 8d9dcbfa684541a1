import type { Start, Taken } from "../state/records.ts";
import { heldBy, type Match, serialOf, startNotes } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { hold, lengthOf } from "../state/taken.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";
import { endsItsStart } from "./skipping.ts";

/** Its start is still there only under a skip strategy. */
export type FinishedMatch = Match & { readonly start: Start };

/** The matches that the open lane has finished in this moment, and that have passed `having`. */
export class Finished {
  matches: FinishedMatch[] | null = null;
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly reporter: Reporter;

  constructor(store: Store, budget: Budget, reporter: Reporter) {
    this.store = store;
    this.budget = budget;
    this.reporter = reporter;
  }

  /** Whether a start already holds the last match that can come out of it. */
  isDecided({ skip }: Rule, start: Start): boolean {
    return skip !== null && endsItsStart(this.store, heldBy(this.store, start)?.at(-1), skip);
  }

  /** Null if the events fail `having`. */
  add(rule: Rule, key: string, start: Start, taken: Taken, end: number): FinishedMatch | null {
    const { store, budget } = this;
    if (rule.having !== null && !this.reporter.passesHaving(rule, key, taken)) return null;
    // An empty list keeps the start in its lane until the moment is settled.
    if (rule.skip !== null) startNotes(store, start).held ??= [];
    else if (!rule.suppresses) budget.output += lengthOf(store, taken);
    budget.work += STEPS.finish;
    const match = { serial: serialOf(store, start), taken: hold(store, taken), end, start };
    if (this.matches === null) this.matches = [match];
    else this.matches.push(match);
    return match;
  }
}
