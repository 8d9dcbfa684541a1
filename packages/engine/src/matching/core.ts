/** Rules and their partial matches, fed with events that are in time order. Each call is a series of moments. */
import type { HostFunctions } from "@weir/conditions";
import type { Limits } from "../contract.ts";
import type { Channel } from "../dispatch/channel.ts";
import type { Rule } from "../rules/rule.ts";
import { RuleSet } from "../rules/rule-set.ts";
import { NONE } from "../state/arena.ts";
import { Cursor } from "../state/cursor.ts";
import type { Deadlines } from "../state/deadlines.ts";
import { Store } from "../state/store.ts";
import type { Tracer } from "../trace.ts";
import { Dispatcher } from "./dispatcher.ts";
import { Expiry } from "./expiry.ts";
import { faultResult, missingTime, withNamedFaults } from "./faults.ts";
import { Matcher } from "./matcher.ts";
import { Outbox } from "./outbox.ts";
import { Reporter } from "./reporter.ts";
import { Settlement } from "./settlement.ts";
import { Tracing } from "./tracing.ts";
import { Trimming } from "./trimming.ts";

export interface CoreOptions {
  readonly functions: HostFunctions;
  readonly limits: Limits;
  readonly timeFields: readonly string[];
  readonly trace: Tracer | undefined;
  readonly matchLateEvents: boolean;
}

export class Core {
  readonly options: CoreOptions;
  readonly store = new Store();
  readonly deadlines: Deadlines = this.store.deadlines;
  readonly outbox = new Outbox();
  readonly cursor: Cursor;
  readonly settlement: Settlement;
  readonly rules: RuleSet;
  private readonly reporter: Reporter;
  private readonly dispatcher: Dispatcher;
  private readonly expiry: Expiry;
  private readonly trimming: Trimming;
  private readonly maxPartialMatches: number;

  constructor(options: CoreOptions) {
    const { limits, trace } = options;
    const { store, outbox } = this;
    const { arena } = store;
    const functions = withNamedFaults(options.functions);
    const onFault = (fault: unknown, event: unknown): void => outbox.add(faultResult(fault, event));
    const tracing = trace ? new Tracing(arena, trace, functions) : null;
    const isRead = (id: string): boolean => this.rules.channels.size > 0 && this.rules.channels.has(id);
    this.options = options;
    this.cursor = new Cursor(onFault);
    this.reporter = new Reporter(arena, outbox, tracing, onFault, isRead);
    this.settlement = new Settlement(arena, this.reporter, tracing, limits.partialMatchesPerKey);
    this.trimming = new Trimming(store, this.settlement, this.reporter, limits);
    this.maxPartialMatches = limits.partialMatches;
    const matcher = new Matcher(arena, this.cursor, this.reporter, this.settlement, tracing);
    this.dispatcher = new Dispatcher(store, this.cursor, matcher, tracing);
    this.expiry = new Expiry(store, this.reporter, this.settlement);
    this.rules = new RuleSet({ store, functions, useShortcuts: !trace }, options, this.settlement);
  }

  /** Time advances before the event is offered. */
  accept(event: object, time: number): void {
    if (time >= this.deadlines.soonest) this.advanceTo(time);
    this.offer(this.rules.input, event, time);
    if (this.outbox.derived !== null) this.passOn(time);
  }

  get nextDeadline(): number {
    return this.deadlines.soonest;
  }

  /** Returns whether a rule that needs a time has missed the event. */
  acceptLate(event: object, _time: number): boolean {
    this.offer(this.rules.input, event, Number.NaN);
    this.passOn(Number.NaN);
    return this.rules.input.timedRules.size > 0;
  }

  keepUpWith(time: number): void {
    this.advanceTo(time);
  }

  idleTo(time: number): void {
    this.advanceTo(time);
  }

  rewindTo(_time: number): void {}

  acceptUntimed(event: object): void {
    this.offerUntimed(this.rules.input, event);
    this.passOn(Number.NaN);
  }

  advanceTo(time: number): void {
    const { deadlines } = this;
    while (deadlines.soonest <= time) {
      const timer = deadlines.due(time);
      if (timer === NONE) return;
      this.expiry.fire(timer);
      this.closeMoment();
      if (this.outbox.derived !== null) this.passOn(this.reporter.now);
    }
  }

  /** `lastTime` stands in for infinity as the time of what is derived from matches that only the end releases. */
  end(lastTime: number): void {
    const { reporter } = this;
    this.advanceTo(Infinity);
    while (this.settlement.total > 0) {
      for (const rule of this.sourcesFirst()) {
        if (rule.size === 0) continue;
        const time = Math.max(lastTime, rule.ledger.lastMatchAt);
        reporter.now = time;
        reporter.atEnd = true;
        this.expiry.endInput(rule);
        reporter.atEnd = false;
        this.closeMoment();
        this.passOn(time);
        this.advanceTo(Infinity);
      }
    }
  }

  private offer(channel: Channel, event: object, time: number): void {
    const { cursor } = this;
    cursor.serial++;
    cursor.event = event;
    cursor.time = this.reporter.now = time;
    try {
      this.dispatcher.offer(channel);
    } catch (fault) {
      this.outbox.add(faultResult(fault, event));
    }
    if (this.settlement.overfull !== null || this.settlement.total > this.maxPartialMatches) this.trim();
    this.closeMoment();
  }

  private trim(): void {
    const { settlement, trimming } = this;
    trimming.trimLanes(settlement.overfull ?? []);
    settlement.overfull = null;
    if (settlement.total > this.maxPartialMatches) trimming.trimAll(this.rules.allRules());
  }

  private offerUntimed(channel: Channel, event: object): void {
    this.offer(channel, event, Number.NaN);
    const [needy] = channel.timedRules;
    if (needy) this.outbox.add(missingTime(event, this.options.timeFields, needy.ledger.id));
  }

  private closeMoment(): void {
    if (this.outbox.staged !== null) this.outbox.closeMoment();
    const { drained } = this.settlement;
    if (drained === null) return;
    this.settlement.drained = null;
    for (const ledger of drained) this.rules.tidy(ledger);
  }

  /** Offers matches to the rules that read them, and theirs in turn. */
  private passOn(time: number): void {
    const { outbox } = this;
    for (let batch = outbox.derived; batch !== null; batch = outbox.derived) {
      outbox.derived = null;
      for (const { source, event } of batch) {
        const channel = this.rules.channels.get(source);
        if (channel && Number.isNaN(time)) this.offerUntimed(channel, event);
        else if (channel) this.offer(channel, event, time);
      }
    }
  }

  private sourcesFirst(): Rule[] {
    const depths = new Map<Rule, number>();
    for (const rule of this.rules.allRules()) {
      let depth = 0;
      for (let { from } = rule.definition.document; from !== undefined; depth++) {
        from = this.rules.ledgers.get(from)?.definition?.document.from;
      }
      depths.set(rule, depth);
    }
    return [...depths].sort((a, b) => a[1] - b[1]).map(([rule]) => rule);
  }
}
