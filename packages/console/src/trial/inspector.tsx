import { counted, describeStoryEntry, grouped, type StoryEntry } from "@weir/authoring";
import { BookmarkPlus, X } from "lucide-react";
import { useEffect, useRef } from "react";
import { Button, IconButton } from "../ui/controls.tsx";
import { EventsByStep, Pairs } from "../ui/event-data.tsx";
import { Failure, Loading } from "../ui/states.tsx";
import type { Loaded } from "../ui/use-async.ts";
import { capitalized, keyLabel, spanText, timeText } from "../ui/wording.ts";
import type { Inspection } from "../worker/explaining.ts";

interface InspectorProps {
  inspection: Loaded<Inspection | undefined>;
  onKeepKey?(): void;
  onClose(): void;
}

function titleOf({ choice, event, result }: Inspection): [title: string, time: string] {
  if (result)
    return [`${capitalized(result.type)} ${keyLabel(result.key)}`, spanText(result.start, result.end)];
  const line = event.line === undefined ? "" : `, line ${grouped(event.line)}`;
  return [`${capitalized(choice.kind)} #${choice.place + 1}${line}`, timeText(event.time ?? null)];
}

/** The story of what is chosen, as `weir explain --event` and `--attempt` tell it. */
export function Inspector({ inspection: { value, error, loading }, onKeepKey, onClose }: InspectorProps) {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    // Chosen from a list further down, it would otherwise open out of sight.
    const top = value && ref.current?.getBoundingClientRect().top;
    const pane = ref.current?.parentElement?.getBoundingClientRect().top ?? 0;
    if (top !== undefined && top < Math.max(0, pane)) ref.current?.scrollIntoView({ block: "center" });
  }, [value]);
  const [title, time] = value ? titleOf(value) : ["Explanation"];

  return (
    <section ref={ref} className="inspector stack" aria-label="Explanation" aria-busy={loading}>
      <div className="inspector-head">
        <h3 aria-live="polite">
          {title} <span className="muted">{value?.event.time !== undefined && time}</span>
        </h3>
        {onKeepKey && (
          <Button tone="quiet" icon={BookmarkPlus} onClick={onKeepKey}>
            Keep this key as a test
          </Button>
        )}
        <IconButton icon={X} label="Close the explanation" onClick={onClose} />
      </div>
      <Failure error={error} />
      {!value && !error && <Loading>Tracing…</Loading>}
      {value?.choice.kind === "event" && <Pairs of={value.event.event} />}
      {value?.result?.output && <Pairs of={value.result.output} />}
      {value && <Story {...value.story} />}
      {value?.result && (
        <details>
          <summary>Its events</summary>
          <EventsByStep steps={value.result.steps} />
        </details>
      )}
    </section>
  );
}

function Story({ entries, omitted }: { entries: StoryEntry[]; omitted: number }) {
  // Partial matches end on the way to every match. Told beside it, they would seem to contradict it.
  const matched = new Set(entries.flatMap(({ type, attempts }) => (type === "matched" ? attempts : [])));
  const isAside = ({ type, attempts }: StoryEntry) =>
    type === "ended" && attempts.every((it) => matched.has(it));
  const told = entries.filter((entry) => entry.type !== "offered" && !entry.routine && !isAside(entry));
  const kindOf = ({ type, reason }: StoryEntry) => (reason === "greedy" ? "muted" : type);
  if (told.length === 0) return <p className="muted">No step was waiting for it.</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <ol className="story" tabIndex={0} aria-label="What happened">
      {[...told.entries()].map(([at, entry]) => (
        <li key={at} className={`entry ${kindOf(entry)}`}>
          <span className="muted" title={entry.event && JSON.stringify(entry.event.data)}>
            {entry.event
              ? `Event #${entry.event.number}`
              : entry.time !== null && timeText(entry.time).replace(/^\S{10} /, "")}
          </span>
          <span>{capitalized(describeStoryEntry(entry))}</span>
        </li>
      ))}
      {omitted > 0 && <li className="muted">and {counted(omitted, "more entry", "more entries")}</li>}
    </ol>
  );
}
