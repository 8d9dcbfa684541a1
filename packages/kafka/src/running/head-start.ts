/**
 * Counts the events that a partition has sent into flows ahead of the slowest partition's time. Those wait
 * in memory at their destination, so a partition with too many stops reading. The slowest never has any.
 */
export class HeadStart {
  readonly #marks: { watermark: number; sent: number }[] = [];
  #sent = 0;
  #released = 0;

  /** `sent` counts all events so far. */
  note(watermark: number, sent: number): void {
    if (sent > this.#sent) this.#marks.push({ watermark, sent });
    this.#sent = sent;
  }

  over(slowest: number): number {
    while (this.#marks[0] && this.#marks[0].watermark <= slowest) {
      this.#released = this.#marks[0].sent;
      this.#marks.shift();
    }
    return this.#sent - this.#released;
  }
}
