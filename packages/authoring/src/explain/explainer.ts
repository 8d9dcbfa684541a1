import {
  createEngine,
  createEventTimeReader,
  createTracedEngine,
  type Engine,
  type Result,
} from "@weir/engine";
import { isObject, parseDuration, type RuleDocument } from "@weir/rule-schema";
import { chooseRules } from "../choose-rules.ts";
import { type EventOrigin, EventRefs } from "../event-refs.ts";
import { ErrorTally, feed, losesState, withArrivalTime } from "../replaying.ts";
import { sharedReadBy } from "../shared-documents.ts";
import type { ExplainOptions, Explanation } from "./explanation.ts";
import { RuleObserver } from "./rule-observer.ts";

/**
 * A traced engine asks each partial match about each event, and its loops share nothing. So it follows fewer partial
 * matches of one key than a run does, unless the caller sets that limit.
 */
const TRACED_PER_KEY = 10_000;

/**
 * Explains events one by one, for inputs too large to hold. One engine runs as it would anywhere and gives the
 * results and errors. A second runs with its trace on, and gives the reasons.
 */
export class Explainer {
  readonly #engine: Engine;
  readonly #traced: Engine;
  readonly #options: ExplainOptions;
  readonly #readTime: ReturnType<typeof createEventTimeReader>;
  readonly #observers = new Map<string, RuleObserver>();
  readonly #refs = new EventRefs();
  readonly #errors = new ErrorTally(this.#refs);

  /** Throws `InvalidRulesError` as `createEngine` does, and an error for a `rule` that is not among `rules`. */
  constructor(rules: readonly unknown[], options: ExplainOptions = {}) {
    const { rule, key, event, line, file, attempt, examples, storyLength, ...engineOptions } = options;
    const chosen = chooseRules(rules, rule);
    const needed = withSources(chosen, rules);
    const shared = sharedReadBy(needed, rules, options.functions);
    const settings = { ...engineOptions, rules: [...shared, ...needed], reportAll: true };
    const partialMatchesPerKey = options.limits?.partialMatchesPerKey ?? TRACED_PER_KEY;
    this.#options = options;
    this.#engine = createEngine(settings);
    this.#readTime = createEventTimeReader(settings);
    this.#traced = createTracedEngine(
      { ...settings, limits: { ...options.limits, partialMatchesPerKey } },
      (entry) => this.#observers.get(entry.rule)?.observe(entry),
    );
    for (const rule of chosen as RuleDocument[])
      this.#observers.set(rule.id, new RuleObserver(rule, options, this.#refs));
  }

  push(event: unknown, origin: EventOrigin = {}): void {
    const stamped = withArrivalTime(origin, this.#options);
    const data = this.#refs.enter(event, stamped);
    const { watermark } = this.#engine;
    const results = this.#run((engine) => feed(engine, data, stamped));
    if (!this.#options.matchLateEvents || !isObject(data) || results.some(({ type }) => type === "late"))
      return;

    // The engine says nothing of a late event that no rule wanted, but the funnel accounts for every event.
    const time = stamped.time ?? this.#readTime(data) ?? Number.NaN;
    if (!(time < watermark)) return;
    for (const observer of this.#observers.values())
      observer.observeLate({ event: data, time, lateBy: watermark - time }, false);
  }

  /** Counts a line that gave no event. */
  pushError(error: { code: string; message: string }): void {
    this.#errors.add(error);
  }

  end(): Explanation {
    this.#run((engine) => engine.end());
    const lateness = parseDuration(this.#options.lateness ?? 0) ?? 0;
    const rules = [...this.#observers.values()].map((observer) => observer.explanation(lateness));
    return { events: this.#refs.count, errors: this.#errors.list(), rules };
  }

  #run(step: (engine: Engine) => readonly Result[]): readonly Result[] {
    step(this.#traced);
    const results = step(this.#engine);
    for (const result of results) {
      if (result.type === "late")
        for (const observer of this.#observers.values()) observer.observeLate(result);
      else if (result.type !== "error")
        this.#observers.get(result.rule)?.observeResult(result.type, result.key);
      else {
        this.#errors.add(result);
        if (losesState(result)) this.#observers.get(result.rule ?? "")?.observeLoss(result.message);
      }
    }
    return results;
  }
}

/** How far each rule got on `events`, and why it got no further. */
export function explain(
  rules: readonly unknown[],
  events: Iterable<unknown>,
  options?: ExplainOptions,
): Explanation {
  const explainer = new Explainer(rules, options);
  for (const event of events) explainer.push(event);
  return explainer.end();
}

/** The chosen rules and those that feed them, in their given order. Tracing the others would only cost time. */
function withSources(chosen: readonly unknown[], rules: readonly unknown[]): unknown[] {
  const byId = new Map(rules.filter(isObject).map((rule) => [rule.id, rule]));
  const needed = new Set(chosen);
  for (const rule of needed) if (isObject(rule) && rule.from !== undefined) needed.add(byId.get(rule.from));
  return rules.filter((rule) => needed.has(rule));
}
