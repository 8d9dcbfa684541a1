/** Windows as rules see them. Equal windows of several rules are one, and each rule has a view of it. */
import type { Aggregate, History, TimedEvent } from "@weir/conditions";
import type { Test } from "../indexing/event-index.ts";
import type { Arrival } from "../state/event-log.ts";
import type { KeyWindow, WindowState } from "../state/windows.ts";
import type { Account } from "./account.ts";
import type { Cursor } from "./cursor.ts";
import type { KeyReader } from "./keys.ts";

export class SharedWindow {
  /** Equal for windows that the same events enter, and for those that also keep the same of them. */
  readonly admission: string;
  readonly id: string;
  readonly state: WindowState;
  readonly reader: KeyReader;
  /** Passed by the events that enter. */
  readonly test: Test<SharedWindow[]>;
  /** By the serial after which they begin. */
  readonly views = new Map<number, WindowView>();
  /** One for each id, so that rules which read the same aggregate keep one state of it for a key. */
  readonly aggregates = new Map<string, Aggregate>();
  /** The answer of `find` for one event at one time. */
  private serial = -1;
  private now = Number.NaN;
  private found: KeyWindow | null | undefined = null;

  constructor(
    admission: string,
    id: string,
    state: WindowState,
    reader: KeyReader,
    test: Test<SharedWindow[]>,
  ) {
    this.admission = admission;
    this.id = id;
    this.state = state;
    this.reader = reader;
    this.test = test;
  }

  /** Returns the window of the event's key, or null if it has no key. */
  enter(arrival: Arrival): KeyWindow | null {
    const key = this.reader.textOf(arrival.event, arrival.time);
    this.serial = arrival.serial;
    this.now = arrival.time;
    this.found = key === undefined ? null : this.state.add(key, arrival);
    return this.found;
  }

  /** The window of the cursor's key. Null if the event lacks the key, and undefined if the key has no events. */
  find({ event, time, serial, now }: Cursor): KeyWindow | null | undefined {
    if (serial === this.serial && now === this.now) return this.found;
    const key = Number.isNaN(now) ? undefined : this.reader.textOf(event, time);
    this.serial = serial;
    this.now = now;
    this.found = key === undefined ? null : this.state.keys.get(key);
    if (this.found) this.state.expire(this.found, now);
    return this.found;
  }

  forgetAnswer(): void {
    this.serial = -1;
  }
}

/** A window from a serial on. A rule that is added later starts there, so that it answers as it would alone. */
export class WindowView implements History<Cursor> {
  /** Its name in the index. No step or window can have it. */
  readonly name: string;
  readonly window: SharedWindow;
  readonly since: number;
  /** With how many times each holds it. */
  readonly users = new Map<Account, number>();
  /** What `locate` found: a range of positions, and the current event's if that must be left out of its middle. */
  private from = 0;
  private to = 0;
  private gap = -1;
  private isClipped = false;

  constructor(name: string, window: SharedWindow, since: number) {
    this.name = name;
    this.window = window;
    this.since = since;
  }

  event(_name: string, index = -1): (cursor: Cursor) => TimedEvent | undefined {
    return (cursor) => {
      const log = this.locate(cursor);
      if (!log) return undefined;
      if (this.gap >= 0) return this.arrivalsOf(log).at(index);
      const position = index < 0 ? this.to + index : this.from + index;
      return position >= this.from && position < this.to ? log.at(position) : undefined;
    };
  }

  events(): (cursor: Cursor) => object[] | undefined {
    return (cursor) => {
      const log = this.locate(cursor);
      if (log === null) return undefined;
      return log === undefined ? [] : this.arrivalsOf(log).map(({ event }) => event);
    };
  }

  aggregate(own: Aggregate): (cursor: Cursor) => unknown {
    const { aggregates } = this.window;
    const common = aggregates.get(own.id) ?? own;
    const clipped = { ...own };
    const { fold } = own;
    aggregates.set(own.id, common);
    return (cursor) => {
      const log = this.locate(cursor);
      if (log === null) return null;
      if (log === undefined) return fold.result(fold.empty);
      if (this.gap < 0) return log.slide(this.isClipped ? clipped : common, this.from, this.to);
      return fold.result(this.arrivalsOf(log).reduce((state, next) => fold.add(state, next), fold.empty));
    };
  }

  private locate(cursor: Cursor): KeyWindow | null | undefined {
    const log = this.window.find(cursor);
    if (!log) return log;
    this.from = log.start;
    this.to = log.end;
    this.gap = -1;
    this.isClipped = this.since > 0 && log.length > 0 && log.at(log.start).serial <= this.since;
    if (this.isClipped) this.from = log.positionAfter(this.since);
    if (this.window.state.excludeCurrent && this.from < this.to) this.leaveOut(log, cursor.serial);
    return log;
  }

  private leaveOut(log: KeyWindow, serial: number): void {
    const position = log.at(this.to - 1).serial <= serial ? this.to - 1 : log.positionAfter(serial) - 1;
    if (position < this.from || log.at(position).serial !== serial)
      this.from = Math.max(this.from, this.to - this.window.state.last);
    else if (position === this.to - 1) this.to--;
    else this.gap = position;
  }

  private arrivalsOf(log: KeyWindow): Arrival[] {
    const arrivals = log.slice(this.from, this.to);
    if (this.gap >= 0) arrivals.splice(this.gap - this.from, 1);
    return arrivals;
  }
}
