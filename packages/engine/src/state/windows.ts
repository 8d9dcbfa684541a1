/**
 * The events of windows. Each window also links the entries of all its keys in the order that they came, which
 * is the order in which they leave. A key whose window is empty holds nothing.
 */
import { Arena, NONE } from "./arena.ts";
import type { Arrival } from "./event-log.ts";
import {
  ENTRY_IN_WINDOW,
  ENTRY_KEY,
  ENTRY_SERIAL,
  ENTRY_TIME,
  ENTRY_WORDS,
  type Entry,
  KeyWindow,
} from "./key-window.ts";

export interface Extent {
  readonly within: number;
  readonly last: number;
  readonly excludeCurrent: boolean;
}

/** The states of this many keys no longer fit the processor's caches. */
const MANY_KEYS = 1000;
const READ_AHEAD = 32;

/** What all windows of an engine share. */
export class WindowStore extends Arena {
  /** Events in all windows. */
  size = 0;
  /** No event leaves a window by its age before this. */
  soonest = Infinity;
  /** Grows with each snapshot. A key's window of an earlier epoch goes to `preserve` before it changes. */
  epoch = 0;
  preserve: ((state: WindowState, window: KeyWindow) => void) | null = null;
  readonly states: WindowState[] = [];

  constructor() {
    super(ENTRY_WORDS);
  }

  /** Frees up to `most` of the events that have left their windows by `now`. */
  sweep(now: number, most: number): void {
    const { states } = this;
    let left = most;
    let soonest = Infinity;
    for (let at = 0; at < states.length; at++) {
      const state = states[at] as WindowState;
      if (state.soonest <= now) left = state.sweep(now, left);
      if (state.soonest < soonest) soonest = state.soonest;
    }
    this.soonest = soonest;
  }

  /** Gives memory back after a peak. */
  compact(): void {
    const contents = this.states.map((state) => state.contents(0));
    this.clear();
    this.size = 0;
    for (const [at, state] of this.states.entries()) {
      state.forgetEntries();
      state.fillAll(contents[at] ?? []);
    }
  }
}

export class WindowState implements Extent {
  readonly within: number;
  readonly last: number;
  readonly excludeCurrent: boolean;
  readonly keys = new Map<string, KeyWindow>();
  /** Events under all keys. */
  size = 0;
  /** The serial of the latest event that entered. */
  latest = 0;
  /** No event leaves by its age before this. */
  soonest = Infinity;
  /** Grows whenever a key loses its window. */
  removals = 0;
  readonly store: WindowStore;
  /** Leaving out the current event must still leave `last`. */
  private readonly kept: number;
  /** The ring of all entries. */
  private ring: number;
  private byNumber: (KeyWindow | null)[] = [];
  private unusedNumbers: number[] = [];
  /** How many of the oldest entries have had their keys read ahead. */
  private readAhead = 0;

  constructor(store: WindowStore, { within, last, excludeCurrent }: Extent) {
    this.store = store;
    this.within = within;
    this.last = last;
    this.excludeCurrent = excludeCurrent;
    this.kept = last + Number(excludeCurrent);
    this.ring = store.allocateRing();
    store.states.push(this);
  }

  /** A key's window as it is at `now`. */
  find(key: string, now: number): KeyWindow | undefined {
    const window = this.keys.get(key);
    if (window === undefined || this.soonest > now || this.within === Infinity) return window;
    // The sweep has not come this far.
    while (window.length > 0 && this.store.getFloat(window.first, ENTRY_TIME) + this.within <= now)
      this.dropOldest(window);
    return window.length > 0 ? window : undefined;
  }

  add(key: string, arrival: Arrival): KeyWindow {
    const window = this.find(key, arrival.time) ?? this.addKey(key);
    this.protect(window);
    this.append(window, arrival);
    if (window.length > this.kept) this.dropOldest(window);
    return window;
  }

  /** Adds to the events of a key. Call `putInOrder` once all keys have theirs. */
  fill(key: string, arrivals: readonly Arrival[]): void {
    if (arrivals.length === 0) return;
    const window = this.keys.get(key) ?? this.addKey(key);
    for (const arrival of arrivals.length > this.kept ? arrivals.slice(-this.kept) : arrivals)
      this.append(window, arrival);
  }

