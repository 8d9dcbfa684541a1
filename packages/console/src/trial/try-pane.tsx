import type { RuleDocument } from "@weir/rule-schema";
import { ClipboardPaste, FlaskConical, Radio, Wrench } from "lucide-react";
import { type DragEvent, useState } from "react";
import { useSession } from "../app/session.ts";
import type { Editing } from "../editor/use-editing.ts";
import { getRecentEvents } from "../service/status.ts";
import { Button } from "../ui/controls.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { Empty, Failure, Loading } from "../ui/states.tsx";
import { useAction } from "../ui/use-async.ts";
import type { Adjusting } from "./advice.tsx";
import { type DetailTab, OutcomeView } from "./outcome-view.tsx";
import { PasteDialog } from "./paste-dialog.tsx";
import { SampleBar } from "./sample-bar.tsx";
import { asLines, newSample, withSettings } from "./samples.ts";
import { SettingsDialog } from "./settings-dialog.tsx";
import type { Trying } from "./use-trial.ts";

const RECENT_EVENTS = 10_000;

interface TryPaneProps {
  trying: Trying;
  editing: Editing;
  rule: RuleDocument | undefined;
  /** The tests that pass only for want of a field. */
  emptied: ReadonlyMap<string, string>;
}

export function TryPane({ trying, editing, rule, emptied }: TryPaneProps) {
  const { engine } = useSession().status;
  const { sample, finished, isCurrent, setSample } = trying;
  const [isPasting, setPasting] = useState(false);
  const [isDragging, setDragging] = useState(false);
  const [tab, setTab] = useState<DetailTab>("results");
  const [asked, ask] = useState<string>();
  const adjusting: Adjusting = {
    ask,
    adjust: (settings) => sample && setSample(withSettings(sample, settings)),
  };
  const survey =
    !trying.survey.error && trying.survey.value?.id === sample?.id ? trying.survey.value : undefined;
  const { run, error } = useAction();

  const take = (name: string, content: Blob | string) =>
    run(async () => setSample(newSample(name, content, engine)));
  async function takeRecent() {
    const events = await getRecentEvents(RECENT_EVENTS);
    if (events.length === 0)
      throw new Error("The service has had no events lately. Paste some, or drop a file.");
    setSample(newSample("Recent events", asLines(events), engine));
  }
  function onDrag(event: DragEvent) {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setDragging(event.type === "dragover");
    const [file] = event.dataTransfer.files;
    if (event.type === "drop" && file) take(file.name, file);
  }

  function content() {
    if (!sample) {
      return (
        <Empty icon={FlaskConical} title="See the rule run before you trust it">
          <p>
            Paste events, drop an export or a log here, or take the service's recent events. They stay in your
            browser.
          </p>
        </Empty>
      );
    }
    if (survey?.refusal && survey.count === 0) return null;
    if (trying.error) return <Failure error={trying.error} />;
    if (finished)
      return (
        <OutcomeView
          {...finished}
          trying={trying}
          editing={editing}
          rule={rule}
          emptied={emptied}
          adjusting={adjusting}
          tab={tab}
          setTab={setTab}
        />
      );
    if (rule) return <Loading>Running the rule…</Loading>;
    return (
      <Empty icon={Wrench} title="Waiting for a valid rule">
        <p>It runs on the sample as soon as its problems are mended.</p>
      </Empty>
    );
  }

  return (
    <section
      className={isDragging ? "card pane dropping" : "card pane"}
      aria-label="Try it out"
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <div className="pane-head">
        <h2>Try it out</h2>
        <Button tone="quiet" icon={ClipboardPaste} onClick={() => setPasting(true)}>
          Paste
        </Button>
        <FileButton tone="quiet" onFile={(file) => take(file.name, file)}>
          Open a file
        </FileButton>
        <Button tone="quiet" icon={Radio} onClick={() => run(takeRecent)}>
          Recent events
        </Button>
      </div>
      <div className="pane-body stack" aria-busy={sample && rule && !isCurrent && !trying.error}>
        <Failure error={error} />
        {sample && (
          <SampleBar
            name={sample.name}
            survey={survey}
            hasFailed={Boolean(trying.survey.error)}
            {...adjusting}
          />
        )}
        {content()}
      </div>
      {asked && sample && (
        <SettingsDialog
          sample={sample}
          fields={survey?.fields ?? []}
          asked={asked}
          onApply={adjusting.adjust}
          onClose={() => ask(undefined)}
        />
      )}
      {isPasting && (
        <PasteDialog
          sample={sample}
          onTake={(text) => take("Pasted events", text)}
          onClose={() => setPasting(false)}
        />
      )}
    </section>
  );
}
