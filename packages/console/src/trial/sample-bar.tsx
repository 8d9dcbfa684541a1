import { counted } from "@weir/authoring";
import { parseDuration } from "@weir/rule-schema";
import { Clock, FileText } from "lucide-react";
import { useState } from "react";
import { patched } from "../model/paths.ts";
import { Button, Checkbox, Labelled, TextField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/states.tsx";
import { valueText } from "../ui/wording.ts";
import type { Sample } from "../worker/sample.ts";
import type { Trying } from "./use-trial.ts";

const LARGEST_EDITED = 500_000;
const EXAMPLE = `{"timestamp":"2025-10-14T09:00:00Z","userId":"u1","action":"order"}

or

timestamp,userId,action
2025-10-14T09:00:00Z,u1,order`;

interface SampleProps {
  sample: Sample;
  onChange(sample: Sample): void;
}

export function SampleBar({ sample, survey, onChange }: SampleProps & { survey: Trying["survey"] }) {
  const [isOpen, setOpen] = useState(false);
  const {
    count,
    unreadable = 0,
    notes = [],
  } = (!survey.error && survey.value?.id === sample.id && survey.value) || {};
  return (
    <>
      <div className="sample-bar">
        <FileText />
        <p>
          <strong>{sample.name}</strong>{" "}
          <span className="muted">
            {count === undefined ? !survey.error && "Reading…" : counted(count, "event")}
          </span>
        </p>
        <Button tone="quiet" icon={Clock} onClick={() => setOpen(true)}>
          Time settings
        </Button>
      </div>
      {notes.length > 0 && (
        <Notice kind="warning">
          {unreadable > 0 && <strong>{counted(unreadable, "line")} gave no event.</strong>}
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Notice>
      )}
      {isOpen && <TimeDialog sample={sample} onChange={onChange} onClose={() => setOpen(false)} />}
    </>
  );
}

interface ChoiceProps {
  label: string;
  value: string | undefined;
  choices: Record<string, string>;
  onChange(value: string): void;
}

function Choice({ label, value = "", choices, onChange }: ChoiceProps) {
  return (
    <Labelled label={label}>
      {(id) => (
        <select id={id} value={value} onChange={({ target }) => onChange(target.value)}>
          <option value="">Not set</option>
          {Object.entries(choices).map(([choice, text]) => (
            <option key={choice} value={choice}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

function TimeDialog({ sample, onChange, onClose }: SampleProps & { onClose(): void }) {
  const [edited, setEdited] = useState(sample);
  const { options, reading = {}, sort = false } = edited;
  const set = (name: string, text: string) =>
    setEdited({ ...edited, options: patched(options, { [name]: text || undefined }) });
  const setReading = (name: string, text: string) =>
    setEdited({ ...edited, reading: patched(reading, { [name]: text || undefined }) });
  const input = (name: keyof typeof options, label: string, placeholder: string) => (
    <TextField
      label={label}
      placeholder={placeholder}
      value={valueText(options[name])}
      onChange={({ target }) => set(name, target.value)}
    />
  );
  const isLatenessBad = parseDuration(options.lateness ?? 0) === undefined;

  function apply() {
    onChange({ ...sample, options, reading, sort });
    onClose();
  }
  return (
    <Dialog
      title="Time settings"
      onClose={onClose}
      actions={
        <Button tone="primary" disabled={isLatenessBad} onClick={apply}>
          Apply
        </Button>
      }
    >
      <p className="muted">
        How the times and numbers of this sample are read. The service's own settings do not change.
      </p>
      <div className="settings">
        {input("timeField", "Time field", "timestamp")}
        {input("timeFormat", "Format of a text", "ISO 8601")}
        <Choice
          label="Unit of a number"
          value={options.timeUnit}
          choices={{ s: "Seconds", ms: "Milliseconds", us: "Microseconds", ns: "Nanoseconds" }}
          onChange={(unit) => set("timeUnit", unit)}
        />
        {input("timeZone", "Time zone", "UTC")}
        {input("lateness", "Allowed lateness", "0s")}
        {input("tieBreaker", "Equal times go by", "their order")}
        <Choice
          label="Date order"
          value={reading.dateOrder}
          choices={{ dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" }}
          onChange={(order) => setReading("dateOrder", order)}
        />
        <Choice
          label="Decimal separator"
          value={reading.decimalSeparator}
          choices={{ ".": "Point, as in 1.5", ",": "Comma, as in 1,5" }}
          onChange={(mark) => setReading("decimalSeparator", mark)}
        />
      </div>
      {isLatenessBad && <Notice kind="warning">The lateness must be a duration, such as 5s or 2m.</Notice>}
      <Checkbox checked={sort} onChange={(checked) => setEdited({ ...edited, sort: checked })}>
        Sort the events by time first
      </Checkbox>
    </Dialog>
  );
}

interface PasteDialogProps {
  sample: Sample | undefined;
  onTake(text: string): void;
  onClose(): void;
}

export function PasteDialog({ sample, onTake, onClose }: PasteDialogProps) {
  const [text, setText] = useState("");
  function take(content: string) {
    onTake(content);
    onClose();
  }
  return (
    <Dialog
      wide
      title="Paste events"
      onClose={onClose}
      actions={
        <Button tone="primary" disabled={!text.trim()} onClick={() => take(text)}>
          Try these events
        </Button>
      }
    >
      <Labelled label="Events, as NDJSON, a JSON array, or CSV with a header">
        {(id) => (
          <textarea
            id={id}
            data-focus
            className="code tall"
            wrap="off"
            spellCheck={false}
            placeholder={EXAMPLE}
            value={text}
            onChange={({ target }) => setText(target.value)}
            onPaste={(event) => {
              // A text area takes seconds to lay out megabytes.
              const pasted = event.clipboardData.getData("text");
              if (pasted.length <= LARGEST_EDITED) return;
              event.preventDefault();
              take(pasted);
            }}
          />
        )}
      </Labelled>
      {sample && sample.content.size <= LARGEST_EDITED && !text && (
        <div>
          <Button onClick={() => sample.content.text().then(setText)}>Start from the present sample</Button>
        </div>
      )}
    </Dialog>
  );
}