  putInOrder(): void {
    const { store, ring } = this;
    const entries = store.list(ring, ENTRY_IN_WINDOW);
    entries.sort((a, b) => store.getFloat(a, ENTRY_SERIAL) - store.getFloat(b, ENTRY_SERIAL));
    store.emptyRing(ring);
    for (const entry of entries) store.insertBefore(ring, entry);
  }

  fillAll(contents: readonly (readonly [key: string, arrivals: Arrival[]])[]): void {
    for (const [key, arrivals] of contents) this.fill(key, arrivals);
    this.putInOrder();
  }

  /** Each key with its events after a serial. */
  contents(since: number): [key: string, arrivals: Arrival[]][] {
    const { store } = this;
    return Array.from(this.keys, ([key, window]) => [
      key,
      window.arrivals(store, window.firstAfter(store, since)),
    ]);
  }

  /** A key goes with its last event. */
  dropOldest(window: KeyWindow): void {
    this.protect(window);
    window.dropOldest(this.store);
    this.size--;
    this.store.size--;
    if (window.length === 0) this.removeKey(window);
  }

  /** Frees up to `most` events that have left by `now`. Returns how many more it could have freed. */
  sweep(now: number, most: number): number {
    const { store, ring, within } = this;
    for (let left = most; ; left--) {
      const entry: Entry = store.first(ring, ENTRY_IN_WINDOW);
      const leaves = entry === NONE ? Infinity : store.getFloat(entry, ENTRY_TIME) + within;
      if (leaves > now || left <= 0 || entry === NONE) {
        this.soonest = leaves;
        return left;
      }
      if (--this.readAhead < 0)
        this.readAhead = this.keys.size < MANY_KEYS ? READ_AHEAD : this.readKeysFrom(entry);
      this.dropOldest(this.byNumber[store.get(entry, ENTRY_KEY)] as KeyWindow);
    }
  }

  clear(): void {
    for (const window of this.keys.values()) {
      window.forgetAggregates();
      while (window.length > 0) this.dropOldest(window);
    }
  }

  dispose(): void {
    this.clear();
    this.store.freeRing(this.ring);
    this.store.states.splice(this.store.states.indexOf(this), 1);
  }

  /** Events that are dated after `time` would otherwise stay until then, and keep all later ones with them. */
  rewindTo(time: number): void {
    const { store } = this;
    for (const entry of store.list(this.ring, ENTRY_IN_WINDOW)) {
      if (store.getFloat(entry, ENTRY_TIME) <= time) continue;
      this.protect(this.byNumber[store.get(entry, ENTRY_KEY)] as KeyWindow);
      store.setFloat(entry, ENTRY_TIME, time);
      this.leavesAt(time + this.within);
    }
  }

  /** For when the arena has been cleared. */
  forgetEntries(): void {
    this.keys.clear();
    this.byNumber = [];
    this.unusedNumbers = [];
    this.size = 0;
    this.removals++;
    this.ring = this.store.allocateRing();
  }

  /**
   * Brings the states of the keys whose events leave next into the caches. Read together, they wait for memory
   * at the same time, and not one after another. Returns how many it read.
   */
  private readKeysFrom(first: Entry): number {
    const { store, ring, byNumber } = this;
    let count = 0;
    for (let link: number = first; link !== ring && count < READ_AHEAD; link = store.next(link))
      count += (byNumber[store.get(link as Entry, ENTRY_KEY)] as KeyWindow).touch();
    return count;
  }

  private protect(window: KeyWindow): void {
    const { store } = this;
    if (store.preserve !== null && window.epoch !== store.epoch) store.preserve(this, window);
  }

  private append(window: KeyWindow, arrival: Arrival): void {
    const { store } = this;
    store.insertBefore(this.ring, window.append(store, arrival));
    if (arrival.serial > this.latest) this.latest = arrival.serial;
    if (arrival.time + this.within < this.soonest) this.leavesAt(arrival.time + this.within);
    this.size++;
    store.size++;
  }

  private leavesAt(time: number): void {
    this.soonest = Math.min(this.soonest, time);
    this.store.soonest = Math.min(this.store.soonest, time);
  }

  private addKey(key: string): KeyWindow {
    const window = new KeyWindow(key, this.unusedNumbers.pop() ?? this.byNumber.length, this.store.epoch);
    this.byNumber[window.number] = window;
    this.keys.set(key, window);
    return window;
  }

  private removeKey({ key, number }: KeyWindow): void {
    this.keys.delete(key);
    this.byNumber[number] = null;
    this.unusedNumbers.push(number);
    this.removals++;
  }
}
