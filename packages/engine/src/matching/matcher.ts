/**
 * Offers one event to the rules of a channel. The index names the rules that it may start and the key
 * spaces where it may move something; each lane reached is first judged whole and only then changed, so
 * that no fork sees the event that made it.
 */
import type { Guard, Place, Taker } from "../automaton/automaton.ts";
import type { Channel } from "../dispatch/channel.ts";
import type { Check } from "../dispatch/check.ts";
import type { EventIndex, Trigger } from "../dispatch/event-index.ts";
import type { Rule } from "../rules/rule.ts";
import { type Convoy, disband, firstRounds } from "../state/convoy.ts";
import type { Cursor } from "../state/cursor.ts";
import { Crowd, type KeySpace } from "../state/key-space.ts";
import { type Fork, Lane, NO_ROUNDS, type Origin, type Wait } from "../state/lane.ts";
import { Arrival, Taken } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import { Forking } from "./forking.ts";
import type { Reporter } from "./reporter.ts";
import type { Settlement } from "./settlement.ts";
import type { Tracing } from "./tracing.ts";
import { mayAffect, Verdict } from "./verdict.ts";

/** A verdict that waits to be carried out. */
class Move {
  readonly fork: Fork;
  readonly taker: Taker | null;
  readonly end: EndReason | null;
  readonly forbiddenBy: Guard | null;
  readonly next: Move | null;

  constructor(fork: Fork, verdict: Verdict, next: Move | null) {
    this.fork = fork;
    this.taker = verdict.taker;
    this.end = verdict.end;
    this.forbiddenBy = verdict.forbiddenBy;
    this.next = next;
  }
}

export class Matcher {
  readonly cursor: Cursor;
  private readonly reporter: Reporter;
  private readonly settlement: Settlement;
  private readonly tracing: Tracing | null;
  private readonly forking: Forking;
  private readonly verdict = new Verdict();
  /** The current event, once a step has taken it. */
  private arrival: Arrival | null = null;
  private readonly starters: (Rule | null)[] = [];

  constructor(cursor: Cursor, reporter: Reporter, settlement: Settlement, tracing: Tracing | null) {
    this.cursor = cursor;
    this.reporter = reporter;
    this.settlement = settlement;
    this.tracing = tracing;
    this.forking = new Forking(settlement, tracing);
  }

  /** Throws only while it reads the event, before anything has changed. `time` is NaN for a record that has none. */
  offer(channel: Channel, event: object, time: number): void {
    const { cursor, starters } = this;
    const { index, spaces } = channel;
    const serial = ++cursor.serial;
    const timed = !Number.isNaN(time);
    cursor.event = event;
    cursor.time = time;
    this.reporter.now = time;
    this.arrival = null;
    index.lookUp(cursor as Cursor<null>, serial);
    for (let at = 0; at < spaces.length; at++) {
      const space = spaces[at] as KeySpace;
      space.key = space.textOf(event);
      if (space.key === undefined) space.keyless.count(index, cursor);
    }
    this.tracing?.offered(channel, cursor);

    let starting = 0;
    for (let at = 0; at < index.hitCount; at++) {
      const { starts, wakes } = index.hits[at] as Trigger;
      for (let each = 0; each < starts.length; each++) {
        const rule = starts[each] as Rule;
        if (rule.startingAt === serial || !(timed || rule.timeless) || !this.mayStart(rule)) continue;
        rule.startingAt = serial;
        starters[starting++] = rule;
      }
      for (let each = 0; each < wakes.length; each++)
        (wakes[each] as Trigger["wakes"][number]).space.wokenAt = serial;
    }
    for (let at = 0; timed && at < spaces.length; at++) {
      const space = spaces[at] as KeySpace;
      if (space.wokenAt === serial && space.key !== undefined) this.wake(space, space.key, index);
    }
    for (let at = 0; at < starting; at++) {
      const rule = starters[at] as Rule;
      starters[at] = null;
      if (rule.startingAt === serial) this.startAlone(rule, rule.space.key as string);
    }
  }

