/** One long string costs the garbage collector far less than many short ones. */
const LINES_PER_BLOCK = 256;

/** The changes to a processor since the last transaction. */
export class Journal {
  #blocks: string[] = [];
  #lines: string[] = [];
  #endsInAdvance = false;
  /** In characters, without advances. */
  size = 0;

  add(line: string): void {
    if (this.#lines.push(line) >= LINES_PER_BLOCK) this.#blocks.push(this.#lines.splice(0).join("\n"));
    this.size += line.length;
    this.#endsInAdvance = false;
  }

  /** A line that does all that one of its kind just before it did. Alone, it is not worth a transaction. */
  advance(line: string): void {
    if (this.#endsInAdvance) this.#lines.pop();
    this.#lines.push(line);
    this.#endsInAdvance = true;
  }

  /** Each text is one line or several. */
  take(): string[] {
    const lines = this.#blocks.splice(0).concat(this.#lines.splice(0));
    this.size = 0;
    this.#endsInAdvance = false;
    return lines;
  }
}
