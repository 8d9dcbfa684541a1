/** One version of a rule inside an engine: its automaton, tied into a channel's index, and its lanes. */
import type { Expression, HostFunctions } from "@weir/conditions";
import { type Automaton, buildAutomaton, type Place, type Taker, type Wait } from "../automaton/automaton.ts";
import type { Channel } from "../dispatch/channel.ts";
import type { Check } from "../dispatch/check.ts";
import type { Trigger } from "../dispatch/trigger.ts";
import { NONE } from "../state/arena.ts";
import type { Convoy } from "../state/convoy.ts";
import type { DeadlineQueue } from "../state/deadlines.ts";
import { TakenHistory } from "../state/history.ts";
import type { KeySpace } from "../state/key-space.ts";
import type { Tally } from "../state/keyless.ts";
import {
  FORK_PLACE,
  type Fork,
  LANE_IN_RULE,
  type Lane,
  laneWords,
  ORIGIN_SERIAL,
  oldestOrigin,
} from "../state/lane.ts";
import type { Store } from "../state/store.ts";
import type { Definition, Skip } from "./definition.ts";
import type { Ledger } from "./ledger.ts";
import { compileOutput, type Output } from "./output.ts";

export interface RuleContext {
  readonly store: Store;
  readonly functions: HostFunctions;
  /** Off under a trace, which must show each partial match. */
  readonly useShortcuts: boolean;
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
  /** What its lanes know it by. */
  readonly number: number;
  /** Of the automaton, and needed so often that they are kept at hand. */
  readonly waits: readonly Wait[];
  readonly laneWords: number;
  private readonly places: readonly Place[];
  readonly hasRivals: boolean;
  readonly hasRounds: boolean;
  /** Whether the end of a window only drops partial matches: it gives no result, and no other deadline is theirs. */
  expiresQuietly = false;
  /** Null until a lane has had one. */
  convoys: Map<Lane, readonly Convoy[]> | null = null;
  readonly window: DeadlineQueue | null;
  readonly skip: Skip | null;
  readonly ledger: Ledger;
  output: Output;
  /** A disabled rule goes on following the partial matches that it has, and reports nothing. */
  muted = false;
  silenceQueue: DeadlineQueue | null = null;
  /** The ring of its lanes, while it has any. */
  private lanes = NONE;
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
    this.history = new TakenHistory(context.store.arena, definition.pattern.steps);
    this.immediate = definition.immediate;
    this.skip = definition.skip;
    this.space = channel.acquireSpace(definition.keyBy);
    this.filter = definition.filter ? this.check(undefined) : null;
    this.keyless = this.space.keyless.acquire(this.filter);
    this.window = definition.window === Infinity ? null : this.queue(definition.window);
    this.automaton = buildAutomaton(definition.pattern, this, context.useShortcuts);
    this.number = context.store.enrol(this);
    const { start, stations, places, waits } = this.automaton;
    for (const taker of this.automaton.takers)
      if (taker) taker.carried = this.history.carried[taker.index]?.read ?? null;
    this.waits = waits;
    this.laneWords = laneWords(waits.length);
    this.places = places;
    this.hasRivals = stations.some((station) => station.hasRivals);
    this.hasRounds = stations.some((station) => station.groups.length > 0);
    const first = start.length === 1 ? (start[0]?.onlyTaker ?? null) : null;
    this.sureStart =
      first !== null && first.check.withTaken === null && !first.repeatsInRounds ? first : null;
    const wakers = places.some((place) => place.strict)
      ? [this.check(undefined)]
      : places.flatMap(({ checks }) => checks);
    this.wakeTriggers = [...new Set(wakers.map(({ trigger }) => trigger))];
    channel.add(this);
    this.output = this.redefine(definition);
  }

  /** Takes on a definition with the same meaning. */
  redefine(definition: Definition): Output {
    const {
      store: { deadlines },
      functions,
    } = this.context;
    this.definition = definition;
    this.output = compileOutput(definition, this.history, functions);
    if (this.silenceQueue) deadlines.release(this.silenceQueue);
    this.silenceQueue = this.output.suppress > 0 ? deadlines.acquire(this.output.suppress) : null;
    this.expiresQuietly =
      this.context.useShortcuts &&
      !(this.output.timeouts || this.skip) &&
      this.places.every(({ station, queue }) => station !== null && queue === null);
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
    const queue = this.context.store.deadlines.acquire(duration);
    this.queues.push(queue);
    return queue;
  }

  countEvent(serial: number): void {
    if (this.tookAt !== serial) this.events++;
    this.tookAt = serial;
  }

  placeOf(fork: Fork): Place {
    return this.places[this.context.store.arena.get(fork, FORK_PLACE)] as Place;
  }

  addLane(lane: Lane): void {
    const { arena } = this.context.store;
    this.lanes ||= arena.allocateRing();
    arena.insertBefore(this.lanes, lane + LANE_IN_RULE);
    this.space.add(this, lane);
  }

  removeLane(lane: Lane): void {
    const { arena } = this.context.store;
    arena.unlink(lane + LANE_IN_RULE);
    this.space.remove(this, lane);
    if (this.size > 0) return;
    arena.freeRing(this.lanes);
    this.lanes = NONE;
  }

  /** By their oldest partial match. */
  listLanes(): Lane[] {
    const { arena } = this.context.store;
    const age = (lane: Lane): number => arena.getFloat(oldestOrigin(arena, lane), ORIGIN_SERIAL);
    return this.lanes === NONE ? [] : arena.list(this.lanes, LANE_IN_RULE).sort((a, b) => age(a) - age(b));
  }

  /** For when the arena has been cleared. */
  forgetLanes(): void {
    this.lanes = NONE;
    this.size = 0;
    this.convoys = null;
    this.space.forgetLanes();
  }

  /** Gives back its share of the index. Its lanes must be gone. */
  dispose(): void {
    const { channel, context } = this;
    this.setStarts(false);
    this.ledger.counts.events += this.events;
    context.store.strike(this);
    channel.remove(this);
    this.space.keyless.release(this.keyless, this.filter);
    channel.releaseSpace(this.space);
    for (const check of this.checks) channel.releaseCheck(check);
    for (const queue of this.queues) context.store.deadlines.release(queue);
    if (this.silenceQueue) context.store.deadlines.release(this.silenceQueue);
  }
}

/** The order in which results of one moment come out. */
export function compareRules(a: Rule, b: Rule): number {
  return a.ledger.order - b.ledger.order || a.generation - b.generation;
}
