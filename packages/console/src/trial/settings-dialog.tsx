import { parseDuration } from "@weir/rule-schema";
import { useId, useState } from "react";
import type { SeenField } from "../model/fields.ts";
import { READING_LABELS } from "../model/labels.ts";
import { durationOrText, numberOrText } from "../model/typed-values.ts";
import { Button, Checkbox, Labelled, TextField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/states.tsx";
import { valueText } from "../ui/wording.ts";
import type { Sample } from "../worker/sample.ts";
import { type SampleSettings, settingsOf } from "./samples.ts";

type Name = keyof typeof READING_LABELS;

interface Control {
  placeholder?: string;
  choices?: Record<string, string>;
  parse?(text: string): unknown;
  isField?: boolean;
}

const names = (text: string) => text.split(",").map((name) => name.trim());

// biome-ignore format: a table
const TIME_CONTROLS: Partial<Record<Name, Control>> = {
  timeField: { placeholder: "timestamp", isField: true },
  timeParts: { placeholder: "date, time", parse: names },
  timeFormat: { placeholder: "ISO 8601" },
  timeUnit: { choices: { s: "Seconds", ms: "Milliseconds", us: "Microseconds", ns: "Nanoseconds", excel: "Days, as in Excel" } },
  timeZone: { placeholder: "UTC" },
  timeYear: { parse: numberOrText },
  dateOrder: { choices: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" } },
  lateness: { placeholder: "none", parse: durationOrText },
  tieBreaker: { placeholder: "their order", isField: true },
};

// biome-ignore format: a table
const FILE_CONTROLS: Partial<Record<Name, Control>> = {
  format: {
    choices: {
      csv: "CSV", tsv: "Separated by tabs", ndjson: "JSON, one event a line", json: "JSON", logfmt: "logfmt",
      syslog: "Syslog", access: "Web access log", zeek: "Zeek", w3c: "W3C (IIS)", parquet: "Parquet",
    },
  },
  encoding: { placeholder: "utf-8" },
  delimiter: {},
  decimalSeparator: { choices: { ".": "Point, as in 1.5", ",": "Comma, as in 1,5" } },
  columns: { placeholder: "time, user, action", parse: names },
  skipLines: { parse: numberOrText },
  eventsPath: { placeholder: "hits.hits[]._source" },
  linePattern: { placeholder: "(?<time>\\S+) (?<message>.*)" },
};

interface SettingsDialogProps {
  sample: Sample;
  fields: readonly SeenField[];
  /** The setting that gets the keyboard. */
  asked: string;
  onApply(settings: SampleSettings): void;
  onClose(): void;
}

export function SettingsDialog({ sample, fields, asked, onApply, onClose }: SettingsDialogProps) {
  const suggestions = useId();
  const present: Record<string, unknown> = { ...settingsOf(sample) };
  const [changes, setChanges] = useState<Record<string, unknown>>({});
  const settings = { ...present, ...changes };
  const set = (name: string, value: unknown) => setChanges({ ...changes, [name]: value });
  const fault =
    parseDuration(settings.lateness ?? 0) === undefined
      ? "The lateness must be a length of time, such as 5 seconds."
      : [settings.timeYear, settings.skipLines].some((it) => it !== undefined && !Number.isInteger(it)) &&
        "The year and the lines to skip must be whole numbers.";

  function control([name, { placeholder, choices, parse, isField }]: [string, Control]) {
    const label = READING_LABELS[name as Name];
    const common = {
      "data-focus": name === asked || undefined,
      defaultValue: [present[name]].flat().map(valueText).join(", "),
      onChange: ({ target: { value } }: { target: { value: string } }) =>
        set(name, value ? (parse?.(value) ?? value) : undefined),
    };
    if (!choices)
      return (
        <TextField
          key={name}
          label={label}
          placeholder={placeholder}
          list={isField ? suggestions : undefined}
          {...common}
        />
      );
    return (
      <Labelled key={name} label={label}>
        {(id) => (
          <select id={id} {...common}>
            <option value="">Found by itself</option>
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
  const flag = (name: string, label: string) => (
    <Checkbox checked={settings[name] === true} onChange={(checked) => set(name, checked || undefined)}>
      {label}
    </Checkbox>
  );

  function apply() {
    onApply(changes);
    onClose();
  }
  return (
    <Dialog
      wide
      title="How the sample is read"
      onClose={onClose}
      actions={
        <Button tone="primary" disabled={Boolean(fault)} onClick={apply}>
          Apply
        </Button>
      }
    >
      <p className="muted">
        What you leave empty is found from the content. The service's own settings do not change.
      </p>
      <h3>Time</h3>
      <div className="settings">{Object.entries(TIME_CONTROLS).map(control)}</div>
      {flag("sort", "Sort the events by time first")}
      {flag("processingTime", "Ignore their times, and stamp the events as they come")}
      <h3>File</h3>
      <div className="settings">{Object.entries(FILE_CONTROLS).map(control)}</div>
      {flag("shortRows", "Rows may leave out empty cells at their end")}
      {fault && <Notice kind="warning">{fault}</Notice>}
      <datalist id={suggestions}>
        {fields.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </Dialog>
  );
}
