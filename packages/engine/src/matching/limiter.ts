/** The limits on what is held. Past one, whoever holds the most gives way: first the rule, and then its key. */
import type { Limits } from "../contract.ts";
import { NONE } from "../state/arena.ts";
import { memberAt } from "../state/cohort.ts";
import { Heap } from "../state/heap.ts";
import { arrivalOf, ENTRY_SERIAL, type KeyWindow } from "../state/key-window.ts";
import { LANE_HELD, LANE_RULE, LANE_SIZE, type Lane } from "../state/records.ts";
import { firstRun, newestStart, oldestStart, serialOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import type { Account } from "./account.ts";
import type { Completion } from "./completion.ts";
import type { Context } from "./context.ts";
import type { Losses, LostKey } from "./losses.ts";
import { type Rule, ruleAt } from "./rule.ts";
import type { SharedStarts } from "./shared-starts.ts";
import type { SharedWindow } from "./windows.ts";

/** A limit takes a little more than it must, so that it is not met again at the next event. */
const belowLimit = (limit: number): number => limit - Math.floor(limit / 32);

interface Holders<Owner, Part> {
  readonly owners: readonly Owner[];
  sizeOf(owner: Owner): number;
  partsOf(owner: Owner): Iterable<Part>;
  precedes(owner: Owner, a: Part, b: Part): boolean;
  /** Takes a little from a part. Returns whether anything is left of it. */
  shed(owner: Owner, part: Part): boolean;
}

function giveWay<Owner, Part>(holders: Holders<Owner, Part>, isOver: () => boolean): void {
  const ranks = new Map(holders.owners.map((owner, rank) => [owner, rank]));
  const owners = new Heap<Owner>(
    (a, b) =>
      (holders.sizeOf(b) - holders.sizeOf(a) || (ranks.get(a) as number) - (ranks.get(b) as number)) < 0,
  );
  const partsByOwner = new Map<Owner, Heap<Part>>();
  for (const owner of holders.owners) if (holders.sizeOf(owner) > 0) owners.push(owner);
  while (owners.items.length > 0 && isOver()) {
    const owner = owners.pop();
    let parts = partsByOwner.get(owner);
    if (!parts) {
      parts = new Heap<Part>((a, b) => holders.precedes(owner, a, b));
      for (const part of holders.partsOf(owner)) parts.push(part);
      partsByOwner.set(owner, parts);
    }
    const part = parts.pop();
    if (holders.shed(owner, part)) parts.push(part);
    if (holders.sizeOf(owner) > 0) owners.push(owner);
  }
}

/** What one lane or window has lost, by the account that is told. */
interface Tally extends LostKey {
  readonly counts: Map<Account, number>;
}

export class Limiter {
  private readonly context: Context;
  private readonly store: Store;
  private readonly completion: Completion;
  private readonly sharedStarts: SharedStarts;
  private readonly losses: Losses;
  private tallies = new Map<Lane | KeyWindow, Tally>();

  constructor(context: Context, completion: Completion, sharedStarts: SharedStarts, losses: Losses) {
    this.context = context;
    this.store = context.store;
    this.completion = completion;
    this.sharedStarts = sharedStarts;
    this.losses = losses;
  }

  trimLane(lane: Lane): void {
    const { store, context } = this;
    // Expiry may have emptied it since it was found too full.
    if (store.getValue(lane) === null) return;
    const rule = ruleAt(context, store.get(lane, LANE_RULE));
    for (const [name, field] of [
      ["partialMatchesPerKey", LANE_SIZE],
      ["heldEventsPerKey", LANE_HELD],
    ] as const) {
      const limit = context.limits[name];
      if (store.get(lane, field) <= limit) continue;
      let isLeft = true;
      while (isLeft && store.get(lane, field) > belowLimit(limit)) isLeft = this.shed(rule, lane);
      this.report(name);
      if (!isLeft) return;
    }
  }

  /** `rules` are in the order in which equally large ones give way. */
  trimAll(rules: readonly Rule[]): void {
    const { store } = this;
    for (const [name, field, measure] of [
      ["partialMatches", LANE_SIZE, "size"],
      ["heldEvents", LANE_HELD, "held"],
    ] as const) {
      const limit = this.context.limits[name];
      if (store[name] <= limit) continue;
      giveWay<Rule, Lane>(
        {
          owners: rules,
          sizeOf: (rule) => rule[measure],
          partsOf: (rule) => rule.listLanes(),
          precedes: (rule, a, b) =>
            (store.get(b, field) - store.get(a, field) || rule.ageOf(a) - rule.ageOf(b)) < 0,
          shed: (rule, lane) => this.shed(rule, lane),
        },
        () => store[name] > belowLimit(limit),
      );
      this.report(name);
    }
  }

  trimWindow(shared: SharedWindow, window: KeyWindow): void {
    while (window.length > belowLimit(this.context.limits.windowEventsPerKey)) this.shedEvent(shared, window);
    this.report("windowEventsPerKey");
  }

  trimWindows(all: readonly SharedWindow[], now: number): void {
    const { windows, limits } = this.context;
    windows.sweep(now, Infinity);
    const ageOf = (window: KeyWindow): number => windows.getFloat(window.first, ENTRY_SERIAL);
    giveWay<SharedWindow, KeyWindow>(
      {
        owners: windows.size > limits.windowEvents ? all : [],
        sizeOf: ({ state }) => state.size,
        partsOf: ({ state }) => state.keys.values(),
        precedes: (_, a, b) => (b.length - a.length || ageOf(a) - ageOf(b)) < 0,
        shed: (shared, window) => this.shedEvent(shared, window),
      },
      () => windows.size > belowLimit(limits.windowEvents),
    );
    this.report("windowEvents");
  }

  /** Returns whether the lane is still there. */
  private shed(rule: Rule, lane: Lane): boolean {
    const { store, completion } = this;
    completion.open(rule, lane);
    const counts = this.tallyOf(lane, () => this.losses.keyOf(rule, lane, NONE));
    const before = store.openSize;
    const oldest = oldestStart(store, lane);
    const losers =
      rule.caughtUp === null ? [rule] : this.sharedStarts.waitingFor(rule, lane, serialOf(store, oldest));
    if (rule.skip === null) completion.drop(rule, lane, oldest, "limit");
    else this.shedAfterSkip(rule, lane);
    if (store.openSize > 0)
      memberAt(store, firstRun(store, oldestStart(store, lane)))?.cohort?.trimLog(1 / 16);
    for (const { account } of losers)
      counts.set(account, (counts.get(account) ?? 0) + before - store.openSize);
    return completion.settle(rule, lane) > 0;
  }

  /** A skip strategy reports the longest match of the oldest start, so that goes last. */
  private shedAfterSkip(rule: Rule, lane: Lane): void {
    const { store, completion } = this;
    const newest = newestStart(store, lane);
    const run = firstRun(store, newest);
    if (newest !== oldestStart(store, lane) || run === NONE) {
      completion.drop(rule, lane, newest, "limit");
      return;
    }
    const end = memberAt(store, run)?.cohort?.firstEnd;
    completion.end(rule, lane, end ? firstRun(store, end.record) : run, "limit");
    store.tidy();
  }

  /** Returns whether the window has events left. */
  private shedEvent({ reader, state, views }: SharedWindow, window: KeyWindow): boolean {
    const { event, time, serial } = arrivalOf(state.store, window.first);
    const counts = this.tallyOf(window, () => ({
      text: reader.parts.length > 0 ? window.key : null,
      key: reader.shownFor(event, time, reader.parts.length > 1),
    }));
    for (const { since, users } of views.values())
      if (serial > since)
        for (const account of users.keys()) counts.set(account, (counts.get(account) ?? 0) + 1);
    state.dropOldest(window);
    return window.length > 0;
  }

  private tallyOf(part: Lane | KeyWindow, keyOf: () => LostKey): Tally["counts"] {
    const tally = this.tallies.get(part) ?? { ...keyOf(), counts: new Map() };
    this.tallies.set(part, tally);
    return tally.counts;
  }

  private report(limit: keyof Limits): void {
    for (const { text, key, counts } of this.tallies.values())
      for (const [account, count] of counts) this.losses.add(account, limit, { text, key }, count);
    this.tallies = new Map();
  }
}
