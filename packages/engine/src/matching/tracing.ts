/** Tells a tracer what the engine decides. It only watches: without a tracer there is none, and no cost but a null check. */
import { type Expression, explainFailure, type Failure, type HostFunctions } from "@weir/conditions";
import type { Guard, Place } from "../automaton/automaton.ts";
import type { Channel } from "../dispatch/channel.ts";
import type { EventData } from "../results.ts";
import type { Rule } from "../rules/rule.ts";
import type { Cursor } from "../state/cursor.ts";
import { eventsByStep, firstOf, type Taken } from "../state/taken.ts";
import type { EndReason, TraceDetail, TracedPartial, Tracer } from "../trace.ts";
import { freeSteps } from "./verdict.ts";

export type Cause = Pick<Extract<TraceDetail, { type: "ended" }>, "event" | "forbiddenBy" | "failures">;

export class Tracing {
  private readonly tracer: Tracer;
  private readonly functions: HostFunctions;
  private readonly partials = new WeakMap<Taken, TracedPartial>();
  private lastId = 0;

  constructor(tracer: Tracer, functions: HostFunctions) {
    this.tracer = tracer;
    this.functions = functions;
  }

  /** The index skips whatever an event cannot change, so the refusals are gathered here beforehand. */
  offered(channel: Channel, cursor: Cursor): void {
    const event = cursor.event as EventData;
    for (const rule of channel.rules.keys()) {
      if (Number.isNaN(cursor.time) && !rule.timeless) continue;
      const { key } = rule.space;
      if (rule.filter !== null && !rule.filter.mayPass(cursor)) {
        const failures = this.failures(rule, rule.definition.filter, cursor, null);
        this.emit(rule, key, cursor.time, { type: "filtered", event, failures });
      } else if (key === undefined) {
        this.emit(rule, key, cursor.time, { type: "keyless", event });
      } else {
        this.emit(rule, key, cursor.time, { type: "offered", event });
        for (let wait = rule.space.find(rule, key)?.waits; wait; wait = wait.next) {
          for (let fork = wait.first; fork; fork = fork.after)
            this.refusals(rule, key, wait.place, cursor, fork.taken);
        }
        if (rule.starts)
          for (const place of rule.automaton.start) this.refusals(rule, key, place, cursor, null);
      }
    }
  }

  took(rule: Rule, key: string, taken: Taken): void {
    if (this.partials.has(taken)) return;
    const { time, parent, step } = taken;
    const from = parent ? { from: this.partialOf(parent) } : {};
    const event = taken.event as EventData;
    this.emit(rule, key, time, {
      type: "took",
      event,
      step: step.name,
      partial: this.partialOf(taken),
      ...from,
    });
  }

  cause(cursor: Cursor, forbiddenBy: Guard | null): Cause {
    return { event: cursor.event as EventData, ...(forbiddenBy && { forbiddenBy: forbiddenBy.name }) };
  }

  ended(
    rule: Rule,
    key: string,
    time: number,
    taken: Taken,
    place: Place | null,
    reason: EndReason,
    cause?: Cause,
  ): void {
    const step = place
      ? (freeSteps(place, taken)[0] ?? place.notNext[0] ?? place.forbidden[0])?.name
      : undefined;
    const detail = { reason, partial: this.partialOf(taken), ...(step !== undefined && { step }), ...cause };
    this.emit(rule, key, time, { type: "ended", ...detail });
  }

  failedHaving(rule: Rule, key: string, time: number, taken: Taken, cursor: Cursor): void {
    const failures = this.failures(rule, rule.definition.having, cursor, taken);
    this.ended(rule, key, time, taken, null, "having", { failures });
  }

  matched(rule: Rule, key: string, time: number, taken: Taken): void {
    this.emit(rule, key, time, { type: "matched", partial: this.partialOf(taken) });
  }

  private refusals(rule: Rule, key: string, place: Place, cursor: Cursor, taken: Taken | null): void {
    const steps = freeSteps(place, taken);
    if (steps.some(({ check }) => check.passes(cursor, taken))) return;
    for (const { name, check } of steps) {
      const failures = this.failures(rule, check.condition, cursor, taken);
      const partial = taken ? { partial: this.partialOf(taken) } : {};
      this.emit(rule, key, cursor.time, {
        type: "refused",
        event: cursor.event as EventData,
        step: name,
        failures,
        ...partial,
      });
    }
  }

  private failures(
    rule: Rule,
    condition: Expression | undefined,
    cursor: Cursor,
    taken: Taken | null,
  ): Failure[] {
    cursor.taken = taken;
    try {
      return condition
        ? explainFailure(condition, cursor, { history: rule.history, functions: this.functions })
        : [];
    } catch {
      // The engine's own test of this condition reports the fault.
      return [];
    }
  }

  private partialOf(taken: Taken): TracedPartial {
    let partial = this.partials.get(taken);
    if (!partial) {
      // Never released, so never recycled: the tracer may ask for its events at any time.
      taken.hold();
      partial = {
        id: ++this.lastId,
        start: (taken.parent && this.partials.get(taken.parent)?.start) ?? firstOf(taken).time,
        lastStep: taken.step.name,
        length: taken.length,
        events: () => eventsByStep(taken) as Record<string, EventData[]>,
      };
      this.partials.set(taken, partial);
    }
    return partial;
  }

  private emit(rule: Rule, key: string | undefined, time: number, detail: TraceDetail): void {
    const shownKey = rule.space.keyBy.length === 0 ? null : (key ?? null);
    this.tracer({ rule: rule.ledger.id, key: shownKey, time: Number.isNaN(time) ? null : time, ...detail });
  }
}
