import type { Engine, ErrorResult } from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";
import { nameOfKey } from "../output-bound.ts";

const PERIOD_MS = 60_000;
const KEYS_IN_PERIOD = 10;
const TIMES_IN_PERIOD = 10;
/** A replay never reviews, so the errors that wait for a review need a bound. */
const MAX_UNREVIEWED = 1000;

export interface Quarantine {
  /** On the wall clock. */
  since: number;
  reason: string;
}

export interface QuarantineOrder extends Quarantine {
  id: string;
}

/**
 * What the engine runs in place of a quarantined rule. Its other pattern frees the partial matches, which a
 * rule that is only disabled would keep and work on. Its windows go on filling, and its readers stay valid.
 */
export function standInFor(document: RuleDocument): RuleDocument {
  const { id, from, filter, keyBy, windows } = document;
  const kept = Object.entries({ from, filter, keyBy, windows }).filter(([, value]) => value !== undefined);
  return { id, ...Object.fromEntries(kept), enabled: false, pattern: [{ name: "quarantined" }] };
}

/**
 * Decides which rules have passed their budgets too often. A rule with `keyBy` is judged by the number of
 * keys alone, so that whoever controls one key cannot switch the rule off for the others.
 */
export class Offences {
  readonly #engine: Engine;
  #unreviewed: ErrorResult[] = [];
  /** For each rule, when each offence of this period was seen: by key, or by serial number if it has no keys. */
  readonly #seen = new Map<string, Map<string | number, number>>();
  /** The engine gathers the errors of one key, so an offender without keys is followed by its exact count. */
  readonly #counts = new Map<string, number>();
  #serial = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get pending(): boolean {
    if (this.#unreviewed.length > 0) return true;
    if (this.#counts.size === 0) return false;
    return [...this.#counts].some(([id, count]) => this.#countOf(id) > count);
  }

  report(error: ErrorResult): void {
    if (this.#unreviewed.length < MAX_UNREVIEWED) this.#unreviewed.push(error);
  }

  /** `running` gives a rule's document, unless the rule is gone or quarantined. */
  review(now: number, running: (id: string) => RuleDocument | undefined): QuarantineOrder[] {
    const touched = new Map<string, boolean>();
    const record = (id: string, key?: string) => {
      const seen = this.#seen.get(id) ?? new Map<string | number, number>();
      this.#seen.set(id, seen.set(key ?? this.#serial++, now));
      touched.set(id, key !== undefined);
    };
    for (const { rule: id = "", key } of this.#unreviewed.splice(0)) {
      const document = running(id);
      if (document) record(id, document.keyBy === undefined ? undefined : nameOfKey(key));
      if (document && document.keyBy === undefined && !this.#counts.has(id))
        this.#counts.set(id, this.#countOf(id));
    }
    for (const [id, before] of this.#counts) {
      const count = this.#countOf(id);
      const unreported = count - before - Number(touched.has(id));
      for (let left = Math.min(unreported, TIMES_IN_PERIOD); left > 0; left--) record(id);
      this.#counts.set(id, count);
    }
    return [...touched].flatMap(([id, keyed]) => this.#judge(id, keyed, now) ?? []);
  }

  forgive(id: string): void {
    this.#seen.delete(id);
    this.#counts.delete(id);
    if (this.#unreviewed.length > 0) this.#unreviewed = this.#unreviewed.filter(({ rule }) => rule !== id);
  }

  #judge(id: string, keyed: boolean, now: number): QuarantineOrder | undefined {
    const seen = this.#seen.get(id) as Map<string | number, number>;
    for (const [offence, at] of seen) if (Math.abs(now - at) > PERIOD_MS) seen.delete(offence);
    if (seen.size < (keyed ? KEYS_IN_PERIOD : TIMES_IN_PERIOD)) return undefined;
    const often = keyed ? `on ${seen.size} keys` : `${seen.size} times`;
    return { id, since: now, reason: `The rule passed its budget ${often} within a minute.` };
  }

  #countOf(id: string): number {
    return this.#engine.ruleCost(id)?.overBudget ?? 0;
  }
}
