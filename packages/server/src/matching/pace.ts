import { setImmediate } from "node:timers/promises";

const SLICE_MS = 20;

/** Cuts long work into slices, between which requests are answered and the database hears from its owner. */
export class Pace {
  #sliceEnd = performance.now() + SLICE_MS;

  /** To be asked before each step of work. */
  get sliceIsOver(): boolean {
    return performance.now() > this.#sliceEnd;
  }

  /** Lets the event loop turn, and begins the next slice. */
  async breathe(): Promise<void> {
    await setImmediate();
    this.#sliceEnd = performance.now() + SLICE_MS;
  }
}
