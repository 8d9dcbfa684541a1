import { setImmediate } from "node:timers/promises";

const SLICE_MS = 20;
/** Reading the clock costs a tenth of a cheap event. */
const STEPS_BETWEEN_LOOKS = 8;

/** Cuts long work into slices, between which requests are answered and the database hears from its owner. */
export class Pace {
  #sliceEnd = performance.now() + SLICE_MS;
  #steps = 0;
  #over = false;

  /** To be asked before each step of work. */
  get sliceIsOver(): boolean {
    if (++this.#steps % STEPS_BETWEEN_LOOKS === 0) this.#over = performance.now() > this.#sliceEnd;
    return this.#over;
  }

  /** Lets the event loop turn, and begins the next slice. */
  async breathe(): Promise<void> {
    await setImmediate();
    this.restart();
  }

  restart(): void {
    this.#sliceEnd = performance.now() + SLICE_MS;
    this.#over = false;
  }
}
