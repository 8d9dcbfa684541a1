/** The engine as its host sees it: each call goes to the layer that does its work, and hands back the results. */
import type { StepsOf } from "@weir/rule-schema";
import type {
  ChangeOptions,
  Engine,
  EngineCounters,
  EngineOptions,
  ListChange,
  ListEdit,
  RuleChange,
  RuleCost,
  RuleCounters,
  Snapshot,
} from "./contract.ts";
import { Core } from "./core.ts";
import { TUNING, type Tuning } from "./matching/context.ts";
import { REENTRANT_CALL } from "./matching/faults.ts";
import { countWaitingMatches } from "./matching/waiting-matches.ts";
import { checkOptions, latenessOf, limitsOf } from "./options.ts";
import type { EventData, Result } from "./results.ts";
import { compact } from "./snapshot/compact.ts";
import { numberOf } from "./snapshot/piece.ts";
import { Restoring, reportingDamage } from "./snapshot/restore.ts";
import { linesOf, Saving } from "./snapshot/save.ts";
import { decodeValue, encodeValue } from "./snapshot/values.ts";
import { resultsOf, type StreamOptions, transformStreamOf } from "./streams.ts";
import { Arrivals } from "./time/arrivals.ts";
import { EventTime } from "./time/event-time.ts";
import { TimeOrder } from "./time/time-order.ts";
import type { Tracer } from "./trace.ts";

/** Throws one `InvalidRulesError` with all diagnostics if a rule is invalid. */
export function createEngine<Event = EventData, Rule = unknown>(
  options: EngineOptions<Event> & { rules?: readonly Rule[] } = {},
): Engine<Event, StepsOf<Rule>> {
  return new RunningEngine(options as EngineOptions<never>).start() as Engine<Event, StepsOf<Rule>>;
}

/** As `createEngine` with a snapshot, whose lines it reads as they come. */
export async function restoreEngine<Event = EventData, Rule = unknown>(
  options: Omit<EngineOptions<Event>, "snapshot"> & { rules?: readonly Rule[] },
  pieces: AsyncIterable<string> | Iterable<string>,
): Promise<Engine<Event, StepsOf<Rule>>> {
  const engine = new RunningEngine(options as EngineOptions<never>);
  const restoring = engine.beginRestoring();
  for await (const line of pieces) restoring.addLine(line);
  return engine.finishRestoring(restoring) as Engine<Event, StepsOf<Rule>>;
}

/** An engine that tells `trace` of every decision about every partial match. Slow; for explaining. */
export function createTracedEngine(options: EngineOptions, trace: Tracer | undefined): Engine {
  return new RunningEngine(options, trace).start() as Engine;
}

/** An engine that takes its shortcuts at other sizes, so that tests reach them with a few events. */
export function createTunedEngine(options: EngineOptions, tuning: Partial<Tuning>): Engine {
  return new RunningEngine(options, undefined, { ...TUNING, ...tuning }).start() as Engine;
}

function checkTime(call: string, time: number): void {
  if (typeof time !== "number" || Number.isNaN(time))
    throw new TypeError(`${call} takes a time in milliseconds, not ${String(time)}.`);
}

class RunningEngine implements Engine<unknown> {
  restored: readonly RuleChange[] = [];
  private readonly core: Core;
  private readonly order: TimeOrder;
  private readonly arrivals: Arrivals;
  /** Until the engine has started. */
  private given: Pick<EngineOptions, "rules" | "snapshot">;
  private readonly alwaysCompacts: boolean;
  private saving: Saving | null = null;
  /** True while rules run, when a host's function could call back. */
  private isBusy = false;

