/**
 * Moves event time on while the input is silent, so that deadlines fire. It reads no clock: the host
 * hands it wall times, in milliseconds from any steady source, and passes its answers to `advanceTo`.
 */
export class IdleClock {
  readonly #timeout: number;
  #silentSince: number | undefined;
  /** Event time minus wall time, fixed for as long as one silence lasts. */
  #offset: number | undefined;

  /** With a `timeout` of `Infinity`, time never moves by itself. */
  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** Input arrived. Before the first call, the silence counts from the first `advance`. */
  heard(wallTime: number): void {
    this.#silentSince = wallTime;
    this.#offset = undefined;
  }

  /** The event time to advance to, or undefined where it must stay at `watermark`. */
  advance(wallTime: number, watermark: number): number | undefined {
    this.#silentSince ??= wallTime;
    const idleFrom = this.#silentSince + this.#timeout;
    if (wallTime <= idleFrom || !Number.isFinite(watermark)) return undefined;
    this.#offset ??= watermark - idleFrom;
    const time = Math.floor(wallTime + this.#offset);
    return time > watermark ? time : undefined;
  }
}
