/** The changes to a processor since the last transaction. */
export class Journal {
  #lines: string[] = [];
  #endsInAdvance = false;
  /** In characters, without advances. */
  size = 0;

  add(line: string): void {
    this.#lines.push(line);
    this.size += line.length;
    this.#endsInAdvance = false;
  }

  /** A line that does all that one of its kind just before it did. Alone, it is not worth a transaction. */
  advance(line: string): void {
    if (this.#endsInAdvance) this.#lines.pop();
    this.#lines.push(line);
    this.#endsInAdvance = true;
  }

  take(): string[] {
    const lines = this.#lines;
    this.#lines = [];
    this.size = 0;
    this.#endsInAdvance = false;
    return lines;
  }
}
