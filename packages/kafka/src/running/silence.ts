import { IdleClock } from "@weir/runtime";

/** After a longer gap the worker or the broker was away, and producers need time to catch up. */
const LONGEST_GAP_MS = 5000;

/** Measures how long a partition has stood at its end, and says how far its time may go on. */
export class Silence {
  readonly #clock: IdleClock;
  #since: number | undefined;
  #last = -Infinity;
  /** How far other partitions had come, and when. */
  #lead: { time: number; seenAt: number } | undefined;

  /** `timeout` is how long the silence must last before time goes on. */
  constructor(timeout: number) {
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
    if (this.#since === undefined || isOutage(moment - this.#last)) {
      this.#since = moment;
      this.#lead = undefined;
      this.#clock.heard(moment);
    }
    this.#last = moment;
  }

  /** Time has moved for another reason, and goes on from there. */
  rebase(): void {
    this.#clock.heard(this.#last);
  }

  /**
   * The time to go on to from `position`, if any. It never passes `horizon`, up to which senders are known to
   * have delivered. Besides going on at the clock's pace, an idle partition catches up with where `leader`
   * stood one timeout ago. Otherwise one that is empty, or whose backlog ends early, would hold repartitioned
   * rules back for good.
   */
  advance(position: number, leader: number, horizon: number, moment: number): number | undefined {
    const { silence } = this.#clock;
    let time = this.#clock.advance(this.#last, position) ?? position;
    if (this.#lead && this.#last - this.#lead.seenAt > silence) {
      // The clock goes on from the new time at once.
      if (this.#lead.time > time) this.#clock.heard(this.#last - silence);
      time = Math.max(time, this.#lead.time);
      this.#lead = undefined;
    }
    if (leader > time) this.#lead ??= { time: leader, seenAt: moment };
    time = Math.min(time, horizon);
    return time > position ? time : undefined;
  }
}

export const isOutage = (gap: number): boolean => gap > LONGEST_GAP_MS;
