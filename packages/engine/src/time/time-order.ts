/** Puts events in time order. The watermark is the time before which no more can come. */
import { keyText, plainPathReader, toNumber } from "@weir/conditions";
import type { Core } from "../matching/core.ts";
import { faultResult } from "../matching/faults.ts";
import type { EventData } from "../results.ts";
import { Heap } from "../state/heap.ts";

export type TieBreaker = string | ((a: never, b: never) => number);

export interface Waiting {
  readonly event: object;
  readonly time: number;
  readonly arrival: number;
}

export class TimeOrder {
  watermark = -Infinity;
  highest = -Infinity;
  late = 0;
  readonly buffer: Heap<Waiting>;
  private arrivals = 0;
  private readonly core: Core;
  private readonly lateness: number;
  /** With a tie-breaker, an event at the watermark waits, since one that goes before it may still come. */
  private readonly breaksTies: boolean;

  constructor(core: Core, lateness: number, tieBreaker: TieBreaker | undefined) {
    this.core = core;
    this.lateness = lateness;
    this.breaksTies = tieBreaker !== undefined;
    const compare = typeof tieBreaker === "string" ? byField(tieBreaker) : tieBreaker;
    const tie = (a: Waiting, b: Waiting): number => {
      try {
        return compare?.(a.event as never, b.event as never) ?? 0;
      } catch (fault) {
        core.outbox.add(faultResult(fault, a.event));
        return 0;
      }
    };
    this.buffer = new Heap((a, b) =>
      a.time === b.time ? (tie(a, b) || a.arrival - b.arrival) < 0 : a.time < b.time,
    );
  }

  admit(event: object, time: number): void {
    if (time < this.watermark) {
      this.late++;
      const lateBy = this.watermark - time;
      this.core.outbox.add({ type: "late", event: event as EventData, time, lateBy });
      return;
    }
    if (time > this.highest) this.highest = time;
    if (this.lateness === 0 && !this.breaksTies && this.buffer.items.length === 0) {
      this.watermark = time;
      this.core.accept(event, time);
      return;
    }
    this.hold(event, time);
    this.releaseUpTo(Math.max(this.watermark, this.highest - this.lateness));
    if (this.buffer.items.length > this.core.options.limits.bufferedEvents) this.overflow();
  }

  hold(event: object, time: number): void {
    this.buffer.push({ event, time, arrival: this.arrivals++ });
  }

  advanceTo(time: number): void {
    if (time >= this.watermark) this.releaseUpTo(time);
  }

  /** In the order of their arrival. */
  waiting(): Waiting[] {
    return this.buffer.items.toSorted((a, b) => a.arrival - b.arrival);
  }

  private releaseUpTo(watermark: number): void {
    const { buffer, core } = this;
    this.watermark = watermark;
    while (buffer.items.length > 0) {
      const { event, time } = buffer.items[0] as Waiting;
      if (this.breaksTies ? time >= watermark : time > watermark) break;
      buffer.pop();
      core.accept(event, time);
    }
    if (watermark >= core.deadlines.soonest) core.advanceTo(watermark);
  }

  /** No event is lost: the oldest are matched early, and one that comes before them after all is late. */
  private overflow(): void {
    const { buffer, core } = this;
    const limit = core.options.limits.bufferedEvents;
    const count = buffer.items.length - limit + Math.floor(limit / 16);
    const message =
      `More events wait for lateness to pass than the limit bufferedEvents of ${limit}, so the ${count} oldest ` +
      "are matched now, and any earlier one will be late. Lower the lateness or raise the limit.";
    core.outbox.add({ type: "error", code: "buffer-limit", message, count });
    for (let released = 0; released < count; released++) {
      const { event, time } = buffer.pop();
      this.watermark = time;
      core.accept(event, time);
    }
  }
}

/** Numbers by value, then other values by their text, then events without the field. */
function byField(field: string): (a: object, b: object) => number {
  const read = plainPathReader(field);
  return (a, b) => {
    const [left, right] = [read(a), read(b)];
    const byNumber = (toNumber(left) ?? Infinity) - (toNumber(right) ?? Infinity);
    if (byNumber) return byNumber;
    // Also decides between integers too large for a number to tell apart.
    const [leftText, rightText] = [keyText(left), keyText(right)];
    if (leftText === rightText) return 0;
    return rightText === undefined || (leftText !== undefined && leftText < rightText) ? -1 : 1;
  };
}
