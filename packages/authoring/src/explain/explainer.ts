import { createTracedEngine, type Engine, type EventData, type Result } from "@weir/engine";
import { isObject, parseDuration, type RuleDocument } from "@weir/rule-schema";
import { chooseRules } from "../choose-rules.ts";
import { ErrorTally, type EventOrigin, feed } from "../replaying.ts";
import type { EventRef, ExplainOptions, Explanation } from "./explanation.ts";
import { RuleObserver } from "./rule-observer.ts";

/** Runs events through the real engine with its trace on, one by one, for inputs too large to hold. */
export class Explainer {
  readonly #engine: Engine;
  readonly #lateness: number;
  readonly #observers = new Map<string, RuleObserver>();
  readonly #refs = new WeakMap<object, EventRef>();
  readonly #errors = new ErrorTally();
  #events = 0;

  /** Throws `InvalidRulesError` as `createEngine` does, and an error for a `rule` that is not among `rules`. */
  constructor(rules: readonly unknown[], options: ExplainOptions = {}) {
    const { rule, key, event, line, attempt, examples, storyLength, ...engineOptions } = options;
    const chosen = chooseRules(rules, rule);
    this.#engine = createTracedEngine({ ...engineOptions, rules: withSources(chosen, rules) }, (entry) =>
      this.#observers.get(entry.rule)?.observe(entry),
    );
    this.#lateness = parseDuration(options.lateness ?? 0) ?? 0;
    for (const rule of chosen as RuleDocument[])
      this.#observers.set(rule.id, new RuleObserver(rule, options, this.#refs));
  }

  push(event: unknown, { time, file, line }: EventOrigin = {}): void {
    const number = ++this.#events;
    // Events are told apart by identity, so one that comes twice is copied.
    const data = (isObject(event) && this.#refs.has(event) ? { ...event } : event) as EventData;
    if (isObject(data)) this.#refs.set(data, { number, file, line, time: time ?? null, data });
    this.#take(feed(this.#engine, data, time));
  }

  /** Counts a line that gave no event. */
  pushError(error: { code: string; message: string }): void {
    this.#errors.add(error);
  }

  end(): Explanation {
    this.#take(this.#engine.end());
    const rules = [...this.#observers.values()].map((observer) => observer.explanation(this.#lateness));
    return { events: this.#events, errors: this.#errors.list(), rules };
  }

  #take(results: readonly Result[]): void {
    for (const result of results) {
      if (result.type === "error") this.#errors.add(result);
      else if (result.type !== "late")
        this.#observers.get(result.rule)?.observeResult(result.type, result.key);
      else for (const observer of this.#observers.values()) observer.observeLate(result);
    }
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
