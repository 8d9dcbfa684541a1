/**
 * Every parser cuts lines at LF, but a break inside a quoted cell must be kept as it was written. So a break
 * first becomes LF with a mark before it: one CR for CRLF, and two for a lone CR. Nothing else leaves a CR
 * in the text, so the marks are beyond doubt.
 */
export class LineBreakMarker {
  /** The text so far ended in CR, and an LF may follow. */
  holding = false;
  #skipLineFeed = false;

  /** With `flush`, a CR at the end is taken to stand alone. */
  mark(more: string, flush: boolean): string {
    let text = this.#skipLineFeed && more[0] === "\n" ? more.slice(1) : more;
    if (more !== "") this.#skipLineFeed = false;
    if (this.holding) text = `\r${text}`;
    const endsInReturn = text.endsWith("\r");
    this.holding = endsInReturn && !flush;
    this.#skipLineFeed ||= endsInReturn && flush;
    if (this.holding) text = text.slice(0, -1);
    if (!text.includes("\r")) return text;
    // What stands before a held CR cannot be half of a CRLF.
    return text.replace(/\r(?!\n)/g, "\r\r\n");
  }
}

export function withoutMarks(text: string): string {
  return text.includes("\r") ? text.replaceAll("\r", "") : text;
}

/** The break that ended a marked line. Its marks are as many characters as `MARKS` says. */
export function breakOf(line: string): "\n" | "\r\n" | "\r" {
  if (line.charCodeAt(line.length - 1) !== 13) return "\n";
  return line.charCodeAt(line.length - 2) === 13 ? "\r" : "\r\n";
}

export const MARKS = { "\n": 0, "\r\n": 1, "\r": 2 } as const;
