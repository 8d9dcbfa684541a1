import { counted, grouped } from "@weir/authoring";
import type { Result } from "@weir/engine";
import { Eye } from "lucide-react";
import { useState } from "react";
import { outputNames, outputOf, outputValue, type StoredResult } from "../model/result-table.ts";
import { Badge, IconButton } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Pairs } from "../ui/event-data.tsx";
import { capitalized, keyLabel, timeText, valueText } from "../ui/wording.ts";
import { ResultContent } from "./result-content.tsx";

const LONGEST_CELL = 80;

function Cell({ value }: { value: unknown }) {
  if (typeof value === "number")
    return <td className="number">{Number.isInteger(value) ? grouped(value) : value}</td>;
  const isEvidence = Array.isArray(value) && value.some((item) => typeof item === "object");
  const text = isEvidence ? counted(value.length, "item") : value === null ? "" : valueText(value);
  return <td>{text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text}</td>;
}

export function ResultTable({ rows, isStale }: { rows: readonly StoredResult[]; isStale: boolean }) {
  const [opened, setOpened] = useState<Result>();
  const names = outputNames(rows);
  const isNumeric = (name: string) =>
    rows.some(({ result }) => typeof outputValue(result, name) === "number");
  const hasErrors = rows.some(({ result }) => result.type === "error");
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <div className={isStale ? "result-table stale" : "result-table"} tabIndex={0} aria-busy={isStale}>
      <table>
        <thead>
          <tr>
            <th>
              <span className="unseen">Details</span>
            </th>
            <th>Time (UTC)</th>
            <th>Type</th>
            <th>Rule</th>
            <th>Key</th>
            {names.map((name) => (
              <th key={name} className={isNumeric(name) ? "number" : undefined}>
                {name}
              </th>
            ))}
            {hasErrors && <th>Message</th>}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ cursor, time, result }) => (
            <tr key={cursor}>
              <td>
                <IconButton icon={Eye} label="Show its events" onClick={() => setOpened(result)} />
              </td>
              <td className="time">{timeText(time)}</td>
              <td>
                <Badge kind={result.type}>{capitalized(result.type)}</Badge>
              </td>
              <Cell value={result.type === "late" ? null : result.rule} />
              <Cell value={result.type === "late" ? null : keyLabel(result.key)} />
              {names.map((name) => (
                <Cell key={name} value={outputValue(result, name)} />
              ))}
              {hasErrors && <Cell value={result.type === "error" ? result.message : null} />}
            </tr>
          ))}
        </tbody>
      </table>
      {opened && (
        <Dialog
          wide
          title={`${capitalized(opened.type)} ${opened.type === "late" ? "event" : keyLabel(opened.key)}`}
          onClose={() => setOpened(undefined)}
        >
          {opened.type === "error" ? <p>{opened.message}</p> : <Pairs of={outputOf(opened)} />}
          <ResultContent result={opened} />
        </Dialog>
      )}
    </div>
  );
}
