import type { Limits } from "../contract.ts";
import { ALARM, type Deadlines, type Timer } from "../state/deadlines.ts";
import { ResultIds } from "./result-ids.ts";

/** The time after a match in which `suppress` keeps a key quiet. */
export interface Silence {
  readonly kind: "silence";
  readonly account: Account;
  readonly key: string;
}

/** What a limit has taken from one key since the last error said so. */
export interface Loss {
  readonly kind: "loss";
  readonly account: Account;
  readonly limit: keyof Limits;
  /** Null for a rule or window without a key, and for the keys that are too many to name. */
  readonly text: string | null;
  readonly key: unknown;
  count: number;
}

/** The value of a timer that belongs to no partial match. */
export type Alarm = Silence | Loss;

export const lossId = ({ limit, text }: Pick<Loss, "limit" | "text">): string =>
  JSON.stringify([limit, text]);

/** What is counted and remembered under a rule's id, whichever of its versions is at work. */
export class Account {
  readonly id: string;
  /** Results of one moment come out in the order that their rules were first set. */
  readonly order: number;
  ids: ResultIds;
  /** A disabled rule goes on following the partial matches that it has, and reports nothing. */
  muted = false;
  /** Whether another rule reads its matches. */
  isRead = false;
  matches = 0;
  timeouts = 0;
  suppressed = 0;
  dropped = 0;
  overBudget = 0;
  /** These three are those of the versions that are gone, or that no longer count them. */
  events = 0;
  missingKey = 0;
  work = 0;
  lastMatchAt = -Infinity;
  /** By key, and by `lossId`. */
  silences: Map<string, Timer> | null = null;
  losses: Map<string, Timer> | null = null;

  constructor(id: string, order: number) {
    this.id = id;
    this.order = order;
    this.ids = new ResultIds(id);
  }

  /** Returns the timer that ends it, for the caller to set. */
  addAlarm(deadlines: Deadlines, alarm: Alarm): Timer {
    const timer = deadlines.addTimer(ALARM, 0, alarm);
    if (alarm.kind === "silence") this.silences = (this.silences ?? new Map()).set(alarm.key, timer);
    else this.losses = (this.losses ?? new Map()).set(lossId(alarm), timer);
    return timer;
  }

  removeAlarm(deadlines: Deadlines, timer: Timer): void {
    const alarm = deadlines.arena.getValue<Alarm>(timer);
    if (alarm.kind === "silence") this.silences?.delete(alarm.key);
    else this.losses?.delete(lossId(alarm));
    deadlines.removeTimer(timer);
  }
}