  constructor(options: EngineOptions<never>, trace?: Tracer, tuning = TUNING) {
    checkOptions(options);
    const { processingTime, functions = {}, rules, snapshot } = options;
    const lateness = latenessOf(options);
    const eventTime = new EventTime(options);
    this.core = new Core({
      functions,
      trace,
      tuning,
      limits: limitsOf(options.limits),
      timeFields: eventTime.fields,
      matchLateEvents: options.matchLateEvents === true,
      reportAll: options.reportAll === true,
    });
    this.order = processingTime
      ? new TimeOrder(this.core, 0, undefined)
      : new TimeOrder(this.core, lateness, options.tieBreaker);
    this.arrivals = new Arrivals(this.core, this.order, eventTime, options);
    this.given = { rules, snapshot };
    this.alwaysCompacts = tuning.alwaysCompact;
  }

  start(): this {
    const { rules = [], snapshot } = this.given;
    if (snapshot === undefined) {
      this.given = {};
      this.core.rules.change(rules, [], false);
      return this;
    }
    const restoring = this.beginRestoring();
    if (typeof snapshot === "object" && snapshot !== null && Symbol.iterator in snapshot)
      for (const line of snapshot) restoring.addLine(line);
    else restoring.add(snapshot);
    return this.finishRestoring(restoring);
  }

  beginRestoring(): Restoring {
    const { rules = [] } = this.given;
    this.given = {};
    return new Restoring(this.core, this.order, this.core.rules.check(rules, []));
  }

  finishRestoring(restoring: Restoring): this {
    const { arrivals } = this;
    const { head, changes } = restoring.finish();
    this.restored = changes;
    reportingDamage(() => {
      const held = head.guard?.held;
      const item = held && { event: decodeValue(held.event) as object, fraction: held.fraction };
      arrivals.count = numberOf(head.counts.events);
      arrivals.hasEnded = head.ended === true;
      if (arrivals.guard !== null) arrivals.guard.highest = numberOf(head.guard?.highest ?? head.highest);
      if (!held || !item) return;
      if (arrivals.guard === null) this.order.admit(item.event, held.time, item.fraction);
      else arrivals.guard.held = { item, time: held.time };
    });
    return this;
  }

  get watermark(): number {
    return this.order.watermark;
  }

  get nextDeadline(): number {
    return this.order.nextDeadline;
  }

  push(event: unknown): Result<unknown>[] {
    if (this.isBusy) return this.refuse(event);
    this.isBusy = true;
    this.arrivals.push(event);
    return this.collect();
  }

  pushAt(event: unknown, time: number, fraction = 0): Result<unknown>[] {
    if (this.isBusy) return this.refuse(event);
    this.isBusy = true;
    this.arrivals.pushAt(event, time, fraction);
    return this.collect();
  }

  advanceTo(time: number): Result<unknown>[] {
    checkTime("advanceTo", time);
    this.alone(() => this.order.advanceTo(time));
    return this.collect();
  }

  idleTo(time: number): Result<unknown>[] {
    checkTime("idleTo", time);
    this.alone(() => this.order.idleTo(time));
    return this.collect();
  }

  stepTo(time: number): Result<unknown>[] | undefined {
    checkTime("stepTo", time);
    return this.alone(() => this.order.stepTo(time)) ? this.collect() : undefined;
  }

  rewindTo(time: number): void {
    const { guard } = this.arrivals;
    checkTime("rewindTo", time);
    this.alone(() => this.order.rewindTo(time));
    if (guard !== null) guard.highest = Math.min(guard.highest, time);
  }

  end(): Result<unknown>[] {
    const { order } = this;
    this.alone(() => {
      this.arrivals.end();
      const lastTime = Math.max(
        order.highest,
        Number.isFinite(order.watermark) ? order.watermark : -Infinity,
      );
      order.advanceTo(Infinity);
      this.core.end(lastTime);
    });
    return this.collect();
  }

  setRule(document: unknown, options: ChangeOptions = {}): RuleChange {
    return this.changeRules({ set: [document], drain: options.drain })[0] as RuleChange;
  }

  removeRule(id: string, options: ChangeOptions = {}): RuleChange {
    return this.changeRules({ remove: [id], drain: options.drain })[0] as RuleChange;
  }

  changeRules({ set = [], remove = [], drain }: Parameters<Engine["changeRules"]>[0]): RuleChange[] {
    const { core } = this;
    const changes = this.alone(() => core.between(() => core.rules.change(set, remove, drain === true)));
    this.giveBackMemory();
    return changes;
  }

