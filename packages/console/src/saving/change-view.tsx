import { useMemo, useState } from "react";
import { describeChanges } from "../model/change-words.ts";
import { formatJson } from "../model/json-text.ts";
import { TextDiff } from "./text-diff.tsx";

interface ChangeViewProps {
  label: string;
  /** Each is a document, the text of one that is not JSON, or absent. */
  before: unknown;
  after: unknown;
  /** In place of those that the two documents give. */
  sentences?: string[];
}

const textOf = (document: unknown): string =>
  typeof document === "string" ? document : document ? formatJson(document) : "";

/** A change as sentences, with the JSON a click away. */
export function ChangeView({ label, before, after, sentences: given }: ChangeViewProps) {
  const sentences = useMemo(() => given ?? describeChanges(before, after), [given, before, after]);
  const [isOpen, setOpen] = useState(false);
  if (sentences.length === 0) return <p className="muted">Nothing differs.</p>;
  return (
    <div className="change">
      <ul aria-label={label}>
        {[...sentences.entries()].map(([at, sentence]) => (
          <li key={at}>{sentence}</li>
        ))}
      </ul>
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>Show the JSON</summary>
        {isOpen && <TextDiff label={`${label}, as JSON`} before={textOf(before)} after={textOf(after)} />}
      </details>
    </div>
  );
}
