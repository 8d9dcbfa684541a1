/** The engine as its host sees it: checks what comes in, gives it a time, and hands back the results. */
import type { StepsOf } from "@weir/rule-schema";
import type {
  ChangeOptions,
  Engine,
  EngineCounters,
  EngineOptions,
  RuleChange,
  RuleCost,
  RuleCounters,
  Snapshot,
} from "./contract.ts";
import { Core } from "./matching/core.ts";
import { faultResult, notAnObject, unreadableTime } from "./matching/faults.ts";
import { checkOptions, latenessOf, limitsOf } from "./options.ts";
import type { EventData, Result } from "./results.ts";
import { compact } from "./snapshot/compact.ts";
import { restoreEngine as restoreState } from "./snapshot/restore.ts";
import { saveEngine } from "./snapshot/save.ts";
import { resultsOf, type StreamOptions, transformStreamOf } from "./streams.ts";
import { EventTime } from "./time/event-time.ts";
import { TimeOrder } from "./time/time-order.ts";
import type { Tracer } from "./trace.ts";

/** Throws one `InvalidRulesError` with all diagnostics if a rule is invalid. */
export function createEngine<Event = EventData, Rule = unknown>(
  options: EngineOptions<Event> & { rules?: readonly Rule[] } = {},
): Engine<Event, StepsOf<Rule>> {
  return new RunningEngine(options as EngineOptions<never>) as Engine<Event, StepsOf<Rule>>;
}

/** An engine that tells `trace` of every decision about every partial match. Slow; for explaining. */
export function createTracedEngine(options: EngineOptions, trace: Tracer | undefined): Engine {
  return new RunningEngine(options, trace) as Engine;
}

export async function restoreEngine<Event = EventData>(
  options: Omit<EngineOptions<Event>, "snapshot">,
  pieces: AsyncIterable<string> | Iterable<string>,
): Promise<Engine<Event>> {
  const snapshot: string[] = [];
  for await (const piece of pieces) snapshot.push(piece);
  return createEngine({ ...options, snapshot });
}

const whole = (snapshot: Snapshot | Iterable<string>): Snapshot =>
  typeof snapshot === "object" && snapshot && Symbol.iterator in snapshot
    ? JSON.parse([...snapshot].join(""))
    : snapshot;

class RunningEngine implements Engine<unknown> {
  readonly restored: readonly RuleChange[];
  private readonly core: Core;
  private readonly order: TimeOrder;
  private readonly eventTime: EventTime;
  /** Set under processing time. */
  private readonly clock: (() => number) | null;
  private events = 0;
  private ended = false;

  constructor(options: EngineOptions<never>, trace?: Tracer) {
    checkOptions(options);
    const { processingTime, functions = {}, snapshot } = options;
    const lateness = latenessOf(options);
    this.clock =
      typeof processingTime === "function" ? processingTime : processingTime ? () => Date.now() : null;
    this.eventTime = new EventTime(options);
    this.core = new Core({
      functions,
      trace,
      matchLateEvents: options.matchLateEvents === true,
      limits: limitsOf(options.limits),
      timeFields: this.eventTime.fields,
    });
    this.order = this.clock
      ? new TimeOrder(this.core, 0, undefined)
      : new TimeOrder(this.core, lateness, options.tieBreaker);

    const { rules } = this.core;
    const definitions = new Map(rules.check(options.rules ?? [], []).map((it) => [it.document.id, it]));
    const restored =
      snapshot === undefined ? null : restoreState(whole(snapshot), this.core, this.order, definitions);
    this.restored = restored?.changes ?? [];
    this.events = restored?.events ?? 0;
    this.ended = restored?.ended ?? false;
    for (const [id, definition] of definitions) if (!rules.ledgers.has(id)) rules.set(definition, false);
  }

  get watermark(): number {
    return this.order.watermark;
  }

  push(event: unknown): Result<unknown>[] {
    const { core, clock, eventTime } = this;
    try {
      if (!this.receive(event)) return this.collect();
      const value = clock === null ? eventTime.valueIn(event) : clock();
      if (value === undefined) core.acceptUntimed(event);
      else
        this.admit(
          event,
          clock === null ? eventTime.read(value) : (value as number),
          value,
          eventTime.fractionOf(value),
        );
    } catch (fault) {
      core.outbox.add(faultResult(fault, event));
    }
    return this.collect();
  }

