import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { type Log, reasonOf } from "../log.ts";
import type { Metrics } from "../metrics.ts";
import type { ResultFeed } from "../results/feed.ts";
import type { Ledger } from "../state/ledger.ts";
import { postPage } from "./post.ts";
import type { WebhookTarget } from "./targets.ts";

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 60_000;
/** On a clean stop, a request under way gets this long, so that it need not be repeated. */
const STOP_PATIENCE_MS = 2000;

interface Parts {
  ledger: Ledger;
  feed: ResultFeed;
  metrics: Metrics;
  log: Log;
}

/** Delivers results to each target from a cursor of its own, so that none waits for another. */
export class Webhooks {
  /** By name: the last result that was delivered or filtered out. */
  readonly delivered = new Map<string, number>();
  readonly #targets: readonly WebhookTarget[];
  readonly #parts: Parts;
  readonly #stopping = new AbortController();
  readonly #cutOff = new AbortController();
  #saved = new Map<string, number>();
  #loops: Promise<void>[] = [];

  constructor(targets: readonly WebhookTarget[], parts: Parts) {
    this.#targets = targets;
    this.#parts = parts;
  }

  /** A new target gets the results from now on, and that is stored before any event is taken. */
  async start(): Promise<void> {
    const { connection, row } = this.#parts.ledger;
    const rows = await connection
      .selectFrom("weir_webhooks")
      .selectAll()
      .where("service", "=", row.name)
      .execute();
    this.#saved = new Map(rows.map(({ name, delivered }) => [name, delivered]));
    for (const { name } of this.#targets) this.delivered.set(name, this.#saved.get(name) ?? row.last_result);
    await this.saveProgress();
    this.#loops = this.#targets.map((target) => this.#deliver(target));
  }

  async saveProgress(): Promise<void> {
    const changed = [...this.delivered].filter(([name, cursor]) => cursor !== this.#saved.get(name));
    if (changed.length === 0) return;
    await this.#parts.ledger.write(async (db, { name: service }) => {
      for (const [name, delivered] of changed) {
        await db
          .deleteFrom("weir_webhooks")
          .where("service", "=", service)
          .where("name", "=", name)
          .execute();
        await db.insertInto("weir_webhooks").values({ service, name, delivered }).execute();
      }
      return {};
    });
    for (const [name, cursor] of changed) this.#saved.set(name, cursor);
  }

  async stop(patiently: boolean): Promise<void> {
    this.#stopping.abort();
    const timer = setTimeout(() => this.#cutOff.abort(), patiently ? STOP_PATIENCE_MS : 0);
    await Promise.all(this.#loops);
    clearTimeout(timer);
    this.#cutOff.abort();
  }

  async #deliver(target: WebhookTarget): Promise<void> {
    const { feed, metrics, log } = this.#parts;
    const { signal } = this.#stopping;
    const { name: webhook, filter } = target;
    let limit = target.batchSize;
    for (let failures = 0; !signal.aborted; ) {
      let asked = 0;
      try {
        const after = this.delivered.get(webhook) as number;
        await feed.waitBeyond(after, signal);
        const page = await feed.after(after, limit, filter);
        if (page.results.length + page.missed === 0) await setImmediate();
        else {
          const { status, retryAfter } = await postPage(target, after, page, this.#cutOff.signal);
          asked = retryAfter;
          // A receiver with a small limit on bodies would otherwise refuse the same batch for ever.
          if (status === 413) limit = Math.ceil(page.results.length / 2) || 1;
          if (status < 200 || status > 299) throw new Error(`it answered ${status}`);
          metrics.webhookRequests.inc({ webhook, outcome: "delivered" });
        }
        if (page.missed > 0)
          log("warn", "A webhook was told of results that it missed.", { webhook, missed: page.missed });
        if (failures > 0) log("info", "A webhook works again.", { webhook });
        this.delivered.set(webhook, page.next);
        failures = 0;
      } catch (error) {
        if (signal.aborted) return;
        const backOff = FIRST_RETRY_MS * 2 ** failures++ * (1 + Math.random() / 4);
        const wait = Math.round(Math.min(LAST_RETRY_MS, Math.max(backOff, asked)));
        const reason = reasonOf(error) || (error as { code?: string }).code;
        metrics.webhookRequests.inc({ webhook, outcome: "failed" });
        log("warn", `A webhook failed: ${reason}.`, { webhook, failures, wait });
        await sleep(wait, undefined, { signal }).catch(() => {});
      }
    }
  }
}
