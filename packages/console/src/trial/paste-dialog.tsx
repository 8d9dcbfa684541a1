import { useState } from "react";
import { Button, Labelled } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import type { Sample } from "../worker/sample.ts";

const LARGEST_EDITED = 500_000;
const EXAMPLE = `{"timestamp":"2025-10-14T09:00:00Z","userId":"u1","action":"order"}

or

timestamp,userId,action
2025-10-14T09:00:00Z,u1,order`;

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
      <Labelled label="Events, as JSON, a table with a header, or the lines of a log">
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
