/** The running state of one version of a rule: its lanes, what they hold, and the queues of their deadlines. */
import type { Automaton, Transition } from "../program/automaton.ts";
import { NONE } from "./arena.ts";
import type { DeadlineQueue, Timer } from "./deadlines.ts";
import type { KeySpace } from "./key-space.ts";
import {
  LANE_EPOCH,
  LANE_HASHED,
  LANE_HELD,
  LANE_IN_RULE,
  LANE_KEY_HASH,
  LANE_RULE,
  LANE_SIBLING,
  LANE_SIZE,
  LANE_STARTS,
  LANE_WAKE_A,
  LANE_WAKE_B,
  type Lane,
  laneWords,
  RUN_IN_WAIT,
  RUN_TIMER,
  RUN_TRANSITION,
  type Run,
  waitRing,
} from "./records.ts";
import { oldestStart, serialOf } from "./start.ts";
import type { Store } from "./store.ts";

/** What wakes a lane: no event, any event, or from `FIRST_WAKE` on the test of that number. */
export const WAKE_NEVER = 0;
export const WAKE_ALWAYS = 1;
export const FIRST_WAKE = 2;

const NOTHING: readonly never[] = [];

export class RuleState {
  readonly store: Store;
  readonly automaton: Automaton;
  readonly space: KeySpace;
  /** What its lanes know it by. */
  readonly number: number;
  /** Runs, members and held matches, and the events that those hold. */
  size = 0;
  held = 0;
  /** Until it has, none of its runs is shared. */
  hasHadCohort = false;
  /** The ring of its lanes, while it has any. */
  lanes: number = NONE;
  /** For the rule's `within`. */
  window: DeadlineQueue | null = null;
  /** For each wait, two wakes. */
  wakes: readonly number[] = NOTHING;
  /** All wakes of all waits, each once. */
  wakeList: readonly number[] = NOTHING;
  /** For a first step that rules share: by key, the serial up to which each rule has taken over the starts. */
  caughtUp: Map<string, Map<RuleState, number>> | null = null;
  private readonly laneWords: number;
  /** By the index of their transition. */
  private readonly limitQueues: readonly (DeadlineQueue | null)[];

  constructor(store: Store, automaton: Automaton, space: KeySpace, number: number) {
    this.store = store;
    this.automaton = automaton;
    this.space = space;
    this.number = number;
    this.laneWords = laneWords(automaton.waits.length);
    this.limitQueues = automaton.transitions.some(({ hasLimit }) => hasLimit)
      ? automaton.transitions.map(({ hasLimit, route }) =>
          hasLimit ? store.deadlines.acquire(route.limit) : null,
        )
      : NOTHING;
  }

  transitionOf(run: Run): Transition {
    return this.automaton.transitions[this.store.get(run, RUN_TRANSITION)] as Transition;
  }

  /** For a run that has a timer. */
  limitQueueOf(run: Run): DeadlineQueue {
    return this.limitQueues[this.store.get(run, RUN_TRANSITION)] as DeadlineQueue;
  }

  /** Sets the timer of a run that has one, from the time of the event that it took last. */
  setLimit(run: Run, since: number): void {
    const queue = this.limitQueueOf(run);
    queue.set(this.store.get(run, RUN_TIMER) as Timer, since + queue.duration);
  }

  /** It joins its key space when it is closed with something in it. */
  addLane(key: string, keyHash: number): Lane {
    const { store } = this;
    const words = this.laneWords;
    const lane = store.allocate<Lane>(words);
    const { ints } = store;
    ints[lane + LANE_SIBLING] = NONE;
    ints[lane + LANE_RULE] = this.number;
    ints[lane + LANE_SIZE] = 0;
    ints[lane + LANE_HELD] = 0;
    ints[lane + LANE_KEY_HASH] = keyHash;
    ints[lane + LANE_EPOCH] = store.epoch;
    ints[lane + LANE_HASHED] = 0;
    store.emptyRing(lane + LANE_STARTS);
    for (let ring = waitRing(lane, 0); ring < lane + words; ring += 2) store.emptyRing(ring);
    store.setValue(lane, key);
    return lane;
  }

