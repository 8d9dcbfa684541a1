import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { useSession } from "../app/session.ts";
import type { Checked } from "../editor/use-checked.ts";
import type { Editing } from "../editor/use-editing.ts";
import type { SeenField } from "../model/fields.ts";
import { completeRule } from "./completion.ts";
import { editorBasics } from "./extensions.ts";

interface JsonViewProps {
  editing: Editing;
  checked: Checked;
  fields: readonly SeenField[];
  /** A stretch to select and scroll to. */
  reveal: { from: number; to: number } | undefined;
}

/** Marks a change that the draft has already, such as a test that was kept. */
const fromDraft = Annotation.define<true>();

/** The smallest single replacement that turns `before` into `after`, so that the cursor lands on an undone edit. */
function differingStretch(before: string, after: string) {
  const shortest = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shortest && before[start] === after[start]) start++;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export default function JsonView({ editing, checked, fields, reveal }: JsonViewProps) {
  const { rules, status } = useSession();
  const holder = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const { text } = editing;

  // At once: a render that trailed the typing would put older text back into the editor.
  const onTyped = useEffectEvent((typed: string) => flushSync(() => editing.setText(typed)));
  const complete = useEffectEvent((context: CompletionContext) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}"$]/u)) return null;
    const vocabulary = { fields, functions: status.functions, rules: rules.map(({ id }) => id) };
    const found = completeRule(context.state.doc.toString(), context.pos, vocabulary);
    // The list then narrows as one types, and is never out of date when Enter comes.
    return found && { ...found, validFor: /^[\p{L}\p{N}_$.]*$/u };
  });
  const firstText = useEffectEvent(() => text);

  useLayoutEffect(() => {
    const created = new EditorView({
      parent: holder.current ?? undefined,
      doc: firstText(),
      extensions: [
        editorBasics,
        autocompletion({ override: [(context) => complete(context)], icons: false }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((it) => it.annotation(fromDraft)))
            onTyped(state.doc.toString());
        }),
      ],
    });
    setView(created);
    return () => created.destroy();
  }, []);

  useLayoutEffect(() => {
    if (!view || view.state.doc.eq(view.state.toText(text))) return;
    const changes = differingStretch(view.state.doc.toString(), view.state.toText(text).toString());
    view.dispatch({
      changes,
      ...(view.hasFocus && {
        selection: { anchor: changes.from + changes.insert.length },
        scrollIntoView: true,
      }),
      annotations: fromDraft.of(true),
    });
  }, [view, text]);

  useEffect(() => {
    if (view?.state.doc.toString() !== checked.text) return;
    const marks = checked.diagnostics.map(({ from, to, severity, message, fix, code }) => ({
      from,
      to,
      severity,
      source: code,
      message: fix ? `${message} ${fix}` : message,
    }));
    view.dispatch(setDiagnostics(view.state, marks));
  }, [view, checked]);

  useEffect(() => {
    if (!view || !reveal || reveal.to > view.state.doc.length) return;
    view.dispatch({ selection: { anchor: reveal.from, head: reveal.to }, scrollIntoView: true });
    view.focus();
  }, [view, reveal]);

  return <div ref={holder} className="json-view" />;
}
