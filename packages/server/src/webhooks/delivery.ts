import { once } from "node:events";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { type Log, reasonOf } from "../log.ts";
import type { Metrics } from "../metrics.ts";
import type { ResultFeed } from "../results/feed.ts";
import { type Message, messageOf } from "./message.ts";
import { type Answer, post } from "./post.ts";
import type { Progress } from "./progress.ts";
import type { WebhookTarget } from "./targets.ts";

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 60_000;
const GONE = 410;
const TOO_LARGE = 413;
/** The receiver refuses what this request holds, so sending it again would not help. */
const REFUSED = new Set([400, TOO_LARGE, 422]);

export interface DeliveryParts {
  feed: ResultFeed;
  metrics: Pick<Metrics, "webhookRequests">;
  log: Log;
}

/** Sends one webhook its results, in order and one request at a time. */
export class Delivery {
  readonly progress: Progress;
  readonly #target: WebhookTarget;
  readonly #parts: DeliveryParts;
  /** Aborts whatever the loop waits for, when it is stopped or an operator steps in. */
  #waiting = new AbortController();
  #stopped = false;
  #message: Message | undefined;
  #limit: number;
  #maxSize = Number.POSITIVE_INFINITY;
  #failures = 0;
  #lastFailure: string | undefined;
  #backOffUntil = 0;

  constructor(target: WebhookTarget, progress: Progress, parts: DeliveryParts) {
    this.#target = target;
    this.progress = progress;
    this.#parts = parts;
    this.#limit = target.batchSize;
  }

