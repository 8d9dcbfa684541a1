import { useMemo } from "react";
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

export function useEditing(text: string, setText: (text: string) => void): Editing {
  const document = useMemo(() => readDocument(text), [text]);
  function set(path: Path, value: unknown) {
    if (document) setText(rewrite(text, document, withValue(document, path, value)));
  }
  return { text, document, setText, set };
}
