/** Brings an event to the rules that it may start and the lanes where it may move something, and to no others. */
import type { Channel } from "../dispatch/channel.ts";
import type { EventIndex } from "../dispatch/event-index.ts";
import type { Trigger } from "../dispatch/trigger.ts";
import type { Rule } from "../rules/rule.ts";
import type { Cursor } from "../state/cursor.ts";
import { Crowd, type KeySpace } from "../state/key-space.ts";
import { Lane } from "../state/lane.ts";
import type { Matcher } from "./matcher.ts";
import type { Tracing } from "./tracing.ts";

export class Dispatcher {
  private readonly cursor: Cursor;
  private readonly matcher: Matcher;
  private readonly tracing: Tracing | null;

  constructor(cursor: Cursor, matcher: Matcher, tracing: Tracing | null) {
    this.cursor = cursor;
    this.matcher = matcher;
    this.tracing = tracing;
  }

  /** Offers the cursor's event. Throws only while it reads the event, before anything has changed. */
  offer(channel: Channel): void {
    const { cursor } = this;
    const { index, spaces } = channel;
    index.lookUp(cursor as Cursor<null>);
    for (let at = 0; at < spaces.length; at++) {
      const space = spaces[at] as KeySpace;
      space.key = space.textOf(cursor.event);
      if (space.key === undefined) space.keyless.count(index, cursor);
    }
    this.tracing?.offered(channel, cursor);
    if (index.hitCount === 0) return;

    const timed = !Number.isNaN(cursor.time);
    const starters = index.startsAny ? this.findStarters(index, timed) : null;
    for (let at = 0; timed && at < spaces.length; at++) {
      const space = spaces[at] as KeySpace;
      if ((index.wakeBits & space.bit) !== 0 && space.key !== undefined) this.wake(space, space.key, index);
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
      const key = space.key as string;
      rule.nextStarter = null;
      if (rule.immediate) this.matcher.matchAtOnce(rule, key);
      else if (rule.starting)
        this.matcher.startIn((rule.size > 0 && space.find(rule, key)) || Lane.of(rule, key));
      rule = nextStarter;
    }
  }

  private wake(space: KeySpace, key: string, index: EventIndex): void {
    const entry = space.entryOf(key);
    if (entry === undefined) return;
    if (entry instanceof Crowd) {
      this.wakeCrowd(entry, index);
      return;
    }
    for (let lane: Lane | null = entry; lane !== null; ) {
      const next: Lane | null = lane.sibling;
      if ((lane.triggerBits & index.hitBits) !== 0) this.matcher.visit(lane, index.hitBits);
      lane = next;
    }
  }

  private wakeCrowd(crowd: Crowd, index: EventIndex): void {
    const { serial } = this.cursor;
    for (let at = 0; at < index.hitCount; at++) {
      const lanes = crowd.byTrigger.get(index.hits[at] as Trigger);
      if (lanes === undefined) continue;
      for (const lane of lanes) {
        if (lane.rule.visitedAt === serial) continue;
        lane.rule.visitedAt = serial;
        this.matcher.visit(lane, index.hitBits);
      }
    }
  }
}
