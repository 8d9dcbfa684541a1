import { displayWidth } from "./wording.ts";

const HANGING_INDENT = 4;
/** Below this, wrapping would leave a word or two on each line. */
const NARROWEST = 40;

/** Breaks a line at spaces so that it fits `width` columns. The rest is indented further than its start. */
export function wrapLine(line: string, width = Number.POSITIVE_INFINITY): string[] {
  const room = Math.max(width, NARROWEST);
  if (displayWidth(line) <= room) return [line];
  const indent = line.length - line.trimStart().length;
  const margin = " ".repeat(indent + HANGING_INDENT);
  const lines: string[] = [];
  let current = "";
  const words = line.trimStart().split(" ");
  for (const piece of words.flatMap((word) => piecesOf(word, room - margin.length))) {
    const longer = current === "" ? " ".repeat(indent) + piece : `${current} ${piece}`;
    if (displayWidth(longer) <= room) current = longer;
    else {
      lines.push(current.trimEnd());
      current = margin + piece;
    }
  }
  return [...lines, current];
}

/** Ends a line with an ellipsis where it would pass `width` columns. */
export function cutLine(line: string, width = Number.POSITIVE_INFINITY): string {
  const room = Math.max(width, NARROWEST);
  return displayWidth(line) <= room ? line : `${piecesOf(line, room - 1)[0]}…`;
}

function piecesOf(text: string, width: number): string[] {
  const pieces = [""];
  let used = 0;
  for (const character of text) {
    used += displayWidth(character);
    if (used <= width) pieces[pieces.length - 1] += character;
    else {
      pieces.push(character);
      used = displayWidth(character);
    }
  }
  return pieces;
}
