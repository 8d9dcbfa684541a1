import {
  createEngine,
  type Engine,
  type EngineOptions,
  type EventData,
  keepsPartialMatches,
  type Result,
} from "@weir/engine";
import { isObject, type RuleDocument } from "@weir/rule-schema";
import { canonicalJson } from "../canonical-json.ts";
import { type CountedError, ErrorTally, type EventOrigin, feed } from "../replaying.ts";
import { type MatchDifferences, MatchLedger, type Side } from "./match-ledger.ts";

export interface DiffOptions extends Omit<EngineOptions, "rules" | "snapshot"> {
  /** Matches listed for each rule as gained, as lost and as changed. The default is 10; all are counted. */
  examples?: number;
}

export interface RuleDiff extends MatchDifferences {
  rule: string;
  /** `updated` keeps its partial matches when the change goes live; `restarted` and `removed` lose them. */
  change: "added" | "removed" | "unchanged" | "updated" | "restarted";
  /** The properties whose values differ. */
  properties: string[];
  /** Partial matches that the change would drop, if it went live after the last event. */
  partialMatchesLost: number;
}

export interface RulesDiff {
  events: number;
  /** Late events, which neither version saw. */
  late: number;
  errors: CountedError[];
  rules: RuleDiff[];
}

/** Runs two versions of a set of rules side by side, one event at a time. Memory grows only with the differences. */
export class RuleComparison {
  readonly #options: DiffOptions;
  readonly #engines: Record<Side, Engine>;
  readonly #rules: Record<Side, Map<string, RuleDocument>>;
  readonly #ledgers = new Map<string, MatchLedger>();
  readonly #numbers = new WeakMap<object, number>();
  readonly #errors = new ErrorTally();
  #events = 0;
  #late = 0;

  /** Throws `InvalidRulesError` as `createEngine` does. */
  constructor(
    oldRules: readonly unknown[],
    newRules: readonly unknown[],
    { examples = 10, ...options }: DiffOptions = {},
  ) {
    this.#options = options;
    this.#engines = {
      before: createEngine({ ...options, rules: oldRules }),
      after: createEngine({ ...options, rules: newRules }),
    };
    const byId = (rules: readonly unknown[]) =>
      new Map((rules as RuleDocument[]).map((rule) => [rule.id, rule]));
    this.#rules = { before: byId(oldRules), after: byId(newRules) };
    for (const id of [...this.#rules.before.keys(), ...this.#rules.after.keys()]) {
      this.#ledgers.set(id, new MatchLedger(this.#numbers, examples));
    }
  }

  push(event: unknown, origin: EventOrigin = {}): void {
    this.#events++;
    const data = (isObject(event) && this.#numbers.has(event) ? { ...event } : event) as EventData;
    if (isObject(data)) this.#numbers.set(data, this.#events);
    // Read once, so that both versions see one time.
    const { processingTime } = this.#options;
    const time = processingTime ? (processingTime === true ? Date.now : processingTime)() : origin.time;
    this.#run((engine) => feed(engine, data, time));
  }

  /** Counts a line that gave no event. */
  pushError(error: { code: string; message: string }): void {
    this.#errors.add(error);
  }

  end(): RulesDiff {
    const alive = new Map(
      [...this.#rules.before.keys()].map((id) => [
        id,
        this.#engines.before.ruleCounters(id)?.partialMatches ?? 0,
      ]),
    );
    this.#run((engine) => engine.end());
    const rules = [...this.#ledgers].map(([id, ledger]): RuleDiff => {
      const { change, properties } = this.#changeOf(id);
      const loses = change === "restarted" || change === "removed";
      return {
        rule: id,
        change,
        properties,
        partialMatchesLost: loses ? (alive.get(id) ?? 0) : 0,
        ...ledger.differences(),
      };
    });
    return { events: this.#events, late: this.#late, errors: this.#errors.list(), rules };
  }

  #run(step: (engine: Engine) => Result[]): void {
    const told = new Set<string>();
    for (const side of ["before", "after"] as const) {
      for (const result of step(this.#engines[side])) {
        if (result.type === "match") this.#ledgers.get(result.rule)?.add(side, result);
        else if (result.type === "late" && side === "before") this.#late++;
        // A bad event troubles both versions, and is one error.
        else if (result.type === "error" && told.size < told.add(result.code).size) this.#errors.add(result);
      }
    }
  }

  #changeOf(id: string): Pick<RuleDiff, "change" | "properties"> {
    const before = this.#rules.before.get(id);
    const after = this.#rules.after.get(id);
    if (!before || !after) return { change: before ? "removed" : "added", properties: [] };
    const properties = (Object.keys({ ...before, ...after }) as (keyof RuleDocument)[]).filter(
      (name) => canonicalJson(before[name]) !== canonicalJson(after[name]),
    );
    if (properties.length === 0) return { change: "unchanged", properties };
    return {
      change: keepsPartialMatches(before, after, this.#options) ? "updated" : "restarted",
      properties,
    };
  }
}

/** What a change of rules gains and loses on `events`, and which rules it would restart. */
export function diffRules(
  oldRules: readonly unknown[],
  newRules: readonly unknown[],
  events: Iterable<unknown> = [],
  options?: DiffOptions,
): RulesDiff {
  const comparison = new RuleComparison(oldRules, newRules, options);
  for (const event of events) comparison.push(event);
  return comparison.end();
}
