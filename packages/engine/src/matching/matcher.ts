/**
 * Moves one lane's partial matches with the current event. The lane is first judged whole and only then
 * changed, so that no fork sees the event that made it.
 */
import type { Place, Station, Taker, Wait } from "../automaton/automaton.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { type Convoy, convoysOf } from "../state/convoy.ts";
import type { Cursor } from "../state/cursor.ts";
import {
  addOrigin,
  ENDED,
  FORK_COUNT,
  FORK_ORIGIN,
  FORK_PLACE,
  FORK_TAKEN,
  type Fork,
  type Lane,
  NO_ROUNDS,
  ORIGIN_FORKS,
  type Origin,
  pruneOrigin,
  putFork,
  refreshTriggerBits,
  removeFork,
  tiesOf,
  waitRing,
} from "../state/lane.ts";
import { addTaken, release } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";
import { Forking } from "./forking.ts";
import type { Reporter } from "./reporter.ts";
import type { Settlement } from "./settlement.ts";
import type { Tracing } from "./tracing.ts";
import { mayAffect, Verdict } from "./verdict.ts";

/** A verdict that waits to be carried out. */
class Move {
  /** None if a greedy loop has ended it meanwhile. */
  fork: Fork = NONE;
  /** The index of the step that takes the event, or -1. */
  taker = -1;
  end: EndReason | null = null;
  forbiddenBy: string | null = null;
}

/** Moves are used again, and this many are kept after a burst. */
const KEPT_MOVES = 1024;

export class Matcher {
  private readonly arena: Arena;
  private readonly cursor: Cursor;
  private readonly reporter: Reporter;
  private readonly settlement: Settlement;
  private readonly tracing: Tracing | null;
  private readonly forking: Forking;
  private readonly verdict: Verdict;
  /** Never empty: the collector discards a shape that no object has, and the optimised code with it. */
  private readonly moves = [new Move()];

  constructor(
    arena: Arena,
    cursor: Cursor,
    reporter: Reporter,
    settlement: Settlement,
    tracing: Tracing | null,
  ) {
    this.arena = arena;
    this.cursor = cursor;
    this.reporter = reporter;
    this.settlement = settlement;
    this.tracing = tracing;
    this.forking = new Forking(arena, cursor, settlement, tracing);
    this.verdict = new Verdict(arena);
  }

  visit(rule: Rule, lane: Lane, hitBits: number): void {
    if (rule.filter !== null && !rule.filter.mayPass(this.cursor)) return;
    const moving = rule.convoys === null ? null : this.judgeConvoys(convoysOf(rule, lane));
    const moves = this.judge(rule, lane, hitBits);
    if (moving !== null) this.moveConvoys(rule, lane, moving);
    if (moves > 0) this.carryOut(rule, lane, moves);
    refreshTriggerBits(this.arena, rule, lane);
    if (rule.starting) this.startIn(rule, lane);
    else if (moves > 0 || moving !== null) this.close(rule, lane);
  }

  startIn(rule: Rule, lane: Lane): void {
    const { arena, cursor } = this;
    rule.starting = false;
    const origin = addOrigin(arena, lane, cursor.serial);
    if (rule.sureStart !== null) this.forking.take(rule, lane, origin, NONE, rule.sureStart, 1, NO_ROUNDS);
    else this.judgeStarts(rule, lane, origin);
    if (arena.isEmpty(origin + ORIGIN_FORKS)) pruneOrigin(arena, origin);
    else if (rule.window !== null) rule.window.set(origin, cursor.time);
    this.close(rule, lane);
  }

  matchAtOnce(rule: Rule, key: string): void {
    const { cursor, reporter } = this;
    rule.starting = false;
    if (rule.sureStart === null && !(rule.automaton.takers[0] as Taker).check.passes(cursor, NONE)) return;
    rule.countEvent(cursor.serial);
    const taken = addTaken(this.arena, NONE, 0, cursor, 1);
    this.tracing?.took(rule, key, taken);
    if (reporter.passesHaving(rule, key, taken)) reporter.match(rule, key, taken, cursor.time);
    release(this.arena, taken);
  }

  /** Returns how many of `moves` it has filled. */
  private judge(rule: Rule, lane: Lane, hitBits: number): number {
    const { arena, cursor, verdict } = this;
    const { waits } = rule;
    let count = 0;
    for (let at = 0; at < waits.length; at++) {
      const { triggerBits, alike, places } = waits[at] as Wait;
      const ring = waitRing(lane, at);
      if ((triggerBits & hitBits) === 0 || arena.isEmpty(ring)) continue;
      if (alike === null ? !mayAffect(places, cursor) : !verdict.judge(alike, cursor, NONE)) continue;
      for (let fork = arena.next(ring); fork !== ring; fork = arena.next(fork)) {
        if (alike === null && !verdict.judge(rule.placeOf(fork), cursor, arena.get(fork, FORK_TAKEN)))
          continue;
        if (count === this.moves.length) this.moves.push(new Move());
        const move = this.moves[count++] as Move;
        move.fork = fork;
        move.taker = verdict.taker === null ? -1 : verdict.taker.index;
        move.end = verdict.end;
        move.forbiddenBy = verdict.forbiddenBy;
      }
    }
    return count;
  }

