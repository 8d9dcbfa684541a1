/** The engine's door: checks each event, gives it a time, and passes it on to be put in order. */
import type { EngineOptions } from "../contract.ts";
import type { Core } from "../core.ts";
import { faultResult, futureEvent, notAnObject, unreadableTime } from "../matching/faults.ts";
import type { EventTime } from "./event-time.ts";
import { FutureGuard, type GuardVerdict } from "./future-guard.ts";
import type { TimeOrder } from "./time-order.ts";

interface Guarded {
  readonly event: object;
  readonly fraction: number;
}

const clockOf = (option: boolean | (() => number) | undefined): (() => number) | null =>
  typeof option === "function" ? option : option ? () => Date.now() : null;

const isWholeTime = (value: unknown): value is number =>
  typeof value === "number" && value > 0 && value < 2 ** 52 && Math.floor(value) === value;

export class Arrivals {
  /** All that was pushed. */
  count = 0;
  hasEnded = false;
  readonly guard: FutureGuard<Guarded> | null;
  private readonly core: Core;
  private readonly order: TimeOrder;
  private readonly eventTime: EventTime;
  /** Set under processing time. */
  private readonly clock: (() => number) | null;
  private readonly readTime: (event: object) => unknown;
  /** Whether a whole number is a time as it stands, and nothing else need look at it. */
  private readonly countsMilliseconds: boolean;

  constructor(
    core: Core,
    order: TimeOrder,
    eventTime: EventTime,
    { processingTime, guardFuture, timeUnit = "ms", timeFormat }: EngineOptions<never>,
  ) {
    const guardClock = processingTime ? null : clockOf(guardFuture);
    this.core = core;
    this.order = order;
    this.eventTime = eventTime;
    this.clock = clockOf(processingTime);
    this.guard = guardClock && new FutureGuard(guardClock);
    const { clock } = this;
    this.readTime = clock === null ? eventTime.valueIn : () => clock();
    this.countsMilliseconds =
      timeUnit === "ms" && timeFormat === undefined && clock === null && guardClock === null;
  }

  /** Kept small, with all that is rare in other methods, so that the compiler can inline what every event passes. */
  push(event: unknown): void {
    try {
      if (!this.receive(event)) return;
      const value = this.readTime(event);
      if (this.countsMilliseconds && isWholeTime(value) && this.order.isNext(value))
        this.core.accept(event, value);
      else this.admitValue(event, value);
    } catch (fault) {
      this.core.outbox.add(faultResult(fault, event));
    }
  }

  pushAt(event: unknown, time: number, fraction: number): void {
    try {
      if (this.receive(event)) this.admit(event, time, time, fraction > 0 && fraction < 1 ? fraction : 0);
    } catch (fault) {
      this.core.outbox.add(faultResult(fault, event));
    }
  }

  end(): void {
    this.carryOut(this.guard?.decideAtEnd() ?? null);
    this.hasEnded = true;
  }

  private receive(event: unknown): event is object {
    this.count++;
    return (
      (typeof event === "object" && event !== null && !Array.isArray(event) && !this.hasEnded) ||
      this.refuse(event)
    );
  }

  private refuse(event: unknown): false {
    const message =
      "The input has ended, so this event was not matched. To close windows and go on, use advanceTo.";
    this.core.outbox.add(
      this.hasEnded ? { type: "error", code: "input-ended", message, event } : notAnObject(event),
    );
    return false;
  }

  private admitValue(event: object, value: unknown): void {
    const { eventTime } = this;
    if (value === undefined) this.core.acceptUntimed(event);
    else if (this.clock !== null) this.admit(event, value as number, value, 0);
    else if (this.countsMilliseconds && isWholeTime(value)) this.order.admit(event, value, 0);
    else
      this.admit(event, eventTime.read(value), value, this.order.reorders ? eventTime.fractionOf(value) : 0);
  }

  private admit(event: object, time: number, written: unknown, fraction: number): void {
    const { guard, order } = this;
    if (!Number.isFinite(time)) {
      this.core.outbox.add(unreadableTime(event, written, this.eventTime.format));
      return;
    }
    if (guard !== null) {
      this.carryOut(guard.decide(time));
      if (guard.holds({ event, fraction }, time)) return;
    }
    // A clock can be set back, and an event that it stamps is never late.
    order.admit(event, this.clock === null ? time : Math.max(time, order.watermark), fraction);
  }

  private carryOut(verdict: GuardVerdict<Guarded> | null): void {
    if (verdict === null) return;
    const { item, time, wronglyDated } = verdict;
    if (wronglyDated) this.core.outbox.add(futureEvent(item.event, time));
    else this.order.admit(item.event, time, item.fraction);
  }
}
