import { setTimeout as sleep } from "node:timers/promises";
import type { RuleChange } from "@weir/engine";
import { InputReport } from "@weir/runtime";
import type { RuleBatch, RuleStore, Watcher } from "@weir/store";
import { Admission } from "../ingest/admit.ts";
import { RecentEvents } from "../ingest/recent-events.ts";
import { type Log, reasonOf } from "../log.ts";
import type { Matcher } from "../matching/matcher.ts";
import { restore } from "../matching/restore.ts";
import { TICK_MS, Ticker } from "../matching/ticker.ts";
import type { Metrics } from "../metrics.ts";
import type { ResultFeed } from "../results/feed.ts";
import { summariseResults } from "../results/summaries.ts";
import type { Settings } from "../settings.ts";
import { Ledger } from "../state/ledger.ts";
import { trimBatches, trimResults } from "../state/retention.ts";
import type { Connection, StateDatabase } from "../state/tables.ts";
import { Webhooks } from "../webhooks/webhooks.ts";
import { Checkpointer } from "./checkpointer.ts";
import { Sequencer } from "./sequencer.ts";

const HOUSEKEEPING_MS = 1000;
/** Trimming keys is a write, so it also records that the owner lives, which dates a later downtime. */
const ROUNDS_BETWEEN_KEY_TRIMS = 5;

/** What lasts as long as the process. */
export interface Context {
  settings: Settings;
  /** Of the database that holds the state. */
  dialect: StateDatabase["dialect"];
  store: RuleStore;
  feed: ResultFeed;
  metrics: Metrics;
  log: Log;
}

/** One unbroken stretch of ownership. After any failure it is thrown away, and a new one starts from storage. */
export class Term {
  readonly ledger: Ledger;
  readonly matcher: Matcher;
  readonly recent: RecentEvents;
  readonly ticker: Ticker;
  readonly sequencer: Sequencer;
  readonly checkpointer: Checkpointer;
  readonly webhooks: Webhooks;
  /** Aborts with the cause when the term cannot go on. */
  readonly failed: AbortSignal;
  /** Told of each change of a rule, once it is committed. */
  readonly ruleListeners = new Set<(change: RuleChange) => void>();
  readonly #context: Context;
  readonly #failure = new AbortController();
  readonly #ending = new AbortController();
  #watcher: Watcher | undefined;
  #housekeeping: Promise<void> | undefined;

  /** `connection` must hold the lock. */
  static async begin(context: Context, connection: Connection): Promise<Term> {
    const ledger = await Ledger.claim(connection, context.settings.name, context.dialect);
    // On a full disk, a smaller retention must free room before anything else is written.
    await trimResults(ledger, context.settings).catch((error) => warnOfHousekeeping(context.log, error));
    const recent = new RecentEvents();
    const { matcher, logBytes } = await restore(ledger, context.settings, recent, context.log);
    context.feed.reset(ledger.row.last_result, ledger.row.trimmed_result);
    const term = new Term(context, { ledger, matcher, recent }, logBytes);
    try {
      await term.#start();
    } catch (error) {
      await term.end(false);
      throw term.failed.reason ?? error;
    }
    return term;
  }

  private constructor(
    context: Context,
    state: Pick<Term, "ledger" | "matcher" | "recent">,
    logBytes: number,
  ) {
    const { settings, feed, metrics, log } = context;
    const { ledger, matcher, recent } = state;
    this.#context = context;
    this.ledger = ledger;
    this.matcher = matcher;
    this.recent = recent;
    this.failed = this.#failure.signal;
    this.ticker = new Ticker(matcher, settings.catchUp, Date.now() - ledger.abandonedAt);
    matcher.report = new InputReport({ resetAdvice: "POST /v1/watermark/reset moves it back." });
    this.webhooks = new Webhooks(settings.webhooks, { ledger, feed, metrics, log });
    const interval = settings.checkpointInterval;
    this.checkpointer = new Checkpointer({ ledger, matcher, metrics, log, interval }, logBytes);
    this.sequencer = new Sequencer({
      ...state,
      feed,
      ticker: this.ticker,
      admission: new Admission(settings, matcher),
      checkpointer: this.checkpointer,
      failed: this.failed,
      onCommit: (seconds) => metrics.commitDuration.observe(seconds),
      onQuarantine: ({ id, reason }) =>
        log("error", `A rule was quarantined. ${reason} Edit it, or lift the quarantine.`, { rule: id }),
      onFailure: (error) => this.#failure.abort(error),
    });
  }

  /** Resolves once every change that the rule store has by now is running. */
  async refreshRules(): Promise<void> {
    await this.#watcher?.refresh();
  }

  /** A `clean` end leaves a checkpoint and an empty log. */
  async end(clean: boolean): Promise<void> {
    this.#ending.abort();
    await this.#watcher?.close();
    await this.sequencer.end();
    await this.webhooks.stop(clean);
    await this.#housekeeping;
    const sound = clean && !this.failed.aborted;
    await this.checkpointer.finish(sound);
    if (sound)
      await this.webhooks.saveProgress().catch((error) => warnOfHousekeeping(this.#context.log, error));
  }

  async #start(): Promise<void> {
    const { store, log } = this.#context;
    await this.webhooks.start();
    this.#watcher = await store.watch({
      current: this.matcher.runtime.documents(),
      after: this.matcher.revision,
      listChanges: true,
      onChange: (batch) => this.#changeRules(batch),
      onInvalid: ({ id, version, message }) => log("error", message, { rule: id, version }),
      onError: (error) => log("error", `Rules are not being updated. ${error.message}`),
      onRecover: () => log("info", "Rules are being updated again."),
    });
    this.#reportInput();
    const ticks = setInterval(() => this.sequencer.wake(), TICK_MS);
    this.#ending.signal.addEventListener("abort", () => clearInterval(ticks));
    this.#housekeeping = this.#keepHouse().catch((error) => {
      if (!this.#ending.signal.aborted) this.#failure.abort(error);
    });
  }

  async #changeRules(batch: RuleBatch): Promise<void> {
    for (const change of await this.sequencer.command({ kind: "rules", ...batch })) {
      const { id, ...outcome } = change;
      const quiet = this.#watcher === undefined && change.outcome === "added";
      this.#context.log(quiet ? "debug" : "info", "A rule changed.", { rule: id, ...outcome });
      for (const listener of this.ruleListeners) listener(change);
    }
  }

  /** Only a lost connection or lost ownership ends the term. On a full disk, results can still be read. */
  async #keepHouse(): Promise<void> {
    const { settings, feed } = this.#context;
    for (let round = 1; ; round++) {
      await sleep(HOUSEKEEPING_MS, undefined, { signal: this.#ending.signal });
      await this.ledger.confirm();
      this.#reportInput();
      try {
        await trimResults(this.ledger, settings);
        feed.trimmed = this.ledger.row.trimmed_result;
        await this.webhooks.saveProgress();
        await summariseResults(this.ledger);
        if (round % ROUNDS_BETWEEN_KEY_TRIMS === 0) await trimBatches(this.ledger, settings);
      } catch (error) {
        warnOfHousekeeping(this.#context.log, error);
      }
    }
  }

  #reportInput(): void {
    const { report, engine } = this.matcher;
    for (const { level, message, fields } of report?.due(Date.now(), engine.watermark) ?? [])
      this.#context.log(level, message, fields);
  }
}

function warnOfHousekeeping(log: Log, error: unknown): void {
  log("warn", `Old results or webhook progress could not be updated. ${reasonOf(error)}`);
}
