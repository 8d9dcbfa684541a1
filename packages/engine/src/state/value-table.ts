/**
 * Finds the runs that wait for one value, as in `orderId == $order.orderId`: one hash table for all lanes,
 * chained through records. It knows only hashes, so the condition itself still decides about each run found.
 */
import { type Arena, type Field, NONE } from "./arena.ts";
import { type Lane, type Link, RUN_LINK, RUN_TRANSITION, type Run } from "./records.ts";

const LINK_NEXT = 0 as Field<Link, Link>;
const LINK_BEFORE = 1 as Field<Link, Link>;
const LINK_HASH = 2 as Field<Link>;
const LINK_LANE = 3 as Field<Link, Lane>;
const LINK_RUN = 4 as Field<Link, Run>;
/** The same run's entry under another of its values. */
const LINK_SIBLING = 5 as Field<Link, Link>;
const LINK_WORDS = 8;

export class ValueTable {
  private buckets = new Int32Array(16);
  private count = 0;
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
  }

  add(lane: Lane, run: Run, hash: number): void {
    const { arena } = this;
    if (2 * ++this.count > this.buckets.length) this.grow();
    const link = arena.allocate<Link>(LINK_WORDS);
    arena.set(link, LINK_HASH, hash);
    arena.set(link, LINK_LANE, lane);
    arena.set(link, LINK_RUN, run);
    arena.set(link, LINK_SIBLING, arena.get(run, RUN_LINK));
    arena.set(run, RUN_LINK, link);
    this.chain(link);
  }

  /** Takes out all entries of a run. */
  remove(run: Run): void {
    const { arena } = this;
    for (let link = arena.get(run, RUN_LINK); link !== NONE; link = arena.get(link, LINK_SIBLING)) {
      const next = arena.get(link, LINK_NEXT);
      const before = arena.get(link, LINK_BEFORE);
      if (before === NONE) this.buckets[this.bucketOf(link)] = next;
      else arena.set(before, LINK_NEXT, next);
      if (next !== NONE) arena.set(next, LINK_BEFORE, before);
      arena.free(link, LINK_WORDS);
      this.count--;
    }
    arena.set(run, RUN_LINK, NONE);
  }

  /** Adds to `found` the runs of a lane that wait on one transition under a hash. */
  find(lane: Lane, transition: number, hash: number, found: Run[]): void {
    const { arena } = this;
    for (
      let link = this.buckets[this.home(lane, hash)] as Link;
      link !== NONE;
      link = arena.get(link, LINK_NEXT)
    ) {
      if (arena.get(link, LINK_HASH) !== hash || arena.get(link, LINK_LANE) !== lane) continue;
      const run = arena.get(link, LINK_RUN);
      if (arena.get(run, RUN_TRANSITION) === transition) found.push(run);
    }
  }

  private home(lane: Lane, hash: number): number {
    return Math.imul(hash + lane, 0x9e3779b1) >>> (Math.clz32(this.buckets.length) + 1);
  }

  private bucketOf(link: Link): number {
    return this.home(this.arena.get(link, LINK_LANE), this.arena.get(link, LINK_HASH));
  }

  private chain(link: Link): void {
    const { arena, buckets } = this;
    const bucket = this.bucketOf(link);
    const next = buckets[bucket] as Link;
    arena.set(link, LINK_NEXT, next);
    arena.set(link, LINK_BEFORE, NONE);
    if (next !== NONE) arena.set(next, LINK_BEFORE, link);
    buckets[bucket] = link;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(2 * old.length);
    for (const first of old) {
      for (let link = first as Link; link !== NONE; ) {
        const next = this.arena.get(link, LINK_NEXT);
        this.chain(link);
        link = next;
      }
    }
  }
}
