/** Collects the results of one call, in an order that does not depend on how the index or the queues are laid out. */
import type { ErrorResult, LateResult, Result } from "../results.ts";
import { compareRules, type Rule } from "../rules/rule.ts";

/** A match on its way to the rules that read it `from` its rule. */
export interface Derived {
  readonly source: string;
  readonly event: object;
}

interface Staged {
  readonly result: Result;
  readonly rule: Rule;
  readonly derived: object | null;
}

export class Outbox {
  errors = 0;
  /** The events derived from the moments closed so far, in order. */
  derived: Derived[] | null = null;
  /** The results of the moment under way: one event, or one deadline. */
  staged: Staged[] | null = null;
  private results: Result[] | null = null;

  stage(result: Result, rule: Rule, derived: object | null): void {
    if (result.type === "error") this.errors++;
    if (this.staged === null) this.staged = [{ result, rule, derived }];
    else this.staged.push({ result, rule, derived });
  }

  /** For what belongs to no rule. */
  add(result: ErrorResult | LateResult): void {
    if (result.type === "error") this.errors++;
    this.append(result);
  }

  closeMoment(): void {
    const { staged } = this;
    if (staged === null) return;
    this.staged = null;
    if (staged.length > 1) sort(staged);
    for (let at = 0; at < staged.length; at++) {
      const { result, rule, derived } = staged[at] as Staged;
      this.append(result);
      if (derived === null) continue;
      this.derived ??= [];
      this.derived.push({ source: rule.ledger.id, event: derived });
    }
  }

  /** A new array each time, even an empty one, since callers may add to it. */
  collect(): Result[] {
    const { results } = this;
    if (results === null) return [];
    this.results = null;
    return results;
  }

  private append(result: Result): void {
    if (this.results === null) this.results = [result];
    else this.results.push(result);
  }
}

const compareStaged = (a: Staged, b: Staged): number =>
  Number(b.result.type === "timeout") - Number(a.result.type === "timeout") || compareRules(a.rule, b.rule);

/** Stable. The built-in sort takes longer to start than a handful of results take to insert. */
function sort(staged: Staged[]): void {
  if (staged.length > 16) {
    staged.sort(compareStaged);
    return;
  }
  for (let next = 1; next < staged.length; next++) {
    const item = staged[next] as Staged;
    let at = next;
    for (; at > 0 && compareStaged(staged[at - 1] as Staged, item) > 0; at--)
      staged[at] = staged[at - 1] as Staged;
    staged[at] = item;
  }
}
