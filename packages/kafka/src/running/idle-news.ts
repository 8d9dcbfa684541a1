// A silent partition holds every flow back until it says how far its time has come, and saying so costs a
// transaction in every lane. So it speaks only when that releases something: when other partitions' events
// have gone past its last word, or when a lane has asked for a time that it has now reached.
import type { Wish } from "../matching/repartition-processor.ts";

/** The least time between two words. It also gives a sender's batch time to reach all its partitions. */
const GAP_MS = 500;

/** Decides when a silent input partition tells the flows its time. */
export class IdleNews {
  readonly #granted = new WeakSet<Wish>();
  #lookedAt = -Infinity;
  #lastLeader = -Infinity;
  #followedTo = -Infinity;

  /** `leader` is the highest watermark of any partition. Gives the time to announce, if any. */
  due(time: number, leader: number, wishes: Iterable<Wish>, moment: number): number | undefined {
    if (moment - this.#lookedAt < GAP_MS) return undefined;
    const followed = Math.min(time, this.#lastLeader);
    [this.#lookedAt, this.#lastLeader] = [moment, leader];
    const granted = [...wishes].filter((wish) => wish.time <= time && !this.#granted.has(wish));
    for (const wish of granted) this.#granted.add(wish);
    const isNews = followed > this.#followedTo;
    this.#followedTo = followed;
    return granted.length > 0 ? time : isNews ? followed : undefined;
  }
}

/** Decides when a lane asks the sources for a time. While events flow, their watermarks come unasked. */
export class Wishing {
  #traffic = -1;
  #quietSince = -Infinity;
  #asked: number | undefined;

  /** `traffic` counts the lane's events and watermarks. Gives the time to ask for, if any. */
  due(awaited: number, traffic: number, moment: number): number | undefined {
    if (traffic !== this.#traffic)
      [this.#traffic, this.#quietSince, this.#asked] = [traffic, moment, undefined];
    if (moment - this.#quietSince < GAP_MS || awaited === this.#asked || !Number.isFinite(awaited))
      return undefined;
    this.#asked = awaited;
    return awaited;
  }
}