  private mayStart({ starts, space, startChecks }: Rule): boolean {
    if (!starts || space.key === undefined) return false;
    for (let at = 0; at < startChecks.length; at++)
      if ((startChecks[at] as Check).mayPass(this.cursor)) return true;
    return false;
  }

  private wake(space: KeySpace, key: string, index: EventIndex): void {
    const entry = space.keys.get(key);
    if (entry === undefined) return;
    if (entry instanceof Crowd) {
      this.wakeCrowd(entry, index);
      return;
    }
    for (let lane: Lane | null = entry; lane !== null; ) {
      const next: Lane | null = lane.sibling;
      this.visit(lane);
      lane = next;
    }
  }

  private wakeCrowd(crowd: Crowd, index: EventIndex): void {
    const { serial } = this.cursor;
    for (let at = 0; at < index.hitCount; at++) {
      const lanes = crowd.byTrigger.get(index.hits[at] as Trigger);
      if (lanes === undefined) continue;
      for (const lane of lanes) {
        if (lane.rule.visitedAt === serial) continue;
        lane.rule.visitedAt = serial;
        this.visit(lane);
      }
    }
  }

  private visit(lane: Lane): void {
    const { cursor } = this;
    const { rule } = lane;
    if (rule.filter !== null && !rule.filter.mayPass(cursor)) return;
    if (rule.hasConvoys) this.disbandDisturbed(lane);
    const moves = this.judge(lane);
    const convoysMoved = rule.hasConvoys && this.moveConvoys(lane);
    const starts = rule.startingAt === cursor.serial;
    if (moves === null && !convoysMoved && !starts) return;
    if (moves !== null) this.carryOut(moves);
    if (starts) this.start(lane);
    this.close(lane);
  }

  private judge(lane: Lane): Move | null {
    const { cursor, verdict } = this;
    let moves: Move | null = null;
    for (let wait = lane.waits; wait !== null; wait = wait.next) {
      const { place } = wait;
      if (wait.convoy !== null) continue;
      if (place.readsTaken ? !mayAffect(place, cursor) : !verdict.judge(place, cursor, null)) continue;
      // Backwards, so that the moves are in the order of the forks.
      for (let fork = wait.last; fork !== null; fork = fork.before) {
        if (!place.readsTaken || verdict.judge(place, cursor, fork.taken))
          moves = new Move(fork, verdict, moves);
      }
    }
    return moves;
  }

  private carryOut(moves: Move): void {
    const { settlement } = this;
    for (let move: Move | null = moves; move !== null; move = move.next) {
      if (move.taker !== null && move.fork.rivals !== null) this.endRivals(move.fork, move.fork.rivals);
    }
    for (let move: Move | null = moves; move !== null; move = move.next) {
      const { fork, taker, end } = move;
      if (fork.wait === null) continue;
      const { place } = fork.wait;
      if (taker !== null) this.take(fork.origin, fork.taken, taker, fork.count, fork.rounds);
      if (taker !== null && !place.takesAny) {
        settlement.remove(fork);
      } else if (end !== null) {
        settlement.end(fork, end, this.tracing?.cause(this.cursor, move.forbiddenBy));
        if (fork.rivals !== null) settlement.finishUnblocked(fork.rivals, fork.taken.arrival.time);
      } else if (place.afterNext !== null) {
        fork.origin.lane.move(fork, place.afterNext);
        settlement.finishIfComplete(fork, fork.taken.arrival.time);
      }
    }
  }

  /** A greedy loop takes the event: the forks that left it end. */
  private endRivals(stayer: Fork, rivals: readonly (Fork | null)[]): void {
    const position = rivals.indexOf(stayer);
    for (const rival of rivals) {
      if (!rival?.wait?.place.route.yieldsTo.includes(position)) continue;
      this.settlement.end(rival, "greedy", this.tracing?.cause(this.cursor, null));
    }
  }

