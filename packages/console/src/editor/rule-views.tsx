import { counted, isError } from "@weir/authoring";
import { Braces, CircleAlert, CircleCheck, ListTree, TriangleAlert, Workflow } from "lucide-react";
import { lazy, Suspense, useMemo, useState } from "react";
import { Diagram } from "../diagram/diagram.tsx";
import { RuleForm } from "../form/rule-form.tsx";
import { joinFields, seeFields } from "../model/fields.ts";
import { getRecentEvents } from "../service/status.ts";
import type { Trying } from "../trial/use-trial.ts";
import { Button, Tabs } from "../ui/controls.tsx";
import { Boundary, Empty, Loading } from "../ui/states.tsx";
import { readStored, writeStored } from "../ui/storage.ts";
import { useAsync } from "../ui/use-async.ts";
import type { Checked } from "./use-checked.ts";
import type { Editing } from "./use-editing.ts";

const JsonView = lazy(() => import("../json/json-view.tsx"));

const MOST_PROBLEMS = 50;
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

const loadRecentFields = async (signal: AbortSignal) => seeFields(await getRecentEvents(300, signal));

export function RuleViews({
  editing,
  checked,
  trying,
}: {
  editing: Editing;
  checked: Checked;
  trying: Trying;
}) {
  const [view, setView] = useState(() => readStored<View>("sessionStorage", "view") ?? "form");
  const [reveal, setReveal] = useState<{ from: number; to: number }>();
  const recent = useAsync(loadRecentFields, 15_000).value;
  const inSample = trying.survey.value?.fields;
  const fields = useMemo(() => joinFields(inSample, recent), [inSample, recent]);
  const { diagnostics, rule } = checked;
  const errors = diagnostics.filter(isError).length;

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
      return <RuleForm editing={editing} diagnostics={diagnostics} fields={fields} />;
    if (view === "diagram" && rule) return <Diagram rule={rule} funnel={trying.explanation.value?.funnel} />;
    return (
      <Empty icon={CircleAlert} title={view === "form" ? "The JSON cannot be read" : "The rule has problems"}>
        <p>The {view} comes back once they are mended. Nothing that you typed is lost.</p>
        <Button onClick={() => show("json")}>Go to the JSON</Button>
      </Empty>
    );
  }

  return (
    <section className="card pane" aria-label="The rule" data-draft>
      <Tabs label="Views of the rule" tabs={VIEWS} current={view} onChange={show}>
        <Boundary key={view}>{content()}</Boundary>
      </Tabs>
      <div className="problems">
        <p role="status" className={errors > 0 ? "error" : diagnostics.length > 0 ? "warning" : "success"}>
          {errors > 0 ? <CircleAlert /> : diagnostics.length > 0 ? <TriangleAlert /> : <CircleCheck />}
          {errors > 0 ? counted(errors, "problem") : "The rule is valid"}
          {diagnostics.length > errors && `, with ${counted(diagnostics.length - errors, "warning")}`}
        </p>
        <ul aria-label="Problems" hidden={diagnostics.length === 0}>
          {diagnostics.slice(0, MOST_PROBLEMS).map(({ code, from, to, line, message, fix }) => (
            <li key={`${code} ${from} ${message}`}>
              <button type="button" onClick={() => show("json", { from, to })}>
                <code>Line {line}</code> {message} <span className="muted">{fix}</span>
              </button>
            </li>
          ))}
        </ul>
      </div>
    </section>
  );
}