  /**
   * One lane changes at a time, between `open` and `close`. Whatever the store gains or loses meanwhile is
   * that lane's, so its counts are true without each change having to know of them.
   */
  open(lane: Lane): void {
    const { store } = this;
    store.protect(lane);
    store.sizeBefore = store.partialMatches - (store.ints[lane + LANE_SIZE] as number);
    store.heldBefore = store.heldEvents - (store.ints[lane + LANE_HELD] as number);
  }

  /** Returns the lane's size. At 0 the lane is gone. */
  close(lane: Lane): number {
    const { store } = this;
    const { ints } = store;
    const size = store.partialMatches - store.sizeBefore;
    const held = store.heldEvents - store.heldBefore;
    const counted = ints[lane + LANE_SIZE] as number;
    this.size += size - counted;
    this.held += held - (ints[lane + LANE_HELD] as number);
    if (size === 0) {
      this.removeLane(lane, counted > 0);
      return 0;
    }
    ints[lane + LANE_SIZE] = size;
    ints[lane + LANE_HELD] = held;
    this.refreshWakes(lane);
    if (counted === 0) this.listLane(lane);
    return size;
  }

  refreshWakes(lane: Lane): void {
    const { wakes } = this;
    const { ints } = this.store;
    let first = WAKE_NEVER;
    let second = WAKE_NEVER;
    for (let at = 0, ring = waitRing(lane, 0); at < wakes.length; at += 2, ring += 2) {
      if (ints[ring] === ring) continue;
      const wake = wakes[at] as number;
      const other = wakes[at + 1] as number;
      if (first === WAKE_NEVER && second === WAKE_NEVER) {
        first = wake;
        second = other;
      } else if (other !== WAKE_NEVER) second = WAKE_ALWAYS;
      else if (wake !== WAKE_NEVER && wake !== first && wake !== second)
        second = second === WAKE_NEVER ? wake : WAKE_ALWAYS;
    }
    ints[lane + LANE_WAKE_A] = first;
    ints[lane + LANE_WAKE_B] = second;
  }

  /** In no particular order. */
  listLanes(): Lane[] {
    return this.lanes === NONE ? [] : this.store.list(this.lanes, LANE_IN_RULE);
  }

  /** By their oldest partial match, an order that a restored engine finds again. */
  lanesByAge(): Lane[] {
    return this.listLanes().sort((a, b) => this.ageOf(a) - this.ageOf(b));
  }

  ageOf(lane: Lane): number {
    return serialOf(this.store, oldestStart(this.store, lane));
  }

  runsIn(lane: Lane): Run[] {
    return this.automaton.waits.flatMap((_, at) => this.store.list(waitRing(lane, at), RUN_IN_WAIT));
  }

  /** For when the arena has been cleared. */
  forgetLanes(): void {
    this.lanes = NONE;
    this.size = this.held = 0;
    this.space.forgetLanes();
  }

  protected releaseQueues(): void {
    for (const queue of [this.window, ...this.limitQueues]) queue?.owner.release(queue);
  }

  private listLane(lane: Lane): void {
    if (this.lanes === NONE) this.lanes = this.store.allocateRing();
    this.store.insertBefore(this.lanes, lane + LANE_IN_RULE);
    this.space.add(this, lane);
  }

  private removeLane(lane: Lane, isListed: boolean): void {
    const { store } = this;
    if (isListed) {
      store.unlink(lane + LANE_IN_RULE);
      this.space.remove(this, lane);
      this.caughtUp?.delete(store.getValue(lane));
      if (this.size === 0) {
        store.freeRing(this.lanes);
        this.lanes = NONE;
      }
    }
    store.setValue(lane, null);
    store.free(lane, this.laneWords);
  }
}
