/** How conditions read taken events. An aggregate is kept on the node that it was asked of, and goes on from there. */
import type { Fold, History, TimedEvent } from "@weir/conditions";
import type { Step } from "../automaton/pattern.ts";
import { latestOf, ownArrival, ownCount, type Taken } from "./taken.ts";

const unreachable = (): never => {
  throw new Error("A test of the current event alone cannot read earlier events.");
};

export const NO_HISTORY: History<null> = { event: unreachable, fold: unreachable };

export class TakenHistory implements History<Taken | null> {
  private readonly steps: readonly Step[];
  private readonly slots: string[] = [];

  constructor(steps: readonly Step[]) {
    this.steps = steps;
  }

  event(step: string, index: number | undefined): (taken: Taken | null) => TimedEvent | undefined {
    if (index === undefined) {
      const stepIndex = this.indexOf(step);
      return (taken) => latestOf(taken, stepIndex) ?? undefined;
    }
    // The state counts down to the wanted event, and then is that event.
    const read = this.reader(step, `${index}`, {
      empty: index,
      add: (state, next) => (state === 0 ? next : typeof state === "number" ? state - 1 : state),
      result: (state) => state,
    });
    return (taken) => {
      const state = read(taken);
      return typeof state === "number" ? undefined : (state as TimedEvent);
    };
  }

  fold(of: Parameters<History<unknown>["fold"]>[0], fold: Fold): (taken: Taken | null) => unknown {
    return this.reader(of.step, JSON.stringify([of.name, of.path]), fold);
  }

  private indexOf(name: string): number {
    return this.steps.findIndex((step) => step.name === name);
  }

  private reader(step: string, id: string, fold: Fold): (taken: Taken | null) => unknown {
    const stepIndex = this.indexOf(step);
    if (!this.slots.includes(id)) this.slots.push(id);
    const slot = this.slots.indexOf(id);
    return (taken) => {
      const latest = latestOf(taken, stepIndex);
      if (latest === null) return fold.empty;
      const known = latest.folds?.[slot];
      return known === undefined ? catchUp(latest, slot, fold) : known;
    };
  }
}

function catchUp(latest: Taken, slot: number, fold: Fold): unknown {
  const pending: Taken[] = [];
  let node: Taken | null = latest;
  for (; node !== null && node.folds?.[slot] === undefined; node = latestOf(node.parent, latest.step.index)) {
    pending.push(node);
  }
  let state = node === null ? fold.empty : node.folds?.[slot];
  for (let at = pending.length - 1; at >= 0; at--) {
    const next = pending[at] as Taken;
    for (let own = 0, count = ownCount(next); own < count; own++)
      state = fold.add(state, ownArrival(next, own));
  }
  latest.folds ??= new Array(slot + 1);
  latest.folds[slot] = state;
  return state;
}
