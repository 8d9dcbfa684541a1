import { counted } from "@weir/authoring";
import type { Result } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { useState } from "react";
import { ResultContent } from "../results/result-content.tsx";
import { Badge } from "../ui/controls.tsx";
import { Pairs } from "../ui/event-data.tsx";
import { capitalized, keyLabel, timeText } from "../ui/wording.ts";

function Gist({ result }: { result: Result }) {
  if (result.type === "error") return <span>{result.message}</span>;
  if (result.type === "late") return <span>Late by {formatDuration(Math.ceil(result.lateBy))}</span>;
  if (result.output) return <Pairs of={result.output} />;
  return <span className="muted">{counted(Object.values(result.events).flat().length, "event")}</span>;
}

export function LiveResult({ result, onOpen }: { result: Result; onOpen(): void }) {
  const [isOpen, setOpen] = useState(false);
  const time = result.type === "late" ? result.time : result.type === "error" ? undefined : result.end;
  return (
    <li>
      <details
        onToggle={({ currentTarget: { open } }) => {
          setOpen(open);
          if (open) onOpen();
        }}
      >
        <summary>
          <span>
            <Badge kind={result.type}>{capitalized(result.type)}</Badge>
          </span>
          <strong>{result.type !== "late" && result.rule}</strong>
          <span>{result.type !== "late" && keyLabel(result.key)}</span>
          <Gist result={result} />
          <span className="muted time">{time !== undefined && timeText(time)}</span>
        </summary>
        <div className="stack">{isOpen && <ResultContent result={result} />}</div>
      </details>
    </li>
  );
}
