import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Phase } from "../http/schemas/status.ts";
import { reasonOf } from "../log.ts";
import { unavailable } from "../refusal.ts";
import { type Lock, openLock, SILENCE_SECONDS } from "../state/lock.ts";
import { migrateState, type StateDatabase } from "../state/tables.ts";
import { Stalls } from "./stalls.ts";
import { type Context, Term } from "./term.ts";

const LOCK_POLL_MS = 100;
/** A database server notices a killed owner only when that owner's last statement has finished. */
const LOCK_PATIENCE_MS = 2000;
const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 5000;

const WHY_NOT: Record<Exclude<Phase, "running">, string> = {
  standby: "This process is a standby. Another owns the service's state.",
  recovering: "The service is recovering from a failure of its database.",
  stopping: "The service is stopping.",
};

/** Gets ownership of the state, and gets it back after each failure. */
export class Supervisor {
  phase: Phase = "standby";
  term: Term | undefined;
  readonly #context: Context;
  readonly #database: StateDatabase;
  readonly #stopping = new AbortController();
  readonly #stalls = new Stalls();
  /** How long the database server waits for a sign of life before it frees the lock. */
  #silenceSeconds = SILENCE_SECONDS;
  #lock: Lock | undefined;
  #watching: Promise<void> | undefined;

  constructor(context: Context, database: StateDatabase) {
    this.#context = context;
    this.#database = database;
  }

  /** Throws if the state cannot be read, or has another owner and this process is no standby. */
  async start(): Promise<void> {
    const { standby, name } = this.#context.settings;
    const giveUpAt = performance.now() + (standby ? 0 : LOCK_PATIENCE_MS);
    while (!(await this.#tryToOwn()) && performance.now() < giveUpAt) await sleep(LOCK_POLL_MS);
    if (!this.term && !standby) {
      throw new Error(
        `Another process runs the service "${name}" on ${this.#database.label}. ` +
          "Add --standby to take over when it ends, or give this one a state of its own with --name.",
      );
    }
    if (!this.term) this.#context.log("info", WHY_NOT.standby);
    this.#watching = this.#watch();
  }

  /** The running term, or a refusal. */
  require(): Term {
    if (this.term && !this.term.failed.aborted) return this.term;
    throw unavailable(WHY_NOT[this.phase === "running" ? "recovering" : this.phase]);
  }

  /** Results stay readable while recovering. A standby does not know where they end. */
  requireResults(): void {
    if (this.phase === "standby") throw unavailable(WHY_NOT.standby);
  }

  /** The term, if there is one, goes on serving the requests under way until `stop`. */
  beginStopping(): void {
    this.phase = "stopping";
    this.#stopping.abort();
  }

  async stop(): Promise<void> {
    this.beginStopping();
    await this.#watching;
    await this.#letGo(true);
    this.#stalls.stop();
  }

  async #watch(): Promise<void> {
    const { signal } = this.#stopping;
    let retry = FIRST_RETRY_MS;
    let lastReason = "";
    while (!signal.aborted) {
      const began = performance.now();
      try {
        if (!this.term && !(await this.#tryToOwn())) {
          if (this.phase === "recovering") this.#context.log("warn", WHY_NOT.standby);
          this.#enter("standby");
          await sleep(LOCK_POLL_MS, undefined, { signal });
          continue;
        }
        const { failed } = this.term as Term;
        lastReason = "";
        if (!failed.aborted) await once(failed, "abort", { signal });
        throw failed.reason;
      } catch (error) {
        if (signal.aborted) return;
        if (this.term && performance.now() - began > 2 * LAST_RETRY_MS) retry = FIRST_RETRY_MS;
        if (this.term) this.#context.metrics.failures.inc();
        if (this.term) this.#enter("recovering");
        if (reasonOf(error) !== lastReason)
          this.#context.log("error", `Not taking events. ${reasonOf(error)}`);
        lastReason = reasonOf(error);
        await this.#letGo(false);
        await sleep(retry, undefined, { signal }).catch(() => {});
        retry = Math.min(2 * retry, LAST_RETRY_MS);
      }
    }
  }

  /** One call that outlasts the lock would end every term that repeats it, so the next lock is more patient. */
  async #tryToOwn(): Promise<boolean> {
    if (!this.#lock) this.#silenceSeconds = Math.max(SILENCE_SECONDS, 2 * this.#stalls.longestSeconds);
    try {
      return await this.#own();
    } catch (error) {
      if (this.#stalls.longestSeconds < this.#silenceSeconds) throw error;
      await this.#letGo(false);
      return this.#tryToOwn();
    }
  }

  async #own(): Promise<boolean> {
    const { settings, log } = this.#context;
    this.#lock ??= await openLock(this.#database, settings.stateDb, settings.name, this.#silenceSeconds);
    if (!(await this.#lock.tryAcquire())) return false;
    // A newer release may have migrated the tables while this process waited.
    await migrateState(this.#database);
    const term = await Term.begin(this.#context, this.#lock.connection);
    this.term = term;
    this.#enter("running");
    log("info", "Taking events.", {
      name: settings.name,
      database: this.#database.label,
      rules: term.matcher.runtime.size,
      partialMatches: term.matcher.engine.counters().partialMatches,
      catchUp: term.ticker.catchUp,
    });
    return true;
  }

  #enter(phase: Phase): void {
    if (this.phase !== "stopping") this.phase = phase;
  }

  async #letGo(clean: boolean): Promise<void> {
    const { term } = this;
    const lock = this.#lock;
    this.term = undefined;
    this.#lock = undefined;
    await term?.end(clean);
    // A lock whose connection is broken is gone already.
    await lock?.close().catch(() => {});
  }
}
