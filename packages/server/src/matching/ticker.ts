import { IdleClock } from "@weir/events";
import type { Settings } from "../settings.ts";
import type { TickEntry } from "./entries.ts";
import type { Matcher } from "./matcher.ts";

export const TICK_MS = 50;
/** A longer gap between two looks means that this process was busy or frozen, not that senders were silent. */
const STALL_MS = 500;
/** Senders wait a moment before they try again, however short the downtime was. */
const RETRY_ALLOWANCE_MS = 2000;
const DEFAULT_SILENCE_MS = 1000;

/** Decides when the wall clock moves event time: for waiting events, and for deadlines on a silent input. */
export class Ticker {
  readonly #matcher: Matcher;
  readonly #idleClock: IdleClock;
  readonly #silence: number;
  /** These count only the time during which this process could have heard a sender. */
  readonly catchUp: number;
  #listened = 0;
  #lastHeard = 0;
  #lastLook = performance.now();
  #timely: number;

  constructor({ idleTimeout, catchUp }: Settings, matcher: Matcher, downtime: number) {
    this.#matcher = matcher;
    this.#idleClock = new IdleClock(idleTimeout);
    this.#silence = Number.isFinite(idleTimeout) ? idleTimeout : DEFAULT_SILENCE_MS;
    this.#timely = matcher.timely;
    const hadSenders = matcher.totals.events > 0;
    this.catchUp = hadSenders ? Math.min(catchUp, Math.max(0, downtime) + RETRY_ALLOWANCE_MS) : 0;
  }

  get catchingUp(): boolean {
    return this.#listened < this.catchUp;
  }

  /** Called after each group of requests, and every `TICK_MS`. */
  next(): TickEntry | undefined {
    const { engine, waiting, timely } = this.#matcher;
    const gap = performance.now() - this.#lastLook;
    this.#lastLook += gap;
    this.#listened += gap > STALL_MS ? TICK_MS : gap;

    // Late, timeless and waiting events do not move time, so they must not keep the clock from doing it.
    if (timely !== this.#timely || this.catchingUp) {
      this.#timely = timely;
      this.#lastHeard = this.#listened;
      this.#idleClock.heard(this.#listened);
    }
    if (gap > STALL_MS || this.#listened - this.#lastHeard <= this.#silence) return undefined;

    // While other senders are heard, their events carry time past the waiting ones, and none becomes late.
    const trailing = Date.now() - this.#silence;
    if (waiting.earliest <= trailing) {
      this.#idleClock.heard(this.#listened);
      return { kind: "tick", time: trailing, advance: false };
    }
    const { partialMatches, buffered } = engine.counters();
    if (partialMatches + buffered === 0) return undefined;
    const time = Math.min(this.#idleClock.advance(this.#listened, engine.watermark) ?? Number.NaN, trailing);
    return time > engine.watermark ? { kind: "tick", time, advance: true } : undefined;
  }
}
