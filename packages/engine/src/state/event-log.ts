/**
 * Events in the order that they came, each kept once. A window is a log's tail, and a partial match in a loop
 * is two positions in one. An aggregate over a range goes on from the last range that was asked for, so it
 * costs the same however long the range is.
 */
import type { Aggregate, Running, Sliding } from "@weir/conditions";

/** An event with its time, and its serial, which counts the events offered. */
export interface Arrival {
  readonly event: object;
  readonly time: number;
  readonly serial: number;
}

/** An aggregate's state over the range from `from` to before `to`. */
class Memo {
  readonly aggregate: Aggregate;
  next: Memo | null;
  sliding: Sliding | null = null;
  /** For a running total: its state at each position from the log's start. */
  totals: unknown[] | null = null;
  from = 0;
  to = 0;

  constructor(aggregate: Aggregate, next: Memo | null) {
    this.aggregate = aggregate;
    this.next = next;
  }
}

export class EventLog {
  /** The position of the oldest event, and the one after the latest. A position never changes. */
  start: number;
  end: number;
  /** The spans and cohorts that point into a loop's log. */
  holders = 0;
  private entries: (Arrival | null)[];
  /** The position of `entries[0]`. */
  private base: number;
  private memos: Memo | null = null;

  constructor(start: number, entries: Arrival[]) {
    this.start = this.base = start;
    this.end = start + entries.length;
    this.entries = entries;
  }

  get length(): number {
    return this.end - this.start;
  }

  at(position: number): Arrival {
    return this.entries[position - this.base] as Arrival;
  }

  slice(from: number, to: number): Arrival[] {
    return this.entries.slice(from - this.base, to - this.base) as Arrival[];
  }

  append(arrival: Arrival): void {
    this.entries.push(arrival);
    this.end++;
  }

  /** The position of the first event with a serial above `serial`. */
  positionAfter(serial: number): number {
    let [low, high] = [this.start, this.end];
    while (low < high) {
      const middle = low + ((high - low) >> 1);
      if (this.at(middle).serial > serial) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** A new log with the events from a position on, and their running totals. */
  tail(from: number): EventLog {
    const tail = new EventLog(from, this.slice(from, this.end));
    for (let memo = this.memos; memo !== null; memo = memo.next) {
      const totals = memo.totals?.slice(from - this.start);
      if (totals?.length) tail.memoOf(memo.aggregate).totals = totals;
    }
    return tail;
  }

  /** Forgets the oldest events. Nothing may point at them. */
  dropBefore(position: number): void {
    let before: Memo | null = null;
    for (let memo = this.memos; memo !== null; memo = memo.next) {
      if (memo.to >= position && memo.sliding !== null) {
        while (memo.from < position) memo.sliding.evict(this.at(memo.from++));
        before = memo;
      } else if (before === null) this.memos = memo.next;
      else before.next = memo.next;
    }
    const { entries } = this;
    for (; this.start < position; this.start++) entries[this.start - this.base] = null;
    if (position - this.base <= this.length + 8) return;
    this.entries = entries.slice(position - this.base);
    this.base = position;
  }

  /** Quick while both ends of the range only move forward. */
  slide(aggregate: Aggregate, from: number, to: number): unknown {
    const memo = this.memoOf(aggregate);
    if (memo.sliding === null || from < memo.from || to < memo.to || from > memo.to) {
      memo.sliding = aggregate.sliding();
      memo.from = memo.to = from;
    }
    const { sliding } = memo;
    while (memo.from < from) sliding.evict(this.at(memo.from++));
    while (memo.to < to) sliding.add(this.at(memo.to++));
    return sliding.result();
  }

  /** Quick for any range, at the price of a total for each event. For a log whose start stays. */
  total(aggregate: Aggregate, running: Running, from: number, to: number): unknown {
    const memo = this.memoOf(aggregate);
    memo.totals ??= [running.empty];
    const { totals } = memo;
    const { start } = this;
    for (let known = totals.length - 1; known < to - start; known++)
      totals.push(running.plus(totals[known], this.at(start + known)));
    return running.between(totals[from - start], totals[to - start]);
  }

  private memoOf(aggregate: Aggregate): Memo {
    for (let memo = this.memos; memo !== null; memo = memo.next)
      if (memo.aggregate === aggregate) return memo;
    this.memos = new Memo(aggregate, this.memos);
    return this.memos;
  }
}
