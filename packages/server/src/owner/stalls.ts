const LOOK_MS = 1000;

/** Measures the longest that the event loop has been blocked, as by a host function that takes minutes. */
export class Stalls {
  #longest = 0;
  #lastLook = performance.now();
  readonly #timer = setInterval(() => this.#look(), LOOK_MS).unref();

  get longestSeconds(): number {
    this.#look();
    return this.#longest / 1000;
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #look(): void {
    const now = performance.now();
    this.#longest = Math.max(this.#longest, now - this.#lastLook);
    this.#lastLook = now;
  }
}
