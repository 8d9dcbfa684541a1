/** Brings an event to the rules that it may start and the lanes where it may move something, and to no others. */
import type { EventIndex } from "../indexing/event-index.ts";
import { NONE } from "../state/arena.ts";
import type { Directory } from "../state/key-space.ts";
import {
  IN_DIRECTORY,
  LANE_RULE,
  LANE_SIBLING,
  LANE_WAKE_A,
  LANE_WAKE_B,
  type Lane,
} from "../state/records.ts";
import { FIRST_WAKE, WAKE_ALWAYS } from "../state/rule-state.ts";
import type { Store } from "../state/store.ts";
import { type Audience, MORE_THAN_WAKES } from "./audience.ts";
import type { Channel } from "./channel.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import type { Keying } from "./keys.ts";
import type { Matcher } from "./matcher.ts";
import { type Rule, type RuleTest, ruleAt } from "./rule.ts";
import type { Tracing } from "./tracing.ts";

type Index = EventIndex<Audience<Rule>>;

export class Dispatcher {
  private readonly context: Context;
  private readonly store: Store;
  private readonly cursor: Cursor;
  private readonly matcher: Matcher;
  private readonly tracing: Tracing | null;
  /** The first `starterCount` are the numbers of the rules that the current event may start. */
  private readonly starters: number[] = [];
  private starterCount = 0;

  constructor(context: Context, cursor: Cursor, matcher: Matcher, tracing: Tracing | null) {
    this.context = context;
    this.store = context.store;
    this.cursor = cursor;
    this.matcher = matcher;
    this.tracing = tracing;
  }

  /** Looks up the cursor's event and its keys, which may throw. Returns whether it passes any test. */
  read(channel: Channel<Rule>, timed: boolean): boolean {
    const { cursor } = this;
    const { index, spaces } = channel;
    index.lookUp(cursor);
    for (let at = 0; at < spaces.length; at++) {
      const space = spaces[at] as Keying;
      if (!space.turnTo(cursor.event, cursor.time)) space.keyless.count(index, cursor);
    }
    this.tracing?.offered(channel, cursor, timed);
    return index.hits.count > 0;
  }

  /** Whether a rule that needs a time would have wanted the event last offered. */
  wasNeeded({ index, windows }: Channel<Rule>): boolean {
    const { cursor } = this;
    const isNeeded = (test: RuleTest): boolean =>
      (test.audience as Audience<Rule>).timedUsers > 0 && test.passes(cursor);
    return index.listHits().some(isNeeded) || (windows.all.size > 0 && windows.wants(cursor));
  }

  /** For the event last read. One that is not `timed` reaches only the rules that need no time. */
  deliver(channel: Channel<Rule>, timed: boolean): void {
    const { index, spaces, marks, interests } = channel;
    const { numbers, count } = index.hits;
    const mark = this.cursor.serial | 0;
    let wakeBits = 0;
    let isFollowed = false;
    this.starterCount = 0;
    for (let at = 0; at < count; at++) {
      const number = numbers[at] as number;
      const interest = interests[number] as number;
      marks[number + FIRST_WAKE] = mark;
      wakeBits |= interest;
      if ((interest & MORE_THAN_WAKES) === 0) continue;
      const test = index.hitAt(at);
      const audience = test.audience as Audience<Rule>;
      if (audience.starter !== null) this.markStarters(test, audience, timed);
      if (audience.followers !== null) isFollowed = true;
      if (audience.recovering !== null && timed) this.recover(test, audience.recovering);
    }
    marks[WAKE_ALWAYS] = mark;
    for (let at = 0; timed && wakeBits !== 0 && at < spaces.length; at++) {
      const space = spaces[at] as Keying;
      if ((wakeBits & space.bit) === 0 || !space.hasKey) continue;
      if (isFollowed) this.wakeFollowers(space, index);
      this.wake(space, channel, mark);
    }
    for (let at = 0; at < this.starterCount; at++) {
      const rule = ruleAt(this.context, this.starters[at] as number);
      if (rule.immediate) this.matcher.matchAtOnce(rule);
      else if (rule.starting) this.matcher.startOnly(rule);
    }
  }

  private markStarters(test: RuleTest, { starter, moreStarters }: Audience<Rule>, timed: boolean): void {
    if (!test.exact && !test.passes(this.cursor)) return;
    this.markStarter(starter as Rule, timed);
    if (moreStarters === null) return;
    for (let at = 0; at < moreStarters.length; at++) this.markStarter(moreStarters[at] as Rule, timed);
  }

  private markStarter(rule: Rule, timed: boolean): void {
    if (rule.starting || !(timed || rule.timeless) || !rule.space.hasKey) return;
    rule.starting = true;
    this.starters[this.starterCount++] = rule.number;
  }

  /** A silence ends before the event that ends it is offered. */
  private recover(test: RuleTest, rules: readonly Rule[]): void {
    for (const { account, space } of rules) {
      const timer = account.silences?.size && space.hasKey ? account.silences.get(space.key) : undefined;
      if (timer !== undefined && test.passes(this.cursor)) account.removeAlarm(this.store.deadlines, timer);
    }
  }

  private wake(space: Keying, { index, marks }: Channel<Rule>, mark: number): void {
    const { store } = this;
    for (let lane = space.firstLane(); lane !== NONE; ) {
      const next = store.get(lane, LANE_SIBLING);
      if (next === IN_DIRECTORY) {
        this.wakeListed(space.directoryOf(lane), index);
        return;
      }
      if (marks[store.get(lane, LANE_WAKE_A)] === mark || marks[store.get(lane, LANE_WAKE_B)] === mark)
        this.visit(lane);
      lane = next;
    }
  }

  private wakeListed(directory: Directory, index: Index): void {
    for (let at = 0; at < index.hits.count; at++) {
      const lanes = directory.byWake.get((index.hits.numbers[at] as number) + FIRST_WAKE);
      if (lanes !== undefined) for (const lane of lanes) this.visit(lane);
    }
  }

  private visit(lane: Lane): void {
    const rule = ruleAt(this.context, this.store.get(lane, LANE_RULE));
    if (this.sees(rule)) this.matcher.visit(rule, lane);
  }

  private sees({ visitedAt, filter, caughtUp }: Rule): boolean {
    return (
      visitedAt !== this.cursor.serial && caughtUp === null && (filter === null || filter.passes(this.cursor))
    );
  }

  /** Visits the rules whose second step may want the event, if the holder of their starts has any for its key. */
  private wakeFollowers(space: Keying, index: Index): void {
    const { store, cursor } = this;
    if (space.firstLane() === NONE) return;
    for (let at = 0; at < index.hits.count; at++) {
      const test = index.hitAt(at);
      const { followers } = test.audience as Audience<Rule>;
      if (followers === null || !test.passes(cursor)) continue;
      // Whichever are fewer: the holders that have followers here, or the lanes of this key.
      const first = space.firstLane();
      const holders =
        followers.size === 1 || first === NONE || store.get(first, LANE_SIBLING) === IN_DIRECTORY
          ? followers.keys()
          : space.lanesBeside(first).map((lane) => ruleAt(this.context, store.get(lane, LANE_RULE)));
      for (const holder of holders) {
        const rules = followers.get(holder);
        if (rules === undefined || holder.space !== space || space.find(holder) === NONE) continue;
        for (const rule of rules)
          if (this.sees(rule))
            this.matcher.visit(rule, space.find(rule) || rule.addLane(space.key, space.keyHash));
      }
    }
  }
}
