import type { Problem } from "../advice.ts";
import { pastLimit, type ReadLimits } from "../limits.ts";

/** A line's cells, or what is wrong with it. */
export type Row = { line: number; cells: string[]; fault?: undefined } | { line: number; fault: Problem };

/** What holding a line costs beyond its characters, so that endless short lines reach the limit too. */
const LINE_OVERHEAD = 32;

const UNCLOSED = { message: 'A quote (") opens a cell and is never closed.' };

/**
 * Joins lines into rows and cuts them into cells, by RFC 4180 with the liberties that real files take.
 * A quote that is never closed costs one line, not the rest of the file: the lines that it swallowed are
 * read again. That, and telling rows of the wrong width, is why no library does this job.
 */
export class RowSplitter {
  /** Once known, a row of several lines and another width is taken for a stray quote. */
  width: number | undefined;
  readonly #delimiter: string;
  readonly #limits: ReadLimits;
  readonly #onRow: (row: Row) => void;

  /** The row whose quoted cell has run past a line's end. */
  #lines: string[] = [];
  #firstLine = 0;
  #size = 0;
  #cells: string[] = [];
  #openCell: string | undefined;
  #lineBreak = "\n";

  constructor(delimiter: string, limits: ReadLimits, onRow: (row: Row) => void) {
    this.#delimiter = delimiter;
    this.#limits = limits;
    this.#onRow = onRow;
  }

  /** `lineBreak` is the one after the line, as it was written. */
  line(text: string, line: number, lineBreak = "\n"): void {
    this.#lineBreak = lineBreak;
    if (this.#lines.length === 0) {
      this.#start(text, line, true);
      return;
    }
    this.#lines.push(text);
    this.#size += text.length + LINE_OVERHEAD;
    const state = this.#scan(text);
    if (
      state === "stray" ||
      state === "wide" ||
      (state === "whole" && this.#cells.length !== (this.width ?? this.#cells.length))
    ) {
      this.#readAgain(UNCLOSED);
    } else if (this.#size > this.#limits.eventSize) {
      this.#readAgain(
        pastLimit(
          `${UNCLOSED.message} Or the cell is longer than ${this.#limits.eventSize} characters.`,
          "eventSize",
        ),
      );
    } else if (state === "whole") {
      this.#lines = [];
      this.#onRow({ line: this.#firstLine, cells: this.#cells });
    }
  }

  end(): void {
    while (this.#lines.length > 0) this.#readAgain(UNCLOSED);
  }

  #start(text: string, line: number, mayGoOn: boolean): void {
    this.#cells = [];
    this.#openCell = undefined;
    const state = this.#scan(text);
    if (state === "whole") this.#onRow({ line, cells: this.#cells });
    else if (state === "wide") this.#onRow({ line, fault: tooWide(this.#limits) });
    else if (!mayGoOn) this.#onRow({ line, fault: UNCLOSED });
    else {
      this.#lines = [text];
      this.#firstLine = line;
      this.#size = text.length;
    }
  }

  /** Only the last line may open a row of several lines again, so no line is read more than twice. */
  #readAgain(fault: Problem): void {
    const lines = this.#lines;
    const first = this.#firstLine;
    this.#lines = [];
    this.#onRow({ line: first, fault });
    for (let index = 1; index < lines.length; index++) {
      this.#start(lines[index] as string, first + index, index === lines.length - 1);
    }
  }

  /** Adds the line's cells. `stray`: text follows the quote that should close a cell of an earlier line. */
  #scan(text: string): "whole" | "open" | "stray" | "wide" {
    const delimiter = this.#delimiter;
    for (let at = 0; at <= text.length; ) {
      if (this.#cells.length >= this.#limits.columns) return "wide";
      let end = endOfCell(text, delimiter, at);
      const earlier = this.#openCell;
      const unquoted = earlier === undefined ? text.slice(at, end).trim() : '"';
      if (unquoted.charCodeAt(0) !== 34) this.#cells.push(unquoted);
      else {
        const from = earlier === undefined ? text.indexOf('"', at) + 1 : 0;
        const close = closingQuote(text, from);
        const content = (earlier ?? "") + undouble(text.slice(from, close));
        this.#openCell = close === text.length ? content + this.#lineBreak : undefined;
        if (this.#openCell !== undefined) return "open";
        end = endOfCell(text, delimiter, close);
        if (end === close + 1 || text.slice(close + 1, end).trim() === "") this.#cells.push(content);
        else if (earlier !== undefined) return "stray";
        // As in `"Big" Joe`, the quotes are part of the text.
        else this.#cells.push(text.slice(at, end).trim());
      }
      at = end + delimiter.length;
    }
    return "whole";
  }
}

export function tooWide({ columns }: ReadLimits): Problem {
  return pastLimit(`The row has more than ${columns} cells.`, "columns");
}

function endOfCell(text: string, delimiter: string, from: number): number {
  const end = text.indexOf(delimiter, from);
  return end < 0 ? text.length : end;
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text.charCodeAt(at + 1) === 34) at = text.indexOf('"', at + 2);
  return at < 0 ? text.length : at;
}

function undouble(content: string): string {
  return content.includes('"') ? content.replaceAll('""', '"') : content;
}
