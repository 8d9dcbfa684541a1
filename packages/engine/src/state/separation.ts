/** Turns what a shared run stands for back into one member's own events and runs. */
import { nextCount } from "../program/automaton.ts";
import { NONE } from "./arena.ts";
import type { CohortMember, LoopEnd } from "./cohort.ts";
import { TIMER_DEADLINE } from "./deadlines.ts";
import {
  RUN_COUNT,
  RUN_TAKEN,
  RUN_TIMER,
  type Run,
  TAKEN_FLAGS,
  TAKEN_PARENT,
  TAKEN_STEP,
  type Taken,
} from "./records.ts";
import { addRun, noteRun, runNotes } from "./run.ts";
import { runsOf } from "./start.ts";
import type { Store } from "./store.ts";
import { addTaken, annotate, hold, latestArrival, notesOf, release } from "./taken.ts";

function copyMarks(store: Store, from: Taken, to: Taken): Taken {
  store.set(to, TAKEN_FLAGS, store.get(to, TAKEN_FLAGS) | store.get(from, TAKEN_FLAGS));
  const completed = notesOf(store, from)?.completed;
  if (completed) annotate(store, to).completed = completed;
  return to;
}

/**
 * The events of a shared run as one member holds them. The caller must release them. `copies` remembers the
 * nodes that were made for this member and end, and holds each.
 */
export function ownEvents(
  end: LoopEnd,
  member: CohortMember,
  shared: Taken,
  copies?: Map<Taken, Taken>,
): Taken {
  const { cohort, root } = end;
  const { store } = cohort.rule;
  const known = copies?.get(shared);
  if (known !== undefined) return hold(store, known);
  if (shared === root) {
    const own = copyMarks(store, root, cohort.takenOf(member, end.position));
    copies?.set(root, hold(store, own));
    return own;
  }
  const later: Taken[] = [];
  let node = shared;
  for (; node !== root && !copies?.has(node); node = store.get(node, TAKEN_PARENT)) later.push(node);
  let own = ownEvents(end, member, node, copies);
  for (const next of later.reverse()) {
    const parent = own;
    own = copyMarks(
      store,
      next,
      addTaken(store, parent, store.get(next, TAKEN_STEP), latestArrival(store, next)),
    );
    copies?.set(next, hold(store, own));
    release(store, parent);
  }
  return own;
}

/** Gives a member its own copy of each run of an end that stands for it, and adds the copies to `made`. */
export function separate(end: LoopEnd, member: CohortMember, now: number, made: Run[]): void {
  const { rule, lane, state } = end.cohort;
  const { store } = rule;
  const stay = end.cohort.stayOf(end);
  const copies = new Map<Taken, Taken>();
  const families = new Map<Run[], Run[]>();
  for (const shared of member.since === Infinity ? [stay] : runsOf(store, end.record)) {
    const taken = ownEvents(end, member, store.get(shared, RUN_TAKEN), copies);
    const count =
      shared === stay ? nextCount(end.position - member.base, state) : store.get(shared, RUN_COUNT);
    const run = addRun(rule, lane, rule.transitionOf(shared), member.start, taken, count);
    release(store, taken);
    const { rounds, siblings } = runNotes(rule, shared);
    if (siblings !== null && !families.has(siblings))
      families.set(
        siblings,
        siblings.map(() => NONE),
      );
    noteRun(rule, run, rounds, siblings && (families.get(siblings) as Run[]));
    const timer = store.get(run, RUN_TIMER);
    if (timer !== NONE) {
      const deadline = store.getFloat(store.get(shared, RUN_TIMER), TIMER_DEADLINE);
      // A deadline that is being met is the caller's to carry out.
      if (deadline > now) rule.limitQueueOf(run).set(timer, deadline);
      else store.setFloat(timer, TIMER_DEADLINE, deadline);
    }
    made.push(run);
  }
  for (const own of copies.values()) release(store, own);
}
