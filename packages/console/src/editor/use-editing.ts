import { useLayoutEffect, useMemo, useRef, useState } from "react";
import { readDocument, rewrite } from "../model/json-text.ts";
import { type Path, withValue } from "../model/paths.ts";
import {
  historyOf,
  redone,
  type Typing,
  type UndoHistory,
  undone,
  withEdit,
  withFollowUp,
} from "../model/undo.ts";

/** One draft, as its views see it. The text is the only state, so they cannot fall out of step. */
export interface Editing {
  text: string;
  /** Undefined while the text is not one JSON object. */
  document: Record<string, unknown> | undefined;
  setText(text: string): void;
  /** `undefined` removes what is at `path`. */
  set(path: Path, value: unknown): void;
  /** Changes the document as a consequence of the latest edit. The two are undone together. */
  followUp(change: (document: Record<string, unknown>) => unknown): void;
  /** Each is absent when there is nothing to undo, or to redo. */
  undo?(): void;
  redo?(): void;
  /** Rises with each undo and redo, so that an input lets go of what was typed into it. */
  revision: number;
}

// biome-ignore format: a list
const USUAL_ORDER: unknown[] = [
  "id", "description", "enabled", "report", "from", "keyBy", "filter", "typeField", "windows", "within",
  "afterMatch", "pattern", "having", "select", "timeouts", "suppress", "condition", "tests",
];

/** A new property goes where people would write it, and not after pages of tests. */
function withPlaceFor(document: Record<string, unknown>, name: Path[number] | undefined): object {
  if (name === undefined || Object.hasOwn(document, name)) return document;
  const entries = Object.entries(document);
  const next = entries.findIndex(([other]) => USUAL_ORDER.indexOf(other) > USUAL_ORDER.indexOf(name));
  return next < 0 ? document : Object.fromEntries(entries.toSpliced(next, 0, [String(name), null]));
}

export const takesTyping = (element: Element | null): boolean =>
  element?.matches("input:not([type=checkbox], [type=radio]), textarea, [contenteditable]") ?? false;

function presentTyping(): Typing | undefined {
  const input = window.document.activeElement;
  return takesTyping(input) ? { input, time: Date.now() } : undefined;
}

export function useEditing(text: string, onText: (text: string) => void): Editing {
  const document = useMemo(() => readDocument(text), [text]);
  const [kept, setKept] = useState(() => historyOf(text));
  const [revision, setRevision] = useState(0);
  // Text that came from elsewhere, such as a colleague's version, starts a history of its own.
  const history = kept.present === text ? kept : historyOf(text);

  // A test arrives from the worker some time after the click, and must not undo what was typed since.
  const latest = useRef({ history, onText });
  useLayoutEffect(() => {
    latest.current = { history, onText };
  });

  function goTo(next: UndoHistory) {
    if (next.present === latest.current.history.present) return;
    latest.current.history = next;
    setKept(next);
    latest.current.onText(next.present);
  }
  function travel(move: (history: UndoHistory) => UndoHistory) {
    goTo(move(latest.current.history));
    setRevision((count) => count + 1);
  }
  function rewritten(change: (document: Record<string, unknown>) => unknown): string {
    const { present } = latest.current.history;
    const before = readDocument(present);
    const after = before && change(before);
    return after === before ? present : rewrite(present, before, after);
  }
  const setText = (next: string) => goTo(withEdit(latest.current.history, next, presentTyping()));

  return {
    text,
    document,
    revision,
    setText,
    set: (path, value) =>
      setText(
        rewritten((now) =>
          withValue(withPlaceFor(now, value === undefined ? undefined : path[0]), path, value),
        ),
      ),
    followUp: (change) => goTo(withFollowUp(latest.current.history, rewritten(change))),
    undo: history.past.length > 0 ? () => travel(undone) : undefined,
    redo: history.future.length > 0 ? () => travel(redone) : undefined,
  };
}
