import { labelIn, READING_LABELS } from "../model/labels.ts";
import { Button } from "../ui/controls.tsx";
import type { Note } from "../worker/read-sample.ts";
import type { SampleSettings } from "./samples.ts";

export interface Adjusting {
  /** Reads the sample again with these settings changed. */
  adjust(settings: SampleSettings): void;
  /** Opens the settings, with the keyboard in the named one. */
  ask(setting: string): void;
}

/** What the reader says, with a button where the command line would name a flag. */
export function AdviceLine({ note, adjust, ask }: Adjusting & { note: Note }) {
  const { line, message, remedies, asks } = note;
  const asked = labelIn(READING_LABELS, asks);
  return (
    <div className="advice">
      <p>
        {line !== undefined && <b>Line {line}: </b>}
        {message}
      </p>
      {remedies.map(({ label, options }) => (
        <Button key={label} className="fix" onClick={() => adjust(options as SampleSettings)}>
          {label}
        </Button>
      ))}
      {asks && asked && (
        <Button className="fix" onClick={() => ask(asks)}>
          Set “{asked}”…
        </Button>
      )}
    </div>
  );
}
