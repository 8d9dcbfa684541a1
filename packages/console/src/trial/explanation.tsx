/** What `weir explain` says of the whole sample. */
import {
  counted,
  describeEnding,
  describeFailures,
  describeProgress,
  describeReading,
  describeValues,
  grouped,
  type RuleExplanation,
} from "@weir/authoring";
import { formatDuration } from "@weir/rule-schema";
import { CircleCheck } from "lucide-react";
import { conditionWords } from "../model/condition-words.ts";
import { RULE_LABELS } from "../model/labels.ts";
import { durationWords } from "../model/sentence.ts";
import { Button } from "../ui/controls.tsx";
import { Empty, Failure, Loading, Notice } from "../ui/states.tsx";
import type { Loaded } from "../ui/use-async.ts";
import { capitalized, timeText } from "../ui/wording.ts";
import type { Choice } from "../worker/explaining.ts";
import type { Adjusting } from "./advice.tsx";

type Explained = { explanation: Loaded<RuleExplanation> };

const Pending = ({ explanation: { error } }: Explained) =>
  error ? <Failure error={error} /> : <Loading>Tracing the rule…</Loading>;

/** An attempt that another match overtook did not miss. Its story still tells of it. */
export const missesOf = ({ endings }: RuleExplanation) => endings.filter(({ reason }) => reason !== "skip");

export function Hints({
  explanation,
  adjust,
}: {
  explanation: RuleExplanation;
  adjust: Adjusting["adjust"];
}) {
  const { missingFields, latenessNeeded, funnel } = explanation;
  const lateness = formatDuration(Math.ceil(latenessNeeded ?? 0));
  if (missingFields.length === 0 && latenessNeeded === undefined) return null;
  return (
    <Notice kind="warning">
      {missingFields.map(({ field, nearest }) => (
        <p key={field}>
          No event has the field “{field}”. {nearest && `Did you mean “${nearest}”?`}
        </p>
      ))}
      {latenessNeeded !== undefined && (
        <div className="advice">
          <p>{counted(funnel.late, "event")} came out of order, and never reached the rule.</p>
          <Button className="fix" onClick={() => adjust({ sort: true })}>
            Sort the events by time
          </Button>
          <Button className="fix" onClick={() => adjust({ lateness })}>
            Allow a lateness of {durationWords(lateness)}
          </Button>
        </div>
      )}
    </Notice>
  );
}

export function NearMisses({ explanation, onChoose }: Explained & { onChoose(choice: Choice): void }) {
  if (!explanation.value) return <Pending explanation={explanation} />;
  const refusals = explanation.value.refusals.flatMap(({ step, condition, relevant }) =>
    relevant ? { step, condition, ...relevant } : [],
  );
  const endings = missesOf(explanation.value);
  if (endings.length + refusals.length === 0)
    return <Empty icon={CircleCheck} title="No attempt fell short" />;
  return (
    <div className="stack">
      {endings.map((ending) => (
        <div key={describeEnding(ending)}>
          <h3>
            {counted(ending.attempts, "attempt")}: {describeEnding(ending)}
          </h3>
          <ul className="rows">
            {ending.nearMisses.map(
              ({
                attempt,
                key,
                length,
                taken,
                progress,
                refused,
                failures = refused.find(({ routine }) => !routine)?.failures,
              }) => (
                <li key={attempt}>
                  <button type="button" onClick={() => onChoose({ kind: "attempt", place: attempt - 1 })}>
                    <strong>Attempt #{attempt}</strong>
                    {key}
                    <span className="muted">
                      took {progress ? describeProgress(progress) : counted(length, "event")} from{" "}
                      {timeText(taken[0]?.event.time ?? null)}
                    </span>
                    {failures && <code>failed {describeFailures(failures)}</code>}
                  </button>
                </li>
              ),
            )}
          </ul>
        </div>
      ))}
      {refusals.length > 0 && (
        <div>
          <h3>Conditions that refused events</h3>
          <ul className="rows">
            {refusals.map(({ step, condition, events, examples, closest }) => (
              <li key={`${step} ${condition}`}>
                <div>
                  <span>
                    {counted(events, "event")} failed ({conditionWords(condition)}) in{" "}
                    {step === undefined ? `“${RULE_LABELS.filter}”` : `“${step}”`}
                  </span>
                  {closest ? (
                    <Button
                      className="fix"
                      onClick={() => onChoose({ kind: "event", place: closest.event.number - 1 })}
                    >
                      The closest{closest.key && ` was ${closest.key}`}:{" "}
                      {describeReading({ condition, values: closest.values })}
                    </Button>
                  ) : (
                    <span className="muted">{examples.map(describeValues).filter(Boolean).join("; ")}</span>
                  )}
                </div>
              </li>
            ))}
          </ul>
        </div>
      )}
    </div>
  );
}

export function Funnel({ explanation }: Explained) {
  if (!explanation.value) return <Pending explanation={explanation} />;
  const { funnel } = explanation.value;
  const lost = {
    late: funnel.late,
    "kept out by the filter": funnel.filtered,
    "without the key": funnel.keyless,
  };
  const rows: [label: string, count: number, kind?: string][] = [["Events", funnel.events]];
  for (const [label, count] of Object.entries(lost))
    if (count > 0) rows.push([capitalized(label), count, "lost"]);
  for (const { step, kind, alternative, min, reached, completed, most } of funnel.steps) {
    if (kind === "forbids") rows.push([`Forbidden by “${step}”`, reached, "lost"]);
    else
      rows.push([
        `Reached “${step}”${kind === "optional" ? " (optional)" : alternative ? " (one of several)" : ""}`,
        reached,
      ]);
    const best = completed === 0 && reached > 0 ? ` (the most was ${grouped(most)})` : "";
    if (min > 1) rows.push([`“${step}” × ${grouped(min)}${best}`, completed]);
  }
  rows.push(["Matched", funnel.matched, "match"]);

  return (
    <table className="funnel">
      <caption className="muted">
        Each event that starts the pattern is one attempt. This is how far they got.
      </caption>
      <tbody>
        {rows.map(([label, count, kind = ""]) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            <td className="number">{grouped(count)}</td>
            <td>
              {count > 0 && (
                <div className={`bar ${kind}`} style={{ width: `${(100 * count) / funnel.events}%` }} />
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