  private disbandDisturbed(lane: Lane): void {
    const { cursor, verdict } = this;
    for (let wait = lane.waits; wait !== null; wait = wait.next) {
      if (wait.convoy === null) continue;
      const changes = verdict.judge(wait.place, cursor, null);
      if (verdict.taker !== null) continue;
      if (changes || wait.convoy.stretch.places.some((place, at) => at > 0 && mayAffect(place, cursor)))
        disband(wait);
    }
  }

  /** All convoys take the event before any member moves on, since it may move on into one of them. */
  private moveConvoys(lane: Lane): boolean {
    let moved: Wait[] | null = null;
    for (let wait = lane.waits; wait !== null; wait = wait.next) {
      if (wait.convoy === null || !this.verdict.judge(wait.place, this.cursor, null)) continue;
      wait.convoy.take(this.arrive(lane.rule), wait.first as Fork);
      if (moved === null) moved = [wait];
      else moved.push(wait);
    }
    if (moved === null) return false;
    for (const wait of moved) {
      const convoy = wait.convoy as Convoy;
      const { entry, exit } = convoy.stretch;
      for (
        let member = wait.first;
        member !== null && entry + convoy.gainOf(member) === exit;
        member = wait.first
      ) {
        this.forking.fork(member.origin, convoy.takenOf(member), exit, NO_ROUNDS);
        this.settlement.remove(member);
      }
    }
    return true;
  }

  private startAlone(rule: Rule, key: string): void {
    if (rule.immediate) {
      this.matchAtOnce(rule, key);
      return;
    }
    const lane = (rule.size > 0 && rule.space.find(rule, key)) || new Lane(rule, key);
    this.start(lane);
    this.close(lane);
  }

  private start(lane: Lane): void {
    const { cursor, verdict } = this;
    const { rule } = lane;
    const places = rule.automaton.start;
    rule.startingAt = -1;
    let origin: Origin | null = null;
    for (let at = 0; at < places.length; at++) {
      const place = places[at] as Place;
      verdict.judge(place, cursor, null);
      const { taker } = verdict;
      if (taker === null || (origin !== null && this.yieldsAtStart(places, place))) continue;
      origin ??= lane.addOrigin(this.arrive(rule));
      this.take(origin, null, taker, 1, firstRounds(place));
    }
    if (origin === null) return;
    if (origin.forks === null) lane.pruneOrigin(origin);
    else if (rule.window !== null) rule.window.set(origin, cursor.time);
  }

  /** A start that skips an optional greedy loop ends if that loop takes the same event. */
  private yieldsAtStart(places: readonly Place[], place: Place): boolean {
    return place.route.yieldsTo.some((position) => {
      this.verdict.judge(places[position] as Place, this.cursor, null);
      return this.verdict.taker !== null;
    });
  }

  private matchAtOnce(rule: Rule, key: string): void {
    const taker = rule.automaton.takers[0] as Taker;
    if (!taker.check.passes(this.cursor, null)) return;
    const arrival = this.arrive(rule);
    const taken = new Taken(arrival, taker, null, 1, null);
    this.tracing?.took(rule, key, taken);
    if (this.reporter.passesHaving(rule, key, taken))
      this.reporter.match(rule, key, arrival, taken, arrival.time);
  }

  private take(
    origin: Origin,
    parent: Taken | null,
    taker: Taker,
    count: number,
    rounds: readonly number[],
  ): void {
    this.forking.take(origin, parent, taker, this.arrive(origin.lane.rule), count, rounds);
  }

  private arrive({ ledger }: Rule): Arrival {
    const { event, time, serial } = this.cursor;
    if (ledger.tookAt !== serial) {
      ledger.tookAt = serial;
      ledger.counts.events++;
    }
    this.arrival ??= new Arrival(event, time, serial);
    return this.arrival;
  }

  private close(lane: Lane): void {
    if (lane.rule.automaton.ambiguous) this.forking.forget();
    this.settlement.settle(lane);
  }
}
