import { grouped } from "@weir/authoring";
import { SearchX } from "lucide-react";
import { Badge, Button } from "../ui/controls.tsx";
import { Pairs } from "../ui/event-data.tsx";
import { Empty } from "../ui/states.tsx";
import { capitalized, keyLabel, spanText } from "../ui/wording.ts";
import type { Choice } from "../worker/explaining.ts";
import type { Outcome } from "../worker/outcome.ts";

interface ResultListProps {
  outcome: Outcome;
  onChoose(choice: Choice): void;
  onWhy(): void;
}

export function ResultList({ outcome: { listed, results, counts }, onChoose, onWhy }: ResultListProps) {
  const total = counts.match + counts.timeout;
  if (total === 0) {
    return (
      <Empty icon={SearchX} title="Nothing matches on this sample">
        <Button onClick={onWhy}>See why</Button>
      </Empty>
    );
  }
  return (
    <>
      <ul className="rows">
        {[...listed.entries()].map(([at, { type, key, start, end, output }]) => (
          <li key={at}>
            <button
              type="button"
              onClick={() => onChoose({ kind: "result", result: at, place: results.first[at] ?? 0 })}
            >
              <Badge kind={type}>{capitalized(type)}</Badge>
              {key !== null && <strong>{keyLabel(key)}</strong>}
              <span className="muted">
                {start === null ? `Event #${(results.first[at] ?? 0) + 1}` : spanText(start, end)}
              </span>
              {output && <Pairs of={output} />}
            </button>
          </li>
        ))}
      </ul>
      {total > listed.length && (
        <p className="muted">
          These are the first {listed.length} of {grouped(total)}. The timeline has{" "}
          {results.first.length < total ? `the first ${grouped(results.first.length)}` : "them all"}.
        </p>
      )}
    </>
  );
}
