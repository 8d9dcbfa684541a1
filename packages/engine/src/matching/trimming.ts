/** The limits on partial matches: past one, the oldest are dropped and an error result says so. */
import type { Limits } from "../contract.ts";
import type { Rule } from "../rules/rule.ts";
import { Heap } from "../state/heap.ts";
import { FORK_TAKEN, firstFork, type Lane, ORIGIN_SERIAL, oldestOrigin } from "../state/lane.ts";
import type { Store } from "../state/store.ts";
import { firstOf } from "../state/taken.ts";
import type { Reporter } from "./reporter.ts";
import type { Settlement } from "./settlement.ts";

/** What a limit took from one lane, with an event that shows its key. */
interface Loss {
  readonly rule: Rule;
  readonly keyed: object;
  count: number;
  /** What the lane has left. At 0 it is gone. */
  left: number;
}

export class Trimming {
  private readonly store: Store;
  private readonly settlement: Settlement;
  private readonly reporter: Reporter;
  private readonly limits: Limits;

  constructor(store: Store, settlement: Settlement, reporter: Reporter, limits: Limits) {
    this.store = store;
    this.settlement = settlement;
    this.reporter = reporter;
    this.limits = limits;
  }

  trimLanes(lanes: readonly Lane[]): void {
    for (const lane of lanes) {
      let loss = this.dropOldest(lane, undefined);
      while (loss.left > this.limits.partialMatchesPerKey) loss = this.dropOldest(lane, loss);
      this.report(loss, "partialMatchesPerKey");
    }
  }

  /** Drops a little more than needed, so that the search is rare. */
  trimAll(rules: readonly Rule[]): void {
    const { store, limits } = this;
    const age = (lane: Lane): number => store.arena.getFloat(oldestOrigin(store.arena, lane), ORIGIN_SERIAL);
    const lanes = new Heap<Lane>(
      (a, b) => (age(a) - age(b) || store.ruleOf(a).generation - store.ruleOf(b).generation) < 0,
    );
    for (const rule of rules) for (const lane of rule.listLanes()) lanes.push(lane);
    const losses = new Map<Lane, Loss>();
    while (this.settlement.total > limits.partialMatches - Math.floor(limits.partialMatches / 32)) {
      const lane = lanes.pop();
      const loss = this.dropOldest(lane, losses.get(lane));
      losses.set(lane, loss);
      if (loss.left > 0) lanes.push(lane);
    }
    for (const loss of losses.values()) this.report(loss, "partialMatches");
  }

  private dropOldest(lane: Lane, soFar: Loss | undefined): Loss {
    const { arena } = this.store;
    const rule = this.store.ruleOf(lane);
    const oldest = oldestOrigin(arena, lane);
    // The oldest origin holds no match back, so it has a fork.
    const keyed = arena.getValue<object>(firstOf(arena, arena.get(firstFork(arena, oldest), FORK_TAKEN)));
    const loss = soFar ?? { rule, keyed, count: 0, left: 0 };
    loss.count += this.settlement.drop(rule, lane, oldest, "limit");
    loss.left = this.settlement.settle(rule, lane);
    return loss;
  }

  private report({ rule, keyed, count }: Loss, limit: keyof Limits): void {
    rule.ledger.counts.dropped += count;
    const problem =
      `dropped the ${count === 1 ? "oldest partial match" : `${count} oldest partial matches`}, past the limit ` +
      `${limit} of ${this.limits[limit]}. Shorten "within", narrow the pattern, or raise the limit.`;
    this.reporter.error(rule, keyed, "partial-match-limit", problem, count);
  }
}
