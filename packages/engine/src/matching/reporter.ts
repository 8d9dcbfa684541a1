/** Turns taken events into results: `having`, `suppress`, `select`, ids, and the events that `from` rules read. */
import type { Skip } from "../program/program.ts";
import type { ErrorCode, MatchResult, TimeoutResult } from "../results.ts";
import { TIMER_DEADLINE } from "../state/deadlines.ts";
import type { Arrival } from "../state/event-log.ts";
import { TAKEN_SERIAL, TAKEN_TIME, type Taken } from "../state/records.ts";
import type { Store } from "../state/store.ts";
import { firstArrival, lengthOf } from "../state/taken.ts";
import type { Account } from "./account.ts";
import type { Context } from "./context.ts";
import { Cursor, type Reading } from "./cursor.ts";
import { deriveEvent } from "./derived-event.ts";
import { eventsByStep, setOwn } from "./events-by-step.ts";
import type { Outbox } from "./outbox.ts";
import type { Rule } from "./rule.ts";
import type { Tracing } from "./tracing.ts";

export class Reporter {
  /** The engine's time: an event's or a deadline's. NaN for a record that has none. */
  now = Number.NaN;
  /** Whether the current event is late, and so has no place among the moments. */
  isLate = false;
  /** Whether the input has ended, and whether this is the moment after all deadlines. */
  hasEnded = false;
  atEnd = false;
  private readonly store: Store;
  private readonly cursor: Cursor;
  private readonly outbox: Outbox;
  private readonly tracing: Tracing | null;
  private readonly reportAll: boolean;

  constructor({ store, onFault }: Context, outbox: Outbox, tracing: Tracing | null, reportAll: boolean) {
    this.store = store;
    this.cursor = new Cursor(onFault);
    this.outbox = outbox;
    this.tracing = tracing;
    this.reportAll = reportAll;
  }

  passesHaving(rule: Rule, key: string, taken: Taken): boolean {
    const { having } = rule;
    if (having === null || this.lookAt(taken).test(having)) return true;
    this.tracing?.failedHaving(rule, key, this.now, taken, this.cursor);
    return false;
  }

  passes(test: Reading<boolean>, taken: Taken): boolean {
    return this.lookAt(taken).test(test);
  }

  /** Whether a match would give no result now. */
  isSilent({ account, suppresses }: Rule, key: string): boolean {
    return account.muted || (suppresses && account.silences?.has(key) === true);
  }

  match(rule: Rule, key: string, taken: Taken, end: number): void {
    const { account } = rule;
    if (account.muted || (rule.suppresses && this.suppress(rule, key, taken))) return;
    account.matches++;
    this.tracing?.matched(rule, key, this.now, taken);
    const first = firstArrival(this.store, taken);
    const result = this.build("match", rule, key, first, taken, end);
    if (this.now > account.lastMatchAt) account.lastMatchAt = this.now;
    const derived = account.isRead ? deriveEvent(rule.program.key, first.event, result.output) : null;
    this.outbox.stage(rule.reports || this.reportAll ? result : null, account, rule.generation, derived);
  }

  timeout(rule: Rule, key: string, taken: Taken): void {
    const { account } = rule;
    if (account.muted) return;
    account.timeouts++;
    const result = this.build("timeout", rule, key, firstArrival(this.store, taken), taken, this.now);
    this.outbox.stage(result, account, rule.generation, null);
  }

  missedStep(rule: Rule, text: string, { strategy, step }: Skip, taken: Taken): void {
    const { event, time } = firstArrival(this.store, taken);
    const key = rule.space.reader.shownFor(event, time, rule.keyIsArray);
    const name = JSON.stringify(rule.program.stepNames[step]);
    const problem = `${strategy} names the step ${name}, which took no event in this match.`;
    this.error(
      rule.account,
      rule.generation,
      key === null ? null : text,
      key,
      "skip-step-missing",
      problem,
      0,
    );
  }

  error(
    account: Account,
    generation: number,
    text: string | null,
    key: unknown,
    code: ErrorCode,
    problem: string,
    count: number,
  ): void {
    if (account.muted) return;
    const message = `Rule ${JSON.stringify(account.id)}${text === null ? "" : `, key ${JSON.stringify(text)}`}: ${problem}`;
    const result = {
      type: "error",
      code,
      message,
      rule: account.id,
      key,
      ...(count > 0 && { count }),
    } as const;
    this.outbox.stage(result, account, generation, null);
  }

  /** Returns whether the key is silent already. If not, it is from now on. */
  private suppress(rule: Rule, key: string, taken: Taken): boolean {
    const { account, silenceQueue } = rule;
    if (account.silences?.has(key)) {
      account.suppressed++;
      this.tracing?.ended(rule, key, this.now, taken, "suppress");
      return true;
    }
    const timer = account.addAlarm(this.store.deadlines, { kind: "silence", account, key });
    if (silenceQueue === null) this.store.setFloat(timer, TIMER_DEADLINE, Infinity);
    else silenceQueue.set(timer, this.now + silenceQueue.duration);
    return false;
  }

  private build(
    type: "match" | "timeout",
    rule: Rule,
    key: string,
    first: Arrival,
    taken: Taken,
    end: number,
  ): MatchResult | TimeoutResult {
    const { account, select, meta } = rule;
    const { store } = this;
    const untimed = Number.isNaN(end);
    const shape = 2 * lengthOf(store, taken) + (type === "match" ? 0 : 1);
    const moment = this.momentFor(account);
    const content = Number.isNaN(moment) || !rule.hasKey ? store.getValue<object>(taken) : null;
    const result: MatchResult | TimeoutResult = {
      type,
      id: account.ids.next(key, moment, first.time, end, shape, content),
      rule: account.id,
      key: rule.space.reader.shownFor(first.event, first.time, rule.keyIsArray),
      start: untimed ? null : first.time,
      end: untimed ? null : end,
      events: eventsByStep(store, rule.automaton, taken),
    };
    if (select !== null) {
      const cursor = this.lookAt(taken);
      result.output = {};
      for (const { name, value } of select) setOwn(result.output, name, cursor.read(value) ?? null);
    }
    if (meta !== null) result.meta = { ...meta };
    return result;
  }

  /** NaN for a result that comes after those of a later moment, as an untimed record's does. */
  private momentFor({ ids }: Account): number {
    if (this.atEnd) return Infinity;
    return this.isLate || (this.now < ids.moment && !this.hasEnded) ? Number.NaN : this.now;
  }

  private lookAt(taken: Taken): Cursor {
    const { cursor, store } = this;
    cursor.event = store.getValue(taken);
    cursor.time = store.getFloat(taken, TAKEN_TIME);
    cursor.serial = store.getFloat(taken, TAKEN_SERIAL);
    cursor.now = this.atEnd ? Infinity : this.now;
    cursor.node = taken;
    return cursor;
  }
}
