/**
 * Moves one lane's partial matches with the current event. The lane is first judged whole and only then
 * changed, so that no fork sees the event that made it.
 */
import type { Guard, Place, Taker } from "../automaton/automaton.ts";
import type { Rule } from "../rules/rule.ts";
import { type Convoy, disband } from "../state/convoy.ts";
import type { Cursor } from "../state/cursor.ts";
import { type Fork, type Lane, NO_ROUNDS, type Origin, type Rounds, type Wait } from "../state/lane.ts";
import { Taken } from "../state/taken.ts";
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
  private readonly cursor: Cursor;
  private readonly reporter: Reporter;
  private readonly settlement: Settlement;
  private readonly tracing: Tracing | null;
  private readonly forking: Forking;
  private readonly verdict = new Verdict();

  constructor(cursor: Cursor, reporter: Reporter, settlement: Settlement, tracing: Tracing | null) {
    this.cursor = cursor;
    this.reporter = reporter;
    this.settlement = settlement;
    this.tracing = tracing;
    this.forking = new Forking(settlement, tracing);
  }

  visit(lane: Lane, hitBits: number): void {
    const { rule } = lane;
    if (rule.filter !== null && !rule.filter.mayPass(this.cursor)) return;
    if (rule.hasConvoys) this.disbandDisturbed(lane);
    const moves = this.judge(lane, hitBits);
    const convoysMoved = rule.hasConvoys && this.moveConvoys(lane);
    if (moves !== null) this.carryOut(lane, moves);
    lane.refreshTriggerBits();
    if (rule.starting) this.startIn(lane);
    else if (moves !== null || convoysMoved) this.close(lane);
  }

  startIn(lane: Lane): void {
    const { cursor } = this;
    const { rule } = lane;
    rule.starting = false;
    const origin = lane.addOrigin(cursor.serial);
    if (rule.sureStart !== null) this.take(origin, null, rule.sureStart, 1, NO_ROUNDS);
    else this.judgeStarts(origin, rule.automaton.start);
    if (origin.forks === null) lane.pruneOrigin(origin);
    else if (rule.window !== null) rule.window.set(origin, cursor.time);
    this.close(lane);
  }

  matchAtOnce(rule: Rule, key: string): void {
    const { cursor, reporter } = this;
    const taker = rule.sureStart ?? (rule.automaton.takers[0] as Taker);
    rule.starting = false;
    if (rule.sureStart === null && !taker.check.passes(cursor, null)) return;
    rule.countEvent(cursor.serial);
    const taken = Taken.after(null, taker, cursor, 1);
    this.tracing?.took(rule, key, taken);
    if (reporter.passesHaving(rule, key, taken)) reporter.match(rule, key, taken, cursor.time);
    taken.release();
  }

  private judge(lane: Lane, hitBits: number): Move | null {
    const { cursor, verdict } = this;
    let moves: Move | null = null;
    for (let wait = lane.waits; wait !== null; wait = wait.next) {
      const { place } = wait;
      if (wait.convoy !== null || (place.triggerBits & hitBits) === 0) continue;
      if (place.readsTaken ? !mayAffect(place, cursor) : !verdict.judge(place, cursor, null)) continue;
      // Backwards, so that the moves are in the order of the forks.
      for (let fork = wait.last; fork !== null; fork = fork.before) {
        if (!place.readsTaken || verdict.judge(place, cursor, fork.taken))
          moves = new Move(fork, verdict, moves);
      }
    }
    return moves;
  }

  private carryOut(lane: Lane, moves: Move): void {
    const { settlement } = this;
    for (let move: Move | null = moves; move !== null; move = move.next) {
      if (move.taker !== null && move.fork.rivals !== null) this.endRivals(move.fork, move.fork.rivals);
    }
    for (let move: Move | null = moves; move !== null; move = move.next) {
      const { fork, taker, end } = move;
      if (fork.wait === null) continue;
      const { place } = fork.wait;
      const { rivals } = fork;
      if (taker !== null) this.take(fork.origin, fork.taken, taker, fork.count, fork.rounds);
      if (taker !== null && !place.takesAny) {
        lane.removeFork(fork);
      } else if (end !== null) {
        settlement.end(fork, end, this.tracing?.cause(this.cursor, move.forbiddenBy));
        if (rivals !== null) settlement.finishUnblocked(rivals);
      } else if (place.afterNext !== null) {
        lane.move(fork, place.afterNext);
        settlement.finishIfComplete(fork);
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
      const { event, time, serial } = this.cursor;
      lane.rule.countEvent(serial);
      wait.convoy.take({ event, time, serial }, wait.first as Fork);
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
        const taken = convoy.takenOf(member);
        this.forking.fork(member.origin, taken, exit, NO_ROUNDS);
        taken.release();
        lane.removeFork(member);
      }
    }
    return true;
  }

  private judgeStarts(origin: Origin, places: readonly Place[]): void {
    const takerAt = (position: number): Taker | null => {
      this.verdict.judge(places[position] as Place, this.cursor, null);
      return this.verdict.taker;
    };
    places.forEach((place, position) => {
      const taker = takerAt(position);
      // A start that skips an optional greedy loop ends if that loop takes the same event.
      if (taker !== null && !place.route.yieldsTo.some(takerAt))
        this.take(origin, null, taker, 1, place.firstRounds);
    });
  }

  private take(origin: Origin, parent: Taken | null, taker: Taker, count: number, rounds: Rounds): void {
    origin.lane.rule.countEvent(this.cursor.serial);
    this.forking.take(origin, parent, taker, this.cursor, count, rounds);
  }

  private close(lane: Lane): void {
    this.forking.forget();
    this.settlement.settle(lane);
  }
}
