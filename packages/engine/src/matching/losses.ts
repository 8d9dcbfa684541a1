/** The errors about limits and budgets. A rule and key get one at once, and after that one a minute, with a count. */
import type { Limits } from "../contract.ts";
import type { ErrorCode } from "../results.ts";
import { NONE } from "../state/arena.ts";
import { memberAt } from "../state/cohort.ts";
import type { DeadlineQueue, Timer } from "../state/deadlines.ts";
import type { Arrival } from "../state/event-log.ts";
import { type Lane, RUN_TAKEN, type Taken } from "../state/records.ts";
import { firstRun, heldBy, oldestStart } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { firstArrival } from "../state/taken.ts";
import { type Account, type Loss, lossId } from "./account.ts";
import type { Context } from "./context.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";

export type LostKey = Pick<Loss, "text" | "key">;

const GATHERING_TIME = 60_000;
/** Past this many keys of one rule, further keys share one error. */
const MOST_KEYS = 1000;

const counted = (count: number, one: string, many: string): string =>
  count === 1 ? `1 ${one}` : `${count} ${many}`;

function describe(limit: keyof Limits, value: number, count: number): [ErrorCode, string] {
  const matches = counted(count, "partial match", "partial matches");
  if (limit === "workPerEvent" || limit === "outputPerEvent") {
    const advice = 'Add an "afterMatch" strategy, make the loop greedy, use a window, or raise the budget.';
    return ["budget-exceeded", `dropped ${matches}, past the budget ${limit} of ${value}. ${advice}`];
  }
  if (limit === "windowEvents" || limit === "windowEventsPerKey") {
    const events = counted(count, "event", "events");
    const advice = 'Shorten the window, give it a "last" or a "where", or raise the limit.';
    return [
      "window-limit",
      `dropped ${events} from a window, past the limit ${limit} of ${value}. ${advice}`,
    ];
  }
  const advice = 'Shorten "within", narrow the pattern, or raise the limit.';
  return ["partial-match-limit", `dropped ${matches}, past the limit ${limit} of ${value}. ${advice}`];
}

export class Losses {
  readonly queue: DeadlineQueue;
  private readonly store: Store;
  private readonly limits: Limits;
  private readonly reporter: Reporter;

  constructor({ store, limits }: Context, reporter: Reporter) {
    this.store = store;
    this.limits = limits;
    this.reporter = reporter;
    this.queue = store.deadlines.acquire(GATHERING_TIME);
  }

  /** The key of an open lane, as one of its events shows it. `taken` may give such an event. */
  keyOf(rule: Rule, lane: Lane, taken: Taken): LostKey {
    if (!rule.hasKey) return { text: null, key: rule.keyIsArray ? [] : null };
    const text = this.store.getValue<string>(lane);
    const first = taken === NONE ? this.anyArrival(lane) : firstArrival(this.store, taken);
    return { text, key: first ? rule.space.reader.shownFor(first.event, first.time, rule.keyIsArray) : text };
  }

  add(account: Account, limit: keyof Limits, lost: LostKey, count: number): void {
    const { store, queue } = this;
    if (limit !== "windowEvents" && limit !== "windowEventsPerKey") account.dropped += count;
    if (account.muted) return;
    const isNamed =
      account.losses?.has(lossId({ limit, text: lost.text })) || (account.losses?.size ?? 0) < MOST_KEYS;
    const loss: Loss = {
      kind: "loss",
      account,
      limit,
      ...(isNamed ? lost : { text: null, key: null }),
      count,
    };
    const timer = account.losses?.get(lossId(loss));
    if (timer !== undefined) store.getValue<Loss>(timer).count += count;
    else {
      this.report(loss);
      queue.set(account.addAlarm(store.deadlines, loss), this.reporter.now + queue.duration);
    }
  }

  /** The minute is over. */
  ring(timer: Timer, loss: Loss): void {
    const { deadlines } = this.store;
    if (loss.count === 0) loss.account.removeAlarm(deadlines, timer);
    else {
      this.report(loss);
      deadlines.cancel(timer);
      this.queue.set(timer, this.reporter.now + this.queue.duration);
    }
  }

  private report(loss: Loss): void {
    const { account, limit, text, key, count } = loss;
    const [code, problem] = describe(limit, this.limits[limit], count);
    this.reporter.error(account, Number.MAX_SAFE_INTEGER, text, key, code, problem, count);
    loss.count = 0;
  }

  private anyArrival(lane: Lane): Arrival | undefined {
    const { store } = this;
    const start = oldestStart(store, lane);
    if (start === NONE) return undefined;
    const run = firstRun(store, start);
    const member = run === NONE ? null : memberAt(store, run);
    if (member?.cohort) return member.cohort.firstArrivalOf(member);
    const taken = run === NONE ? heldBy(store, start)?.[0]?.taken : store.get(run, RUN_TAKEN);
    return taken === undefined ? undefined : firstArrival(store, taken);
  }
}
