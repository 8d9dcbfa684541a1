import { IdleClock } from "@weir/events";

/** After a longer gap the worker or the broker was away, and producers need time to catch up. */
const LONGEST_GAP_MS = 5000;

/** Measures how long a partition has stood at its end, and says how far its time may go on. */
export class Silence {
  readonly #timeout: number;
  readonly #clock: IdleClock;
  #since: number | undefined;
  #last = -Infinity;
  /** How far other partitions had come, and when. */
  #lead: { time: number; seenAt: number } | undefined;

  constructor(timeout: number) {
    this.#timeout = timeout;
    this.#clock = new IdleClock(timeout);
  }

  get length(): number {
    return this.#since === undefined ? 0 : this.#last - this.#since;
  }

  /** Events arrived, or more are waiting to be read. */
  break(): void {
    this.#since = undefined;
  }

  /** The partition had no event to read at that moment of a steady clock. */
  lastsAt(moment: number): void {
    if (this.#since === undefined || moment - this.#last > LONGEST_GAP_MS) {
      this.#since = moment;
      this.#lead = undefined;
      this.#clock.heard(moment);
    }
    this.#last = moment;
  }

  /** The watermark has moved for another reason, and goes on from there. */
  rebase(): void {
    this.#clock.heard(this.#last);
  }

  /**
   * The time to advance to, if any. Besides going on at the clock's pace, an idle partition catches up with
   * where `leader` stood one timeout ago. Otherwise one that is empty, or whose backlog ends early, would
   * hold repartitioned rules back for good.
   */
  advance(watermark: number, leader: number, now: number): number | undefined {
    let time = this.#clock.advance(this.#last, watermark) ?? watermark;
    if (this.#lead && this.#last - this.#lead.seenAt > this.#timeout) {
      time = Math.max(time, this.#lead.time);
      this.#lead = undefined;
    }
    if (leader > time) this.#lead ??= { time: leader, seenAt: now };
    return time > watermark ? time : undefined;
  }
}
