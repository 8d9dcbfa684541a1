/** Rules and their partial matches, fed with events that are in time order. Each call is a series of moments. */
import { type HostFunctions, Shared } from "@weir/conditions";
import type { Limits } from "./contract.ts";
import { Budget } from "./matching/budget.ts";
import type { Channel } from "./matching/channel.ts";
import { Completion } from "./matching/completion.ts";
import { type Context, NO_SHORTCUTS, type Tuning } from "./matching/context.ts";
import { Cursor } from "./matching/cursor.ts";
import { Dispatcher } from "./matching/dispatcher.ts";
import { Expiry } from "./matching/expiry.ts";
import { faultResult, missingTime, withNamedFaults } from "./matching/faults.ts";
import { Limiter } from "./matching/limiter.ts";
import { Losses } from "./matching/losses.ts";
import { Matcher } from "./matching/matcher.ts";
import { Outbox } from "./matching/outbox.ts";
import { Reporter } from "./matching/reporter.ts";
import type { Rule } from "./matching/rule.ts";
import { Tracing } from "./matching/tracing.ts";
import type { Ledger } from "./rules/ledger.ts";
import { RuleSet } from "./rules/rule-set.ts";
import { Versions } from "./rules/versions.ts";
import { NONE } from "./state/arena.ts";
import { Store } from "./state/store.ts";
import { WindowStore } from "./state/windows.ts";
import type { Tracer } from "./trace.ts";

/** An event that only the idle clock has passed reads windows at its own time, so they are kept this much longer. */
const IDLE_MARGIN = 600_000;

/** Starts are freed in batches, in which their cache misses overlap: after this many events, or milliseconds. */
const SWEEP_EVERY = 256;
const SWEEP_LAG = 1000;

export interface CoreOptions {
  readonly functions: HostFunctions;
  readonly limits: Limits;
  readonly timeFields: readonly string[];
  readonly trace: Tracer | undefined;
  readonly tuning: Tuning;
  readonly matchLateEvents: boolean;
  readonly reportAll: boolean;
}

export class Core {
  readonly options: CoreOptions;
  readonly store = new Store();
  readonly windows = new WindowStore();
  readonly outbox = new Outbox();
  readonly context: Context;
  readonly cursor: Cursor;
  readonly reporter: Reporter;
  readonly losses: Losses;
  readonly versions: Versions;
  readonly rules: RuleSet;
  private readonly completion: Completion;
  private readonly dispatcher: Dispatcher;
  private readonly expiry: Expiry;
  private readonly limiter: Limiter;
  private readonly limits: Limits;
  /** The times up to which sweeps that were put off or cut short have still to go. */
  private sweepTo = -Infinity;
  private sweepWindowsTo = -Infinity;
  private sweepsPutOff = 0;

  constructor(options: CoreOptions) {
    const { limits, trace } = options;
    const { store, windows, outbox } = this;
    const functions = withNamedFaults(options.functions);
    const context: Context = {
      store,
      windows,
      owners: [],
      unusedNumbers: [],
      functions,
      shared: new Shared(functions),
      limits,
      budget: new Budget(limits),
      tuning: trace ? NO_SHORTCUTS : options.tuning,
      traced: trace !== undefined,
      onFault: (fault, event) => outbox.add(faultResult(fault, event)),
    };
    const tracing = trace ? new Tracing(context, trace) : null;
    this.options = options;
    this.limits = limits;
    this.context = context;
    this.cursor = new Cursor(context.onFault);
    this.reporter = new Reporter(context, outbox, tracing, options.reportAll);
    this.losses = new Losses(context, this.reporter);
    this.completion = new Completion(context, this.reporter, this.losses, tracing);
    const matcher = new Matcher(context, this.cursor, this.reporter, this.completion, tracing);
    this.dispatcher = new Dispatcher(context, this.cursor, matcher, tracing);
    this.expiry = new Expiry(context, this.reporter, this.completion, matcher.scattering, this.losses);
    this.limiter = new Limiter(context, this.completion, matcher.sharedStarts, this.losses);
    this.versions = new Versions(context, this.cursor, this.completion, matcher.sharedStarts);
    this.rules = new RuleSet(context, this.versions);
  }

