/** How conditions read the events that steps have taken. An aggregate goes on from where it was last asked. */
import {
  type Aggregate,
  type Fold,
  fieldReader,
  type History,
  type PathPart,
  type TimedEvent,
} from "@weir/conditions";
import { NONE } from "../state/arena.ts";
import type { EventLog } from "../state/event-log.ts";
import { TAKEN_NUMBER, TAKEN_TIME, type Taken } from "../state/records.ts";
import type { Store } from "../state/store.ts";
import { annotate, latestOf, type Notes, notesOf, ownArrival, ownCount, previousOf } from "../state/taken.ts";
import { type Budget, STEPS } from "./budget.ts";
import type { Cursor, Reading } from "./cursor.ts";

type Reader<Value> = (cursor: Cursor) => Value;

export class StepHistory implements History<Cursor> {
  /** By step, the field that its nodes carry, which spares a visit to an event that has left the caches. */
  carried: ({ readonly id: string; readonly read: Reading } | undefined)[] | null = null;
  /** Whether some aggregate must read a loop's events again for each end of the loop. */
  rereads = false;
  private readonly totals: { step: number; aggregate: Aggregate }[] = [];
  private readonly store: Store;
  private readonly budget: Budget;
  private readonly names: readonly string[];
  /** One for each id, so that all who read it go on from the same states. The index is its slot in a node. */
  private readonly known: { id: string; aggregate: Aggregate | null }[] = [];

  constructor(store: Store, budget: Budget, names: readonly string[]) {
    this.store = store;
    this.budget = budget;
    this.names = names;
  }

  /** -1 for a name that is no step's. */
  indexOf(name: string): number {
    return this.names.indexOf(name);
  }

  /** The one aggregate that stands for all with the same id. */
  common(aggregate: Aggregate): Aggregate {
    return this.known[this.slotOf(aggregate.id, aggregate)]?.aggregate as Aggregate;
  }

  event(name: string, index: number | undefined): Reader<TimedEvent | undefined> {
    const step = this.indexOf(name);
    if (index === undefined) return this.latest(step);
    return index < 0 ? (cursor) => this.fromEnd(cursor.node, step, -index) : this.fromStart(step, index);
  }

  number(name: string, path: PathPart[]): Reader<number> | undefined {
    const { store } = this;
    const step = this.indexOf(name);
    const id = JSON.stringify(path);
    const read = fieldReader({ path });
    this.carried ??= [];
    this.carried[step] ??= { id, read: ({ event }) => read(event) };
    if (this.carried[step].id !== id) return undefined;
    return (cursor) => {
      const node = latestOf(store, cursor.node, step);
      return node === NONE ? Number.NaN : store.getFloat(node, TAKEN_NUMBER);
    };
  }

  events(name: string): Reader<object[]> {
    const { store } = this;
    const step = this.indexOf(name);
    return (cursor) => {
      const events: object[] = [];
      for (let node = latestOf(store, cursor.node, step); node !== NONE; node = previousOf(store, node))
        for (let own = ownCount(store, node) - 1; own >= 0; own--)
          events.push(ownArrival(store, node, own).event);
      this.budget.work += STEPS.look * events.length;
      return events.reverse();
    };
  }

  aggregate(given: Aggregate): Reader<unknown> {
    const { store } = this;
    const step = this.indexOf(given.step);
    const slot = this.slotOf(given.id, given);
    const aggregate = this.common(given);
    const { fold, running } = aggregate;
    if (running === undefined) this.rereads = true;
    else if (!this.totals.some((it) => it.step === step && it.aggregate === aggregate))
      this.totals.push({ step, aggregate });
    return (cursor) => {
      const node = latestOf(store, cursor.node, step);
      if (node === NONE) return fold.result(fold.empty);
      const span = this.wholeSpan(node);
      if (!span?.log) return fold.result(this.foldUpTo(node, slot, fold));
      return span.log.aggregate(aggregate, span.from, span.from + ownCount(store, node));
    };
  }

  /** Brings a loop's running totals up to its latest event, while that is still in the processor's caches. */
  keepTotals(loop: number, log: EventLog): void {
    try {
      for (const { step, aggregate } of this.totals)
        if (step === loop) log.aggregate(aggregate, log.end, log.end);
    } catch {
      // A field that throws is reported if a match ever reads the total.
    }
  }

  /** Each reference has one answer that it fills again, so that asking allocates nothing. */
  private latest(step: number): Reader<TimedEvent | undefined> {
    const { store } = this;
    const answer = { event: {}, time: Number.NaN };
    return (cursor) => {
      const node = latestOf(store, cursor.node, step);
      if (node === NONE) return undefined;
      answer.event = store.getValue(node);
      answer.time = store.getFloat(node, TAKEN_TIME);
      return answer;
    };
  }

  private fromEnd(last: Taken, step: number, distance: number): TimedEvent | undefined {
    const { store } = this;
    let left = distance;
    for (let node = latestOf(store, last, step); node !== NONE; node = previousOf(store, node)) {
      const count = ownCount(store, node);
      if (left <= count) return ownArrival(store, node, count - left);
      left -= count;
    }
    return undefined;
  }

  private fromStart(step: number, index: number): Reader<TimedEvent | undefined> {
    const { store } = this;
    const slot = this.slotOf(`${index}`, null);
    // The state counts down to the wanted event, and then is that event.
    const fold: Fold = {
      empty: index,
      add: (state, next) => (state === 0 ? next : typeof state === "number" ? state - 1 : state),
      result: (state) => state,
    };
    return (cursor) => {
      const node = latestOf(store, cursor.node, step);
      if (node === NONE) return undefined;
      if (previousOf(store, node) === NONE)
        return index < ownCount(store, node) ? ownArrival(store, node, index) : undefined;
      const state = this.foldUpTo(node, slot, fold);
      return typeof state === "number" ? undefined : (state as TimedEvent);
    };
  }

  /** The notes of a node that holds all of its step's events as one range of a log. */
  private wholeSpan(node: Taken): Notes | null {
    const notes = notesOf(this.store, node);
    return notes?.log && previousOf(this.store, node) === NONE ? notes : null;
  }

  private slotOf(id: string, aggregate: Aggregate | null): number {
    const slot = this.known.findIndex((each) => each.id === id);
    return slot < 0 ? this.known.push({ id, aggregate }) - 1 : slot;
  }

  private foldUpTo(latest: Taken, slot: number, fold: Fold): unknown {
    const { store } = this;
    const pending: Taken[] = [];
    let state = fold.empty;
    for (let node = latest; node !== NONE; node = previousOf(store, node)) {
      const known = notesOf(store, node)?.folds?.[slot];
      if (known !== undefined) {
        state = known;
        break;
      }
      pending.push(node);
    }
    for (let at = pending.length - 1; at >= 0; at--) {
      const node = pending[at] as Taken;
      for (let own = 0, count = ownCount(store, node); own < count; own++)
        state = fold.add(state, ownArrival(store, node, own));
      // The node before the last is what the next match of the same start has in common with this one.
      if (at > 1) continue;
      const notes = annotate(store, node);
      notes.folds ??= [];
      notes.folds[slot] = state;
    }
    return state;
  }
}

/** Reads each name from the history that has it: a window's, or else the steps'. */
export function historyOf(find: (name: string) => History<Cursor>): History<Cursor> {
  return {
    event: (name, index) => find(name).event(name, index),
    number: (name, path) => find(name).number?.(name, path),
    events: (name) => find(name).events(name),
    aggregate: (of) => find(of.step).aggregate(of),
  };
}
