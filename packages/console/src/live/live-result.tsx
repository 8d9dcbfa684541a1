import { counted } from "@weir/authoring";
import type { Result } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { useState } from "react";
import { linkTo } from "../app/route.ts";
import { stepEvents } from "../model/step-events.ts";
import { Badge } from "../ui/controls.tsx";
import { EventsByStep, Pairs } from "../ui/event-data.tsx";
import { capitalized, keyLabel, spanText, timeText } from "../ui/wording.ts";

function Gist({ result }: { result: Result }) {
  if (result.type === "error") return <span>{result.message}</span>;
  if (result.type === "late") return <span>Late by {formatDuration(Math.ceil(result.lateBy))}</span>;
  if (result.output) return <Pairs of={result.output} />;
  return <span className="muted">{counted(Object.values(result.events).flat().length, "event")}</span>;
}

function Content({ result }: { result: Result }) {
  if (result.type === "late" || result.type === "error")
    return <Pairs of={result.event ?? { code: "code" in result && result.code }} />;
  return (
    <>
      <EventsByStep steps={stepEvents(result.events)} />
      {result.meta && <Pairs of={result.meta} />}
      <p className="muted">
        {spanText(result.start, result.end)} · <code>{result.id}</code> ·{" "}
        <a href={linkTo({ page: "rule", name: result.rule })}>Open the rule</a>
      </p>
    </>
  );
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
        <div className="stack">{isOpen && <Content result={result} />}</div>
      </details>
    </li>
  );
}
