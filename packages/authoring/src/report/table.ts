import { terminalSafe } from "@weir/events";
import { displayWidth, padded } from "./wording.ts";

/** Lines up cells, made safe for a terminal, in columns. Those in `toRight` are aligned as numbers are. */
export function tableLines(rows: readonly (readonly string[])[], toRight: readonly number[] = []): string[] {
  const cells = rows.map((row) => row.map(terminalSafe));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
  }
  return cells.map((row) =>
    row
      .map((cell, column) => {
        const width = widths[column] ?? 0;
        return toRight.includes(column) ? cell.padStart(width) : padded(cell, width);
      })
      .join("  ")
      .trimEnd(),
  );
}

export function indented(lines: readonly string[], by = 2): string[] {
  return lines.map((line) => line && " ".repeat(by) + line);
}
