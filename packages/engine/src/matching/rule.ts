/** A program at work in an engine: its conditions tied into a channel's index, and its running state. */
import {
  compileCondition,
  compileValue,
  type Expression,
  type History,
  renameReferences,
} from "@weir/conditions";
import type { Test } from "../indexing/event-index.ts";
import type { Check, Transition } from "../program/automaton.ts";
import { ANY_EVENT, conjunctsOf } from "../program/conditions.ts";
import type { Program, Skip } from "../program/program.ts";
import { type DeadlineQueue, TIMER_DEADLINE } from "../state/deadlines.ts";
import type { Taken } from "../state/records.ts";
import { FIRST_WAKE, RuleState, WAKE_ALWAYS, WAKE_NEVER } from "../state/rule-state.ts";
import { startsOf } from "../state/start.ts";
import type { Account } from "./account.ts";
import type { Audience } from "./audience.ts";
import type { Channel } from "./channel.ts";
import type { Context } from "./context.ts";
import type { Cursor, Reading } from "./cursor.ts";
import { type Bound, boundsOf, type HavingPart, partsOf } from "./having-bounds.ts";
import { historyOf, StepHistory } from "./history.ts";
import { hashReader } from "./join-hash.ts";
import type { Tally } from "./keyless.ts";
import type { Keying } from "./keys.ts";
import type { WindowView } from "./windows.ts";

export type RuleTest = Test<Audience<Rule>>;

/** A rule's views of its windows, by the names that it gives them. */
export type Views = ReadonlyMap<string, WindowView>;

/** A rule's part in a first step that it shares. */
export interface Following {
  /** Keeps the starts. It has no partial match that moves. */
  readonly holder: Rule;
  /** The starts up to this serial are not the rule's. */
  readonly since: number;
}

const NOTHING: readonly never[] = [];

export class Rule extends RuleState {
  declare readonly space: Keying;
  /** Whether it starts new matches: not while it drains or is disabled. */
  starts = false;
  /** True while the current event may still start this rule. */
  starting = false;
  /** The serial of the last event for which one of its lanes was visited. */
  visitedAt = -1;
  /** How many events it took, and the serial of the last. */
  events = 0;
  private tookAt = -1;
  /** Steps of work so far. */
  work = 0;
  /** By the slots of its conditions: the part that reads only the current event, with the rule's filter. */
  tests: readonly RuleTest[] = NOTHING;
  filter: RuleTest | null = null;
  following: Following | null = null;
  readonly immediate: boolean;
  timeless = false;
  readonly skip: Skip | null;
  /** Whether the end of a window only drops partial matches, and gives no result. */
  expiresQuietly = false;
  /** The rest of each condition, by slot. */
  private ofSteps: readonly (Reading<boolean> | undefined)[] = NOTHING;
  carried: StepHistory["carried"] = null;
  /** For waiting by value: the hash of the current event's side by slot, and the partial match's by join key. */
  joinValues: readonly (Reading | undefined)[] = NOTHING;
  joinKeys: readonly Reading[] = NOTHING;
  readonly account: Account;
  having: Reading<boolean> | null = null;
  bounds: readonly Bound[] = NOTHING;
  havingParts: readonly HavingPart[] = NOTHING;
  select: readonly { readonly name: string; readonly value: Reading }[] | null = null;
  meta: Readonly<Record<string, unknown>> | null = null;
  timeouts = false;
  /** False for `report: false`. */
  reports = true;
  suppresses = false;
  keyIsArray = false;
  hasKey = false;
  /** Null where no time ends a silence, and where no event does. */
  silenceQueue: DeadlineQueue | null = null;
  recovery: RuleTest | null = null;
  /** Orders the versions of one id. */
  readonly generation: number;
  program: Program;
  views: Views = new Map();
  readonly channel: Channel<Rule>;
  readonly steps: StepHistory;
  readonly history: History<Cursor>;
  private readonly context: Context;
  /** An event that passes none of these cannot change a partial match of this rule. */
  private wakeTests: readonly RuleTest[] = NOTHING;
  private keyless: Tally | null = null;
  private keylessAtStart = 0;

  constructor(
    program: Program,
    account: Account,
    generation: number,
    channel: Channel<Rule>,
    context: Context,
  ) {
    const { store, owners, unusedNumbers, budget } = context;
    super(store, program.automaton, channel.acquireSpace(program.key), unusedNumbers.pop() ?? owners.length);
    owners[this.number] = this;
    this.program = program;
    this.account = account;
    this.generation = generation;
    this.channel = channel;
    this.context = context;
    this.immediate = program.immediate;
    this.skip = program.skip;
    this.steps = new StepHistory(store, budget, program.stepNames);
    this.history = historyOf((name) => this.views.get(name) ?? this.steps);
    channel.rules.add(this);
  }

