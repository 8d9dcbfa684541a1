import { useLayoutEffect, useMemo, useRef } from "react";
import { readDocument, rewrite } from "../model/json-text.ts";
import { type Path, withValue } from "../model/paths.ts";

/** One draft, as its views see it. The text is the only state, so they cannot fall out of step. */
export interface Editing {
  text: string;
  /** Undefined while the text is not one JSON object. */
  document: Record<string, unknown> | undefined;
  setText(text: string): void;
  /** `undefined` removes what is at `path`. */
  set(path: Path, value: unknown): void;
}

// biome-ignore format: a list
const USUAL_ORDER: unknown[] = [
  "id", "description", "enabled", "from", "keyBy", "filter", "typeField", "within", "afterMatch", "pattern",
  "having", "select", "timeouts", "suppress", "tests",
];

/** A new property goes where people would write it, and not after pages of tests. */
function withPlaceFor(document: Record<string, unknown>, name: Path[number] | undefined): object {
  if (name === undefined || Object.hasOwn(document, name)) return document;
  const entries = Object.entries(document);
  const next = entries.findIndex(([other]) => USUAL_ORDER.indexOf(other) > USUAL_ORDER.indexOf(name));
  return next < 0 ? document : Object.fromEntries(entries.toSpliced(next, 0, [String(name), null]));
}

export function useEditing(text: string, setText: (text: string) => void): Editing {
  const document = useMemo(() => readDocument(text), [text]);
  // A test arrives from the worker some time after the click, and must not undo what was typed since.
  const latest = useRef({ text, document, setText });
  useLayoutEffect(() => {
    latest.current = { text, document, setText };
  });
  function set(path: Path, value: unknown) {
    const now = latest.current;
    if (!now.document) return;
    const edited = withValue(
      withPlaceFor(now.document, value === undefined ? undefined : path[0]),
      path,
      value,
    );
    now.setText(rewrite(now.text, now.document, edited));
  }
  return { text, document, setText, set };
}
