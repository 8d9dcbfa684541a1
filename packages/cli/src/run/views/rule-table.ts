import { counted, displayWidth, grouped, padded } from "@weir/authoring";
import { terminalSafe } from "@weir/events";
import { paletteFor } from "./palette.ts";

export interface RuleRow {
  id: string;
  events: number;
  matches: number;
  timeouts: number;
  suppressed: number;
  missingKey: number;
}

const MOST_ROWS = 40;

/** For each rule, the events that its steps took and what came of them. Of many rules, the busiest. */
export function ruleTable(all: readonly RuleRow[], stream: NodeJS.WriteStream): string {
  const busiestFirst = (a: RuleRow, b: RuleRow) =>
    b.matches + b.timeouts - a.matches - a.timeouts || b.events - a.events;
  const rows = all.length > MOST_ROWS ? all.toSorted(busiestFirst).slice(0, MOST_ROWS) : all;
  const optional = rows.some(({ suppressed }) => suppressed > 0) ? (["suppressed"] as const) : [];
  const columns = ["events", "matches", "timeouts", ...optional] as const;
  const table = [
    ["rule", ...columns],
    ...rows.map((row) => [terminalSafe(row.id), ...columns.map((name) => grouped(row[name]))]),
  ];
  const widthOf = (column: number) =>
    Math.max(...table.map((cells) => displayWidth(cells[column] as string)));
  const [head = "", ...body] = table.map((cells) =>
    cells
      .map((text, column) => (column === 0 ? padded(text, widthOf(0)) : text.padStart(widthOf(column))))
      .join("  "),
  );
  if (all.length > rows.length) body.push(`and ${counted(all.length - rows.length, "more rule")}`);
  return [paletteFor(stream).strong(head), ...body].join("\n");
}
