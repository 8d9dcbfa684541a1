import { terminalSafe } from "@weir/events";

/** Honours NO_COLOR, and never colours a pipe. */
export function hasColor(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors();
}

/** Writes a command's whole report. A reader that stops early, as `head` does, is no fault. */
export function print(text: string): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    process.stderr.write(`weir: The output cannot be written: ${error.message}\n`);
    process.exitCode = 1;
  });
  process.stdout.write(text);
}

/** JSON leaves some control characters raw. Their escapes mean the same, and a terminal does not obey them. */
export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2).split("\n").map(terminalSafe).join("\n")}\n`);
}
