/** Once one member of an `anyOf` has completed, the runs from the same entry that wait in the others give no timeout. */
import type { Alternative, Transition } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import { type Start, TAKEN_FLAGS, TAKEN_PARENT, type Taken } from "../state/records.ts";
import { isLoopEnd, type StartNotes, startNotes } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { annotate, notesOf } from "../state/taken.ts";

export function markEntered(store: Store, taken: Taken, bits: number): void {
  store.set(taken, TAKEN_FLAGS, store.get(taken, TAKEN_FLAGS) | (bits << 1));
}

/** The events taken before the latest entry into an `anyOf`. None where it begins the pattern. */
function entryOf(store: Store, last: Taken, { bit }: Alternative): Taken {
  let node = last;
  while (node !== NONE && (store.get(node, TAKEN_FLAGS) & (bit << 1)) === 0)
    node = store.get(node, TAKEN_PARENT);
  return node === NONE ? NONE : store.get(node, TAKEN_PARENT);
}

export function markCompleted(store: Store, start: Start, taken: Taken, { leaves }: Transition): void {
  for (const alternative of leaves) {
    const entry = entryOf(store, taken, alternative);
    if (entry === NONE && isLoopEnd(store, start)) continue;
    const notes = entry === NONE ? startNotes(store, start) : annotate(store, entry);
    const completed = notes.completed ?? [];
    if (!completed.includes(alternative.member)) notes.completed = [...completed, alternative.member];
  }
}

export function lostToOtherMember(store: Store, start: Start, taken: Taken, transition: Transition): boolean {
  return transition.inside.some((alternative) => {
    const entry = transition.enterBits & alternative.bit ? taken : entryOf(store, taken, alternative);
    const notes = entry === NONE ? store.getValue<StartNotes | null>(start) : notesOf(store, entry);
    return notes?.completed?.some((member) => alternative.others.includes(member));
  });
}
