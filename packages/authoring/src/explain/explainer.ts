import { createTracedEngine, type Engine, type Result } from "@weir/engine";
import { isObject, parseDuration, type RuleDocument } from "@weir/rule-schema";
import { chooseRules } from "../choose-rules.ts";
import { type EventOrigin, EventRefs } from "../event-refs.ts";
import { ErrorTally, feed } from "../replaying.ts";
import { sharedReadBy } from "../shared-documents.ts";
import type { ExplainOptions, Explanation } from "./explanation.ts";
import { RuleObserver } from "./rule-observer.ts";

/** Runs events through the real engine with its trace on, one by one, for inputs too large to hold. */
export class Explainer {
  readonly #engine: Engine;
  readonly #lateness: number;
  readonly #observers = new Map<string, RuleObserver>();
  readonly #refs = new EventRefs();
  readonly #errors = new ErrorTally(this.#refs);

  /** Throws `InvalidRulesError` as `createEngine` does, and an error for a `rule` that is not among `rules`. */
  constructor(rules: readonly unknown[], options: ExplainOptions = {}) {
    const { rule, key, event, line, file, attempt, examples, storyLength, ...engineOptions } = options;
    const chosen = chooseRules(rules, rule);
    const traced = withSources(chosen, rules);
    const shared = sharedReadBy(traced, rules, options.functions);
    this.#engine = createTracedEngine(
      { ...engineOptions, rules: [...shared, ...traced], reportAll: true },
      (entry) => this.#observers.get(entry.rule)?.observe(entry),
    );
    this.#lateness = parseDuration(options.lateness ?? 0) ?? 0;
    for (const rule of chosen as RuleDocument[])
      this.#observers.set(rule.id, new RuleObserver(rule, options, this.#refs));
  }

  push(event: unknown, origin: EventOrigin = {}): void {
    this.#take(feed(this.#engine, this.#refs.enter(event, origin), origin));
  }

  /** Counts a line that gave no event. */
  pushError(error: { code: string; message: string }): void {
    this.#errors.add(error);
  }

  end(): Explanation {
    this.#take(this.#engine.end());
    const rules = [...this.#observers.values()].map((observer) => observer.explanation(this.#lateness));
    return { events: this.#refs.count, errors: this.#errors.list(), rules };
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
