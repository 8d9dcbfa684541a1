import { counted } from "@weir/authoring";
import { FileText, Settings2 } from "lucide-react";
import { isSame } from "../model/paths.ts";
import { Button } from "../ui/controls.tsx";
import { Notice } from "../ui/states.tsx";
import type { JobOutput } from "../worker/jobs.ts";
import type { Note } from "../worker/read-sample.ts";
import { type Adjusting, AdviceLine } from "./advice.tsx";

interface SampleBarProps extends Adjusting {
  name: string;
  /** Undefined while the sample is being read. */
  survey: JobOutput<"survey"> | undefined;
  hasFailed: boolean;
}

export function SampleBar({ name, survey, hasFailed, ...adjusting }: SampleBarProps) {
  const { unreadable = 0, faults = [], notes = [], refusal } = survey ?? {};
  const line = (note: Note) => <AdviceLine key={`${note.line} ${note.message}`} note={note} {...adjusting} />;
  // Several lines often have one remedy, which is offered once.
  const withoutRepeats = faults.map((fault, at) =>
    isSame([fault.remedies, fault.asks], [faults[at + 1]?.remedies, faults[at + 1]?.asks])
      ? { ...fault, remedies: [], asks: undefined }
      : fault,
  );
  return (
    <>
      <div className="sample-bar">
        <FileText />
        <p>
          <strong>{name}</strong>{" "}
          <span className="muted">{survey ? counted(survey.count, "event") : !hasFailed && "Reading…"}</span>
        </p>
        <Button tone="quiet" icon={Settings2} onClick={() => adjusting.ask("timeField")}>
          Time and format
        </Button>
      </div>
      {refusal && <Notice kind="error">{line(refusal)}</Notice>}
      {unreadable > 0 && (
        <Notice kind="warning">
          <strong>{counted(unreadable, "line")} gave no event.</strong>
          {withoutRepeats.map(line)}
        </Notice>
      )}
      {notes.length > 0 && <Notice>{notes.map(line)}</Notice>}
    </>
  );
}
