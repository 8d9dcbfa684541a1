import { canonicalJson } from "@weir/conditions";
import {
  createEngine,
  type Engine,
  type EngineOptions,
  keepsPartialMatches,
  keptWindows,
  type Result,
} from "@weir/engine";
import { type AnyDocument, isRuleDocument, type RuleDocument, windowNames } from "@weir/rule-schema";
import { type EventOrigin, EventRefs } from "../event-refs.ts";
import { type CountedError, ErrorTally, feed, withArrivalTime } from "../replaying.ts";
import { sharedReadBy } from "../shared-documents.ts";
import { type MatchDifferences, MatchLedger, type Side } from "./match-ledger.ts";
import { type SharedDiff, sharedChanges } from "./shared-changes.ts";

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
  /** The windows that the new version still has, but that the change would empty. */
  windowsEmptied: string[];
  /** The ids of the changed lists and conditions that the rule reads. */
  changedReads: string[];
  /** Neither version reports its matches, so only the rules that read it can show a difference. */
  unreported?: true;
}

export interface RulesDiff {
  events: number;
  /** Late events, which neither version saw. */
  late: number;
  errors: CountedError[];
  rules: RuleDiff[];
  /** The lists and conditions that differ. */
  shared: SharedDiff[];
}

/** Runs two versions of a set of rules side by side, one event at a time. Memory grows only with the differences. */
export class RuleComparison {
  readonly #options: DiffOptions;
  readonly #engines: Record<Side, Engine>;
  readonly #rules: Record<Side, Map<string, RuleDocument>>;
  readonly #shared: SharedDiff[];
  readonly #sharedAfter: readonly AnyDocument[];
  readonly #ledgers = new Map<string, MatchLedger>();
  readonly #refs = new EventRefs();
  readonly #errors = new ErrorTally(this.#refs);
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
      new Map((rules as AnyDocument[]).filter(isRuleDocument).map((rule) => [rule.id, rule]));
    this.#shared = sharedChanges(oldRules as AnyDocument[], newRules as AnyDocument[]);
    this.#sharedAfter = (newRules as AnyDocument[]).filter((document) => !isRuleDocument(document));
    this.#rules = { before: byId(oldRules), after: byId(newRules) };
    for (const id of [...this.#rules.before.keys(), ...this.#rules.after.keys()]) {
      this.#ledgers.set(id, new MatchLedger(this.#refs, examples));
    }
  }

  push(event: unknown, origin: EventOrigin = {}): void {
    const data = this.#refs.enter(event, origin);
    const stamped = withArrivalTime(origin, this.#options);
    this.#run((engine) => feed(engine, data, stamped));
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
        ...this.#sideEffectsOn(id),
        ...ledger.differences(),
      };
    });
    return {
      events: this.#refs.count,
      late: this.#late,
      errors: this.#errors.list(),
      rules,
      shared: this.#shared,
    };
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

  #sideEffectsOn(id: string): Pick<RuleDiff, "windowsEmptied" | "changedReads" | "unreported"> {
    const before = this.#rules.before.get(id);
    const after = this.#rules.after.get(id);
    const inBoth = windowNames(before).filter((name) => windowNames(after).includes(name));
    const kept = inBoth.length > 0 ? keptWindows(before, after, this.#options) : [];
    const read =
      after && this.#shared.length > 0
        ? sharedReadBy([after], this.#sharedAfter, this.#options.functions)
        : [];
    const readIds = new Set(read.map((document) => (document as AnyDocument).id));
    return {
      windowsEmptied: inBoth.filter((name) => !kept.includes(name)),
      changedReads: this.#shared.map((shared) => shared.id).filter((sharedId) => readIds.has(sharedId)),
      ...([before, after].every((rule) => !rule || rule.report === false) && { unreported: true }),
    };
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
