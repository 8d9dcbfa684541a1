/** How conditions read taken events. An aggregate is kept on the node that it was asked of, and goes on from there. */
import {
  type Evaluator,
  type Fold,
  fieldReader,
  type History,
  type PathPart,
  type TimedEvent,
} from "@weir/conditions";
import type { Step } from "../automaton/pattern.ts";
import { type Arena, NONE } from "./arena.ts";
import {
  annotate,
  latestOf,
  notesOf,
  ownArrival,
  ownCount,
  TAKEN_NUMBER,
  TAKEN_PARENT,
  TAKEN_STEP,
  TAKEN_TIME,
  type Taken,
} from "./taken.ts";

const unreachable = (): never => {
  throw new Error("A test of the current event alone cannot read earlier events.");
};

export const NO_HISTORY: History<Taken> = { event: unreachable, fold: unreachable };

export class TakenHistory implements History<Taken> {
  /** By step, the field that its nodes carry, which spares a visit to an event that has left the caches. */
  readonly carried: ({ readonly id: string; readonly read: Evaluator<Taken> } | undefined)[] = [];
  private readonly arena: Arena;
  private readonly steps: readonly Step[];
  private readonly slots: string[] = [];

  constructor(arena: Arena, steps: readonly Step[]) {
    this.arena = arena;
    this.steps = steps;
  }

  event(step: string, index: number | undefined): (taken: Taken) => TimedEvent | undefined {
    if (index === undefined) return this.latest(this.indexOf(step));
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

  fold(of: Parameters<History<unknown>["fold"]>[0], fold: Fold): (taken: Taken) => unknown {
    return this.reader(of.step, JSON.stringify([of.name, of.path]), fold);
  }

  number(step: string, path: PathPart[]): ((taken: Taken) => number) | undefined {
    const { arena } = this;
    const index = this.indexOf(step);
    const id = JSON.stringify(path);
    const read = fieldReader({ path });
    this.carried[index] ??= { id, read: ({ event }) => read(event) };
    if (this.carried[index].id !== id) return undefined;
    return (taken) => {
      const node = latestOf(arena, taken, index);
      return node === NONE ? Number.NaN : arena.getFloat(node, TAKEN_NUMBER);
    };
  }

  /** Each reference has one answer that it fills again, so that asking allocates nothing. */
  private latest(step: number): (taken: Taken) => TimedEvent | undefined {
    const { arena } = this;
    const answer = { event: {}, time: Number.NaN };
    return (taken) => {
      const node = latestOf(arena, taken, step);
      if (node === NONE) return undefined;
      answer.event = arena.getValue(node);
      answer.time = arena.getFloat(node, TAKEN_TIME);
      return answer;
    };
  }

  private indexOf(name: string): number {
    return this.steps.findIndex((step) => step.name === name);
  }

  private reader(step: string, id: string, fold: Fold): (taken: Taken) => unknown {
    const stepIndex = this.indexOf(step);
    if (!this.slots.includes(id)) this.slots.push(id);
    const slot = this.slots.indexOf(id);
    return (taken) => {
      const latest = latestOf(this.arena, taken, stepIndex);
      return latest === NONE ? fold.empty : catchUp(this.arena, latest, slot, fold);
    };
  }
}

function catchUp(arena: Arena, latest: Taken, slot: number, fold: Fold): unknown {
  const step = arena.get(latest, TAKEN_STEP);
  const pending: Taken[] = [];
  let state = fold.empty;
  for (let node = latest; node !== NONE; node = latestOf(arena, arena.get(node, TAKEN_PARENT), step)) {
    const known = notesOf(arena, node)?.folds[slot];
    if (known !== undefined) {
      state = known;
      break;
    }
    pending.push(node);
  }
  for (let at = pending.length - 1; at >= 0; at--) {
    const node = pending[at] as Taken;
    for (let own = 0, count = ownCount(arena, node); own < count; own++)
      state = fold.add(state, ownArrival(arena, node, own));
  }
  annotate(arena, latest).folds[slot] = state;
  return state;
}
