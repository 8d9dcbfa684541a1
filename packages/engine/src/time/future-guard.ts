/**
 * One event dated years ahead would close every window and make all later events late. The guard holds such
 * an event until the next one shows whether time has really moved there.
 */

const DAY = 86_400_000;

export interface Dated<Item> {
  readonly item: Item;
  readonly time: number;
}

/** What became of the item that was held. */
export interface GuardVerdict<Item> extends Dated<Item> {
  readonly wronglyDated: boolean;
}

export class FutureGuard<Item> {
  /** The item that waits for its successor. */
  held: Dated<Item> | null = null;
  /** The highest time that was let through. Set it to go on from an earlier run. */
  highest = -Infinity;
  private readonly clock: () => number;

  constructor(clock: () => number = Date.now) {
    this.clock = clock;
  }

  /** Decides the held item, if there is one, by the time of the next. Call it before `holds`. */
  decide(nextTime: number): GuardVerdict<Item> | null {
    const { held } = this;
    return held && this.release(held, nextTime < held.time - DAY && !this.isAhead(nextTime));
  }

  /** Decides the held item at the end of the input, by the items before it. */
  decideAtEnd(): GuardVerdict<Item> | null {
    const { held, highest } = this;
    return held && this.release(held, highest !== -Infinity && !this.isAhead(highest));
  }

  /** Whether the item must wait: it is more than a day past both the clock and every item before it. */
  holds(item: Item, time: number): boolean {
    if (time > this.highest + DAY && this.isAhead(time)) {
      this.held = { item, time };
      return true;
    }
    if (time > this.highest) this.highest = time;
    return false;
  }

  private isAhead(time: number): boolean {
    return time > this.clock() + DAY;
  }

  private release(held: Dated<Item>, wronglyDated: boolean): GuardVerdict<Item> {
    this.held = null;
    if (!wronglyDated) this.highest = held.time;
    return { ...held, wronglyDated };
  }
}
