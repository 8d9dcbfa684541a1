import type { Result } from "@weir/engine";
import { linkTo } from "../app/route.ts";
import { stepEvents } from "../model/step-events.ts";
import { EventsByStep, Pairs } from "../ui/event-data.tsx";
import { spanText } from "../ui/wording.ts";

/** The events of a result, and what else it carries. */
export function ResultContent({ result }: { result: Result }) {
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
