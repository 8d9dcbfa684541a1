import type { Reading } from "../reading.ts";

export interface LineSink {
  line(text: string, line: number): void;
  /** Offered many whole lines at once. Returns how many there were, or 0 to get them one by one. */
  lines?(text: string, firstLine: number): number;
  /** In place of a line that passed the size limit. */
  oversize(line: number): void;
}

/** Cuts text into lines, and holds no more of one than the size limit. */
export class LineSplitter {
  readonly #reading: Reading;
  readonly #sink: LineSink;
  #line: number;
  #start = "";
  /** Of the unfinished line, what was dropped included. */
  #length = 0;

  constructor(reading: Reading, firstLine: number, sink: LineSink) {
    this.#reading = reading;
    this.#line = firstLine;
    this.#sink = sink;
  }

  push(text: string): void {
    const limit = this.#reading.limits.eventSize;
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
      if (this.#length > 0 || end - from > limit) {
        this.#extend(text.slice(from, end));
        this.end();
      } else this.#sink.line(text.slice(from, end), this.#line);
      this.#line++;
      from = from === 0 ? this.#offerRest(text, end + 1) : end + 1;
    }
    this.#extend(text.slice(from));
  }

  end(): void {
    const text = this.#start;
    this.#start = "";
    this.#length = 0;
    if (text !== "") this.#sink.line(text, this.#line);
  }

  /** Returns where the lines that the sink did not take begin. */
  #offerRest(text: string, from: number): number {
    const end = text.lastIndexOf("\n");
    const taken = end > from ? (this.#sink.lines?.(text.slice(from, end), this.#line) ?? 0) : 0;
    this.#line += taken;
    return taken > 0 ? end + 1 : from;
  }

  #extend(text: string): void {
    const limit = this.#reading.limits.eventSize;
    const before = this.#length;
    this.#length += text.length;
    this.#start = this.#length > limit ? "" : this.#start + text;
    if (this.#length > limit && before <= limit) this.#sink.oversize(this.#line);
    this.#reading.refuseIfEndless("line", this.#length, this.#line);
  }
}

/** Spaces alone, or the end-of-file mark that DOS tools append. */
export function isBlank(text: string): boolean {
  const trimmed = text.trim();
  return trimmed === "" || trimmed === "\x1a";
}