  get nextDeadline(): number {
    return Math.min(this.store.deadlines.soonest, this.store.quietDeadlines.soonest);
  }

  /** Time advances before the event is offered. */
  accept(event: object, time: number): void {
    this.keepUpWith(time);
    this.offer(this.versions.input, event, time, true);
    if (this.outbox.derived !== null) this.passOn(time, true);
  }

  acceptUntimed(event: object): void {
    this.offerUntimed(this.versions.input, event);
    this.passOn(Number.NaN, false);
  }

  /** Returns whether it must be reported: no rule can take it, or one that needs a time has missed it. */
  acceptLate(event: object, time: number): boolean {
    if (this.versions.input.timelessRules.size === 0) return true;
    // A version that has drained needs no event, whether or not the sweep has come to it.
    this.catchUp();
    this.reporter.isLate = true;
    const wasNeeded = this.offerLate(this.versions.input, event, time);
    const wereNeeded = this.passOn(time, false);
    this.reporter.isLate = false;
    return wasNeeded || wereNeeded;
  }

  /** Fires all deadlines up to `time`. Of the memory that is free by then, it gives back only a slice. */
  keepUpWith(time: number): void {
    const { store } = this;
    if (time >= store.deadlines.soonest) this.fireUpTo(time);
    if (time >= store.quietDeadlines.soonest) this.sweepSoon(time);
    if (time >= this.windows.soonest) this.sweepWindows(time);
  }

  advanceTo(time: number): void {
    this.idleTo(time);
    // What the end of input releases to a `from` rule comes at an earlier time, and reads its windows then.
    if (time !== Infinity) this.windows.sweep(time, Infinity);
  }

  idleTo(time: number): void {
    this.fireUpTo(time);
    this.sweep(time, Infinity);
    if (time !== Infinity) this.windows.sweep(time - IDLE_MARGIN, Infinity);
  }

  rewindTo(time: number): void {
    this.catchUp();
    this.sweepTo = this.sweepWindowsTo = -Infinity;
    for (const { ids } of this.versions.ledgers.values()) if (ids.moment > time) ids.moment = Number.NaN;
    for (const state of this.windows.states) state.rewindTo(time);
  }

  /** Finishes a sweep that was put off or cut short, so that all counts are exact. */
  catchUp(): void {
    if (this.sweepWindowsTo >= this.windows.soonest) this.windows.sweep(this.sweepWindowsTo, Infinity);
    if (this.sweepTo >= this.store.quietDeadlines.soonest) this.sweep(this.sweepTo, Infinity);
  }

  /** For what changes lanes between moments. A lane that is then too full is trimmed when it next grows. */
  between<Outcome>(change: () => Outcome): Outcome {
    this.catchUp();
    const outcome = change();
    this.completion.overfull = null;
    this.tidyDrained();
    return outcome;
  }

  /** `lastTime` stands in for infinity as the time of what is derived from matches that only the end releases. */
  end(lastTime: number): void {
    const { reporter } = this;
    reporter.hasEnded = true;
    this.advanceTo(Infinity);
    while (this.store.partialMatches > 0) {
      for (const rule of this.sourcesFirst()) {
        if (rule.size === 0) continue;
        const time = Math.max(lastTime, rule.account.lastMatchAt);
        reporter.now = time;
        reporter.atEnd = true;
        this.expiry.endInput(rule);
        reporter.atEnd = false;
        this.closeMoment();
        this.passOn(time, true);
        this.advanceTo(Infinity);
      }
    }
    for (const state of this.windows.states) state.clear();
  }

  allWindows() {
    return this.versions.allChannels().flatMap(({ windows }) => [...windows.all]);
  }

  /** Fires the next deadline, if one is due by `time`. */
  fireNext(time: number): boolean {
    const { deadlines } = this.store;
    const timer = deadlines.soonest <= time ? deadlines.due(time) : NONE;
    if (timer === NONE) return false;
    this.expiry.fire(timer);
    this.closeMoment();
    if (this.outbox.derived !== null) this.passOn(this.reporter.now, true);
    return true;
  }

  private fireUpTo(time: number): void {
    while (this.fireNext(time));
  }

  private sweepSoon(time: number): void {
    this.sweepTo = time;
    if (++this.sweepsPutOff > SWEEP_EVERY || time - this.store.quietDeadlines.soonest > SWEEP_LAG)
      this.sweep(time, this.context.tuning.sweepSlice);
  }

