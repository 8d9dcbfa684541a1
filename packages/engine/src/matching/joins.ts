/** Waiting by value: in a lane with many runs, `field == $step.field` finds its runs by a hash, and tests only those. */
import type { Check, Transition } from "../program/automaton.ts";
import { readsBeforeLatest } from "../program/conditions.ts";
import type { LoopEnd } from "../state/cohort.ts";
import { LANE_HASHED, LANE_SIZE, type Lane, RUN_START, RUN_TAKEN, type Run } from "../state/records.ts";
import { isLoopEnd } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import type { Context } from "./context.ts";
import type { Cursor, Reading } from "./cursor.ts";
import type { Rule } from "./rule.ts";

/** The end of a loop that a run belongs to, if the run's conditions can tell that loop's members apart. */
export function dividedEnd(rule: Rule, run: Run): LoopEnd | null {
  const start = rule.store.get(run, RUN_START);
  if (!isLoopEnd(rule.store, start)) return null;
  const end = rule.store.getValue<LoopEnd>(start);
  return readsBeforeLatest(rule.transitionOf(run).reach, end.cohort.step.index) ? end : null;
}

/** In place of a value's hash, for the runs that have no one value. They are candidates for every event. */
const UNHASHED = -1;

export class Joins {
  private readonly store: Store;
  private readonly cursor: Cursor;
  private readonly hashFrom: number;

  constructor({ store, tuning }: Context, cursor: Cursor) {
    this.store = store;
    this.cursor = cursor;
    this.hashFrom = tuning.hashFrom;
  }

  /** Returns whether the lane is large enough to be searched by value, and enters its runs if it has just become so. */
  prepare(rule: Rule, lane: Lane): boolean {
    const { store } = this;
    if (store.get(lane, LANE_SIZE) < this.hashFrom) return false;
    if (store.get(lane, LANE_HASHED) === 1) return true;
    store.set(lane, LANE_HASHED, 1);
    for (const run of rule.runsIn(lane)) this.enter(rule, lane, run);
    return true;
  }

  /** For each run that begins to wait on a transition. */
  enter(rule: Rule, lane: Lane, run: Run): void {
    const { store, cursor } = this;
    const { joinKeys } = rule.transitionOf(run);
    if (joinKeys.length === 0 || store.get(lane, LANE_HASHED) === 0) return;
    if (dividedEnd(rule, run) !== null) {
      store.valueTable.add(lane, run, UNHASHED);
      return;
    }
    cursor.node = store.get(run, RUN_TAKEN);
    for (let at = 0; at < joinKeys.length; at++) {
      const hash = cursor.read(rule.joinKeys[joinKeys[at] as number] as Reading) as number | null;
      if (hash !== null) store.valueTable.add(lane, run, hash);
    }
  }

  /** The runs on a transition that the event may change, or null if a condition without a join may pass. */
  candidates(rule: Rule, lane: Lane, { checks, index }: Transition): Run[] | null {
    const { cursor } = this;
    const { valueTable } = this.store;
    const found: Run[] = [];
    for (let at = 0; at < checks.length; at++) {
      const check = checks[at] as Check;
      if (!rule.mayPass(check, cursor)) continue;
      if (check.joinKey < 0) return null;
      const hash = cursor.read(rule.joinValues[check.slot] as Reading) as number | null;
      if (hash !== null) valueTable.find(lane, index, hash, found);
    }
    if (rule.hasHadCohort) valueTable.find(lane, index, UNHASHED, found);
    return found.length > 1 && checks.length > 1 ? [...new Set(found)] : found;
  }
}
