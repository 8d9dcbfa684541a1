/** One version of a rule inside an engine: its automaton, tied into a channel's index, and its lanes. */
import type { Expression, HostFunctions } from "@weir/conditions";
import { type Automaton, buildAutomaton, type Taker } from "../automaton/automaton.ts";
import type { Channel } from "../dispatch/channel.ts";
import type { Check } from "../dispatch/check.ts";
import type { Trigger } from "../dispatch/trigger.ts";
import type { DeadlineQueue, Deadlines } from "../state/deadlines.ts";
import { TakenHistory } from "../state/history.ts";
import type { KeySpace } from "../state/key-space.ts";
import type { Tally } from "../state/keyless.ts";
import type { Lane } from "../state/lane.ts";
import type { Definition, Skip } from "./definition.ts";
import type { Ledger } from "./ledger.ts";
import { compileOutput, type Output } from "./output.ts";

export interface RuleContext {
  readonly deadlines: Deadlines;
  readonly functions: HostFunctions;
  readonly useConvoys: boolean;
}

export class Rule {
  /** Whether it starts new matches: not while it drains or is disabled. */
  starts = false;
  /** Whether the current event may start it and has not yet, and the next rule of which that was found. */
  starting = false;
  nextStarter: Rule | null = null;
  /** Its first step, where an event that may start the rule surely does, and only there. */
  readonly sureStart: Taker | null;
  /** How many events it took, and the serial of the last. */
  events = 0;
  private tookAt = -1;
  /** The serial of the last event for which one of its lanes was visited in a crowd. */
  visitedAt = -1;
  readonly space: KeySpace;
  readonly filter: Check | null;
  readonly immediate: boolean;
  timeless = false;
  readonly automaton: Automaton;
  readonly hasConvoys: boolean;
  readonly window: DeadlineQueue | null;
  readonly skip: Skip | null;
  readonly ledger: Ledger;
  output: Output;
  /** A disabled rule goes on following the partial matches that it has, and reports nothing. */
  muted = false;
  silenceQueue: DeadlineQueue | null = null;
  lanes: Lane | null = null;
  /** Partial and held matches. */
  size = 0;
  /** Orders the versions of one id. */
  readonly generation: number;
  definition: Definition;
  readonly channel: Channel;
  /** An event that holds for none of these cannot change a partial match of this rule. */
  readonly wakeTriggers: readonly Trigger[];
  private readonly context: RuleContext;
  readonly history: TakenHistory;
  private readonly checks: Check[] = [];
  private readonly queues: DeadlineQueue[] = [];
  private readonly keyless: Tally;
  private keylessAtStart = 0;

  constructor(
    definition: Definition,
    ledger: Ledger,
    generation: number,
    channel: Channel,
    context: RuleContext,
  ) {
    this.definition = definition;
    this.ledger = ledger;
    this.generation = generation;
    this.channel = channel;
    this.context = context;
    this.history = new TakenHistory(definition.pattern.steps);
    this.immediate = definition.immediate;
    this.skip = definition.skip;
    this.space = channel.acquireSpace(definition.keyBy);
    this.filter = definition.filter ? this.check(undefined) : null;
    this.keyless = this.space.keyless.acquire(this.filter);
    this.window = definition.window === Infinity ? null : this.queue(definition.window);
    this.automaton = buildAutomaton(definition.pattern, this, context.useConvoys);
    this.hasConvoys = this.automaton.stations.some((station) => station.stretches.length > 0);
    const { start } = this.automaton;
    const first = start.length === 1 ? (start[0]?.onlyTaker ?? null) : null;
    this.sureStart =
      first !== null && first.check.withTaken === null && !first.repeatsInRounds ? first : null;
    const places = this.automaton.stations.flatMap((station) => station.next);
    const wakers = places.some((place) => place.strict)
      ? [this.check(undefined)]
      : places.flatMap(({ checks }) => checks);
    this.wakeTriggers = [...new Set(wakers.map(({ trigger }) => trigger))];
    channel.add(this);
    this.output = this.redefine(definition);
  }

  /** Takes on a definition with the same meaning. */
  redefine(definition: Definition): Output {
    const { deadlines, functions } = this.context;
    this.definition = definition;
    this.output = compileOutput(definition, this.history, functions);
    if (this.silenceQueue) deadlines.release(this.silenceQueue);
    this.silenceQueue = this.output.suppress > 0 ? deadlines.acquire(this.output.suppress) : null;
    this.timeless = definition.timeless;
    this.muted = definition.document.enabled === false;
    this.setStarts(!this.muted);
    return this.output;
  }

  setStarts(starts: boolean): void {
    this.ledger.counts.missingKey += this.keylessSinceStart;
    this.keylessAtStart = this.keyless.count;
    this.starts = starts;
    if (starts && !this.timeless) this.channel.timedRules.add(this);
    else this.channel.timedRules.delete(this);
  }

  get keylessSinceStart(): number {
    return this.starts ? this.keyless.count - this.keylessAtStart : 0;
  }

  check(condition: Expression | undefined): Check {
    let check = this.checks.find((known) => known.condition === condition);
    if (!check) {
      check = this.channel.acquireCheck(condition, this.definition.filter, this.history);
      this.checks.push(check);
    }
    return check;
  }

  queue(duration: number): DeadlineQueue {
    const queue = this.context.deadlines.acquire(duration);
    this.queues.push(queue);
    return queue;
  }

  countEvent(serial: number): void {
    if (this.tookAt !== serial) this.events++;
    this.tookAt = serial;
  }

  addLane(lane: Lane): void {
    lane.afterInRule = this.lanes;
    if (this.lanes !== null) this.lanes.beforeInRule = lane;
    this.lanes = lane;
    this.space.add(lane);
  }

  removeLane(lane: Lane): void {
    const { beforeInRule: before, afterInRule: after } = lane;
    if (before === null) this.lanes = after;
    else before.afterInRule = after;
    if (after !== null) after.beforeInRule = before;
    lane.beforeInRule = lane.afterInRule = null;
    this.space.remove(lane);
  }

  /** By their oldest partial match. */
  listLanes(): Lane[] {
    const lanes: Lane[] = [];
    for (let lane = this.lanes; lane !== null; lane = lane.afterInRule) lanes.push(lane);
    return lanes.sort((a, b) => (a.oldest?.serial ?? 0) - (b.oldest?.serial ?? 0));
  }

  /** Gives back its share of the index. Its lanes must be gone. */
  dispose(): void {
    const { channel, context } = this;
    this.setStarts(false);
    this.ledger.counts.events += this.events;
    channel.remove(this);
    this.space.keyless.release(this.keyless, this.filter);
    channel.releaseSpace(this.space);
    for (const check of this.checks) channel.releaseCheck(check);
    for (const queue of this.queues) context.deadlines.release(queue);
    if (this.silenceQueue) context.deadlines.release(this.silenceQueue);
  }
}

/** The order in which results of one moment come out. */
export function compareRules(a: Rule, b: Rule): number {
  return a.ledger.order - b.ledger.order || a.generation - b.generation;
}
