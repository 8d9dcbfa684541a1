import { Braces, CircleAlert, ListTree, Workflow } from "lucide-react";
import { lazy, Suspense, useMemo, useState } from "react";
import { flushSync } from "react-dom";
import { Diagram } from "../diagram/diagram.tsx";
import { focusControl } from "../form/focus.ts";
import { RuleForm } from "../form/rule-form.tsx";
import { joinFields } from "../model/fields.ts";
import { readDocument } from "../model/json-text.ts";
import { inFormWords } from "../model/problem-words.ts";
import type { Trying } from "../trial/use-trial.ts";
import { Button, Tabs } from "../ui/controls.tsx";
import { Boundary, Empty, Loading } from "../ui/states.tsx";
import { readStored, writeStored } from "../ui/storage.ts";
import { ProblemList } from "./problem-list.tsx";
import type { Checked } from "./use-checked.ts";
import type { Editing } from "./use-editing.ts";
import { useRecentFields } from "./use-recent-fields.ts";

const JsonView = lazy(() => import("../json/json-view.tsx"));

const VIEWS = {
  form: (
    <>
      <ListTree />
      Form
    </>
  ),
  json: (
    <>
      <Braces />
      JSON
    </>
  ),
  diagram: (
    <>
      <Workflow />
      Diagram
    </>
  ),
};
type View = keyof typeof VIEWS;

interface RuleViewsProps {
  editing: Editing;
  checked: Checked;
  trying: Trying;
  /** Called when the keyboard leaves a control. */
  onLeave(): void;
}

export function RuleViews({ editing, checked, trying, onLeave }: RuleViewsProps) {
  const [view, setView] = useState(() => readStored<View>("sessionStorage", "view") ?? "form");
  const [reveal, setReveal] = useState<{ from: number; to: number }>();
  const recent = useRecentFields();
  const inSample = trying.survey.value?.fields;
  const fields = useMemo(() => joinFields(inSample, recent), [inSample, recent]);
  const { rule } = checked;
  const problems = useMemo(() => inFormWords(checked.diagnostics, readDocument(checked.text)), [checked]);
  const isJson = view === "json" || !editing.document;

  function show(next: View, place?: typeof reveal) {
    setView(next);
    setReveal(place);
    writeStored("sessionStorage", "view", next);
  }

  function content() {
    if (view === "json") {
      return (
        <Suspense fallback={<Loading />}>
          <JsonView editing={editing} checked={checked} fields={fields} reveal={reveal} />
        </Suspense>
      );
    }
    if (view === "form" && editing.document)
      return <RuleForm editing={editing} diagnostics={problems} fields={fields} />;
    if (view === "diagram" && rule) return <Diagram rule={rule} funnel={trying.explanation.value?.funnel} />;
    return (
      <Empty icon={CircleAlert} title={view === "form" ? "The JSON cannot be read" : "The rule has problems"}>
        <p>The {view} comes back once they are mended. Nothing that you typed is lost.</p>
        <Button onClick={() => show("json")}>Go to the JSON</Button>
      </Empty>
    );
  }

  return (
    <section className="card pane" aria-label="The rule" data-draft onBlur={onLeave}>
      <Tabs label="Views of the rule" tabs={VIEWS} current={view} onChange={show}>
        <Boundary key={view}>{content()}</Boundary>
      </Tabs>
      <ProblemList
        problems={isJson ? checked.diagnostics : problems}
        editing={editing}
        onGoTo={({ from, to, path }) => {
          if (isJson) return show("json", { from, to });
          flushSync(() => show("form"));
          focusControl(path);
        }}
      />
    </section>
  );
}
