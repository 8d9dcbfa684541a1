/** Brings an event to the rules that it may start and the lanes where it may move something, and to no others. */
import type { Channel } from "../dispatch/channel.ts";
import type { EventIndex } from "../dispatch/event-index.ts";
import type { Trigger } from "../dispatch/trigger.ts";
import type { Rule } from "../rules/rule.ts";
import { NONE } from "../state/arena.ts";
import type { Crowd } from "../state/crowd.ts";
import type { Cursor } from "../state/cursor.ts";
import type { KeySpace } from "../state/key-space.ts";
import { IN_CROWD, LANE_SIBLING, LANE_TRIGGER_BITS } from "../state/lane.ts";
import type { Store } from "../state/store.ts";
import type { Matcher } from "./matcher.ts";
import type { Tracing } from "./tracing.ts";

export class Dispatcher {
  private readonly store: Store;
  private readonly cursor: Cursor;
  private readonly matcher: Matcher;
  private readonly tracing: Tracing | null;

  constructor(store: Store, cursor: Cursor, matcher: Matcher, tracing: Tracing | null) {
    this.store = store;
    this.cursor = cursor;
    this.matcher = matcher;
    this.tracing = tracing;
  }

  /** Offers the cursor's event. Throws only while it reads the event, before anything has changed. */
  offer(channel: Channel): void {
    const { cursor } = this;
    const { index, spaces } = channel;
    index.lookUp(cursor);
    for (let at = 0; at < spaces.length; at++) {
      const space = spaces[at] as KeySpace;
      if (!space.turnTo(cursor.event)) space.keyless.count(index, cursor);
    }
    this.tracing?.offered(channel, cursor);
    if (index.hitCount === 0) return;

    const timed = !Number.isNaN(cursor.time);
    const starters = index.startsAny ? this.findStarters(index, timed) : null;
    for (let at = 0; timed && at < spaces.length; at++) {
      const space = spaces[at] as KeySpace;
      if ((index.wakeBits & space.bit) !== 0 && space.key !== undefined) this.wake(space, index);
    }
    if (starters !== null) this.startRest(starters);
  }

  /** Marks the rules that the event may start, and chains them. */
  private findStarters(index: EventIndex, timed: boolean): Rule | null {
    const { cursor } = this;
    let starters: Rule | null = null;
    for (let at = 0; at < index.hitCount; at++) {
      for (let start = (index.hits[at] as Trigger).starts; start !== null; start = start.next) {
        const { rule, check } = start;
        if (check !== null && !check.mayPass(cursor)) continue;
        if (rule.starting || !rule.starts || !(timed || rule.timeless) || rule.space.key === undefined)
          continue;
        rule.starting = true;
        rule.nextStarter = starters;
        starters = rule;
      }
    }
    return starters;
  }

  /** Starts those that no visit to their lane has started. */
  private startRest(starters: Rule): void {
    for (let rule: Rule | null = starters; rule !== null; ) {
      const { space, nextStarter }: Rule = rule;
      rule.nextStarter = null;
      if (rule.immediate) this.matcher.matchAtOnce(rule, space.key as string);
      else if (rule.starting) this.matcher.startIn(rule, space.laneFor(rule));
      rule = nextStarter;
    }
  }

  private wake(space: KeySpace, index: EventIndex): void {
    const { store } = this;
    const { hitBits } = index;
    for (let lane = space.firstLane(); lane !== NONE; ) {
      const next = store.arena.get(lane, LANE_SIBLING);
      if (next === IN_CROWD) {
        this.wakeCrowd(space.crowdOf(lane), index);
        return;
      }
      if ((store.arena.get(lane, LANE_TRIGGER_BITS) & hitBits) !== 0)
        this.matcher.visit(store.ruleOf(lane), lane, hitBits);
      lane = next;
    }
  }

  private wakeCrowd(crowd: Crowd, index: EventIndex): void {
    const { serial } = this.cursor;
    for (let at = 0; at < index.hitCount; at++) {
      const lanes = crowd.byTrigger.get(index.hits[at] as Trigger);
      if (lanes === undefined) continue;
      for (const lane of lanes) {
        const rule = this.store.ruleOf(lane);
        if (rule.visitedAt === serial) continue;
        rule.visitedAt = serial;
        this.matcher.visit(rule, lane, index.hitBits);
      }
    }
  }
}
