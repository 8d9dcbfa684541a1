/** The members of a cohort, in the order that they joined. One that leaves is only marked, and swept out later. */
import { NONE } from "./arena.ts";
import {
  MEMBER,
  MEMBER_WORDS,
  RUN_IN_START,
  RUN_START,
  RUN_TRANSITION,
  type Run,
  START_RUNS,
  type Start,
  type Taken,
} from "./records.ts";
import { pruneStart } from "./start.ts";
import type { Store } from "./store.ts";
import { release } from "./taken.ts";

/** One start's place in a shared loop. Positions are those of the cohort's log. */
export class Member<Group extends { memberLeft(member: never): void } = { memberLeft(member: never): void }> {
  /** Stands among the runs of its start. None once it has left. */
  record: Run;
  readonly start: Start;
  cohort: Group | null = null;
  /** What it took before the position `from`. It holds that. */
  prefix: Taken;
  from = 0;
  /** At a position, its count in the loop is that position minus this. */
  base = 0;
  /** The position at which it had the loop's minimum, or `Infinity` while it has not. */
  since = Infinity;

  constructor(store: Store, start: Start, prefix: Taken) {
    this.start = start;
    this.prefix = prefix;
    this.record = store.allocate<Run>(MEMBER_WORDS);
    store.insertBefore(start + START_RUNS, this.record + RUN_IN_START);
    store.set(this.record, RUN_START, start);
    store.set(this.record, RUN_TRANSITION, MEMBER);
    store.setValue(this.record, this);
    store.partialMatches++;
  }

  get live(): boolean {
    return this.record !== NONE;
  }

  /** Its start goes with it if that holds nothing else. */
  remove(store: Store): void {
    store.unlink(this.record + RUN_IN_START);
    store.setValue(this.record, null);
    store.free(this.record, MEMBER_WORDS);
    store.partialMatches--;
    this.record = NONE;
    release(store, this.prefix);
    this.cohort?.memberLeft(this as never);
    pruneStart(store, this.start);
  }
}

export class MemberQueue<Item extends { readonly live: boolean }> {
  /** From `head` on, some perhaps no longer live. */
  items: Item[] = [];
  head = 0;
  /** How many are live. */
  size = 0;

  hasGaps(): boolean {
    this.first();
    return this.items.length - this.head > this.size;
  }

  push(item: Item): void {
    if (this.size === 0) this.head = this.items.length;
    this.items.push(item);
    this.size++;
  }

  first(): Item | undefined {
    if (this.size === 0) return undefined;
    while (!(this.items[this.head] as Item).live) this.head++;
    return this.items[this.head];
  }

  last(): Item | undefined {
    const { items } = this;
    if (this.size === 0) return undefined;
    while (!(items[items.length - 1] as Item).live) items.pop();
    return items[items.length - 1];
  }

  /** Takes out what `first` gave. */
  shift(): void {
    this.head++;
    this.size--;
  }

  list(): Item[] {
    return this.items.filter((item, at) => at >= this.head && item.live);
  }

  sweep(): void {
    if (this.items.length <= 2 * this.size + 16) return;
    this.items = this.list();
    this.head = 0;
  }
}

/** The first index from `low` on at which `test` holds. It must hold for all items after that too. */
export function firstWhere<Item>(items: readonly Item[], low: number, test: (item: Item) => boolean): number {
  let [from, to] = [low, items.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (test(items[middle] as Item)) to = middle;
    else from = middle + 1;
  }
  return from;
}