  /** Whether the parts of a condition that read only the current event pass. */
  mayPass({ slot }: Check, cursor: Cursor): boolean {
    return (this.tests[slot] as RuleTest).passes(cursor);
  }

  passes(check: Check, cursor: Cursor, taken: Taken): boolean {
    if (!this.mayPass(check, cursor)) return false;
    if (!check.readsSteps) return true;
    cursor.node = taken;
    return cursor.test(this.ofSteps[check.slot] as Reading<boolean>);
  }

  countEvent(serial: number): void {
    if (this.tookAt !== serial) this.events++;
    this.tookAt = serial;
  }

  get keylessSinceStart(): number {
    return this.starts ? (this.keyless as Tally).count - this.keylessAtStart : 0;
  }

  /** Takes on a program whose pattern means the same, and starts matches or not. Call it once before any event. */
  bind(program: Program, views: Views, starts: boolean): void {
    const before = this.unbind();
    const { windows } = this.channel;
    for (const view of views.values()) windows.hold(view, this.account);
    this.program = program;
    this.views = views;
    this.bindConditions();
    this.bindOutput();
    this.bindWindow();
    this.starts = starts;
    this.keyless = this.space.keyless.acquire(this.filter);
    this.keylessAtStart = this.keyless.count;
    if (starts && !this.timeless) this.channel.timedRules.add(this);
    else this.channel.timedRules.delete(this);
    if (starts && this.timeless) this.channel.timelessRules.add(this);
    else this.channel.timelessRules.delete(this);
    this.subscribe(1);
    // Only now, so that what both programs use is not built again.
    before();
  }

  /** Leaves its starts to the holder of a shared first step, or with null makes its own again. */
  follow(following: Following | null): void {
    this.subscribe(-1);
    this.events += this.sharedEvents();
    this.following = following;
    this.events -= this.sharedEvents();
    this.subscribe(1);
  }

  /** The holder counts the events that a shared first step takes. */
  sharedEvents(): number {
    return this.following?.holder.events ?? 0;
  }

  /** Gives back its share of the index. Its lanes must be gone. */
  dispose(): void {
    const { account, channel, context } = this;
    this.unbind()();
    account.events += this.events;
    account.work += this.work;
    this.releaseQueues();
    channel.rules.delete(this);
    channel.timedRules.delete(this);
    channel.timelessRules.delete(this);
    channel.releaseSpace(this.space);
    context.owners[this.number] = null;
    context.unusedNumbers.push(this.number);
  }

  /** Stops listening. Returns a function that lets go of all that it has held. */
  private unbind(): () => void {
    const { tests, recovery, views, keyless, filter, silenceQueue, channel, account } = this;
    if (keyless === null) return () => {};
    this.subscribe(-1);
    account.missingKey += this.keylessSinceStart;
    this.starts = false;
    return () => {
      this.space.keyless.release(keyless, filter);
      for (const test of [...tests, recovery]) if (test) channel.index.release(test);
      for (const view of views.values()) channel.windows.release(view, account);
      silenceQueue?.owner.release(silenceQueue);
    };
  }

  private acquireTest(conjuncts: readonly Expression[]): RuleTest {
    const { views, program } = this;
    const named = (it: Expression): Expression =>
      renameReferences(it, (name) => views.get(name)?.name ?? name);
    return this.channel.acquireTest([
      ...conjunctsOf(program.filter),
      ...(views.size > 0 ? conjuncts.map(named) : conjuncts),
    ]);
  }

  private bindConditions(): void {
    const { program, automaton } = this;
    const options = this.compileOptions();
    const isStrict = automaton.transitions.some(({ strict }) => strict);
    // Every event passes the empty test, so it stays out of the index where nothing asks for it.
    const isNeeded = (slot: number): boolean =>
      slot !== ANY_EVENT || isStrict || program.filter !== undefined;
    this.tests = program.conditions.map(({ ofEvent }, slot) =>
      isNeeded(slot) ? this.acquireTest(ofEvent) : null,
    ) as RuleTest[];
    this.filter = program.filter ? (this.tests[ANY_EVENT] as RuleTest) : null;
    this.ofSteps = program.conditions.map(({ ofSteps }) => ofSteps && compileCondition(ofSteps, options));
    if (automaton.hasJoins) {
      const hashed = (side: readonly Expression[]): Reading =>
        hashReader(side.map((it) => compileValue(it, options)));
      this.joinValues = program.conditions.map(({ join }) => join && hashed(join.values));
      this.joinKeys = program.joinKeys.map(hashed);
    }
    this.carried = this.steps.carried;
    this.timeless = program.timeless;
    if (this.caughtUp === null) this.bindWakes();
  }

