import { plainPathReader } from "@weir/conditions";
import { KeyMatcher } from "./key-matcher.ts";
import { readRule } from "./rule.ts";
import { textOfKey, Windows } from "./windows.ts";

const DEFAULTS = ["followedBy", "relaxed", "noSkip", "ignore"];

const meaningOf = ({ pattern, keyBy, filter, from, within, afterMatch }) =>
  JSON.stringify([pattern, keyBy, filter, from, within, afterMatch], (_, value) =>
    DEFAULTS.includes(value) ? undefined : value,
  );

/** One rule over all its keys: `filter`, `keyBy`, windows and `suppress`, and the shape of results. */
export class RuleMatcher {
  keys = new Map();
  silentUntil = new Map();
  offered = 0;
  lastReportedAt = -Infinity;

  /** `language` has the host's `functions` and the `shared` lists and conditions. */
  constructor(document, language) {
    this.read = (version) => readRule(version, language, (...asked) => this.windows.read(...asked));
    this.rule = this.read(document);
    this.windows = new Windows(this.rule);
  }

  get nextDeadline() {
    return Math.min(...[...this.keys.values()].map((key) => key.nextDeadline));
  }

  get forkCount() {
    return [...this.keys.values()].reduce((sum, key) => sum + key.forks.length + key.held.length, 0);
  }

  /** Takes a new version if that matches as this one does, and says whether it did. */
  update(document, now) {
    const { pattern } = this.rule.document;
    if (meaningOf(document) !== meaningOf(this.rule.document)) return false;
    // Forks point into the old pattern, and key matchers at this rule object.
    const next = this.read({ ...document, pattern });
    this.windows.entered = this.windows.keptFor(next, now);
    Object.assign(this.rule, next);
    return true;
  }

  offer(event, time) {
    const timed = { event, time, order: this.offered++ };
    if (!this.rule.sees(timed)) return [];
    this.windows.enter(timed);
    // A computed key may read a list, so it is kept as it was when the event came.
    timed.keyValues = this.rule.keyValues(timed);
    const text = textOfKey(timed.keyValues);
    if (text === undefined) return [];
    if (!this.keys.has(text)) this.keys.set(text, new KeyMatcher(this.rule));
    const key = this.keys.get(text);
    if (this.rule.recovers(timed)) this.silentUntil.delete(key);
    return this.report(key, key.offer(timed), time);
  }

  expire(deadline) {
    return [...this.keys.values()].flatMap((key) => this.report(key, key.expire(deadline), deadline));
  }

  /** Those that only `until` ends outlast all time. */
  endSilences() {
    for (const [key, end] of this.silentUntil) if (end < Infinity) this.silentUntil.delete(key);
  }

  end(now) {
    this.endSilences();
    return [...this.keys.values()].flatMap((key) => this.report(key, key.end(), now, Infinity));
  }

  /** The event that a `from` rule reads for one of this rule's matches. */
  eventFor(match) {
    const [first] = Object.values(match.events)[0];
    const keyFields = this.rule.keyFields.map((field) => [field, plainPathReader(field)(first)]);
    return { ...Object.fromEntries(keyFields), ...match.output };
  }

  /** At the end of input, windows are read after all time has passed. */
  report(key, outcomes, now, readAt = now) {
    const { silence, document } = this.rule;
    if (document.enabled === false) return [];
    const results = [];
    for (const outcome of outcomes) {
      if (outcome.type === "match") {
        if (now < this.silentUntil.get(key)) continue;
        if (silence !== undefined) this.silentUntil.set(key, now + silence);
        this.lastReportedAt = Math.max(this.lastReportedAt, now);
      }
      results.push(this.resultOf(outcome, readAt));
    }
    return results;
  }

  resultOf({ type, taken, deadline }, now) {
    const { id, keyBy, select } = this.rule.document;
    const values = taken[0].keyValues;
    const key = Array.isArray(keyBy) ? values : (values[0] ?? null);
    if (type === "error") return { type, code: "skip-step-missing", rule: id, key };
    const events = new Map();
    for (const { step, event } of taken) events.set(step, [...(events.get(step) ?? []), event]);
    return {
      type,
      rule: id,
      key,
      start: taken[0].time,
      end: deadline ?? taken.at(-1).time,
      events: Object.fromEntries(events),
      ...(select && { output: this.rule.output(taken, now) }),
    };
  }
}
