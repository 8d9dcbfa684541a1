/** Turns taken events into results: `having`, `suppress`, `select`, ids, and the events that `from` rules read. */
import type { ErrorCode, MatchResult, TimeoutResult } from "../results.ts";
import type { Rule } from "../rules/rule.ts";
import type { Arena } from "../state/arena.ts";
import { Cursor, type FaultHandler } from "../state/cursor.ts";
import { addSilence } from "../state/silences.ts";
import { firstOf, lengthOf, TAKEN_TIME, type Taken } from "../state/taken.ts";
import { deriveEvent } from "./derived-event.ts";
import { eventsByStep, setOwn } from "./events-by-step.ts";
import type { Outbox } from "./outbox.ts";
import type { Tracing } from "./tracing.ts";

export class Reporter {
  /** The engine's time: an event's or a deadline's. NaN for a record that has none. */
  now = Number.NaN;
  /** Whether this is the moment after all deadlines, when the input has ended. */
  atEnd = false;
  private readonly arena: Arena;
  private readonly cursor: Cursor;
  private readonly outbox: Outbox;
  private readonly tracing: Tracing | null;
  private readonly isRead: (id: string) => boolean;

  constructor(
    arena: Arena,
    outbox: Outbox,
    tracing: Tracing | null,
    onFault: FaultHandler,
    isRead: (id: string) => boolean,
  ) {
    this.arena = arena;
    this.cursor = new Cursor(onFault);
    this.outbox = outbox;
    this.tracing = tracing;
    this.isRead = isRead;
  }

  passesHaving(rule: Rule, key: string, taken: Taken): boolean {
    const { having } = rule.output;
    if (having === null || this.lookAt(taken).test(having)) return true;
    this.tracing?.failedHaving(rule, key, this.now, taken, this.cursor);
    return false;
  }

  match(rule: Rule, key: string, taken: Taken, end: number): void {
    if (rule.muted) return;
    const { ledger, silenceQueue } = rule;
    if (silenceQueue !== null) {
      if (ledger.silences?.has(key)) {
        ledger.counts.suppressed++;
        this.tracing?.ended(rule, key, this.now, taken, "suppress");
        return;
      }
      silenceQueue.set(addSilence(this.arena, ledger, key), this.now);
    }
    ledger.counts.matches++;
    this.tracing?.matched(rule, key, this.now, taken);
    const first = firstOf(this.arena, taken);
    const result = this.build("match", rule, key, first, taken, end);
    if (this.now > ledger.lastMatchAt) ledger.lastMatchAt = this.now;
    const derived = this.isRead(ledger.id)
      ? deriveEvent(rule.space.keyBy, this.arena.getValue(first), result.output)
      : null;
    this.outbox.stage(result, rule, derived);
  }

  timeout(rule: Rule, key: string, taken: Taken): void {
    if (rule.muted) return;
    rule.ledger.counts.timeouts++;
    this.outbox.stage(
      this.build("timeout", rule, key, firstOf(this.arena, taken), taken, this.now),
      rule,
      null,
    );
  }

  error(rule: Rule, keyed: object, code: ErrorCode, problem: string, count?: number): void {
    if (rule.muted) return;
    const { id } = rule.ledger;
    const key = rule.space.shownFor(keyed, rule.output.keyIsArray);
    const where = key === null ? "" : `, key ${JSON.stringify(rule.space.textOf(keyed))}`;
    const message = `Rule ${JSON.stringify(id)}${where}: ${problem}`;
    this.outbox.stage({ type: "error", code, message, rule: id, key, ...(count && { count }) }, rule, null);
  }

  private build(
    type: "match" | "timeout",
    rule: Rule,
    key: string,
    first: Taken,
    taken: Taken,
    end: number,
  ): MatchResult | TimeoutResult {
    const { ledger, space, output } = rule;
    const { arena } = this;
    const start = arena.getFloat(first, TAKEN_TIME);
    const untimed = Number.isNaN(end);
    const shape = 2 * lengthOf(arena, taken) + (type === "match" ? 0 : 1);
    const content = untimed || space.keyBy.length === 0 ? arena.getValue<object>(taken) : null;
    const result: MatchResult | TimeoutResult = {
      type,
      id: ledger.ids.next(key, this.atEnd ? Infinity : this.now, start, end, shape, content),
      rule: ledger.id,
      key: space.shownFor(arena.getValue(first), output.keyIsArray),
      start: untimed ? null : start,
      end: untimed ? null : end,
      events: eventsByStep(arena, rule.automaton, taken),
    };
    if (output.select !== null) {
      const cursor = this.lookAt(taken);
      result.output = {};
      for (const { name, value } of output.select) setOwn(result.output, name, cursor.read(value) ?? null);
    }
    if (output.meta !== null) result.meta = { ...output.meta };
    return result;
  }

  private lookAt(taken: Taken): Cursor {
    const { cursor } = this;
    cursor.event = this.arena.getValue(taken);
    cursor.time = this.arena.getFloat(taken, TAKEN_TIME);
    cursor.taken = taken;
    return cursor;
  }
}
