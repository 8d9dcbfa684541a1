import type { Rule } from "../rules/rule.ts";
import type { Check } from "./check.ts";
import type { Path } from "./plan.ts";

/** A first step of a rule, in its trigger's list. */
export interface Start {
  readonly rule: Rule;
  /** Null where the trigger says all. */
  readonly check: Check | null;
  next: Start | null;
  previous: Start | null;
  readonly trigger: Trigger;
}

/** The indexed part of a condition, shared by all conditions that have the same. */
export class Trigger {
  /** The serial of the last event that it held for. */
  heldAt = -1;
  /** The rules that such an event may start. */
  starts: Start | null = null;
  /** The bits of the key spaces where it may move partial matches. */
  wakeBits = 0;
  /** Stands for it in a set of triggers held as one number. Others have the same, so such a set only rules out. */
  readonly bit: number;
  readonly id: string;
  readonly paths: readonly Path[];
  users = 0;
  private readonly wakes: { readonly bit: number; rules: number }[] = [];

  constructor(id: string, paths: readonly Path[], bit: number) {
    this.bit = bit;
    this.id = id;
    this.paths = paths;
  }

  addStart(rule: Rule, check: Check): Start {
    const next = this.starts;
    this.starts = { rule, check: check.tests.length > 0 ? check : null, next, previous: null, trigger: this };
    if (next) next.previous = this.starts;
    return this.starts;
  }

  removeStart({ previous, next }: Start): void {
    if (previous) previous.next = next;
    else this.starts = next;
    if (next) next.previous = previous;
  }

  countWake(bit: number, change: 1 | -1): void {
    const known = this.wakes.find((wake) => wake.bit === bit);
    if (known) known.rules += change;
    else this.wakes.push({ bit, rules: change });
    this.wakeBits = this.wakes.reduce((bits, wake) => (wake.rules > 0 ? bits | wake.bit : bits), 0);
  }
}
