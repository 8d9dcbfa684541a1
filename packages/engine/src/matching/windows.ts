/** Windows as rules see them. Equal windows of several rules are one, and each rule has a view of it. */
import type { Aggregate, History, TimedEvent } from "@weir/conditions";
import type { Test } from "../indexing/event-index.ts";
import { type Arena, NONE } from "../state/arena.ts";
import type { Arrival } from "../state/event-log.ts";
import {
  arrivalOf,
  ENTRY_BEFORE,
  ENTRY_NEXT,
  ENTRY_SERIAL,
  type Entry,
  type KeyWindow,
} from "../state/key-window.ts";
import type { WindowState } from "../state/windows.ts";
import type { Account } from "./account.ts";
import { STEPS } from "./budget.ts";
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
  private removals = 0;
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
  enter(cursor: Cursor): KeyWindow | null {
    const key = this.reader.textOf(cursor.event, cursor.time);
    return this.remember(cursor, key === undefined ? null : this.state.add(key, cursor));
  }

  /** The window of the cursor's key. Null if the event lacks the key, and undefined if the key has no events. */
  find(cursor: Cursor): KeyWindow | null | undefined {
    const isKnown =
      cursor.serial === this.serial && cursor.now === this.now && this.removals === this.state.removals;
    return isKnown ? this.found : this.lookUp(cursor);
  }

  private lookUp(cursor: Cursor): KeyWindow | null | undefined {
    const key = Number.isNaN(cursor.now) ? undefined : this.reader.textOf(cursor.event, cursor.time);
    return this.remember(cursor, key === undefined ? null : this.state.find(key, cursor.now));
  }

  private remember<Found extends KeyWindow | null | undefined>({ serial, now }: Cursor, found: Found): Found {
    this.serial = serial;
    this.now = now;
    this.removals = this.state.removals;
    this.found = found;
    return found;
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
  /** The view that an edit last made of its events, and how its window stood then. */
  successor: { readonly view: WindowView; readonly stamp: string } | null = null;
  /** What `locate` found: its first and last entry, and whether the current event must be left out between them. */
  private first: Entry = NONE;
  private last: Entry = NONE;
  private hasGap = false;
  private isClipped = false;
  private readonly arena: Arena;

  constructor(name: string, window: SharedWindow, since: number) {
    this.name = name;
    this.window = window;
    this.since = since;
    this.arena = window.state.store;
  }

  event(_name: string, index = -1): (cursor: Cursor) => TimedEvent | undefined {
    const { arena } = this;
    return (cursor) => {
      const window = this.locate(cursor);
      if (!window) return undefined;
      if (this.hasGap) return this.arrivalsOf(window, cursor).at(index);
      const [from, to, way] =
        index < 0 ? [this.last, this.first, ENTRY_BEFORE] : [this.first, this.last, ENTRY_NEXT];
      let entry = from;
      for (let left = index < 0 ? -index - 1 : index; left > 0; left--) {
        if (entry === to) return undefined;
        entry = arena.get(entry, way);
      }
      return arrivalOf(arena, entry);
    };
  }

  events(): (cursor: Cursor) => object[] | undefined {
    return (cursor) => {
      const window = this.locate(cursor);
      if (window === null) return undefined;
      return window === undefined ? [] : this.arrivalsOf(window, cursor).map(({ event }) => event);
    };
  }

  aggregate(own: Aggregate): (cursor: Cursor) => unknown {
    const { aggregates } = this.window;
    const common = aggregates.get(own.id) ?? own;
    const clipped = { ...own };
    aggregates.set(own.id, common);
    return (cursor) => {
      const window = this.locate(cursor);
      if (window === null) return null;
      if (window === undefined || this.hasGap) return this.fold(own, window, cursor);
      if (own.countsEvents && this.first === window.first && this.last === window.last) return window.length;
      return window.slide(this.arena, this.isClipped ? clipped : common, this.first, this.last);
    };
  }

  private fold({ fold }: Aggregate, window: KeyWindow | undefined, cursor: Cursor): unknown {
    const arrivals = window === undefined ? [] : this.arrivalsOf(window, cursor);
    return fold.result(arrivals.reduce((state, next) => fold.add(state, next), fold.empty));
  }

  /** As `find`, for the events that this view has. */
  private locate(cursor: Cursor): KeyWindow | null | undefined {
    const window = this.window.find(cursor);
    if (!window) return window;
    this.first = window.first;
    this.last = window.last;
    return (this.since === 0 && !this.window.state.excludeCurrent) || this.narrow(window, cursor.serial)
      ? window
      : undefined;
  }

  /** Returns whether any event is left. */
  private narrow(window: KeyWindow, current: number): boolean {
    const { arena } = this;
    const { excludeCurrent, last: most } = this.window.state;
    this.first = window.firstAfter(arena, this.since);
    this.isClipped = this.first !== window.first;
    this.hasGap = false;
    if (this.first === NONE || !excludeCurrent) return this.first !== NONE;
    let entry = this.last;
    while (entry !== this.first && arena.getFloat(entry, ENTRY_SERIAL) > current)
      entry = arena.get(entry, ENTRY_BEFORE);
    if (arena.getFloat(entry, ENTRY_SERIAL) !== current) {
      // The window keeps one more than `last`, for when it has the current event.
      if (!this.isClipped && window.length > most) this.first = arena.get(this.first, ENTRY_NEXT);
    } else if (entry !== this.last) this.hasGap = true;
    else if (entry === this.first) return false;
    else this.last = arena.get(entry, ENTRY_BEFORE);
    return true;
  }

  private arrivalsOf(window: KeyWindow, { serial }: Cursor): Arrival[] {
    const arrivals = window.arrivals(this.arena, this.first, this.last);
    for (const account of this.users.keys())
      account.work += Math.ceil((STEPS.look * arrivals.length) / this.users.size);
    return this.hasGap ? arrivals.filter((arrival) => arrival.serial !== serial) : arrivals;
  }
}
