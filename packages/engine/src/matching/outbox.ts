/** Collects the results of one call, in an order that does not depend on how the index or the queues are laid out. */
import type { ErrorResult, LateResult, Result } from "../results.ts";
import type { Account } from "./account.ts";

/** A match on its way to the rules that read it `from` its rule. */
export interface Derived {
  readonly source: string;
  readonly event: object;
}

interface Staged {
  /** Null for a match that only other rules get. */
  readonly result: Result | null;
  readonly account: Account;
  readonly generation: number;
  readonly derived: object | null;
}

export class Outbox {
  errors = 0;
  /** The events derived from the moments closed so far, in order. */
  derived: Derived[] | null = null;
  /** The first result of the moment under way, which is one event or one deadline. Most have no other. */
  staged: Staged | null = null;
  private allStaged: Staged[] | null = null;
  private results: Result[] | null = null;

  stage(result: Result | null, account: Account, generation: number, derived: object | null): void {
    const item = { result, account, generation, derived };
    if (result?.type === "error") this.errors++;
    if (this.staged === null) this.staged = item;
    else if (this.allStaged === null) this.allStaged = [this.staged, item];
    else this.allStaged.push(item);
  }

  /** For what belongs to no rule. */
  add(result: ErrorResult | LateResult): void {
    if (result.type === "error") this.errors++;
    this.append(result);
  }

  closeMoment(): void {
    const { staged, allStaged } = this;
    this.staged = null;
    if (allStaged === null) {
      if (staged !== null) this.send(staged);
      return;
    }
    this.allStaged = null;
    sort(allStaged);
    for (let at = 0; at < allStaged.length; at++) this.send(allStaged[at] as Staged);
  }

  /** A new array each time, even an empty one, since callers may add to it. */
  collect(): Result[] {
    const { results } = this;
    if (results === null) return [];
    this.results = null;
    return results;
  }

  private send({ result, account, derived }: Staged): void {
    if (result !== null) this.append(result);
    if (derived === null) return;
    this.derived ??= [];
    this.derived.push({ source: account.id, event: derived });
  }

  private append(result: Result): void {
    if (this.results === null) this.results = [result];
    else this.results.push(result);
  }
}

/** Timeouts first, and then by the order in which rules were first set, an older version before a newer. */
const compareStaged = (a: Staged, b: Staged): number =>
  Number(b.result?.type === "timeout") - Number(a.result?.type === "timeout") ||
  a.account.order - b.account.order ||
  a.generation - b.generation;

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
