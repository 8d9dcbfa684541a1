/**
 * One key's events in one window: a list of entries, with the state of each aggregate that was read of it.
 * Entries are records and not objects. They live as long as the window, so the collector would copy each twice.
 */
import type { Aggregate, Sliding } from "@weir/conditions";
import { type Arena, type Field, type Handle, NONE } from "./arena.ts";
import type { Arrival } from "./event-log.ts";

/** An event in a window, which is its value. */
export type Entry = Handle<"entry">;
/** Its link among the entries of all keys, oldest first. */
export const ENTRY_IN_WINDOW = 0 as Field<Entry>;
/** Its neighbours under the same key. */
export const ENTRY_NEXT = 2 as Field<Entry, Entry>;
export const ENTRY_BEFORE = 3 as Field<Entry, Entry>;
export const ENTRY_TIME = 4 as Field<Entry>;
export const ENTRY_SERIAL = 6 as Field<Entry>;
/** The number of its `KeyWindow`. */
export const ENTRY_KEY = 8 as Field<Entry>;
export const ENTRY_WORDS = 10;

/** An aggregate's state over the entries from `first` to `last`. */
class Memo {
  readonly aggregate: Aggregate;
  sliding: Sliding;
  first: Entry = NONE;
  last: Entry = NONE;
  next: Memo | null;

  constructor(aggregate: Aggregate, next: Memo | null) {
    this.aggregate = aggregate;
    this.sliding = aggregate.sliding();
    this.next = next;
  }

  /** A field that throws leaves the state half changed, so the next reading begins afresh. */
  reset(): void {
    this.sliding = this.aggregate.sliding();
    this.first = this.last = NONE;
  }
}

/** Handed to accumulators, which keep nothing of it. */
const scratch = { event: {}, time: Number.NaN };

function timedEventOf(arena: Arena, entry: Entry): typeof scratch {
  scratch.event = arena.getValue(entry);
  scratch.time = arena.getFloat(entry, ENTRY_TIME);
  return scratch;
}

export function arrivalOf(arena: Arena, entry: Entry): Arrival {
  return {
    event: arena.getValue(entry),
    time: arena.getFloat(entry, ENTRY_TIME),
    serial: arena.getFloat(entry, ENTRY_SERIAL),
  };
}

export class KeyWindow {
  first: Entry = NONE;
  last: Entry = NONE;
  length = 0;
  private memos: Memo | null = null;
  readonly number: number;
  readonly key: string;
  /** The last snapshot that has it, and the last that began before it was made. */
  epoch: number;
  readonly born: number;
  /** By a serial, the first entry after it, while the key also has entries up to it. */
  private marks: Map<number, Entry> | null = null;

  constructor(key: string, number: number, epoch: number) {
    this.key = key;
    this.number = number;
    this.epoch = this.born = epoch;
  }

  /** The caller links the entry into its window. */
  append(arena: Arena, { event, time, serial }: Arrival): Entry {
    const entry = arena.allocate<Entry>(ENTRY_WORDS);
    const { ints, floats } = arena;
    ints[entry + ENTRY_NEXT] = NONE;
    ints[entry + ENTRY_BEFORE] = this.last;
    ints[entry + ENTRY_KEY] = this.number;
    floats[(entry + ENTRY_TIME) >> 1] = time;
    floats[(entry + ENTRY_SERIAL) >> 1] = serial;
    arena.setValue(entry, event);
    if (this.last === NONE) this.first = entry;
    else ints[this.last + ENTRY_NEXT] = entry;
    this.last = entry;
    this.length++;
    return entry;
  }

  dropOldest(arena: Arena): void {
    const entry = this.first;
    const next = arena.get(entry, ENTRY_NEXT);
    if (next !== NONE) this.forget(arena, entry, next);
    else this.last = NONE;
    // The link back from `next` is left as it is, to spare a cache miss. Walks back stop at `first`.
    this.first = next;
    this.length--;
    arena.unlink(entry);
    arena.setValue(entry, null);
    arena.free(entry, ENTRY_WORDS);
  }

