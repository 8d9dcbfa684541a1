/** The events of windows: for each window and key, the tail of a log. A key whose window is empty holds nothing. */
import { type Arrival, EventLog } from "./event-log.ts";
import { Heap } from "./heap.ts";

export interface Extent {
  readonly within: number;
  readonly last: number;
  readonly excludeCurrent: boolean;
}

export class KeyWindow extends EventLog {
  readonly owner: WindowState;
  readonly key: string;
  /** The last snapshot that has it, and the last that began before it was made. */
  epoch: number;
  readonly born: number;
  /** When its oldest event leaves. Kept here, since the event itself has long left the processor's caches. */
  firstLeaves = Infinity;
  /** When it is next looked at, to see whether it is empty, and its position in the heap of those times. */
  due = Infinity;
  position = -1;

  constructor(owner: WindowState, key: string, arrivals: Arrival[], epoch: number) {
    super(0, arrivals);
    this.owner = owner;
    this.key = key;
    this.epoch = this.born = epoch;
  }
}

/** What all windows of an engine share. */
export class WindowStore {
  /** Events in all windows. */
  size = 0;
  /** No window can be found empty before this. */
  soonest = Infinity;
  /** Grows with each snapshot. A key's window of an earlier epoch goes to `preserve` before it changes. */
  epoch = 0;
  preserve: ((window: KeyWindow) => void) | null = null;
  private readonly byDue = new Heap<KeyWindow>(
    (a, b) => a.due < b.due,
    (window, position) => {
      window.position = position;
    },
  );

  protect(window: KeyWindow): void {
    if (this.preserve !== null && window.epoch !== this.epoch) this.preserve(window);
  }

  watch(window: KeyWindow): void {
    window.due = window.at(window.end - 1).time + window.owner.within;
    if (window.due === Infinity) return;
    window.due = Math.max(window.due, window.firstLeaves);
    this.byDue.push(window);
    if (window.due < this.soonest) this.soonest = window.due;
  }

  unwatch(window: KeyWindow): void {
    if (window.position >= 0) this.byDue.removeAt(window.position);
    window.position = -1;
  }

  /** Frees up to `most` of the windows that are empty at `now`. */
  sweep(now: number, most: number): void {
    const { items } = this.byDue;
    for (let done = 0; done < most && items.length > 0 && (items[0] as KeyWindow).due <= now; done++) {
      const window = items[0] as KeyWindow;
      this.unwatch(window);
      window.owner.expire(window, now);
      if (window.length > 0) this.watch(window);
      else window.owner.keys.delete(window.key);
    }
    this.soonest = items[0]?.due ?? Infinity;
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
  private readonly store: WindowStore;
  /** Leaving out the current event must still leave `last`. */
  private readonly kept: number;

  constructor(store: WindowStore, { within, last, excludeCurrent }: Extent) {
    this.store = store;
    this.within = within;
    this.last = last;
    this.excludeCurrent = excludeCurrent;
    this.kept = last + Number(excludeCurrent);
  }

  add(key: string, arrival: Arrival): KeyWindow {
    const window = this.keys.get(key);
    if (window === undefined) return this.fill(key, [arrival]);
    this.store.protect(window);
    if (window.length === 0) window.firstLeaves = arrival.time + this.within;
    window.append(arrival);
    this.latest = arrival.serial;
    this.count(1);
    this.expire(window, arrival.time);
    if (window.length > this.kept) this.dropOldest(window, window.length - this.kept);
    return window;
  }

  /** Gives a key that has none its events, of which there must be some. */
  fill(key: string, arrivals: Arrival[]): KeyWindow {
    const kept = arrivals.length > this.kept ? arrivals.slice(-this.kept) : arrivals;
    const window = new KeyWindow(this, key, kept, this.store.epoch);
    window.firstLeaves = window.at(0).time + this.within;
    this.keys.set(key, window);
    this.latest = Math.max(this.latest, window.at(window.end - 1).serial);
    this.count(kept.length);
    this.store.watch(window);
    return window;
  }

  /** Takes out the events that have left by `now`. */
  expire(window: KeyWindow, now: number): void {
    if (window.firstLeaves > now || this.within === Infinity) return;
    let position = window.start;
    while (position < window.end && window.at(position).time + this.within <= now) position++;
    this.dropOldest(window, position - window.start);
  }

  dropOldest(window: KeyWindow, count: number): void {
    this.store.protect(window);
    window.dropBefore(window.start + count);
    window.firstLeaves = window.length === 0 ? Infinity : window.at(window.start).time + this.within;
    this.count(-count);
  }

  remove(window: KeyWindow): void {
    this.store.protect(window);
    this.store.unwatch(window);
    this.keys.delete(window.key);
    this.count(-window.length);
  }

  clear(): void {
    for (const window of this.keys.values()) this.remove(window);
  }

  /** Events that are dated after `time` would otherwise stay until then, and keep all later ones with them. */
  rewindTo(time: number): void {
    for (const window of [...this.keys.values()]) {
      const arrivals = window.slice(window.start, window.end);
      if (!arrivals.some((arrival) => arrival.time > time)) continue;
      this.remove(window);
      this.fill(
        window.key,
        arrivals.map((arrival) => ({ ...arrival, time: Math.min(arrival.time, time) })),
      );
    }
  }

  private count(change: number): void {
    this.size += change;
    this.store.size += change;
  }
}
