/**
 * Reads version 1 of the snapshot, which is one value. Its lanes are those of version 2, except that they have
 * no `version` or `length`, name logs by their index in `lists`, and end with convoys in place of cohorts:
 *
 *     convoy = ripe list member*
 *     member = start node gain
 *
 * A member has taken the last `gain` events of the list after its node. In a ripe convoy its node has the loop's
 * minimum, and it waits on all transitions out of the loop. In any other its node has one event, and it only stays.
 */
import { nextCount } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import { EventLog } from "../state/event-log.ts";
import { type Lane, type Run, type Start, TAKEN_STEP } from "../state/records.ts";
import type { RuleState } from "../state/rule-state.ts";
import { noteRun } from "../state/run.ts";
import type { Store } from "../state/store.ts";
import { addSpan, hold, release } from "../state/taken.ts";
import type { TimeOrder } from "../time/time-order.ts";
import type { SavedEvents, SavedHead, SavedRule } from "./format.ts";
import { LaneReader, need, type PendingTimers } from "./lane-reader.ts";
import { readArrivals } from "./piece.ts";
import type { RestoredRules } from "./restore-rules.ts";

interface SavedLanes {
  size: number;
  keys: string[];
  lists: number[][];
  lanes: number[];
}

/** The events that have no serial are those that wait for `lateness`. */
export interface Version1 extends Omit<SavedHead, "rules">, SavedEvents {
  rules: (SavedRule<SavedLanes> & { silences: [key: string, deadline: number][] })[];
}

/** Numbers the versions of all rules in the order that `readVersion1` goes through them. */
export function headOfVersion1(saved: Version1): SavedHead {
  let number = 0;
  const rules = saved.rules.map(
    ({ current, draining, ...rule }): SavedRule => ({
      ...rule,
      draining: draining.map(({ document, size }) => ({ document, size, number: number++ })),
      ...(current && { current: { size: current.size, number: number++ } }),
    }),
  );
  return { ...saved, rules };
}

export function readVersion1(
  saved: Version1,
  rules: RestoredRules,
  store: Store,
  order: TimeOrder,
  timers: PendingTimers,
): void {
  const arrivals = readArrivals(saved);
  for (const { event, time } of arrivals.slice(saved.serials.length)) order.buffer.add(event, time, 0);
  let number = 0;
  for (const [at, { current, draining, silences }] of saved.rules.entries()) {
    for (const { keys, lists, lanes } of current ? [...draining, current] : draining) {
      const rule = rules.versions[number++];
      if (!rule) continue;
      const reader = new ConvoyReader(lanes, store, arrivals, timers, []).withLists(lists);
      for (const key of keys) reader.read(rule, key);
    }
    for (const [key, deadline] of silences) rules.addSilence(at, key, deadline);
  }
}

class ConvoyReader extends LaneReader {
  private lists: EventLog[] = [];

  withLists(lists: readonly number[][]): this {
    this.lists = lists.map((list) => new EventLog(0, this.arrivalsAt(list)));
    return this;
  }

  protected override log(): EventLog {
    return need(this.lists[this.next()]);
  }

  protected override readRest(rule: RuleState, lane: Lane, starts: readonly Start[]): void {
    this.each(() => {
      const isRipe = this.next() === 1;
      const log = this.log();
      this.each(() => this.member(rule, lane, need(starts[this.next()]), log, isRipe));
    });
  }

  /** It becomes plain runs, which gather into a cohort at the loop's next event. */
  private member(rule: RuleState, lane: Lane, start: Start, log: EventLog, isRipe: boolean): void {
    const { store } = this;
    const joined = this.node();
    const gain = this.next();
    const state = this.stateOf(rule, joined);
    const taken =
      gain === 0
        ? hold(store, joined)
        : addSpan(store, joined, store.get(joined, TAKEN_STEP), log, log.end - gain, log.end);
    const siblings: Run[] | null = isRipe ? state.next.map(() => NONE) : null;
    for (const transition of isRipe ? state.next : state.next.slice(0, 1)) {
      const count = transition.stays ? nextCount((isRipe ? state.min : 1) + gain, state) : 1;
      noteRun(
        rule,
        this.addRun(rule, lane, transition, start, taken, count),
        transition.firstRounds,
        siblings,
      );
    }
    release(store, taken);
  }
}
