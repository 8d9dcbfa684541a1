/** The source line of a fault, cut around it when the line is long. */
export interface Excerpt {
  before: string;
  marked: string;
  after: string;
}

/** A stretch of a file. Lines and columns count from 1, in UTF-16 units; ends are excluded. */
export interface Position {
  line: number;
  column: number;
  endColumn: number;
  /** Offsets in the text, for an editor. */
  from: number;
  to: number;
  excerpt: Excerpt;
}

const CONTEXT = 80;

/** Turns offsets into positions. A stretch that passes the end of its line is cut there. */
export class Lines {
  readonly #text: string;
  #bounds: { start: number; end: number }[] | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  position(from: number, until: number): Position {
    const { index, start, end } = this.#lineAt(from);
    const to = Math.max(from, Math.min(until, end));
    const shownTo = Math.min(to, from + 2 * CONTEXT);
    const left = Math.max(start, from - CONTEXT);
    const right = Math.min(end, shownTo + CONTEXT);
    return {
      line: index + 1,
      column: from - start + 1,
      endColumn: to - start + 1,
      from,
      to,
      excerpt: {
        before: (left > start ? "…" : "") + this.#text.slice(left, from),
        marked: this.#text.slice(from, shownTo),
        after: this.#text.slice(shownTo, right) + (right < end ? "…" : ""),
      },
    };
  }

  #lineAt(offset: number): { index: number; start: number; end: number } {
    this.#bounds ??= this.#findBounds();
    let low = 0;
    let high = this.#bounds.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#bounds[middle]?.start ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { index: low, start: 0, end: 0, ...this.#bounds[low] };
  }

  #findBounds(): { start: number; end: number }[] {
    const bounds = [];
    let start = this.#text.startsWith("\uFEFF") ? 1 : 0;
    for (const lineBreak of this.#text.matchAll(/\r\n?|\n/g)) {
      bounds.push({ start, end: lineBreak.index });
      start = lineBreak.index + lineBreak[0].length;
    }
    bounds.push({ start, end: this.#text.length });
    return bounds;
  }
}