  changeList(id: string, edit: ListEdit): ListChange {
    return this.alone(() => this.core.rules.changeList(id, edit));
  }

  ruleIds(): string[] {
    return this.core.rules.ids();
  }

  snapshot(): Snapshot {
    const saving = this.beginSaving(Infinity);
    return { ...saving.head, ...saving.next() };
  }

  snapshotPieces(): IterableIterator<string> {
    return linesOf(this.beginSaving(this.core.context.tuning.pieceWeight));
  }

  counters(): EngineCounters {
    const { core, order, arrivals } = this;
    this.catchUp();
    return {
      events: arrivals.count,
      late: order.late,
      errors: core.outbox.errors,
      buffered: order.buffer.size + Number(Boolean(arrivals.guard?.held)),
      partialMatches: core.store.partialMatches,
    };
  }

  ruleCounters(id: string): RuleCounters | undefined {
    const { versions } = this.core;
    this.catchUp();
    const ledger = versions.ledgers.get(id);
    return ledger && { ...ledger.counts(), partialMatches: versions.partialMatchesOf(ledger) };
  }

  ruleCost(id: string): RuleCost | undefined {
    const { versions } = this.core;
    const ledger = versions.ledgers.get(id);
    if (!ledger) return undefined;
    const inWindows = [...(ledger.windows?.views.values() ?? [])].map(
      ({ window, users }) => window.state.size / users.size,
    );
    const held = ledger.sum((version) => version.held + versions.sharedStarts.shareOf(version));
    return {
      work: ledger.work + ledger.sum(({ work }) => work),
      held: Math.round(inWindows.reduce((sum, share) => sum + share, held)),
      overBudget: ledger.overBudget,
    };
  }

  waitingMatches(id: string): number {
    const { versions, reporter } = this.core;
    return this.alone(
      () => versions.ledgers.get(id)?.sum((version) => countWaitingMatches(version, reporter)) ?? 0,
    );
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

  private alone<Outcome>(work: () => Outcome): Outcome {
    if (this.isBusy) throw new Error(REENTRANT_CALL);
    this.isBusy = true;
    try {
      return work();
    } finally {
      this.isBusy = false;
    }
  }

  /** The function that pushed may not look at the answer, so the call that is under way reports it too. */
  private refuse(event: unknown): Result<unknown>[] {
    const error = {
      type: "error",
      code: "reentrant-call",
      message: `The event was not matched. ${REENTRANT_CALL}`,
      event,
    } as const;
    this.core.outbox.add(error);
    return [error];
  }

  private catchUp(): void {
    if (!this.isBusy) this.core.catchUp();
  }

  private beginSaving(pieceWeight: number): Saving {
    const { count, hasEnded, guard } = this.arrivals;
    const held = guard?.held && {
      ...guard.held.item,
      event: encodeValue(guard.held.item.event),
      time: guard.held.time,
    };
    const state = {
      events: count,
      ended: hasEnded,
      ...(guard && { guard: { highest: `${guard.highest}`, ...(held && { held }) } }),
    };
    return this.alone(() => {
      this.saving?.detach();
      this.core.catchUp();
      this.saving = new Saving(this.core, this.order, state, pieceWeight);
      return this.saving;
    });
  }

  private collect(): Result<unknown>[] {
    this.isBusy = false;
    const { core } = this;
    if (core.store.sparse || core.windows.sparse || this.alwaysCompacts) this.giveBackMemory();
    return core.outbox.collect();
  }

  private giveBackMemory(): void {
    const { store, windows, context } = this.core;
    // A trace knows partial matches by their records.
    const movesMatches = (store.sparse || this.alwaysCompacts) && !context.traced;
    const movesWindows = windows.sparse || this.alwaysCompacts;
    if (movesMatches || movesWindows) this.saving?.detach();
    if (movesWindows) windows.compact();
    if (!movesMatches) return;
    this.core.catchUp();
    compact(this.core);
  }
}
