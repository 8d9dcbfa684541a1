/** Puts events in time order. The watermark is the time before which no more can come. */
import { keyText, plainPathReader, toNumber } from "@weir/conditions";
import type { Core } from "../core.ts";
import { faultResult } from "../matching/faults.ts";
import type { EventData } from "../results.ts";
import { ReorderBuffer } from "./reorder-buffer.ts";

export type TieBreaker = string | ((a: never, b: never) => number);

export class TimeOrder {
  watermark = -Infinity;
  highest = -Infinity;
  late = 0;
  readonly buffer: ReorderBuffer;
  private readonly core: Core;
  private readonly lateness: number;
  /** With a tie-breaker, an event at the watermark waits, since one that goes before it may still come. */
  private readonly breaksTies: boolean;

  constructor(core: Core, lateness: number, tieBreaker: TieBreaker | undefined) {
    this.core = core;
    this.lateness = lateness;
    this.breaksTies = tieBreaker !== undefined;
    const compare = typeof tieBreaker === "string" ? byField(tieBreaker) : tieBreaker;
    const safely = (a: object, b: object): number => {
      try {
        return compare?.(a as never, b as never) ?? 0;
      } catch (fault) {
        core.outbox.add(faultResult(fault, a));
        return 0;
      }
    };
    this.buffer = new ReorderBuffer(compare ? safely : null);
  }

  /** Whether an event may have to wait, so that the digits below its millisecond matter. */
  get reorders(): boolean {
    return this.lateness !== 0 || this.breaksTies || this.buffer.size > 0;
  }

  /** Never after the next moment at which a waiting event or a deadline is due. */
  get nextDeadline(): number {
    const waiting = this.buffer.size > 0 ? this.buffer.first().time + Number(this.breaksTies) : Infinity;
    return Math.min(waiting, this.core.nextDeadline);
  }

  /** Whether an event can be matched at once. If so, the watermark moves to its time. */
  isNext(time: number): boolean {
    if (time < this.watermark || this.reorders) return false;
    this.watermark = time;
    if (time > this.highest) this.highest = time;
    return true;
  }

  admit(event: object, time: number, fraction: number): void {
    if (this.isNext(time)) this.core.accept(event, time);
    else if (time < this.watermark) this.turnAway(event, time);
    else this.keep(event, time, fraction);
  }

  private keep(event: object, time: number, fraction: number): void {
    if (time > this.highest) this.highest = time;
    this.buffer.add(event, time, fraction);
    this.watermark = Math.max(this.watermark, this.highest - this.lateness);
    this.releaseUpTo(this.watermark);
    this.core.keepUpWith(this.watermark);
    if (this.buffer.size > this.core.options.limits.bufferedEvents) this.overflow();
  }

  advanceTo(time: number): void {
    if (time < this.watermark) return;
    this.watermark = time;
    this.releaseUpTo(time);
    this.core.advanceTo(time);
  }

  idleTo(time: number): void {
    this.releaseUpTo(time);
    this.core.idleTo(time);
  }

  /** One moment of `idleTo`. False if none is left. */
  stepTo(limit: number): boolean {
    const { buffer, core } = this;
    const first = buffer.size > 0 ? buffer.first() : null;
    if (first === null || (this.breaksTies ? first.time >= limit : first.time > limit))
      return core.fireNext(limit);
    if (core.fireNext(first.time)) return true;
    buffer.remove(first);
    core.accept(first.event, first.time);
    return true;
  }

  rewindTo(time: number): void {
    this.watermark = Math.min(this.watermark, time);
    this.highest = Math.min(this.highest, time);
    this.core.rewindTo(time);
  }

  private turnAway(event: object, time: number): void {
    const { core } = this;
    if (core.options.matchLateEvents && !core.acceptLate(event, time)) return;
    this.late++;
    core.outbox.add({ type: "late", event: event as EventData, time, lateBy: this.watermark - time });
  }

  private releaseUpTo(limit: number): void {
    const { buffer, core } = this;
    while (buffer.size > 0) {
      const first = buffer.first();
      const { event, time } = first;
      if (this.breaksTies ? time >= limit : time > limit) break;
      buffer.remove(first);
      core.accept(event, time);
    }
  }

  /** No event is lost: the oldest are matched early, and one that comes before them after all is late. */
  private overflow(): void {
    const { buffer, core } = this;
    const limit = core.options.limits.bufferedEvents;
    const count = buffer.size - limit + Math.floor(limit / 16);
    const message =
      `More events wait for lateness to pass than the limit bufferedEvents of ${limit}, so the ${count} oldest ` +
      "are matched now, and any earlier one will be late. Lower the lateness or raise the limit.";
    core.outbox.add({ type: "error", code: "buffer-limit", message, count });
    for (let released = 0; released < count; released++) {
      const first = buffer.first();
      buffer.remove(first);
      this.watermark = first.time;
      core.accept(first.event, first.time);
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
