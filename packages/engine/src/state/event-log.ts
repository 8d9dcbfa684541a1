/**
 * The events of a loop in the order that they came, each kept once. A partial match in the loop is two
 * positions in its log. An aggregate over a range goes on from the last range that was asked for, so it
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
  readonly next: Memo | null;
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
  readonly start: number;
  end: number;
  /** The spans and cohorts that point into it. */
  holders = 0;
  private readonly entries: Arrival[];
  private memos: Memo | null = null;

  constructor(start: number, entries: Arrival[]) {
    this.start = start;
    this.end = start + entries.length;
    this.entries = entries;
  }

  get length(): number {
    return this.end - this.start;
  }

  at(position: number): Arrival {
    return this.entries[position - this.start] as Arrival;
  }

  slice(from: number, to: number): Arrival[] {
    return this.entries.slice(from - this.start, to - this.start);
  }

  append(arrival: Arrival): void {
    this.entries.push(arrival);
    this.end++;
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

  /** Over the events from `from` to before `to`. */
  aggregate(of: Aggregate, from: number, to: number): unknown {
    return of.running ? this.total(of, of.running, from, to) : this.slide(of, from, to);
  }

  /** Quick while both ends of the range only move forward. */
  private slide(aggregate: Aggregate, from: number, to: number): unknown {
    const memo = this.memoOf(aggregate);
    if (memo.sliding === null || from < memo.from || to < memo.to || from > memo.to) {
      memo.sliding = aggregate.sliding();
      memo.from = memo.to = from;
    }
    const { sliding } = memo;
    // If a field throws, the next reading begins afresh.
    memo.sliding = null;
    while (memo.from < from) sliding.evict(this.at(memo.from++));
    while (memo.to < to) sliding.add(this.at(memo.to++));
    memo.sliding = sliding;
    return sliding.result();
  }

  /** Quick for any range, at the price of a total for each event. */
  private total(aggregate: Aggregate, running: Running, from: number, to: number): unknown {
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
