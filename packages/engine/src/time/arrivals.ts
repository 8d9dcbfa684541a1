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

  constructor(
    core: Core,
    order: TimeOrder,
    eventTime: EventTime,
    { processingTime, guardFuture }: EngineOptions<never>,
  ) {
    const guardClock = processingTime ? null : clockOf(guardFuture);
    this.core = core;
    this.order = order;
    this.eventTime = eventTime;
    this.clock = clockOf(processingTime);
    this.guard = guardClock && new FutureGuard(guardClock);
  }

  push(event: unknown): void {
    const { core, clock, eventTime } = this;
    try {
      if (!this.receive(event)) return;
      const value = clock === null ? eventTime.valueIn(event) : clock();
      if (value === undefined) core.acceptUntimed(event);
      else if (clock !== null) this.admit(event, value as number, value, 0);
      else
        this.admit(
          event,
          eventTime.read(value),
          value,
          this.order.reorders ? eventTime.fractionOf(value) : 0,
        );
    } catch (fault) {
      core.outbox.add(faultResult(fault, event));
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
    if (typeof event === "object" && event !== null && !Array.isArray(event) && !this.hasEnded) return true;
    const message =
      "The input has ended, so this event was not matched. To close windows and go on, use advanceTo.";
    this.core.outbox.add(
      this.hasEnded ? { type: "error", code: "input-ended", message, event } : notAnObject(event),
    );
    return false;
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
