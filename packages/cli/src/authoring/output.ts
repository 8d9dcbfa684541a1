import { terminalSafe } from "@weir/events";

/** Honours NO_COLOR, and never colours a pipe. */
export function hasColor(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors();
}

/** The columns that a report may fill. A pipe or a file has no edge, unless COLUMNS gives it one. */
export function widthOf(stream: NodeJS.WriteStream): number | undefined {
  return (stream.isTTY && stream.columns) || Number(process.env.COLUMNS) || undefined;
}

export function print(text: string): void {
  process.stdout.write(text);
}

/** JSON leaves some control characters raw. Their escapes mean the same, and a terminal does not obey them. */
export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2).split("\n").map(terminalSafe).join("\n")}\n`);
}
