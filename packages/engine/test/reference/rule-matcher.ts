import { keyText } from "@weir/conditions";
import { KeyMatcher } from "./key-matcher.ts";
import { readRule } from "./rule.ts";

const meaningOf = ({ pattern, keyBy, filter, from, within, afterMatch }) =>
  JSON.stringify([pattern, keyBy, filter, from, within, afterMatch]);

/** One rule over all its keys: `filter`, `keyBy` and `suppress`, and the shape of results. */
export class RuleMatcher {
  keys = new Map();
  silentUntil = new Map();
  offered = 0;
  lastReportedAt = -Infinity;

  constructor(document, functions) {
    this.rule = readRule(document, functions);
  }

  get nextDeadline() {
    return Math.min(...[...this.keys.values()].map((key) => key.nextDeadline));
  }

  get forkCount() {
    return [...this.keys.values()].reduce((sum, key) => sum + key.forks.length + key.held.length, 0);
  }

  /** Takes a new version if that matches as this one does, and says whether it did. */
  update(document, functions) {
    const { pattern } = this.rule.document;
    if (meaningOf(document) !== meaningOf(this.rule.document)) return false;
    // Forks point into the old pattern, and key matchers at this rule object.
    Object.assign(this.rule, readRule({ ...document, pattern }, functions));
    return true;
  }

  offer(event, time) {
    const timed = { event, time, order: this.offered++ };
    const texts = this.rule.keyValues(event).map((value) => keyText(value));
    if (!this.rule.sees(timed) || texts.includes(undefined)) return [];
    const text = JSON.stringify(texts);
    if (!this.keys.has(text)) this.keys.set(text, new KeyMatcher(this.rule));
    const key = this.keys.get(text);
    return this.report(key, key.offer(timed), time);
  }

  expire(deadline) {
    return [...this.keys.values()].flatMap((key) => this.report(key, key.expire(deadline), deadline));
  }

  endSilences() {
    this.silentUntil.clear();
  }

  end(now) {
    this.endSilences();
    return [...this.keys.values()].flatMap((key) => this.report(key, key.end(), now));
  }

  /** The event that a `from` rule reads for one of this rule's matches. */
  eventFor(match) {
    const values = Array.isArray(this.rule.document.keyBy) ? match.key : [match.key];
    const keyFields = this.rule.keyFields.map((field, index) => [field, values[index]]);
    return { ...Object.fromEntries(keyFields), ...match.output };
  }

  report(key, outcomes, now) {
    const { suppress } = this.rule.document;
    const results = [];
    for (const outcome of outcomes) {
      if (outcome.type === "match") {
        if (now < this.silentUntil.get(key)) continue;
        if (suppress !== undefined) this.silentUntil.set(key, now + this.rule.milliseconds(suppress));
        this.lastReportedAt = Math.max(this.lastReportedAt, now);
      }
      results.push(this.resultOf(outcome));
    }
    return results;
  }

  resultOf({ type, taken, deadline }) {
    const { id, keyBy, select } = this.rule.document;
    const values = this.rule.keyValues(taken[0].event);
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
      ...(select && { output: this.rule.output(taken) }),
    };
  }
}