  /** Reads what `dropOldest` will. It returns 1, in a way that keeps the compiler from leaving the reads out. */
  touch(): number {
    let isThere = this.length > 0;
    for (let memo = this.memos; memo !== null; memo = memo.next) isThere &&= typeof memo.sliding === "object";
    return Number(isThere);
  }

  forgetAggregates(): void {
    this.memos = null;
  }

  /** The first entry with a serial above `serial`, if there is one. */
  firstAfter(arena: Arena, serial: number): Entry {
    if (arena.getFloat(this.first, ENTRY_SERIAL) > serial) {
      this.marks?.delete(serial);
      return this.first;
    }
    let found = this.marks?.get(serial) ?? NONE;
    if (found !== NONE) return found;
    for (
      let entry = this.last;
      arena.getFloat(entry, ENTRY_SERIAL) > serial;
      entry = arena.get(entry, ENTRY_BEFORE)
    )
      found = entry;
    if (found !== NONE) this.marks = (this.marks ?? new Map<number, Entry>()).set(serial, found);
    return found;
  }

  /** From `first` to `last`. */
  arrivals(arena: Arena, first = this.first, last = this.last): Arrival[] {
    const arrivals: Arrival[] = [];
    for (let entry = first; entry !== NONE; entry = entry === last ? NONE : arena.get(entry, ENTRY_NEXT))
      arrivals.push(arrivalOf(arena, entry));
    return arrivals;
  }

  /** The aggregate from `first` to `last`. It is quick while both only move forward. */
  slide(arena: Arena, aggregate: Aggregate, first: Entry, last: Entry): unknown {
    let memo = this.memos;
    while (memo !== null && memo.aggregate !== aggregate) memo = memo.next;
    if (memo === null) {
      memo = new Memo(aggregate, this.memos);
      this.memos = memo;
    }
    try {
      if (memo.first === first && memo.last === arena.get(last, ENTRY_BEFORE) && first !== last) {
        memo.sliding.add(timedEventOf(arena, last));
        memo.last = last;
      } else if (memo.first !== first || memo.last !== last) move(arena, memo, first, last);
    } catch (fault) {
      memo.reset();
      throw fault;
    }
    return memo.sliding.result();
  }

  /** Takes an entry out of the aggregates. One that nobody has read since is forgotten whole. */
  private forget(arena: Arena, entry: Entry, next: Entry): void {
    let before: Memo | null = null;
    for (let memo = this.memos; memo !== null; memo = memo.next) {
      if (memo.last !== entry) {
        before = memo;
        if (memo.first !== entry) continue;
        try {
          memo.sliding.evict(timedEventOf(arena, entry));
          memo.first = next;
        } catch {
          // The event must leave even if it can no longer be read.
          memo.reset();
        }
      } else if (before === null) this.memos = memo.next;
      else before.next = memo.next;
    }
  }
}

function move(arena: Arena, memo: Memo, first: Entry, last: Entry): void {
  const serialOf = (entry: Entry): number => arena.getFloat(entry, ENTRY_SERIAL);
  const isNew = memo.first === NONE;
  if (
    isNew ||
    serialOf(first) < serialOf(memo.first) ||
    serialOf(first) > serialOf(memo.last) ||
    serialOf(last) < serialOf(memo.last)
  ) {
    if (!isNew) memo.sliding = memo.aggregate.sliding();
    memo.sliding.add(timedEventOf(arena, first));
    memo.first = memo.last = first;
  }
  for (; memo.first !== first; memo.first = arena.get(memo.first, ENTRY_NEXT))
    memo.sliding.evict(timedEventOf(arena, memo.first));
  while (memo.last !== last) {
    memo.last = arena.get(memo.last, ENTRY_NEXT);
    memo.sliding.add(timedEventOf(arena, memo.last));
  }
}
