/** Turns taken events into results: `having`, `suppress`, `select`, ids, and the events that `from` rules read. */
import type { ErrorCode, EventData, MatchResult, TimeoutResult } from "../results.ts";
import { Silence } from "../rules/ledger.ts";
import type { Rule } from "../rules/rule.ts";
import { Cursor, type FaultHandler } from "../state/cursor.ts";
import { eventsByStep, firstOf, setOwn, type Taken } from "../state/taken.ts";
import { deriveEvent } from "./derived-event.ts";
import type { Outbox } from "./outbox.ts";
import type { Tracing } from "./tracing.ts";

export class Reporter {
  /** The engine's time: an event's or a deadline's. NaN for a record that has none. */
  now = Number.NaN;
  /** Whether this is the moment after all deadlines, when the input has ended. */
  atEnd = false;
  private readonly cursor: Cursor;
  private readonly outbox: Outbox;
  private readonly tracing: Tracing | null;
  private readonly isRead: (id: string) => boolean;

  constructor(
    outbox: Outbox,
    tracing: Tracing | null,
    onFault: FaultHandler,
    isRead: (id: string) => boolean,
  ) {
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
        this.tracing?.ended(rule, key, this.now, taken, null, "suppress");
        return;
      }
      silenceQueue.set(new Silence(ledger, key), this.now);
    }
    ledger.counts.matches++;
    this.tracing?.matched(rule, key, this.now, taken);
    const first = firstOf(taken);
    const result = this.build("match", rule, key, first, taken, end);
    if (this.now > ledger.lastMatchAt) ledger.lastMatchAt = this.now;
    const derived = this.isRead(ledger.id) ? deriveEvent(rule.space.keyBy, first.event, result.output) : null;
    this.outbox.stage(result, rule, derived);
  }

  timeout(rule: Rule, key: string, taken: Taken): void {
    if (rule.muted) return;
    rule.ledger.counts.timeouts++;
    this.outbox.stage(this.build("timeout", rule, key, firstOf(taken), taken, this.now), rule, null);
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
    const untimed = Number.isNaN(end);
    const shape = 2 * taken.length + (type === "match" ? 0 : 1);
    const content = untimed || space.keyBy.length === 0 ? taken.event : null;
    const result: MatchResult | TimeoutResult = {
      type,
      id: ledger.ids.next(key, this.atEnd ? Infinity : this.now, first.time, end, shape, content),
      rule: ledger.id,
      key: space.shownFor(first.event, output.keyIsArray),
      start: untimed ? null : first.time,
      end: untimed ? null : end,
      events: eventsByStep(taken) as Record<string, EventData[]>,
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
    cursor.event = taken.event;
    cursor.time = taken.time;
    cursor.taken = taken;
    return cursor;
  }
}