  get status() {
    const { delivered, paused, set_aside } = this.progress.now;
    const retrying = !paused && (this.#failures > 0 || this.#retryAt > Date.now());
    return {
      name: this.#target.name,
      state: paused ? "paused" : retrying ? "retrying" : "active",
      cursor: String(delivered),
      backlog: Math.max(0, this.#parts.feed.head - delivered),
      setAside: set_aside,
      lastFailure: this.#lastFailure ?? null,
      retryAt: retrying ? new Date(this.#retryAt).toISOString() : null,
    };
  }

  /** Resolves after `stop`, once the request under way is answered or `cutOff` aborts. */
  async run(cutOff: AbortSignal): Promise<void> {
    if (this.progress.now.paused) this.#log("warn", "A webhook is paused, and waits to be resumed.");
    while (!this.#stopped) {
      const waiting = this.#waiting;
      try {
        const message = await this.#nextMessage(waiting.signal);
        if (!message) continue;
        const answer = await post(this.#target, message, cutOff);
        // After a replay, the answer is about a place that the webhook has left.
        if (message === this.#message) await this.#settle(message, answer);
      } catch (error) {
        if (!waiting.signal.aborted) this.#fail(reasonOf(error) || String(Object(error).code));
      }
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#waiting.abort();
  }

  /** Resuming also ends the wait for a retry. */
  setPaused(paused: boolean): Promise<void> {
    Object.assign(this.progress.now, { paused: Number(paused), retry_at: 0 });
    this.#backOffUntil = 0;
    this.#waiting.abort();
    this.#waiting = new AbortController();
    return this.progress.save();
  }

  /** Goes on from the result after `cursor`. */
  replay(cursor: number): Promise<void> {
    this.progress.moveTo(cursor);
    this.#message = undefined;
    this.#limit = this.#target.batchSize;
    this.#maxSize = Number.POSITIVE_INFINITY;
    return this.setPaused(false);
  }

  get #retryAt(): number {
    return Math.max(this.#backOffUntil, this.progress.now.retry_at);
  }

  async #nextMessage(signal: AbortSignal): Promise<Message | undefined> {
    const { feed } = this.#parts;
    const { now } = this.progress;
    if (now.paused) await once(signal, "abort");
    if (this.#retryAt > Date.now()) await sleep(this.#retryAt - Date.now(), undefined, { signal });
    await feed.waitBeyond(now.delivered, signal);
    // What the retention has dropped is not sent any more, even from memory.
    const oldest = this.#message?.cursors[0] ?? Number.POSITIVE_INFINITY;
    if (!this.#message || oldest <= feed.trimmed) await this.#compose(signal);
    signal.throwIfAborted();
    return this.#message;
  }

  async #compose(signal: AbortSignal): Promise<void> {
    const { now } = this.progress;
    const { filter, batchSize } = this.#target;
    const bounds = now.sending > now.delivered ? { upTo: now.sending } : { maxSize: this.#maxSize };
    const page = await this.#parts.feed.after(now.delivered, this.#limit, filter, bounds);
    signal.throwIfAborted();
    if (page.missed > 0)
      this.#log("warn", "A webhook missed results that are no longer kept.", { missed: page.missed });
    // A single result's message must not depend on what has come after it.
    if (batchSize === 1) page.next = page.results[0]?.cursor ?? page.next;
    this.#message = messageOf(this.#target, now.delivered, page);
    if (!this.#message) {
      now.delivered = page.next;
      await setImmediate();
    } else if (batchSize > 1) {
      // Stored first, so that a restart sends the same batch under the same id.
      now.sending = page.next;
      await this.#trySaving();
    }
  }

  async #settle(message: Message, { status, retryAfter }: Answer): Promise<void> {
    const { now } = this.progress;
    if (status >= 200 && status <= 299) {
      if (this.#failures > 0) this.#log("info", "A webhook works again.");
      this.#count("delivered");
      this.#lastFailure = undefined;
      this.#limit = Math.min(this.#target.batchSize, 2 * this.#limit);
      return this.#pass(message);
    }

    const reason = `it answered ${status}`;
    if (retryAfter > 0) now.retry_at = Date.now() + retryAfter;
    if (status !== GONE && !REFUSED.has(status)) return this.#fail(reason);
    this.#count("failed");
    this.#lastFailure = reason;
    if (status === GONE) {
      now.paused = 1;
      this.#log("error", `A webhook is paused, since ${reason}. Its results wait until it is resumed.`);
    } else if (message.cursors.length > 1) return this.#split(message, status);
    else {
      for (const cursor of message.cursors) {
        this.progress.setAside(cursor, status);
        this.#log("warn", `A result was set aside for a webhook, since ${reason}.`, {
          cursor: String(cursor),
        });
      }
      this.#pass(message);
    }
    await this.#trySaving();
  }

  /** Halves a refused batch, until the result at fault stands alone. */
  #split({ cursors, body }: Message, status: number): void {
    this.#limit = Math.ceil(cursors.length / 2);
    if (status === TOO_LARGE) this.#maxSize = body.length / 2;
    this.#message = undefined;
    this.progress.now.sending = 0;
  }

  #pass({ next }: Message): void {
    this.progress.now.delivered = next;
    this.#message = undefined;
    this.#failures = 0;
  }

  #fail(reason: string): void {
    const backOff = FIRST_RETRY_MS * 2 ** this.#failures++ * (1 + Math.random() / 4);
    const failedAt = Date.now();
    this.#backOffUntil = failedAt + Math.round(Math.min(LAST_RETRY_MS, backOff));
    this.#lastFailure = reason;
    this.#count("failed");
    this.#log("warn", `A webhook failed: ${reason}.`, {
      failures: this.#failures,
      wait: this.#retryAt - failedAt,
    });
  }

  /** Delivery goes on while the database takes no writes. Housekeeping tries again, and reports a failure. */
  #trySaving(): Promise<void> {
    return this.progress.save().catch(() => {});
  }

  #count(outcome: "delivered" | "failed"): void {
    this.#parts.metrics.webhookRequests.inc({ webhook: this.#target.name, outcome });
  }

  #log(...[level, message, fields]: Parameters<Log>): void {
    this.#parts.log(level, message, { webhook: this.#target.name, ...fields });
  }
}
