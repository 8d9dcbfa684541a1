/** The texts that a draft has had. Every view edits that one text, so one history covers them all. */

const MOST_STEPS = 200;
const TYPING_PAUSE_MS = 1500;

export interface UndoHistory {
  past: readonly string[];
  present: string;
  future: readonly string[];
  /** Where and when the latest edit was typed. It is absent after a click, an undo or a redo. */
  typing?: Typing;
}

export interface Typing {
  input: unknown;
  time: number;
}

export const historyOf = (present: string): UndoHistory => ({ past: [], present, future: [] });

/** Keystrokes in one input make one step, until the typing pauses. */
export function withEdit(history: UndoHistory, present: string, typing?: Typing): UndoHistory {
  const last = history.typing;
  const goesOn = typing && last && typing.input === last.input && typing.time - last.time < TYPING_PAUSE_MS;
  const past = goesOn ? history.past : [...history.past, history.present].slice(-MOST_STEPS);
  return { past, present, future: [], typing };
}

/** Adds what follows from the latest edit, such as references to a renamed step, so that one undo takes back both. */
export const withFollowUp = (history: UndoHistory, present: string): UndoHistory => ({
  past: history.past,
  present,
  future: history.future,
});

export function undone({ past, present, future }: UndoHistory): UndoHistory {
  const previous = past.at(-1);
  if (previous === undefined) return { past, present, future };
  return { past: past.slice(0, -1), present: previous, future: [present, ...future] };
}

export function redone({ past, present, future }: UndoHistory): UndoHistory {
  const [next, ...rest] = future;
  if (next === undefined) return { past, present, future };
  return { past: [...past, present], present: next, future: rest };
}
