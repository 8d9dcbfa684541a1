import type { Matcher, Tick } from "./matcher.ts";

export const TICK_MS = 50;
/** A longer gap between two looks means that this process was busy or frozen, not that senders were silent. */
const STALL_MS = 500;
/** Senders wait a moment before they try again, however short the downtime was. */
const RETRY_ALLOWANCE_MS = 2000;
/** With the idle clock off, waiting events still go on after a silence. */
const DEFAULT_SILENCE_MS = 1000;

/** Tells the idle clock for how long this process has really listened, and turns its answers into ticks. */
export class Ticker {
  readonly #matcher: Matcher;
  readonly #silence: number;
  /** These count only the time during which this process could have heard a sender. */
  readonly catchUp: number;
  #listened = 0;
  #lastHeard = 0;
  #lastLook = performance.now();
  #timely: number;

  constructor(matcher: Matcher, longestCatchUp: number, downtime: number) {
    const { silence } = matcher.idleClock;
    this.#matcher = matcher;
    this.#silence = Number.isFinite(silence) ? silence : DEFAULT_SILENCE_MS;
    this.#timely = matcher.timely;
    const hadSenders = matcher.totals.events > 0;
    this.catchUp = hadSenders ? Math.min(longestCatchUp, Math.max(0, downtime) + RETRY_ALLOWANCE_MS) : 0;
  }

  get catchingUp(): boolean {
    return this.#listened < this.catchUp;
  }

  /** Called after each group of requests, and every `TICK_MS`. */
  next(): Tick | undefined {
    const { runtime, idleClock, waiting, timely } = this.#matcher;
    const gap = performance.now() - this.#lastLook;
    this.#lastLook += gap;
    this.#listened += gap > STALL_MS ? TICK_MS : gap;

    // Late, timeless and waiting events do not move time, so they must not keep the clock from doing it.
    if (timely !== this.#timely || this.catchingUp) {
      this.#timely = timely;
      this.#lastHeard = this.#listened;
      idleClock.heard(this.#listened);
    }
    if (gap > STALL_MS || this.#listened - this.#lastHeard <= this.#silence) return undefined;

    // While other senders are heard, their events carry time past the waiting ones, and none becomes late.
    const now = Date.now();
    if (waiting.earliest <= idleClock.horizon(now)) {
      idleClock.heard(this.#listened);
      return { time: idleClock.horizon(now), idle: false };
    }
    if (runtime.engine.nextDeadline === Number.POSITIVE_INFINITY) return undefined;
    const time = idleClock.advance(this.#listened, runtime.time, now);
    return time === undefined ? undefined : { time, idle: true };
  }
}
