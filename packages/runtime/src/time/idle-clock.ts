import { type SavedDelay, SenderDelay } from "./sender-delay.ts";

const DEFAULT_SILENCE_MS = 1000;
/** A sender's next batch may be somewhat slower than its last. */
const DELAY_MARGIN = 1.2;

/**
 * Moves event time on while the input is silent, so that deadlines fire. `now` is the wall clock, and a
 * `moment` comes from any steady clock.
 *
 * What is learnt about senders keeps event time behind the wall clock, and does not lengthen the silence.
 * A prompt sender whose clock is a minute slow would otherwise wait that minute twice.
 */
export class IdleClock {
  /** How long the input must be silent before time goes on. */
  readonly silence: number;
  readonly #delay: SenderDelay | undefined;
  #silentSince: number | undefined;
  /** Event time minus steady time, fixed for as long as one silence lasts. */
  #offset: number | undefined;

  /** Without a `timeout`, the clock follows how senders batch. With `Infinity`, time never moves by itself. */
  constructor(timeout: number | undefined, saved?: SavedDelay) {
    this.silence = timeout ?? DEFAULT_SILENCE_MS;
    this.#delay = timeout === undefined ? new SenderDelay(saved) : undefined;
  }

  /** How long after a deadline falls on the wall clock it fires, if the input stays silent. */
  get timeout(): number {
    return this.silence + Math.ceil(DELAY_MARGIN * (this.#delay?.longest ?? 0));
  }

  /** Input arrived. Before the first call, the silence counts from the first `advance`. */
  heard(moment: number): void {
    this.#silentSince = moment;
    this.#offset = undefined;
  }

  /** A live sender delivered a batch, in which the oldest event that was not late has that time. */
  learn(oldestTime: number, now: number): void {
    this.#delay?.learn(now - oldestTime, now);
  }

  /** The time before which senders have delivered everything, as far as is known. */
  horizon(now: number): number {
    return now - (Number.isFinite(this.silence) ? this.timeout : DEFAULT_SILENCE_MS);
  }

  /** The event time to go on to, or undefined where it must stay at `position`. */
  advance(moment: number, position: number, now = Number.POSITIVE_INFINITY): number | undefined {
    this.#silentSince ??= moment;
    const idleFrom = this.#silentSince + this.silence;
    if (moment <= idleFrom || !Number.isFinite(position)) return undefined;
    this.#offset ??= position - idleFrom;
    const time = Math.floor(Math.min(moment + this.#offset, this.horizon(now)));
    return time > position ? time : undefined;
  }

  save(): SavedDelay | undefined {
    return this.#delay?.save();
  }
}