  private bindWakes(): void {
    const { store, space } = this;
    const byWait = this.automaton.waits.map(({ transitions }) => this.testsOf(transitions));
    const wakeOf = (test: RuleTest | undefined): number => (test ? test.number + FIRST_WAKE : WAKE_NEVER);
    const wakes = byWait.flatMap((tests) => [
      wakeOf(tests[0]),
      tests.length > 2 ? WAKE_ALWAYS : wakeOf(tests[1]),
    ]);
    const wakeTests = [...new Set(byWait.flat())];
    const isSame =
      wakeTests.length === this.wakeTests.length && wakeTests.every((it, at) => it === this.wakeTests[at]);
    const lanes = isSame && `${wakes}` === `${this.wakes}` ? NOTHING : this.listLanes();
    for (const lane of lanes) {
      store.protect(lane);
      space.remove(this, lane);
    }
    this.wakes = wakes;
    this.wakeTests = wakeTests;
    this.wakeList = wakeTests.map(wakeOf);
    for (const lane of lanes) {
      space.add(this, lane);
      this.refreshWakes(lane);
    }
  }

  /** The tests of which an event must pass one to change anything on these transitions. */
  private testsOf(transitions: readonly Transition[]): RuleTest[] {
    const slots = transitions.some(({ strict }) => strict)
      ? [ANY_EVENT]
      : transitions.flatMap(({ checks }) => checks.map(({ slot }) => slot));
    return [...new Set(slots.map((slot) => this.tests[slot] as RuleTest))];
  }

  private bindOutput(): void {
    const { having, select, suppress, document, key } = this.program;
    const options = this.compileOptions();
    this.having = having ? compileCondition(having, options) : null;
    this.bounds = having && this.automaton.sharesLoops ? boundsOf(having, this.steps) : NOTHING;
    const compile = (part: Expression): Reading<boolean> => compileCondition(part, options);
    this.havingParts =
      having && this.automaton.sharesLoops ? partsOf(having, this.program.stepNames, compile) : NOTHING;
    this.select = select?.map(([name, value]) => ({ name, value: compileValue(value, options) })) ?? null;
    this.meta = document.meta ? frozen(document.meta) : null;
    this.timeouts = document.timeouts === true;
    this.reports = document.report !== false;
    this.keyIsArray = key.isArray;
    this.hasKey = key.parts.length > 0;
    this.suppresses = suppress !== undefined;
    this.silenceQueue =
      suppress && suppress.for !== Infinity ? this.store.deadlines.acquire(suppress.for) : null;
    this.recovery = suppress?.until ? this.acquireTest(conjunctsOf(suppress.until)) : null;
  }

  private bindWindow(): void {
    const { store, program, window: before } = this;
    this.expiresQuietly = !(this.context.traced || this.timeouts || this.skip || this.automaton.waitsAtEnd);
    const deadlines = this.expiresQuietly ? store.quietDeadlines : store.deadlines;
    if (program.within === Infinity || before?.owner === deadlines) return;
    this.window = deadlines.acquire(program.within);
    before?.owner.release(before);
    for (const start of this.listLanes().flatMap((lane) => startsOf(store, lane))) {
      deadlines.cancel(start);
      this.window.set(start, store.getFloat(start, TIMER_DEADLINE));
    }
  }

  private subscribe(change: 1 | -1): void {
    const { automaton, following, channel, wakeTests, recovery } = this;
    const firsts = this.starts ? this.testsOf(automaton.start) : NOTHING;
    channel.changeAudiences(wakeTests, (it) => it.countWake(this.space.bit, change));
    if (following === null) channel.changeAudiences(firsts, (it) => it.countStarter(this, change));
    else {
      const seconds = this.testsOf(automaton.sureStart?.state.next ?? NOTHING);
      channel.changeAudiences(seconds, (it) => it.countFollower(following.holder, this, change));
    }
    if (!this.timeless) channel.changeAudiences([...firsts, ...wakeTests], (it) => it.countTimedUser(change));
    if (recovery) channel.changeAudiences([recovery], (it) => it.countRecovering(this, change));
  }

  private compileOptions(): Parameters<typeof compileValue<Cursor>>[1] {
    return { history: this.history, functions: this.context.functions, shared: this.context.shared };
  }
}

/** Results share what is nested in `meta`, so none of them may change it. */
function frozen<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  for (const inner of Object.values(value)) frozen(inner);
  return Object.freeze(value);
}

export const ruleAt = ({ owners }: Context, number: number): Rule => owners[number] as Rule;