  pushAt(event: unknown, time: number, fraction = 0): Result<unknown>[] {
    try {
      if (this.receive(event)) this.admit(event, time, time, fraction);
    } catch (fault) {
      this.core.outbox.add(faultResult(fault, event));
    }
    return this.collect();
  }

  advanceTo(time: number): Result<unknown>[] {
    if (typeof time !== "number" || Number.isNaN(time)) {
      throw new TypeError(`advanceTo takes a time in milliseconds, not ${String(time)}.`);
    }
    this.order.advanceTo(time);
    return this.collect();
  }

  idleTo(time: number): Result<unknown>[] {
    this.order.idleTo(time);
    return this.collect();
  }

  rewindTo(time: number): void {
    this.order.rewindTo(time);
  }

  get nextDeadline(): number {
    return this.order.nextDeadline;
  }

  snapshotPieces(): IterableIterator<string> {
    return [JSON.stringify(this.snapshot())].values();
  }

  ruleCost(id: string): RuleCost | undefined {
    const counters = this.ruleCounters(id);
    return counters && { work: counters.events, held: counters.partialMatches, overBudget: 0 };
  }

  waitingMatches(id: string): number {
    return this.ruleCounters(id)?.partialMatches ?? 0;
  }

  end(): Result<unknown>[] {
    const lastTime = Math.max(
      this.order.highest,
      Number.isFinite(this.watermark) ? this.watermark : -Infinity,
    );
    this.ended = true;
    this.order.advanceTo(Infinity);
    this.core.end(lastTime);
    return this.collect();
  }

  setRule(document: unknown, options: ChangeOptions = {}): RuleChange {
    return this.changeRules({ set: [document], drain: options.drain })[0] as RuleChange;
  }

  removeRule(id: string, options: ChangeOptions = {}): RuleChange {
    return this.changeRules({ remove: [id], drain: options.drain })[0] as RuleChange;
  }

  changeRules({ set = [], remove = [], drain }: Parameters<Engine["changeRules"]>[0]): RuleChange[] {
    const changes = this.core.rules.change(set, remove, drain === true);
    this.giveBackMemory();
    return changes;
  }

  ruleIds(): string[] {
    return [...this.core.rules.ledgers.values()].filter(({ definition }) => definition).map(({ id }) => id);
  }

  snapshot(): Snapshot {
    return saveEngine(this.core, this.order, this.events, this.ended);
  }

  counters(): EngineCounters {
    const { core, order, events } = this;
    const buffered = order.buffer.size;
    return {
      events,
      late: order.late,
      errors: core.outbox.errors,
      buffered,
      partialMatches: core.settlement.total,
    };
  }

  ruleCounters(id: string): RuleCounters | undefined {
    return this.core.rules.ledgers.get(id)?.counters();
  }

  results(
    events: Iterable<unknown> | AsyncIterable<unknown>,
    options?: StreamOptions,
  ): AsyncGenerator<Result<unknown>, void> {
    return resultsOf(this, events, options);
  }

  transformStream(options?: StreamOptions): TransformStream<unknown, Result<unknown>> {
    return transformStreamOf(this, options);
  }

  private collect(): Result<unknown>[] {
    this.giveBackMemory();
    return this.core.outbox.collect();
  }

  private giveBackMemory(): void {
    // A trace knows partial matches by their records.
    if (this.core.store.arena.sparse && !this.core.options.trace) compact(this.core);
  }

  private receive(event: unknown): event is object {
    this.events++;
    if (typeof event === "object" && event !== null && !Array.isArray(event) && !this.ended) return true;
    const message =
      "The input has ended, so this event was not matched. To close windows and go on, use advanceTo.";
    this.core.outbox.add(
      this.ended ? { type: "error", code: "input-ended", message, event } : notAnObject(event),
    );
    return false;
  }

  private admit(event: object, time: number, written: unknown, fraction: number): void {
    if (!Number.isFinite(time)) this.core.outbox.add(unreadableTime(event, written, this.eventTime.format));
    // A clock can be set back, and an event that it stamps is never late.
    else this.order.admit(event, this.clock === null ? time : Math.max(time, this.order.watermark), fraction);
  }
}