  private sweepWindows(time: number): void {
    this.sweepWindowsTo = time;
    this.windows.sweep(time, this.context.tuning.sweepSlice);
  }

  private sweep(time: number, most: number): void {
    this.sweepTo = time;
    this.sweepsPutOff = 0;
    this.expiry.sweep(time, most);
    this.tidyDrained();
  }

  private offer(channel: Channel<Rule>, event: object, time: number, timed: boolean): void {
    const { cursor } = this;
    cursor.serial++;
    cursor.event = event;
    cursor.time = time;
    cursor.now = timed ? time : Number.NaN;
    // Most events concern no rule, and leave nothing to close.
    let concernsRules = false;
    try {
      if (channel.windows.count > 0 && timed) this.enterWindows(channel);
      concernsRules = this.dispatcher.read(channel, timed);
      if (concernsRules) {
        this.reporter.now = time;
        this.dispatcher.deliver(channel, timed);
      }
    } catch (fault) {
      this.outbox.add(faultResult(fault, event));
    }
    if (concernsRules || this.outbox.staged !== null) this.closeMoment();
  }

  private enterWindows({ windows }: Channel<Rule>): void {
    this.reporter.now = this.cursor.time;
    windows.enter(this.cursor);
    if (windows.overfull !== null) {
      for (const { shared, window } of windows.overfull) this.limiter.trimWindow(shared, window);
      windows.overfull = null;
    }
    if (this.windows.size > this.limits.windowEvents)
      this.limiter.trimWindows(this.allWindows(), this.cursor.time);
  }

  private offerUntimed(channel: Channel<Rule>, event: object): void {
    this.offer(channel, event, Number.NaN, false);
    const [needy] = channel.timedRules;
    if (needy) this.outbox.add(missingTime(event, this.options.timeFields, needy.account.id));
  }

  private offerLate(channel: Channel<Rule>, event: object, time: number): boolean {
    this.offer(channel, event, time, false);
    return this.cursor.read(() => this.dispatcher.wasNeeded(channel)) !== false;
  }

  private closeMoment(): void {
    const { store, limits, completion } = this;
    if (
      completion.overfull !== null ||
      store.partialMatches > limits.partialMatches ||
      store.heldEvents > limits.heldEvents
    )
      this.trim();
    if (this.outbox.staged !== null) this.outbox.closeMoment();
    if (completion.drained !== null) this.tidyDrained();
  }

  private trim(): void {
    const { store, limits, completion, limiter } = this;
    const lanes = completion.overfull ?? [];
    this.expiry.sweep(this.reporter.now, Infinity);
    for (const lane of lanes) limiter.trimLane(lane);
    if (store.partialMatches > limits.partialMatches || store.heldEvents > limits.heldEvents)
      limiter.trimAll(this.versions.allRules());
    completion.overfull = null;
  }

  private tidyDrained(): void {
    const { drained } = this.completion;
    if (drained === null) return;
    this.completion.drained = null;
    for (const { account } of drained) this.versions.tidy(account as Ledger);
  }

  /** Offers matches to the rules that read them, and theirs in turn. Returns whether a late one was missed. */
  private passOn(time: number, timed: boolean): boolean {
    const { outbox } = this;
    let wasNeeded = false;
    for (let batch = outbox.derived; batch !== null; batch = outbox.derived) {
      outbox.derived = null;
      for (const { source, event } of batch) {
        const channel = this.versions.channels.get(source);
        if (!channel) continue;
        if (timed) this.offer(channel, event, time, true);
        else if (Number.isNaN(time)) this.offerUntimed(channel, event);
        else wasNeeded = this.offerLate(channel, event, time) || wasNeeded;
      }
    }
    return wasNeeded;
  }

  private sourcesFirst(): Rule[] {
    const depths = new Map<Rule, number>();
    for (const rule of this.versions.allRules()) {
      let depth = 0;
      for (let { from } = rule.program.document; from !== undefined; depth++) {
        from = this.versions.ledgers.get(from)?.program?.document.from;
      }
      depths.set(rule, depth);
    }
    return [...depths].sort((a, b) => a[1] - b[1]).map(([rule]) => rule);
  }
}
