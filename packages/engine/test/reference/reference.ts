/**
 * The reference matcher: what a rule means, written to be read and not to be fast. It walks the rule
 * document, copies events on every fork and offers every event to every fork. It shares only the condition
 * language with the engine, which the property tests hold against it.
 *
 * This file has time order and `from`; `rule-matcher.ts` keys; `key-matcher.ts` partial matches;
 * `windows.ts` windows.
 * Events carry their time in `timestamp`, in milliseconds. Results have no ids, and there are no limits.
 */
import { Shared } from "@weir/conditions";
import { expressionsOf } from "./rule.ts";
import { RuleMatcher } from "./rule-matcher.ts";

function sourcesFirst(documents, from) {
  const readers = documents.filter((document) => document.pattern && document.from === from);
  return readers.flatMap((document) => [document, ...sourcesFirst(documents, document.id)]);
}

/**
 * Has the engine's methods of the same names.
 * `lateness` is in milliseconds, `tieBreaker` a numeric field.
 */
export function createReference({ rules, lateness = 0, tieBreaker, functions }) {
  const shared = new Shared(functions);
  const language = { functions, shared };
  const setShared = (document) =>
    document.list
      ? shared.list(document.id).replace(document.list)
      : shared.setCondition(document.id, expressionsOf(document, functions).get("/condition"));
  rules.filter(({ pattern }) => !pattern).forEach(setShared);
  const matchers = sourcesFirst(rules).map((document) => new RuleMatcher(document, language));
  const readersOf = (id) => matchers.filter((matcher) => matcher.rule.document.from === id);
  const buffer = [];
  const pending = [];
  const results = [];
  let highestTime = -Infinity;
  let watermark = -Infinity;

  /** Every one of `actors` acts before a `from` rule reads any of their matches. */
  function act(actors, time, action) {
    for (const actor of actors) {
      for (const result of action(actor)) {
        if (result.type !== "match" || actor.rule.document.report !== false) results.push(result);
        if (result.type === "match") pending.push({ from: result.rule, event: actor.eventFor(result), time });
      }
    }
  }

  function offerPending() {
    while (pending.length > 0) {
      const { from, event, time } = pending.shift();
      act(readersOf(from), time, (reader) => reader.offer(event, time));
    }
  }

  function fireDeadlines(upTo) {
    for (;;) {
      const deadline = Math.min(...matchers.map((matcher) => matcher.nextDeadline));
      if (deadline > upTo || deadline === Infinity) return;
      act(matchers, deadline, (matcher) => matcher.expire(deadline));
      offerPending();
    }
  }

  function advance(time) {
    watermark = Math.max(watermark, time);
    buffer.sort((a, b) => a.timestamp - b.timestamp || (tieBreaker ? a[tieBreaker] - b[tieBreaker] : 0));
    // An event at the watermark may still come, and a tie-breaker may put it first.
    const isDue = ({ timestamp }) => (tieBreaker ? timestamp < watermark : timestamp <= watermark);
    while (buffer.length > 0 && isDue(buffer[0])) {
      const event = buffer.shift();
      fireDeadlines(event.timestamp);
      pending.push({ event, time: event.timestamp });
      offerPending();
    }
    fireDeadlines(watermark);
  }

  const current = (id) => matchers.find(({ rule }) => rule.document.id === id && !rule.draining);

  /** Without `drain`, older versions that still drain go too. */
  function removeRule(id, { drain } = {}) {
    for (const old of matchers.filter(({ rule }) => rule.document.id === id)) {
      if (drain) old.rule.draining = true;
      else matchers.splice(matchers.indexOf(old), 1);
    }
  }

  return {
    removeRule,

    setRule(document, options) {
      if (!document.pattern) return setShared(document);
      const old = current(document.id);
      if (old?.update(document, watermark)) return;
      const next = new RuleMatcher(document, language);
      if (old) next.windows.entered = old.windows.keptFor(next.rule, watermark);
      if (old) removeRule(document.id, options);
      matchers.push(next);
    },

    changeList(id, { add = [], remove = [] }) {
      const list = shared.list(id);
      list.replace([...list.items().filter((item) => !remove.includes(item)), ...add]);
    },

    forkCount: () => matchers.reduce((sum, matcher) => sum + matcher.forkCount, 0),

    push(event) {
      const time = event.timestamp;
      if (time < watermark) return [{ type: "late", event, time, lateBy: watermark - time }];
      highestTime = Math.max(highestTime, time);
      buffer.push(event);
      advance(time - lateness);
      return results.splice(0);
    },

    advanceTo(time) {
      highestTime = Math.max(highestTime, time);
      advance(time);
      return results.splice(0);
    },

    end() {
      advance(Infinity);
      for (const matcher of matchers) matcher.endSilences();
      for (const matcher of matchers) {
        const time = Math.max(highestTime, matcher.lastReportedAt);
        act([matcher], time, () => matcher.end(time));
        offerPending();
        fireDeadlines(Infinity);
      }
      return results.splice(0);
    },
  };
}