  private carryOut(rule: Rule, lane: Lane, count: number): void {
    const { arena, settlement } = this;
    if (rule.hasRivals) this.endRivals(rule, lane, this.moves.slice(0, count));
    for (let at = 0; at < count; at++) {
      const move = this.moves[at] as Move;
      const { fork, end } = move;
      if (fork === NONE) continue;
      const place = rule.placeOf(fork);
      const taker = move.taker < 0 ? null : (place.onlyTaker ?? (rule.automaton.takers[move.taker] as Taker));
      const { rounds, rivals } = tiesOf(arena, fork);
      if (taker !== null) {
        const origin = arena.get(fork, FORK_ORIGIN);
        this.forking.take(
          rule,
          lane,
          origin,
          arena.get(fork, FORK_TAKEN),
          taker,
          arena.get(fork, FORK_COUNT),
          rounds,
        );
      }
      if (taker !== null && !place.takesAny) {
        removeFork(arena, lane, fork);
      } else if (end !== null) {
        settlement.end(rule, lane, fork, end, this.tracing?.cause(this.cursor, move.forbiddenBy));
        if (rivals !== null) settlement.finishIfComplete(rule, lane, rivals.at(-1));
      } else if (place.afterNext !== null) {
        arena.unlink(fork);
        putFork(arena, lane, fork, place.afterNext);
        settlement.finishIfComplete(rule, lane, fork);
      }
    }
    if (count > KEPT_MOVES) this.moves.length = KEPT_MOVES;
  }

  /** Where a greedy loop takes the event, the forks that left it end. */
  private endRivals(rule: Rule, lane: Lane, moves: readonly Move[]): void {
    const { arena } = this;
    const hasEnded = (fork: Fork): boolean => arena.get(fork, FORK_PLACE) === ENDED;
    for (const move of moves) {
      if (move.taker < 0 || hasEnded(move.fork)) continue;
      const { position } = rule.placeOf(move.fork);
      for (const rival of tiesOf(arena, move.fork).rivals ?? []) {
        if (rival === NONE || !rule.placeOf(rival).route.yieldsTo.includes(position)) continue;
        this.settlement.end(rule, lane, rival, "greedy", this.tracing?.cause(this.cursor, null));
      }
    }
    for (const move of moves) if (hasEnded(move.fork)) move.fork = NONE;
  }

  /** Returns the convoys that take the event, and disbands those that it affects in any other way. */
  private judgeConvoys(convoys: readonly Convoy[]): Convoy[] | null {
    const { cursor, verdict } = this;
    let moving: Convoy[] | null = null;
    for (const convoy of convoys) {
      const { stay, exits } = convoy.stretch;
      const changes = verdict.judge(stay, cursor, NONE);
      if (verdict.taker !== null) moving = moving === null ? [convoy] : [...moving, convoy];
      else if (changes || mayAffect(exits, cursor)) convoy.disband();
    }
    return moving;
  }

  /** All convoys take the event before any member moves on, since it may move on into one of them. */
  private moveConvoys(rule: Rule, lane: Lane, convoys: readonly Convoy[]): void {
    const { arena } = this;
    const { event, time, serial } = this.cursor;
    rule.countEvent(serial);
    for (const convoy of convoys) convoy.take({ event, time, serial });
    for (const convoy of convoys) {
      const { entry, exit, stay } = convoy.stretch;
      for (
        let member = convoy.oldest;
        member !== NONE && entry + convoy.gainOf(member) === exit;
        member = convoy.oldest
      ) {
        const taken = convoy.takenOf(member);
        this.forking.fork(
          rule,
          lane,
          arena.get(member, FORK_ORIGIN),
          taken,
          stay.station as Station,
          exit,
          NO_ROUNDS,
        );
        release(arena, taken);
        removeFork(arena, lane, member);
      }
    }
  }

  private judgeStarts(rule: Rule, lane: Lane, origin: Origin): void {
    const places = rule.automaton.start;
    const takerAt = (position: number): Taker | null => {
      this.verdict.judge(places[position] as Place, this.cursor, NONE);
      return this.verdict.taker;
    };
    places.forEach((place, position) => {
      const taker = takerAt(position);
      // A start that skips an optional greedy loop ends if that loop takes the same event.
      if (taker === null || place.route.yieldsTo.some(takerAt)) return;
      this.forking.take(rule, lane, origin, NONE, taker, 1, place.firstRounds);
    });
  }

  private close(rule: Rule, lane: Lane): void {
    this.forking.forget();
    this.settlement.settle(rule, lane);
  }
}
